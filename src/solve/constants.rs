//! The constants of a linear system: which of them lie in one orbit, and what fixes each.

use super::search::{Goal, Solver};
use super::store::Equation;
use crate::rules::orbit::group::{Subgroup, TRIVIAL};
use crate::rules::orbit::{Constant, Extra, LinearSystem};
use crate::term::{Delayed, Perm, Resolver, Term};

/// Whether π.s equals t.
pub type Question = Equation;

pub struct Orbit {
    /// The first of its constants.
    pub term: Term,
    pub fixed_by: Subgroup,
    pub occurrences: Extra,
}

impl Solver<'_> {
    /// Whether the equation holds already, or cannot hold, if a try without any choice shows that.
    fn try_out(&mut self, question: &Question) -> Option<bool> {
        let (mark, before) = (self.store.mark(), self.store.extent());
        self.todo.push(Goal::Equal(question.clone()));
        let outcome = if self.simplify() {
            (self.store.extent() == before).then_some(true)
        } else {
            Some(false)
        };
        self.todo.clear();
        self.unchecked.clear();
        self.store.undo_to(mark);
        outcome
    }

    /// Whether two terms that were taken to differ have been made equal.
    pub(super) fn contradicts_a_decision(&mut self) -> bool {
        let answers = self.decided.answers.clone();
        answers
            .iter()
            .any(|(question, are_equal)| !are_equal && self.try_out(question) == Some(true))
    }

    /// The same for two questions whose sides are equivalent.
    fn form(&mut self, (s, t): &Question) -> [Term; 2] {
        let mut sigma = Resolver::new(|x| self.store.image(x));
        [s, t].map(|side| self.canon.of(&Perm::ID, &sigma.resolve(&side.perm, &side.term)))
    }

    /// What is in doubt is taken to differ, and added to `doubts`.
    pub(super) fn orbits_of_constants(
        &mut self,
        system: &LinearSystem,
        doubts: &mut Vec<Question>,
    ) -> Vec<Orbit> {
        let (group, answers) = (&system.group, self.decided.answers.clone());
        let decided: Vec<([Term; 2], bool)> =
            answers.iter().map(|(question, answer)| (self.form(question), *answer)).collect();
        // The shifts are undone, so that the question stays the same when the systems are made anew.
        let mut sends = |g: usize, from: &Constant, to: &Constant| {
            let pi = to.shift.inverse().after(&group.elements[g]).after(&from.shift);
            let question = (Delayed::new(pi, &from.term), to.term.clone().into());
            let recorded = |solver: &mut Self| {
                let form = solver.form(&question);
                decided.iter().find(|(known, _)| *known == form).map(|(_, answer)| *answer)
            };
            self.try_out(&question).or_else(|| recorded(self)).unwrap_or_else(|| {
                doubts.push(question);
                false
            })
        };

        let mut orbits: Vec<(&Constant, Orbit)> = Vec::new();
        for constant in &system.constants {
            let home = orbits.iter_mut().find_map(|(first, orbit)| {
                let g = group
                    .cosets(orbit.fixed_by)
                    .leaders
                    .into_iter()
                    .find(|g| sends(*g, first, constant))?;
                Some((orbit, g))
            });
            if let Some((orbit, g)) = home {
                orbit.occurrences.push((constant.equation, g, constant.times));
                continue;
            }
            let (mut fixed_by, mut asked) = (TRIVIAL, Vec::new());
            for g in 1..group.order() {
                // g fixes the term just if everything does that gives the same subgroup.
                let larger = group.joined(fixed_by, g);
                if larger != fixed_by && !asked.iter().any(|refused| refused & !larger == 0) {
                    if sends(g, constant, constant) {
                        fixed_by = larger
                    } else {
                        asked.push(larger)
                    }
                }
            }
            let occurrences = vec![(constant.equation, 0, constant.times)];
            orbits.push((
                constant,
                Orbit { term: constant.term.permute(&constant.shift), fixed_by, occurrences },
            ));
        }
        orbits.into_iter().map(|(_, orbit)| orbit).collect()
    }
}
