//! The constants of a linear system: which of them lie in one orbit, and what fixes each.

use super::assumptions::Assumptions;
use super::orbit_plan::Orbit;
use super::search::{Goal, Solver};
use super::store::Equation;
use crate::rules::orbit::group::{Group, Subgroup, TRIVIAL};
use crate::rules::orbit::{Constant, LinearSystem};
use crate::term::{Delayed, Perm, Resolver, Term};
use crate::test_hooks;

/// Whether π.s equals t.
pub type Question = Equation;

/// The questions that this branch has decided, by their forms, and those that it has not.
struct SoFar<'d> {
    decided: Vec<([Term; 2], bool)>,
    splits: &'d mut Vec<Question>,
    assumed: Option<&'d Assumptions>,
}

impl Solver<'_> {
    /// Whether the equation holds already, or cannot hold, if a try without any choice shows that.
    /// Inside a sum, only normal forms show what fixed-point equations have `assumed`.
    fn try_out(&mut self, question: &Question, assumed: Option<&Assumptions>) -> Option<bool> {
        let (before, extent) = (self.checkpoint(), self.store.extent());
        self.todo.push(Goal::Equal(question.clone()));
        let outcome = if !self.simplify() {
            Some(false)
        } else if self.store.extent() == extent {
            Some(true)
        } else {
            None
        };
        self.go_back(before);
        if let (None, Some(assumed)) = (outcome, assumed) {
            let (mut canon, mut sigma) = (assumed.canon(), Resolver::new(|x| self.store.image(x)));
            let [s, t] = [&question.0, &question.1]
                .map(|side| canon.of(&side.perm, &sigma.resolve(&Perm::ID, &side.term)));
            if s == t && test_hooks::allows("an equality by fixed points") {
                return Some(true);
            }
        }
        outcome
    }

    /// Whether two terms that were taken to differ have been made equal.
    pub(super) fn contradicts_a_decision(&mut self, assumed: Option<&Assumptions>) -> bool {
        let questions = self.decided.questions.clone();
        questions.iter().any(|(question, are_equal)| {
            !are_equal && self.try_out(question, assumed) == Some(true)
        })
    }

    /// The same for two questions whose sides are equivalent.
    fn form(&mut self, (s, t): &Question) -> [Term; 2] {
        let mut sigma = Resolver::new(|x| self.store.image(x));
        [s, t].map(|side| self.canon.of(&Perm::ID, &sigma.resolve(&side.perm, &side.term)))
    }

    /// Whether the element `g` of the group makes one constant of the other.
    fn sends(&mut self, g: &Perm, from: &Constant, to: &Constant, so_far: &mut SoFar) -> bool {
        // The shifts are undone, so that the question stays the same when the systems are made anew.
        let pi = to.shift.inverse().after(g).after(&from.shift);
        let question = (Delayed::new(pi, &from.term), to.term.clone().into());
        if let Some(answer) = self.try_out(&question, so_far.assumed) {
            return answer;
        }
        let form = self.form(&question);
        if let Some((_, answer)) = so_far.decided.iter().find(|(known, _)| *known == form) {
            return *answer;
        }
        so_far.splits.push(question);
        false
    }

    fn stabiliser(&mut self, group: &Group, constant: &Constant, so_far: &mut SoFar) -> Subgroup {
        let (mut fixed_by, mut refused) = (TRIVIAL, Vec::new());
        for g in 1..group.order() {
            // g fixes the term just if everything does that gives the same subgroup.
            let larger = group.joined(fixed_by, g);
            if larger == fixed_by || refused.iter().any(|smaller| smaller & !larger == 0) {
                continue;
            }
            if self.sends(&group.elements[g], constant, constant, so_far) {
                fixed_by = larger;
            } else {
                refused.push(larger);
            }
        }
        fixed_by
    }

    /// Constants that may be equal are taken to differ, and the case split is added to `splits`.
    pub(super) fn orbits_of_constants(
        &mut self,
        system: &LinearSystem,
        splits: &mut Vec<Question>,
        assumed: Option<&Assumptions>,
    ) -> Vec<Orbit> {
        let group = &system.group;
        let mut so_far = SoFar { decided: Vec::new(), splits, assumed };
        for (question, answer) in &self.decided.questions.clone() {
            so_far.decided.push((self.form(question), *answer));
        }
        // Each with its first constant.
        let mut orbits: Vec<(&Constant, Orbit)> = Vec::new();
        for constant in &system.constants {
            let start = so_far.splits.len();
            if !self.joins(group, constant, &mut orbits, &mut so_far) {
                let before = so_far.splits.len();
                let orbit = Orbit {
                    term: constant.term.permute(&constant.shift),
                    fixed_by: self.stabiliser(group, constant, &mut so_far),
                    occurrences: vec![(constant.equation, 0, constant.times)],
                    may_be_fixed: (before..so_far.splits.len()).collect(),
                    may_be_another: (start..before).collect(),
                };
                orbits.push((constant, orbit));
            }
        }
        orbits.into_iter().map(|(_, orbit)| orbit).collect()
    }

    /// Adds `constant` to the first of the `orbits` that it is sure to lie in, if there is one.
    fn joins(
        &mut self,
        group: &Group,
        constant: &Constant,
        orbits: &mut [(&Constant, Orbit)],
        so_far: &mut SoFar,
    ) -> bool {
        for (first, orbit) in orbits {
            let before = so_far.splits.len();
            let mut leaders = group.cosets(orbit.fixed_by).leaders.into_iter();
            if let Some(g) =
                leaders.find(|g| self.sends(&group.elements[*g], first, constant, so_far))
            {
                orbit.occurrences.push((constant.equation, g, constant.times));
                return true;
            }
            orbit.may_be_another.extend(before..so_far.splits.len());
        }
        false
    }
}
