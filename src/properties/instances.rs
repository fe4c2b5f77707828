//! Subsumption and its index, on answers of the orbit method and on instances made from them.

use super::oracle::Cover;
use super::orbits::{first_answers, tangled};
use super::samples::{assert_share, problem};
use crate::generate::Dice;
use crate::halt;
use crate::solve::{self, Comparable, Ending, Minimal};
use crate::term::{Answer, Atom, Perm, Subst, Symbol, Term, Var, group};
use crate::test_hooks;
use itertools::Itertools;

/// `answer` with a sum for each variable: of some terms, and all that its fixed-point equations make of them.
fn instance(answer: &Answer, vars: &[Var], dice: &mut Dice) -> Answer {
    let (a, b) = (Atom::new("a"), Atom::new("b"));
    let v = Term::var(Var::new("V"));
    let parts =
        [Term::atom(a), v.permute(&Perm::swap(a, b)), Term::app(Symbol::new("h"), v.clone()), v];
    let images = vars.iter().map(|x| answer.image(*x)).collect_vec();
    let mut values = Vec::new();
    for z in images.iter().flat_map(Term::vars).unique() {
        let on_z = answer.fixpoints.iter().filter(|(_, y)| z == *y);
        let fixing = group::elements(&on_z.map(|(pi, _)| pi.clone()).collect_vec()).unwrap();
        let mut summands = Vec::new();
        for _ in 0..=dice.below(2) {
            let part = dice.pick(&parts);
            summands.extend(fixing.iter().map(|h| part.permute(h)).unique());
        }
        values.push((z, Term::sum(Symbol::new("+"), summands)));
    }
    let mut lambda = Subst::new(values);
    let bindings = vars.iter().copied().zip(images.iter().map(|t| lambda.apply(t))).collect();
    Answer { bindings, ..Answer::default() }
}

#[test]
fn an_instance_is_seen_to_be_one_with_the_index_and_without() {
    let (mut tried, mut together) = (0, 0);
    for seed in 0..300 {
        let (problem, mut dice) = (problem("ac + &", &tangled(seed)), Dice::new(seed));
        for answer in first_answers(&problem, 6).0 {
            let specific = instance(&answer, &problem.names.vars, &mut dice);
            let cover = Cover::new(&problem, std::slice::from_ref(&answer));
            let (covers, engines) = test_hooks::engines_of(|| cover.covers(&specific));
            assert!(covers, "{specific} is an instance of {answer}");
            let mut index = Minimal::new();
            index.push(Comparable::of(&problem, answer.clone()), ());
            assert!(index.covers(&Comparable::of(&problem, specific)), "the index hides {answer}");
            tried += 1;
            together += usize::from(engines.contains(&"matching together"));
        }
    }
    assert!(tried > 200, "only {tried} answers were tried");
    assert_share("match several equations at once", together, tried, 25);
}

/// The answers of the rule `orbit` are many, and instances of each other by their fixed-point equations.
#[test]
fn the_index_agrees_with_comparing_every_pair() {
    let (mut pairs, mut instances) = (0, 0);
    for seed in 0..60 {
        let text = tangled(seed);
        let plain = problem("ac + &", &text);
        let mut answers = first_answers(&plain, 6).0;
        for more in ["(a b).X = X", "(a b c).Y = Y", "a # X, b # X"] {
            answers.extend(first_answers(&problem("ac + &", &format!("{text}, {more}")), 4).0);
        }
        let comparable = |answer: &Answer| Comparable::of(&plain, answer.clone());
        for general in &answers {
            let mut index = Minimal::new();
            index.push(comparable(general), ());
            for other in answers.iter().filter(|other| *other != general) {
                let subsumes = comparable(general).subsumes(&comparable(other));
                assert_eq!(index.covers(&comparable(other)), subsumes, "{general} and {other}");
                pairs += 1;
                instances += usize::from(subsumes);
            }
        }
    }
    assert_share("are instances", instances, pairs, 3);
}

/// They are subsets of one basis, so none is an instance of another.
#[test]
fn the_talks_example_keeps_all_its_answers_with_few_comparisons() {
    let talk = problem("ac f", "unify f(X1, X1, X2, X3) = f((a b).X2, (a b).X2, Y1)");
    let found = halt::within(20_000_000, || solve::minimal(&talk));
    let (answers, ending) = found.expect("it takes less effort");
    assert_eq!((answers.len(), ending), (8023, Ending::Complete));
}
