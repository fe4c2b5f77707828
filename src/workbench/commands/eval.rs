//! `eval`: the calculator for terms and for substitutions.

use crate::judge::Judge;
use crate::syntax::Expression;
use crate::term::{Answer, BindingOrder, Constraint, Context, Subst, Term, Var};
use crate::tree::Finding;
use crate::words::list;
use crate::workbench::{Body, Evaluation, Reply};
use itertools::Itertools;
use std::collections::BTreeMap;

/// The one substitution that does what these do, one after another.
pub fn composed<'s>(substitutions: impl Iterator<Item = &'s Vec<(Var, Term)>>) -> Answer {
    let mut all: BTreeMap<Var, Term> = BTreeMap::new();
    for bindings in substitutions {
        let mut next = Subst::new(bindings.iter().cloned());
        for t in all.values_mut() {
            *t = next.apply(t);
        }
        // A variable that is bound already is gone by the time this one acts.
        for (x, t) in bindings {
            all.entry(*x).or_insert_with(|| t.clone());
        }
    }
    all.retain(|x, t| *t != Term::var(*x));
    Answer { bindings: all.into_iter().collect(), ..Answer::default() }
}

/// With no swapping of atoms that ∇ says are fresh.
fn simplified(t: &Term, context: &Context) -> Term {
    t.simplified(|a, x| context.contains(a, x))
}

/// The term after all the substitutions or, if there is no term, their composition.
pub fn value_of(Expression { context, term, substitutions, .. }: &Expression) -> Finding {
    let mut sigma = composed(substitutions.iter());
    if let Some(t) = term {
        return Finding::Term(Context::default(), simplified(&sigma.subst().apply(t), context));
    }
    for (_, t) in &mut sigma.bindings {
        *t = simplified(t, context);
    }
    sigma.into()
}

fn composition(sigma: Answer) -> Reply {
    let left = sigma.bindings.iter().flat_map(|(_, t)| t.vars());
    let bound_and_left = left.into_iter().find(|x| sigma.image(*x) != Term::var(*x));
    let said = match bound_and_left {
        None => "It is idempotent: applying it twice does no more than applying it once.".into(),
        Some(x) => format!("It is not idempotent: it binds {x}, and {x} is in one of its terms."),
    };
    Reply::new(Body::Composed(sigma, bound_and_left.is_none())).then([said])
}

pub fn eval(
    expression @ Expression { context, substitutions, .. }: &Expression,
    is_nominal: bool,
    order: BindingOrder,
) -> Reply {
    let Some(term) = &expression.term else {
        return composition(value_of(expression).substitution().cloned().unwrap_or_default());
    };
    let mut stages = vec![(if is_nominal { "Permuted" } else { "Term" }, term.clone())];
    let mut instance = term.clone();
    for bindings in substitutions.iter().filter(|bindings| !bindings.is_empty()) {
        instance = Subst::new(bindings.iter().cloned()).apply(&instance);
        stages.push(("Substituted", instance.clone()));
    }
    let result = simplified(&instance, context);
    if result != instance {
        stages.push(("Under ∇", result.clone()));
    }

    let free_atoms = result.free_atoms();
    let variables = result.vars().sorted().dedup().collect_vec();
    let mut remarks = Vec::new();
    // Books of logic write `[y/x]` for y in place of x.
    let mut bindings = substitutions.iter().flatten();
    if !is_nominal
        && expression.typed.contains('/')
        && let Some((x, y)) = bindings.find(|(_, t)| t.as_var().is_some())
    {
        remarks.push(format!(
            "`{}` was read as {x} ↦ {y}. For the other order, type `set bindings {}`.",
            order.binding(*x, y),
            order.other().name()
        ));
    }
    if !variables.is_empty() && is_nominal {
        remarks.push("More atoms may be free in what the variables stand for.".to_string());
    }
    let sigma = composed(substitutions.iter());
    let mut judge = Judge::new(context);
    let broken =
        context.iter().filter(|(a, x)| !judge.holds(&Constraint::Fresh(*a, sigma.image(*x))));
    let broken = list(broken.map(|(a, x)| format!("{a}#{x}")), "and");
    if !broken.is_empty() {
        remarks.push(format!("Under this substitution the context no longer gives {broken}."));
    }
    Reply::new(Body::Evaluated(
        Evaluation { stages, term: result, free_atoms, variables, is_nominal }.into(),
    ))
    .then(remarks)
}
