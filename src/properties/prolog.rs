//! Pure Prolog programs against a small resolution that shares nothing with nomstep.

use super::rewriting::answers;
use super::samples::{after, assert_share};
use crate::generate::Dice;
use crate::term::{Answer, Shape, Term, Var};
use crate::test_hooks;
use itertools::Itertools;
use std::collections::HashMap;

/// A variable, or a name on its arguments. A pair is the name "" on two.
#[derive(Clone, Debug, PartialEq)]
enum Tree {
    Var(usize),
    Node(&'static str, Vec<Tree>),
}

type Bindings = HashMap<usize, Tree>;

/// How many variables a clause or the query has.
const VARS: usize = 3;
/// The most steps on a branch.
const BOUND: usize = 5;

impl Tree {
    fn random(dice: &mut Dice, depth: usize) -> Self {
        let leaves = [("X", 0), ("X", 0), ("X", 0), ("0", 0), ("1", 0)];
        let nodes = [("X", 0), ("X", 0), ("0", 0), ("s", 1), ("f", 2), ("", 2)];
        match if depth == 0 { dice.pick(&leaves) } else { dice.pick(&nodes) } {
            ("X", _) => Self::Var(dice.below(VARS)),
            (name, count) => {
                Self::Node(name, (0..count).map(|_| Self::random(dice, depth - 1)).collect())
            }
        }
    }

    fn goal(dice: &mut Dice) -> Self {
        let (name, count) = (dice.pick(&["p", "p", "q"]), dice.pick(&[0, 1, 2, 2, 2, 3, 3]));
        Self::Node(name, (0..count).map(|_| Self::random(dice, 1)).collect())
    }

    fn read(t: &Term, vars: &mut Vec<Var>) -> Self {
        match t.shape() {
            Shape::Susp(_, x) => {
                vars.push(*x);
                Self::Var(vars.iter().position(|y| x == y).unwrap())
            }
            Shape::Pair(s, t) => Self::Node("", vec![Self::read(s, vars), Self::read(t, vars)]),
            Shape::App(f, tuple) => {
                let count = ["s", "f"].iter().position(|g| f.text() == *g).map_or(0, |n| n + 1);
                Self::Node(
                    f.text(),
                    tuple.spread(count).iter().map(|t| Self::read(t, vars)).collect(),
                )
            }
            _ => panic!("{t} is no term of the program"),
        }
    }

    fn written(&self) -> String {
        match self {
            Self::Var(n) => format!("X{n}"),
            Self::Node("", parts) => format!("<{}>", parts.iter().map(Self::written).join(", ")),
            Self::Node(name, parts) if parts.is_empty() => name.to_string(),
            Self::Node(name, parts) => {
                format!("{name}({})", parts.iter().map(Self::written).join(", "))
            }
        }
    }

    fn mapped(&self, change: &mut dyn FnMut(usize) -> Tree) -> Self {
        match self {
            Self::Var(n) => change(*n),
            Self::Node(name, parts) => {
                Self::Node(name, parts.iter().map(|part| part.mapped(change)).collect())
            }
        }
    }

    fn under(&self, bindings: &Bindings) -> Self {
        self.mapped(&mut |n| bindings.get(&n).map_or(Self::Var(n), |t| t.under(bindings)))
    }

    /// Its text, with the variables numbered in the order in which they first occur.
    fn canonical(&self) -> String {
        let mut seen = HashMap::new();
        let mut number = |n| {
            let next = seen.len();
            Self::Var(*seen.entry(n).or_insert(next))
        };
        self.mapped(&mut number).written()
    }

    fn has(&self, n: usize) -> bool {
        match self {
            Self::Var(own) => *own == n,
            Self::Node(_, parts) => parts.iter().any(|part| part.has(n)),
        }
    }
}

fn unify(s: &Tree, t: &Tree, bindings: &mut Bindings) -> bool {
    match (s.under(bindings), t.under(bindings)) {
        (s, t) if s == t => true,
        (Tree::Var(n), t) | (t, Tree::Var(n)) => !t.has(n) && bindings.insert(n, t).is_none(),
        (Tree::Node(f, ss), Tree::Node(g, ts)) => {
            f == g && ss.len() == ts.len() && ss.iter().zip(&ts).all(|(s, t)| unify(s, t, bindings))
        }
    }
}

/// Adds to `found` the bindings under which `goals` follow. A clause is its head and then its body.
fn resolve(
    clauses: &[Vec<Tree>],
    goals: &[Tree],
    (bindings, steps): (&Bindings, usize),
    found: &mut Vec<Bindings>,
) {
    let Some((goal, later)) = goals.split_first() else { return found.push(bindings.clone()) };
    if steps == BOUND {
        return;
    }
    for clause in clauses {
        let apart = |t: &Tree| t.mapped(&mut |n| Tree::Var(n + VARS * (steps + 1)));
        let (copy, mut bindings) = (clause.iter().map(apart).collect_vec(), bindings.clone());
        if unify(&copy[0], goal, &mut bindings) {
            resolve(clauses, &[&copy[1..], later].concat(), (&bindings, steps + 1), found);
        }
    }
}

fn canonical(answer: &Answer) -> String {
    let mut vars = Vec::new();
    let images =
        (0..VARS).map(|n| Tree::read(&answer.image(Var::new(&format!("X{n}"))), &mut vars));
    Tree::Node("answer", images.collect()).canonical()
}

#[test]
fn pure_programs_have_the_answers_of_prolog_in_its_order() {
    const PROGRAMS: u64 = 1000;
    let (mut solvable, mut overloaded) = (0, 0);
    for seed in 0..PROGRAMS {
        let dice = &mut Dice::new(seed);
        let mut clauses: Vec<Vec<Tree>> = Vec::new();
        let mut program = format!("set bound {BOUND}\n");
        for _ in 0..10 {
            let clause = (0..dice.pick(&[1, 1, 2, 3])).map(|_| Tree::goal(dice)).collect_vec();
            let body = clause[1..].iter().map(Tree::written).join(", ");
            let neck = if body.is_empty() { "" } else { " :- " };
            program += &format!("clause {}{neck}{body}\n", clause[0].written());
            clauses.push(clause);
        }
        let query = Tree::goal(dice);
        program += &format!("query {}", query.written());

        let mut found = Vec::new();
        resolve(&clauses, &[query], (&Bindings::new(), 0), &mut found);
        let vars = Tree::Node("answer", (0..VARS).map(Tree::Var).collect());
        let expected = found.iter().map(|bindings| vars.under(bindings).canonical()).collect_vec();

        let bench = after(&program);
        let (fast, engines) = test_hooks::engines_of(|| answers(&bench, "solve").0);
        assert_eq!(engines, ["the machine of queries"], "{program}");
        assert_eq!(fast.iter().map(canonical).collect_vec(), expected, "{program}");
        let stepped = answers(&bench, "run\nanswers").0;
        assert_eq!(stepped.iter().map(canonical).collect_vec(), expected, "{program}");

        // Version 1 does not count arguments, so where it finds other answers the counts mattered.
        let uncounted =
            after(&program.lines().map(|line| format!("{line}  % as in version 1")).join("\n"));
        overloaded += usize::from(answers(&uncounted, "solve").0.len() != expected.len());
        solvable += usize::from(!expected.is_empty());
    }
    assert_share("have an answer", solvable, PROGRAMS, 30);
    assert_share("have other answers if arguments are not counted", overloaded, PROGRAMS, 20);
}
