//! `eval`: the calculator for terms.

use crate::judge::Judge;
use crate::syntax::Expression;
use crate::term::{Constraint, Subst, Term};
use crate::words::list;
use crate::workbench::{Body, Evaluation, Reply};
use itertools::Itertools;

/// tσ, with no swapping of atoms that ∇ says are fresh.
pub fn value_of(Expression { context, term, bindings, .. }: &Expression) -> Term {
    Subst::new(bindings.iter().cloned()).apply(term).simplified(|a, x| context.contains(a, x))
}

pub fn eval(expression @ Expression { context, term, bindings, .. }: &Expression) -> Reply {
    let mut sigma = Subst::new(bindings.iter().cloned());
    let (instance, result) = (sigma.apply(term), value_of(expression));
    let mut stages = vec![("Permuted", term.clone())];
    stages.extend((!bindings.is_empty()).then(|| ("Substituted", instance.clone())));
    stages.extend((result != instance).then(|| ("Under ∇", result.clone())));

    let (free_atoms, variables) =
        (result.free_atoms(), result.vars().sorted().dedup().collect_vec());
    let mut judge = Judge::new(context);
    let broken = context
        .iter()
        .filter(|(a, x)| !judge.holds(&Constraint::Fresh(*a, sigma.apply(&Term::var(*x)))));
    let broken = list(broken.map(|(a, x)| format!("{a}#{x}")), "and");
    let remarks = [
        (!variables.is_empty())
            .then(|| "More atoms may be free in what the variables stand for.".to_string()),
        (!broken.is_empty())
            .then(|| format!("Under this substitution the context no longer gives {broken}.")),
    ];
    Reply::new(Body::Evaluated(Evaluation { stages, term: result, free_atoms, variables }.into()))
        .then(remarks.into_iter().flatten())
}
