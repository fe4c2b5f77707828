//! Logic programs against an independent type inference, and the machine against the tree.

use super::lambda::Lambda;
use super::rewriting::answers;
use super::samples::{after, assert_share};
use crate::generate::Dice;
use crate::solve::Comparable;
use crate::term::{Answer, Var};
use itertools::Itertools;

#[test]
fn fig_5_gives_the_principal_type_however_the_binders_are_named() {
    let clauses = include_str!("../../sessions/logic-types.nom")
        .lines()
        .filter(|line| line.starts_with("clause"));
    let (bench, mut typable) = (after(&clauses.format("\n").to_string()), 0);
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let t = Lambda::random(&mut dice, 4 + seed as usize % 10, 0);
        for way in ["solve", "run\nanswers", "set search deepening\nsolve"] {
            let query =
                format!("query type([], {}, T)\n{way}", t.written(&mut dice, &mut Vec::new()));
            let (found, complete) = answers(&bench, &query);
            let found = found
                .iter()
                .map(|answer| format!("{:#}", answer.image(Var::new("T"))))
                .collect_vec();
            assert_eq!(
                (found, complete),
                (t.principal_type().into_iter().collect(), true),
                "{query}"
            );
        }
        typable += usize::from(t.principal_type().is_some());
    }
    assert_share("are typable", typable, 400, 30);
    assert_share("are not typable", 400 - typable, 400, 15);
}

fn term(dice: &mut Dice, size: usize) -> String {
    if size <= 1 {
        return dice
            .pick(&["X", "Y", "Z", "X", "Y", "Z", "(a b).X", "(a b c).Y", "a", "b", "_", "[]"])
            .to_string();
    }
    let (s, t) = (term(dice, size / 2), term(dice, size / 2));
    dice.pick(&[
        format!("f({s})"),
        format!("f({s}, {t})"),
        format!("([a]{s})"),
        format!("([b]{s})"),
        format!("({s} :: {t})"),
        format!("<{s}, {t}>"),
        s,
    ])
}

fn goal(dice: &mut Dice, predicates: &[&str]) -> String {
    let [s, t] = [(); 2].map(|()| {
        let size = 1 + dice.below(4);
        term(dice, size)
    });
    match dice.pick(predicates) {
        "=" => format!("{s} = {t}"),
        "#" => format!("{} # {t}", dice.pick(&["a", "b", "c", "a", "b", "Z"])),
        p => format!("{p}({s}, {t})"),
    }
}

/// The machine has a unification of its own, so random programs try that too.
#[test]
fn solve_gives_the_answers_of_the_tree_in_their_order() {
    const PROGRAMS: u64 = 1500;
    let (mut solvable, mut constrained) = (0, 0);
    for seed in 0..PROGRAMS {
        let dice = &mut Dice::new(seed);
        let facts =
            (0..3).map(|_| format!("clause q({}, {})", term(dice, 2), term(dice, 1))).join("\n");
        let rules = (0..2)
            .map(|_| format!("clause {} :- {}", goal(dice, &["p"]), goal(dice, &["q", "=", "#"])))
            .join("\n");
        let query =
            format!("query {}, {}", goal(dice, &["p", "q", "="]), goal(dice, &["q", "#", "#"]));
        let bench = after(&format!("{facts}\n{rules}\n{query}"));
        let (fast, stepped) = (answers(&bench, "solve"), answers(&bench, "run\nanswers"));
        let said = format!("{facts}\n{rules}\n{query}\n{fast:?}\n{stepped:?}");
        assert_eq!((fast.0.len(), fast.1), (stepped.0.len(), stepped.1), "{said}");
        let vars = ["X", "Y", "Z"]
            .map(Var::new)
            .into_iter()
            .filter(|x| query.contains(x.text()))
            .collect_vec();
        for (one, other) in fast.0.iter().zip(&stepped.0) {
            // Answers with atoms that a clause made are the same only up to their names.
            let has_new_atoms = |answer: &Answer| {
                answer.bindings.iter().any(|(_, t)| {
                    !t.is_inert()
                        && crate::term::Vocabulary::of(&Default::default(), [t])
                            .atoms
                            .iter()
                            .any(|a| !query.contains(&a.text()[..1]) || a.text().len() > 1)
                })
            };
            if !has_new_atoms(one) && !has_new_atoms(other) {
                let [one, other] =
                    [one, other].map(|answer| Comparable::new(answer.clone(), &vars, false));
                assert!(one.subsumes(&other) && other.subsumes(&one), "{said}");
            }
        }
        solvable += usize::from(!fast.0.is_empty());
        constrained += usize::from(fast.0.iter().any(|answer| !answer.context.is_empty()));
    }
    assert_share("have an answer", solvable, PROGRAMS, 15);
    assert_share("have an answer with a context", constrained, PROGRAMS, 5);
}
