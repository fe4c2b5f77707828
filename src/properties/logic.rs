//! Logic programs against an independent type inference, and the machine against the tree.

use super::lambda::Lambda;
use super::rewriting::answers;
use super::samples::{after, assert_share};
use crate::generate::Dice;
use crate::solve::Comparable;
use crate::term::{Answer, Atom, Context, Term, Var, Vocabulary};
use crate::tree::Lens;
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

pub fn term(dice: &mut Dice, size: usize) -> String {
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

pub fn goal(dice: &mut Dice, predicates: &[&str]) -> String {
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

/// The atoms of an answer that are not the query's.
fn new_atoms(answer: &Answer, query: &Vocabulary) -> Vec<Atom> {
    let own = Vocabulary::of(&answer.context, answer.bindings.iter().map(|(_, t)| t));
    own.atoms.difference(&query.atoms).copied().collect()
}

/// Whether some one-to-one renaming of the new atoms of `one` makes each an instance of the other.
fn agree_but_for_new_atoms(one: &Answer, other: &Answer, vars: &[Var], query: &Vocabulary) -> bool {
    let own = new_atoms(one, query);
    let unused = (0..own.len()).map(|n| Atom::new(&format!("unused{n}")));
    let targets = new_atoms(other, query).into_iter().chain(unused);
    let other = Comparable::new(other.clone(), vars, false);
    targets.permutations(own.len()).any(|names| {
        let name = |a: Atom| own.iter().position(|b| a == *b).map_or(a, |place| names[place]);
        let renamed = Answer {
            context: one.context.iter().map(|(a, x)| (name(a), x)).collect(),
            bindings: one.bindings.iter().map(|(x, t)| (*x, t.renamed(name, Term::var))).collect(),
            ..Answer::default()
        };
        let renamed = Comparable::new(renamed, vars, false);
        renamed.subsumes(&other) && other.subsumes(&renamed)
    })
}

/// The machine has a unification of its own, so random programs try that too.
#[test]
fn solve_gives_the_answers_of_the_tree_in_their_order() {
    const PROGRAMS: u64 = 1500;
    let (mut solvable, mut constrained, mut with_new_atoms) = (0, 0, 0);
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
        let named = bench.open().unwrap().tree.view(0, Lens::Whole).lines;
        let named =
            Vocabulary::of(&Context::default(), named.iter().flat_map(|own| own.formula.terms()));
        for (one, other) in fast.0.iter().zip(&stepped.0) {
            assert!(agree_but_for_new_atoms(one, other, &vars, &named), "{said}");
        }
        with_new_atoms += usize::from(fast.0.iter().any(|own| !new_atoms(own, &named).is_empty()));
        solvable += usize::from(!fast.0.is_empty());
        constrained += usize::from(fast.0.iter().any(|answer| !answer.context.is_empty()));
    }
    assert_share("have an answer", solvable, PROGRAMS, 15);
    assert_share("have an answer with a context", constrained, PROGRAMS, 5);
    assert_share("have an answer with an atom of a clause", with_new_atoms, PROGRAMS, 3);
}
