//! The verdicts on a `claim` of a move, and on a solution that is handed in with `answer`.

use super::{Enumeration, Triple};
use crate::calculi::unification::marking::assess::{as_meant, fault};
use crate::calculi::unification::marking::claim::check_each;
use crate::judge::Judge;
use crate::mistake::{Diagnosis, Mistake, Slip};
use crate::rules::Yield;
use crate::solve::{self, Comparable};
use crate::term::{
    Answer, Atom, Canon, Constraint, Context, Formula, Perm, Subst, Term, Var, group,
};
use crate::tree::{
    Accepted, AnyTree, Assessment, Choice, Claim, Finding, GivenNames, Move, Objection, Subject,
};
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

/// The most ways in which a student's new variables are tried as nomstep's.
const MOST_NAMINGS: usize = 5040;

/// What some constraints ask of one variable.
#[derive(Default)]
struct Asked {
    fixed_by: Vec<Perm>,
    fresh: BTreeSet<Atom>,
}

impl Asked {
    /// If π fixes a term and a is fresh for it, so is π·a.
    fn all_fresh(&self) -> BTreeSet<Atom> {
        group::orbit(&self.fixed_by, self.fresh.iter().copied())
    }

    /// Whether the permutations of the two generate one group, on the atoms that may be free.
    fn is_fixed_as(&self, other: &Asked) -> bool {
        let fresh = other.all_fresh();
        let [own, others] = [self, other].map(|asked| {
            let restricted = asked.fixed_by.iter().map(|pi| pi.ignoring(|a| fresh.contains(&a)));
            restricted.filter(|pi| !pi.is_id()).collect_vec()
        });
        own == others
            || group::elements(&own).is_some_and(|all| Some(all) == group::elements(&others))
    }
}

/// What `constraints` ask of each variable, or one of them that no rule could have made.
fn meaning(constraints: &[Constraint]) -> Result<BTreeMap<Var, Asked>, &Constraint> {
    let mut all: BTreeMap<Var, Asked> = BTreeMap::new();
    for constraint in constraints {
        if constraint.is_equation() {
            let (pi, x) = constraint.inverted().ok_or(constraint)?;
            all.entry(x).or_default().fixed_by.push(pi);
            continue;
        }
        let needed = solve::fewest_assumptions(&Context::default(), constraint).0;
        for (a, x) in needed.ok_or(constraint)?.iter() {
            all.entry(x).or_default().fresh.insert(a);
        }
    }
    Ok(all)
}

/// A move on an equation, against which a claim is held.
struct ClaimedMove<'a> {
    triple: &'a Triple,
    mv: Move,
    x: Var,
    made: Yield,
    new: Vec<Var>,
}

impl ClaimedMove<'_> {
    /// What the move leaves in place, which may be written too.
    fn untouched(&self) -> Vec<Constraint> {
        let mut sigma = Subst::new(self.made.binding.clone());
        let mut all = Vec::new();
        for constraint in self.triple.state.constraints.iter() {
            if constraint.as_fixpoint().is_none_or(|(_, y)| y != self.x) {
                all.push(constraint.map(|t| sigma.apply(t)));
            }
        }
        let assumed = self.triple.state.context.iter();
        all.extend(
            assumed
                .filter(|(_, y)| self.made.binding.is_none() || *y != self.x)
                .map(|(a, y)| Constraint::assumption(a, y)),
        );
        all
    }

    /// What is wrong with the constraints that were `written`, in nomstep's names.
    fn check_constraints(
        &self,
        written: &[Constraint],
        name_of: &dyn Fn(Var) -> Var,
    ) -> Result<(), Slip> {
        let right = [self.made.added().collect(), self.untouched()].concat();
        let theirs = [written.to_vec(), self.untouched()].concat();
        let right = meaning(&right).unwrap_or_default();
        let theirs = meaning(&theirs).map_err(|_| {
            "each new constraint is a fixed-point equation, or says that an atom is fresh for a \
             variable"
        })?;
        let nothing = Asked::default();
        for y in right.keys().chain(theirs.keys()) {
            let [right, theirs] = [&right, &theirs].map(|all| all.get(y).unwrap_or(&nothing));
            let y = name_of(*y);
            if !right.all_fresh().is_subset(&theirs.all_fresh()) {
                return Err(self.on_missing_freshness(y));
            }
            if theirs.all_fresh() != right.all_fresh() && self.mv.rule != "Abs" {
                return Err(format!("this move does not make all those atoms fresh for {y}").into());
            }
            if theirs.fixed_by.is_empty() && !theirs.is_fixed_as(right) {
                return Err(format!("the equation for {y} is missing").into());
            }
            if !theirs.is_fixed_as(right) || theirs.all_fresh() != right.all_fresh() {
                return Err(self.on_equation(y).into());
            }
        }
        Ok(())
    }

    fn on_missing_freshness(&self, y: Var) -> Slip {
        match self.mv.rule {
            "Var" => format!("every atom that is moved must be fresh for {y}").into(),
            _ if !self.made.rechecked.is_empty() => format!(
                "a freshness constraint on {y} is missing. What was assumed of {} must hold of its \
                 image too",
                self.x
            )
            .into(),
            _ => {
                "the binder is moved, so it must be fresh for the permuted body: `a # π.X1`".into()
            }
        }
    }

    fn on_equation(&self, y: Var) -> String {
        let rule = match self.mv.rule {
            "ACFunc" => {
                "The last argument of a cycle of length k must go to the first, so it has π^k"
            }
            "Abs" => "It has π, and then the swapping of the binder a with π.a",
            "Var" => "`Var` leaves no equation",
            _ => "Each argument must be fixed by π itself",
        };
        format!("what you ask of {y} is not what the rule asks. {rule}")
    }

    /// The student's variables that may stand for the new ones.
    fn their_variables(&self, image: &Term) -> Result<Vec<Var>, Slip> {
        let theirs = image.vars().unique().collect_vec();
        let Triple { state, origins, .. } = self.triple;
        match theirs.iter().find(|y| state.problem.names.has_var(**y) || origins.contains_key(y)) {
            Some(old) => {
                Err(format!("{old} is in use already, and the rule takes new variables").into())
            }
            None => Ok(theirs),
        }
    }

    /// The term that the claim puts for X, and its constraints. The other bindings of σ may be there.
    fn split(&self, claim: &Claim) -> Result<(Option<Term>, Vec<Constraint>), Slip> {
        let mut image = claim.bindings.iter().find(|(y, _)| *y == self.x).map(|(_, t)| t.clone());
        let mut constraints = Vec::new();
        for formula in &claim.formulas {
            match formula {
                Formula::Equal(s, t)
                    if image.is_none() && s.as_var() == Some(self.x) && !t.contains(self.x) =>
                {
                    image = Some(t.clone())
                }
                _ => constraints.extend(formula.as_constraint()),
            }
        }
        let earlier = self.triple.state.composed();
        let mut sigma = Subst::new(image.clone().map(|t| (self.x, t)));
        for (y, t) in claim.bindings.iter().filter(|(y, _)| *y != self.x) {
            if !are_equivalent(&sigma.apply(&earlier.image(*y)), t) {
                return Err(format!("this move does not bind {y} to that").into());
            }
        }
        Ok((image, constraints))
    }

    /// What the student calls each new variable, if the claim is right.
    fn check(&self, claim: &Claim) -> Result<Vec<(Var, Var)>, Slip> {
        let (image, written) = self.split(claim)?;
        let (theirs, ours) = match (image, &self.made.binding) {
            (None, None) => return self.check_constraints(&written, &|y| y).map(|()| Vec::new()),
            (Some(_), None) => return Err(format!("`Var` leaves {} as it is", self.x).into()),
            (None, Some(_)) => {
                let slip = format!(
                    "say what {0} becomes, as in `{0}/…`, and then the new constraints",
                    self.x
                );
                return Err(Slip { is_only_of_form: true, ..slip.into() });
            }
            (Some(theirs), Some((_, ours))) => (theirs, ours),
        };
        let variables = self.their_variables(&theirs)?;
        let mut slip = None;
        for order in self.new.iter().copied().permutations(self.new.len()).take(MOST_NAMINGS) {
            let names = variables.iter().copied().zip(order).collect_vec();
            let mut rename = Subst::new(names.iter().map(|(y, own)| (*y, Term::var(*own))));
            if variables.len() != names.len() || !self.is_the_image(&rename.apply(&theirs), ours) {
                continue;
            }
            let renamed = written.iter().map(|c| c.map(|t| rename.apply(t))).collect_vec();
            let name_of =
                |y| names.iter().find(|(_, own)| *own == y).map_or(y, |(theirs, _)| *theirs);
            match self.check_constraints(&renamed, &name_of) {
                Ok(()) => return Ok(names),
                Err(found) => slip = slip.or(Some(found)),
            }
        }
        Err(slip.unwrap_or_else(|| self.on_image().into()))
    }

    /// Up to C and AC, and to the permutations that the new equations say change nothing.
    fn is_the_image(&self, theirs: &Term, ours: &Term) -> bool {
        let fixpoints = self.made.constraints.iter().filter_map(Constraint::inverted).collect_vec();
        let given = Answer { fixpoints, ..Answer::default() };
        Judge::under(&given).holds(&Constraint::Equal(theirs.clone(), ours.clone()))
    }

    fn on_image(&self) -> String {
        let form = match self.mv.rule {
            "ACFunc" => {
                "A cycle of length k has the k arguments X1, π.X1, π^2.X1, …, and each cycle has a variable of its own"
            }
            "Abs" => "It binds the atom that you named, in one new variable",
            _ => "Each argument is a new variable of its own",
        };
        format!("`{}` does not put that term for {}. {form}", self.mv, self.x)
    }
}

fn are_equivalent(s: &Term, t: &Term) -> bool {
    let mut canon = Canon::new(|_, _| false);
    canon.of(&Perm::ID, s) == canon.of(&Perm::ID, t)
}

impl Enumeration {
    fn check_claim(&self, mv: Move, claims: &[Claim]) -> Result<Accepted, Slip> {
        let triple = self.state(self.cursor);
        let (made, child) = self.calculus().outcome(triple, mv);
        let Some(x) = triple.variable_at(mv.index) else {
            let position = triple.position();
            return check_each(position, position.rule_at(mv), &[made], claims);
        };
        let [claim] = claims else {
            return Err("this move makes one child, so write no `or`".into());
        };
        let mut names = ClaimedMove { triple, mv, x, made, new: child.newest }.check(claim)?;
        names.retain(|(theirs, ours)| theirs != ours);
        let each =
            names.iter().map(|(theirs, ours)| format!("{theirs} is called {ours}")).join(", ");
        let remark = if names.is_empty() { None } else { Some(format!("Your {each}.")) };
        let variables = names.into_iter().map(|(theirs, ours)| (theirs, Term::var(ours))).collect();
        Ok(Accepted {
            mv,
            child: 0,
            remark,
            names: GivenNames { variables, ..GivenNames::default() },
        })
    }

    /// What is claimed shows which of the moves that agree with `choice` is meant.
    pub(super) fn check_claims(
        &self,
        choice: &Choice,
        claims: &[Claim],
    ) -> Result<Accepted, Objection> {
        let moves = self.agreeing(choice)?;
        let mut slips = Vec::new();
        for mv in &moves {
            match self.check_claim(*mv, claims) {
                Ok(accepted) => return Ok(accepted),
                Err(slip) => slips.push(slip),
            }
        }
        // This says what is missing from a choice that names no one move.
        self.choose(choice)?;
        Err(Objection::Slip(slips.swap_remove(0)))
    }

    /// Why `written` is not a list of solutions that goes beyond freshness, where one does.
    fn shortfall(&self, written: &[&Answer]) -> Option<String> {
        let mut solutions = Vec::new();
        for answer in written {
            if answer.fixpoints.iter().any(|(pi, _)| !pi.is_id()) {
                return Some("it still has a fixed-point equation. Solve that too".into());
            }
            let mut judge = Judge::new(&answer.context);
            let mut assumed = answer.context.iter();
            if let Some((a, x)) =
                assumed.find(|(a, x)| !judge.holds(&Constraint::Fresh(*a, answer.image(*x))))
            {
                return Some(format!(
                    "it assumes `{a} # {x}`, which is not true of what it puts for {x}"
                ));
            }
            let meant = as_meant(answer, self.problem(), &self.calculus().materials);
            if let Some(why) = fault(self.problem(), &meant) {
                return Some(format!("`{answer}` is no solution, as {why}"));
            }
            solutions.push(meant);
        }
        if self.calculus().by_freshness.is_some() {
            return match solutions.iter().any(|own| self.goes_beyond_freshness(own)) {
                true => None,
                false if solutions.is_empty() => Some("there is such a solution".into()),
                false => Some(
                    "that is a solution, but all the moved atoms are fresh in it. Find one in which \
                     some are free"
                        .into(),
                ),
            };
        }
        let comparable = |answer: Answer| Comparable::of(self.problem(), answer);
        let plain = comparable(self.start().clone().with_fixpoints_as_freshness());
        let is_instance = |own: &Answer| plain.subsumes(&comparable(own.clone()));
        let is_plain = |own: &Answer| comparable(own.clone()).subsumes(&plain);
        if solutions.is_empty() || solutions.iter().any(|own| is_plain(own) || !is_instance(own)) {
            return None;
        }
        Some(
            "that is a solution, but all the moved atoms are fresh in it. If they are in every \
             solution, type `answer none`"
                .into(),
        )
    }

    pub(super) fn assess_solutions(&self, written: &[Finding]) -> Assessment {
        let slip = self.shortfall(&written.iter().filter_map(Finding::substitution).collect_vec());
        Assessment::of_one(slip.is_none(), Subject::Value { slip })
    }

    pub(super) fn diagnose_solutions(&self, written: &[Finding]) -> Vec<Diagnosis> {
        let is_by_freshness = |answer: &Answer| {
            answer.fixpoints.is_empty() && fault(self.problem(), answer).is_none()
        };
        let mut all = written.iter().filter_map(Finding::substitution);
        if self.calculus().by_freshness.is_some() && all.all(is_by_freshness) {
            return vec![Diagnosis::new(Mistake::FixedPointAsFreshness)];
        }
        Vec::new()
    }
}
