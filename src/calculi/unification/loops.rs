//! The loop of ACM §5: a branch that comes back to a renaming of an ancestor.

use super::Derivation;
use crate::halt;
use crate::rules::State;
use crate::solve::Comparable;
use crate::term::{Answer, Constraint, Shape, Symbol, Term, Var};
use itertools::Itertools;

const EFFORT: u64 = 100_000;

impl Derivation {
    /// The nearest ancestor at which an AC step was made on the equations of node `id`, but for the
    /// names of the variables, a permutation on each, and the order of sides, arguments and equations.
    pub fn loops_back(&self, id: usize) -> Option<usize> {
        let state = self.state(id);
        if state.looping_steps == 0 {
            return None;
        }
        let here = equations(state);
        let path = std::iter::once(id).chain(self.ancestors(id));
        let mut ac_steps =
            path.filter_map(|child| self.made_by(child)).filter(|(_, step)| step.mv.rule == "AC");
        let found = ac_steps.find(|(ancestor, _)| {
            let there = equations(self.state(*ancestor));
            there.size() == here.size()
                && halt::within(EFFORT, || is_renaming(&there, &here)) == Some(true)
        });
        found.map(|(ancestor, _)| ancestor)
    }
}

/// All the equations as one term, in which the order of sides and of equations does not count.
fn equations(state: &State) -> Term {
    let each = state.constraints.iter().filter_map(|constraint| match constraint {
        Constraint::Equal(s, t) => Some(Term::comm(Symbol::new("="), s.clone(), t.clone())),
        Constraint::Fresh(..) => None,
    });
    Term::sum(Symbol::new(","), each)
}

/// The two have one size, so matching binds variables only to leaves.
fn is_renaming(one: &Term, other: &Term) -> bool {
    let slot = Var::new("=");
    let comparable = |t: &Term| {
        Comparable::new(
            Answer { bindings: vec![(slot, t.clone())], ..Answer::default() },
            &[slot],
            true,
        )
    };
    let to_variables =
        |lambda: &[(Var, Term)]| lambda.iter().all(|(_, t)| matches!(t.shape(), Shape::Susp(..)));
    one.vars().unique().count() == other.vars().unique().count()
        && comparable(one).instantiation(&comparable(other), to_variables).is_some()
}
