//! Martelli and Montanari's rules against the default system, and their notation against itself.

use super::samples::{after, assert_share, problem, random_tree, solved};
use crate::generate::{Dice, first_order};
use crate::solve::Comparable;
use crate::syntax::Recipe;
use crate::term::{Answer, Constraint, Problem, Shape, Symbol, Term};
use crate::tree::AnyTree;
use itertools::Itertools;

const PROBLEMS: u64 = 1500;

/// The same term as the default system has it. A symbol's number of arguments is in its name.
fn plain(t: &Term) -> Term {
    match t.shape() {
        Shape::App(f, tuple) => {
            Term::app(Symbol::new(&format!("{f}{}", t.arguments().len())), plain(tuple))
        }
        _ => t.map(plain),
    }
}

#[test]
fn any_order_of_moves_ends_in_the_unifier_of_the_default_system() {
    let (mut solvable, mut rules) = (0, Vec::new());
    for seed in 0..PROBLEMS {
        let recipe =
            Recipe { size: 3 + seed as usize % 9, names: 4, variable: 20, ..Recipe::default() };
        let mut generator = first_order::generator(seed, recipe);
        let textbook = first_order::problem(&[generator.equation(), generator.equation()]);
        let default = Problem::plain(
            Default::default(),
            textbook.constraints.iter().map(|c| c.map(plain)).collect(),
        );
        let tree = random_tree(&textbook, &mut Dice::new(!seed));
        let (found, expected) = (tree.answers().collect_vec(), solved(&default).0);
        assert_eq!(
            (found.len(), tree.tally().failures),
            (expected.len(), 1 - expected.len()),
            "{textbook}"
        );
        for ((_, found), expected) in found.into_iter().zip(expected) {
            let bindings = found.bindings.iter().map(|(x, t)| (*x, plain(t))).collect();
            let [found, expected] =
                [Answer { bindings, ..found }, expected].map(|own| Comparable::of(&default, own));
            assert!(found.subsumes(&expected) && expected.subsumes(&found), "{textbook}");
            solvable += 1;
        }
        for (id, step) in tree.steps() {
            rules.push(step.mv.rule);
            if let Ok(lower) = tree.measure(step.children.start) {
                assert!(
                    lower.values < tree.measure(id).unwrap().values,
                    "{} in {textbook}",
                    step.mv
                );
            }
        }
    }
    assert_share("are solvable", solvable, PROBLEMS, 15);
    assert_share("are not", PROBLEMS as usize - solvable, PROBLEMS, 15);
    assert_eq!(rules.iter().unique().count(), 6, "each rule is used");
}

fn term(dice: &mut Dice, size: usize) -> String {
    if size <= 1 {
        let leaves = [
            "x", "y1", "z'", "α", "'a", "X", "t1", "a", "int", "John", "u", "0", "[]", "c()", "x_1",
        ];
        return dice.pick(&leaves).into();
    }
    let (s, t) = (term(dice, size / 2), term(dice, size / 2));
    dice.pick(&[
        format!("f({s})"),
        format!("f({s}, {t})"),
        format!("P({s}, {t})"),
        format!("x({s})"),
        format!("({s} → {t})"),
        format!("({s} × {t})"),
        format!("({s} + {t})"),
        format!("[{s}, {t}]"),
        format!("[{s}]"),
        format!("[{s} | {t}]"),
    ])
}

#[test]
fn whatever_is_printed_or_saved_reads_back_as_the_same() {
    let (declarations, mut solvable) = ("use mm\nvars t1\nconst John u", 0);
    for seed in 0..600 {
        let dice = &mut Dice::new(seed);
        let [s, t] = [(); 2].map(|()| term(dice, 1 + seed as usize % 9));
        let opening = format!("unify y1 = {s}, w = {t}");
        let read = problem(declarations, &opening);
        let is_same =
            |text: &str, right: &[Constraint]| problem(declarations, text).constraints == right;
        assert!(is_same(&read.to_string(), &read.constraints), "{read}");

        let mut bench = after(&format!(
            "{declarations}\nrule r: (g({s}) -> a) -> {s}\nclause q({t})\n{opening}"
        ));
        for listed in bench.run("solve").unwrap().answers {
            bench.run(&format!("answer {}", listed.answer)).unwrap();
            bench.run("expect holds").unwrap();
            solvable += 1;
        }
        let saved = bench.log.text();
        assert_eq!(after(saved.split_once('\n').unwrap().1).log.text(), saved);
    }
    assert_share("are solvable", solvable, 600, 50);
}
