//! The answers of the orbit method come in *families*: one way to place the constants, with each
//! subset of the other rows. Most families that need a case split to be an equality are instances of
//! earlier ones, and a look at the largest member shows that of them all.
//!
//! The other members come from the largest by leaving some new variables out of every sum, and that
//! keeps each equation between terms.

use super::orbit_plan::Plan;
use super::search::{Family, Solver};
use crate::halt::{self, deep};
use crate::term::{Perm, Resolver, Shape, Term, Var};
use rustc_hash::FxHashMap;

/// How often each variable has each normal form as a summand.
type Summands = FxHashMap<(Var, Term), usize>;

/// The normal form of π·t in the member that is looked at.
type Form<'a> = dyn FnMut(&Perm, &Term) -> Term + 'a;

impl Solver<'_> {
    /// Notes that a family is about to be listed, so that its members are not compared with each other.
    ///
    /// No row is made of instances of the others, so no member is an instance of another. That can fail,
    /// and then nothing is noted, if freshness makes rows alike, if a constant is a variable, or if a
    /// variable is one of Stickel's, which the answer does not show.
    pub(super) fn start_family(&mut self, plans: &[Plan]) {
        let is_own = |(_, x): &(Perm, Var)| self.regime.names.has_var(*x);
        let is_plain = |plan: &Plan| {
            plan.system.variables.iter().all(is_own)
                && plan
                    .system
                    .constants
                    .iter()
                    .all(|own| !matches!(own.term.shape(), Shape::Susp(..)))
        };
        let is_antichain = self.store.assumptions.is_empty() && plans.iter().all(is_plain);
        self.family = if is_antichain { Some(Family(halt::ticks())) } else { None };
    }

    /// Whether the family with the rows `placed` has no answer, or none that is needed.
    pub(super) fn adds_nothing(&mut self, plans: &[Plan], placed: &[Vec<usize>]) -> bool {
        if self.decided.questions.is_empty() {
            return false;
        }
        !self.may_take(plans, &largest(plans, placed, &[]), |solver| !solver.belongs_elsewhere())
    }

    /// Takes the member that has the rows `chosen` of the first plans, and all rows of the others. Says
    /// whether it is no answer, or an instance of an earlier one. Then so is each smaller member.
    pub(super) fn is_largest_needless(
        &mut self,
        plans: &[Plan],
        placed: &[Vec<usize>],
        chosen: &[Vec<usize>],
    ) -> bool {
        let may_be_new = |solver: &Self| !halt::or_default(|| (solver.is_covered)(solver));
        !self.may_take(plans, &largest(plans, placed, chosen), may_be_new)
    }

    /// Whether this solved state goes against a decision, or is an instance of an answer from before one.
    fn belongs_elsewhere(&self) -> bool {
        let assumed = self.store.assumed();
        let mut canon = assumed.canon();
        let mut sigma = Resolver::new(|x| self.store.image(x));
        let mut form = |pi: &Perm, t: &Term| canon.of(pi, &sigma.resolve(&Perm::ID, t));
        for ((s, t), are_equal) in &self.decided.questions {
            if !are_equal && form(&s.perm, &s.term) == form(&t.perm, &t.term) {
                return true;
            }
        }
        self.decided.plans.iter().any(|plans| plans.iter().all(|plan| is_reached(plan, &mut form)))
    }
}

/// The rows `chosen` of the first plans, and of each other plan those `placed` with all that place nothing.
fn largest(plans: &[Plan], placed: &[Vec<usize>], chosen: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut rows = chosen.to_vec();
    for (plan, own) in plans.iter().zip(placed).skip(chosen.len()) {
        rows.push(plan.with_the_rest(own, plan.first_free()));
    }
    rows
}

/// Whether the variables of `plan` hold a placement of each of its orbits. What they hold besides
/// then solves the equations with no constants, so it is an instance of some of the other rows.
fn is_reached(plan: &Plan, form: &mut Form) -> bool {
    let f = plan.system.symbol;
    let mut held = Summands::default();
    for (_, x) in &plan.system.variables {
        for summand in form(&Perm::ID, &Term::var(*x)).summands(f) {
            *held.entry((*x, summand.clone())).or_default() += 1;
        }
    }
    // For each orbit, what each of its placements puts into the variables.
    let mut ways: Vec<Vec<Summands>> = vec![Vec::new(); plan.orbits];
    for (row, term) in &plan.rows {
        let Some((orbit, _)) = row.places.first() else { continue };
        let mut needed = Summands::default();
        for (x, pi, times) in plan.system.shares(row) {
            for summand in form(&pi, term).summands(f) {
                *needed.entry((x, summand.clone())).or_default() += times;
            }
        }
        ways[*orbit].push(needed);
    }
    holds_one_of_each(&held, &ways)
}

fn holds_one_of_each(held: &Summands, ways: &[Vec<Summands>]) -> bool {
    let Some((first, later)) = ways.split_first() else { return true };
    for needed in first {
        if needed.iter().all(|(summand, times)| held.get(summand).is_some_and(|has| has >= times)) {
            let mut left = held.clone();
            for (summand, times) in needed {
                *left.entry(summand.clone()).or_default() -= times;
            }
            if deep(|| holds_one_of_each(&left, later)) {
                return true;
            }
        }
    }
    false
}
