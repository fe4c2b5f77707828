//! Completeness: every solution that is found by trying all small substitutions is covered.

use super::oracle::{Cover, solves};
use super::samples::{assert_share, default_tree, dressed, generator, leaves, solved};
use crate::generate::Former;
use crate::syntax::Recipe;
use crate::term::{Answer, Atom, Constraint, Context, Perm, Problem, Symbol, Term, Theory};
use itertools::Itertools;

/// Every term of at most `size` symbols that `leaves`, binders and the problem's symbols make.
pub fn small_terms(
    problem: &Problem,
    leaves: Vec<Term>,
    binders: &[Atom],
    size: usize,
) -> Vec<Term> {
    let mut of_size = vec![Vec::new(), leaves];
    for size in 2..=size {
        let smaller = &of_size[size - 1];
        let splits = (1..size - 1).flat_map(|left| {
            of_size[left].iter().cloned().cartesian_product(of_size[size - 1 - left].clone())
        });
        let mut terms = binders
            .iter()
            .cartesian_product(smaller)
            .map(|(a, t)| Term::abs(*a, t.clone()))
            .collect_vec();
        for (&f, (theory, arities)) in &problem.names.symbols {
            match theory {
                Theory::Comm => terms.extend(splits.clone().map(|(s, t)| Term::comm(f, s, t))),
                Theory::Ac => terms.extend(splits.clone().map(|(s, t)| Term::sum(f, [s, t]))),
                Theory::Free if arities.contains(&1) => {
                    terms.extend(smaller.iter().map(|t| Term::app(f, t.clone())))
                }
                Theory::Free => {}
            }
        }
        of_size.push(terms.into_iter().unique().collect());
    }
    of_size.concat()
}

/// The solutions that bind every unprotected variable to a small term, under every context.
/// The terms are ground but for the protected variables.
pub fn small_solutions(problem: &Problem, atoms: &[Atom], size: usize) -> Vec<Answer> {
    let swaps = atoms.iter().array_combinations().map(|[a, b]| Perm::swap(*a, *b));
    let suspensions = swaps.chain([Perm::ID]).cartesian_product(&problem.protected);
    let leaves = (atoms.iter().copied().map(Term::atom))
        .chain([Term::app(Symbol::new("0"), Term::unit())])
        .chain(suspensions.map(|(pi, x)| Term::susp(pi, *x)));
    let terms = small_terms(problem, leaves.collect(), atoms, size);
    let unknowns = problem.names.vars.iter().filter(|x| !problem.protects(**x));
    let substitutions =
        unknowns.map(|x| terms.iter().map(move |t| (*x, t.clone()))).multi_cartesian_product();
    let assumptions = atoms.iter().copied().cartesian_product(problem.protected.iter().copied());
    let contexts = assumptions.powerset().map(Context::from_iter).collect_vec();
    substitutions
        .cartesian_product(contexts)
        .map(|(bindings, context)| Answer { context, bindings, ..Answer::default() })
        .filter(|candidate| solves(problem, candidate))
        .collect()
}

/// Returns how many of `count` problems over two atoms and two variables had a small solution.
fn check(count: u64, infix: (&str, Theory)) -> usize {
    let mut with_solutions = 0;
    for seed in 0..count {
        let recipe = Recipe { names: 2, swaps: 1, variable: 25, ..Recipe::default() };
        let mut generator = generator(seed, recipe, &[infix]);
        generator.formers = {
            use Former::{Abstraction, Atom, Infix, Suspension, Unary};
            vec![Atom, Suspension, Abstraction, Unary, Infix, Infix, Infix]
        };
        let t = generator.term(3 + seed as usize % 4);
        let equation = Constraint::Equal(generator.modified(&t), generator.modified(&t));
        let problem = dressed(&mut generator, vec![equation]);
        let solutions = small_solutions(&problem, &generator.atoms, 3);
        let tree = default_tree(&problem);
        if !tree.tally().is_complete() {
            continue;
        }
        for answers in [leaves(&tree), solved(&problem).0] {
            let cover = Cover::new(&problem, &answers);
            if let Some(missed) = solutions.iter().find(|solution| !cover.covers(solution)) {
                panic!("no answer of {problem} covers {missed}");
            }
        }
        with_solutions += usize::from(!solutions.is_empty());
    }
    with_solutions
}

#[test]
fn no_small_solution_is_missed_with_a_commutative_symbol() {
    assert_share("have a small solution", check(200, ("*", Theory::Comm)), 200, 30);
}

#[test]
fn no_small_solution_is_missed_with_an_ac_symbol() {
    assert_share("have a small solution", check(200, ("+", Theory::Ac)), 200, 30);
}
