//! A small ground instance of a solution.

use crate::term::{Answer, Atom, Problem, Shape, Subst, Term, Var, Vocabulary, subterms};
use itertools::Itertools;

/// `solution` with a small term for each variable that is left and not protected: an atom that the
/// variable's permutations move if one is allowed, since that shows them at work, or else a new atom.
/// `dress` makes the term from the variable and the atom, which matters only under sorts.
pub fn ground_instance(
    problem: &Problem,
    solution: &Answer,
    mut dress: impl FnMut(Var, Atom) -> Term,
) -> Answer {
    let images = problem.names.vars.iter().map(|x| solution.image(*x)).collect_vec();
    let names = Vocabulary::of(&solution.context, &images);
    let suspensions = subterms(&images).filter_map(|t| match t.shape() {
        Shape::Susp(pi, x) => Some((*x, pi.domain())),
        _ => None,
    });
    let moved = suspensions.into_group_map();
    let mut unused = problem.names.new_atoms().filter(|a| !names.atoms.contains(a));
    let ground = |x: &Var| {
        let allowed =
            moved.get(x)?.iter().flatten().copied().filter(|a| !solution.context.contains(*a, *x));
        Some((*x, dress(*x, allowed.min().or_else(|| unused.next())?)))
    };
    let mut ground =
        Subst::new(names.vars.iter().filter(|x| !problem.protects(**x)).filter_map(ground));
    let bindings = problem.names.vars.iter().zip(&images).map(|(x, t)| (*x, ground.apply(t)));
    Answer {
        context: solution.context.iter().filter(|(_, x)| problem.protects(*x)).collect(),
        bindings: bindings.filter(|(x, t)| *t != Term::var(*x)).collect(),
        ..Answer::default()
    }
}
