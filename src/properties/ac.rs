//! AC-matching and AC-unification.

use super::oracle::{Cover, assert_equivalent, assert_sound, solves};
use super::samples::{assert_share, default_tree, dressed, generator, leaves, random_tree, solved};
use crate::generate::{Dice, Former, Generator};
use crate::solve::Ending;
use crate::solve::trace::{AcMeasure, Event, trace, trace_with_measure};
use crate::syntax::Recipe;
use crate::term::{
    Answer, Constraint, Context, Kind, Problem, Subst, Symbol, System, Term, Theory, Var,
};
use itertools::Itertools;
use std::rc::Rc;

fn ac_generator(seed: u64, nominal: bool) -> Generator {
    use Former::{Abstraction, Atom, Binary, Infix, Suspension, Unary};
    let recipe =
        Recipe { names: 3, swaps: usize::from(nominal), variable: 25, ..Recipe::default() };
    let symbols = [("+", Theory::Ac), ("+", Theory::Ac), ("&", Theory::Ac), ("*", Theory::Comm)];
    let mut generator = generator(seed, recipe, &symbols);
    generator.formers = vec![Atom, Suspension, Unary, Binary, Infix, Infix, Infix, Infix];
    generator.formers.extend(nominal.then_some(Abstraction));
    generator
}

fn opened(kind: Kind, context: Context, s: Term, t: Term) -> Rc<Problem> {
    Problem::new(System::C, kind, context, vec![Constraint::Equal(s, t)], Vec::new()).into()
}

#[test]
fn matching_covers_the_instance_that_made_the_subject() {
    const PROBLEMS: u64 = 500;
    let mut several = 0;
    for seed in 0..PROBLEMS {
        let mut generator = ac_generator(seed, true);
        let pattern = generator.term(3 + seed as usize % 5);
        generator.vars = vec![Var::new("P"), Var::new("Q")];
        let vars = pattern.vars().sorted().dedup();
        let bindings = vars.map(|x| (x, generator.term(1 + 2 * (seed as usize % 2)))).collect_vec();
        // With every atom fresh for the subject's variables, renaming fails only on a free atom.
        let context: Context = (generator.atoms.iter().copied())
            .cartesian_product(generator.vars.iter().copied())
            .filter(|_| seed % 3 > 0)
            .collect();
        let instance = Subst::new(bindings.clone()).apply(&pattern);
        let witness = Answer { context, bindings, ..Answer::default() };
        generator.recipe = Recipe { variable: 0, mutate: 0, commute: 100, ..generator.recipe };
        let mut shuffled = (0..).map(|_| generator.modified(&instance));
        let problem = loop {
            let subject = shuffled.next().unwrap();
            let problem = opened(Kind::Match, Context::default(), pattern.clone(), subject);
            if solves(&problem, &witness) {
                break problem;
            }
        };
        let (by_solver, ending) = solved(&problem);
        assert_eq!(ending, Ending::Complete, "{problem}");
        let by_tree = leaves(&random_tree(&problem, &mut Dice::new(seed)));
        for answers in [&by_solver, &by_tree, &trace(&problem).answers] {
            assert_sound(&problem, answers);
            assert!(Cover::new(&problem, answers).covers(&witness), "{problem} misses {witness}");
            assert_equivalent(&problem, &by_solver, answers, "two AC-matchers");
        }
        several += usize::from(by_solver.len() > 1);
    }
    assert_share("have several matches", several, PROBLEMS, 10);
}

/// With atoms only, a sum is a vector of counts, and matching is arithmetic.
#[test]
fn matching_sums_of_atoms_equals_counting() {
    const PROBLEMS: u64 = 300;
    let mut solvable = 0;
    for seed in 0..PROBLEMS {
        let mut generator = ac_generator(seed, false);
        let Generator { dice, atoms, vars, .. } = &mut generator;
        let times = (0..2 + dice.below(2)).map(|_| 1 + dice.below(2)).collect_vec();
        let counts = [1 + dice.below(4), 1 + dice.below(4), dice.below(3)];
        let sum = |parts: &mut dyn Iterator<Item = Term>, times: &[usize]| {
            let repeated = parts.zip(times).flat_map(|(t, n)| std::iter::repeat_n(t, *n));
            Term::sum(Symbol::new("+"), repeated)
        };
        let pattern = sum(&mut vars.iter().copied().map(Term::var), &times);
        let subject = sum(&mut atoms.iter().copied().map(Term::atom), &counts);
        let problem = opened(Kind::Match, Context::default(), pattern, subject);

        let shares = |count: usize| {
            let all = times.iter().map(move |_| 0..=count).multi_cartesian_product();
            let adds_up = |share: &Vec<usize>| {
                share.iter().zip(&times).map(|(n, times)| n * times).sum::<usize>() == count
            };
            all.filter(adds_up).collect_vec()
        };
        let expected = (counts.iter().map(|count| shares(*count)).multi_cartesian_product())
            .filter(|shares| (0..times.len()).all(|x| shares.iter().any(|share| share[x] > 0)))
            .count();
        let (by_solver, by_tree) = (solved(&problem).0, leaves(&default_tree(&problem)));
        assert_eq!(by_solver.len(), expected, "{problem}");
        assert_sound(&problem, &by_solver);
        assert_equivalent(&problem, &by_solver, &by_tree, "the solver and the tree");
        solvable += usize::from(expected > 0);
    }
    assert_share("are solvable", solvable, PROBLEMS, 40);
}

/// Returns how many problems were solvable, and on how many the tree was cut or too large.
fn unify(count: u64, nominal: bool) -> (usize, usize) {
    let (mut solvable, mut unfinished) = (0, 0);
    for seed in 0..count {
        let mut generator = ac_generator(seed, nominal);
        let t = generator.term(3 + seed as usize % 5);
        let s = if seed % 3 == 0 { generator.term(5) } else { generator.modified(&t) };
        let equation = Constraint::Equal(generator.modified(&t), s);
        let problem = dressed(&mut generator, vec![equation]);
        let tree = default_tree(&problem);
        let by_tree = leaves(&tree);
        assert_sound(&problem, &by_tree);
        if !tree.tally().is_complete() {
            unfinished += 1;
            continue;
        }
        let (by_solver, ending) = solved(&problem);
        assert_sound(&problem, &by_solver);
        if ending == Ending::Complete {
            assert_equivalent(&problem, &by_tree, &by_solver, "the tree and the solver");
        }
        unfinished += usize::from(ending != Ending::Complete);
        solvable += usize::from(!by_tree.is_empty());
    }
    (solvable, unfinished)
}

#[test]
fn first_order_unification_ends_and_the_solver_agrees() {
    let (solvable, unfinished) = unify(600, false);
    assert_eq!(unfinished, 0);
    assert_share("are solvable", solvable, 600, 30);
}

#[test]
fn nominal_unification_is_sound_and_the_solver_agrees_where_nothing_is_cut() {
    let (solvable, unfinished) = unify(600, true);
    assert_share("are finished", 600 - unfinished, 600, 90);
    assert_share("are solvable", solvable, 600, 25);
}

#[test]
fn the_measure_of_acm_falls_at_each_call() {
    let mut compared = 0;
    for seed in 0..500 {
        let mut generator = ac_generator(seed, true);
        let pattern = generator.term(3 + seed as usize % 6);
        let vars = pattern.vars().sorted().dedup().collect_vec();
        generator.vars = vec![Var::new("P"), Var::new("Q")];
        let bindings = vars.into_iter().map(|x| (x, generator.term(3))).collect_vec();
        let subject = Subst::new(bindings).apply(&pattern);
        let problem = opened(Kind::Match, Context::default(), pattern, subject);
        // The latest measure at each depth is that of the call which made the next one.
        let mut callers: Vec<(usize, AcMeasure)> = Vec::new();
        for (depth, event) in trace_with_measure(&problem).events {
            match event {
                Event::Branch(_) => callers.retain(|(own, _)| *own <= depth),
                Event::Measure(measure) => {
                    assert!(callers.last().is_none_or(|(_, last)| measure < *last), "{problem}");
                    compared += callers.len().min(1);
                    callers.push((depth, measure));
                }
                _ => {}
            }
        }
    }
    assert!(compared > 1000, "{compared}");
}
