//! The drills of `exercise` that have a name and no level. In each of their problems a typical
//! mistake changes the result.
//!
//! Sheets and saved sessions name them by a seed, so a change here must not change what they get.

use super::exercise::exercise;
use super::{Dice, Former, Generator};
use crate::calculi::buggy_rules::{sparing_binders, sparing_variables};
use crate::calculi::judgement::{self, Deduction};
use crate::calculi::unification::Derivation;
use crate::calculi::unification::marking::assess::fault;
use crate::halt;
use crate::judge::Judge;
use crate::syntax::{Drill, Recipe};
use crate::term::{Atom, Constraint, Context, Perm, Problem, Shape, Term, subterms};
use crate::tree::Growing;
use itertools::Itertools;

const SUBSTITUTION: [&str; 4] = [
    "rule var: sub([a]var(a), X) -> X",
    "rule drop: a # Y |- sub([a]Y, X) -> Y",
    "rule app: sub([a]app(Y, Z), X) -> app(sub([a]Y, X), sub([a]Z, X))",
    "rule lam: b # X |- sub([a]lam([b]Y), X) -> lam([b]sub([a]Y, X))",
];
const MEMBER: [&str; 2] = ["clause mem(X, X :: T)", "clause mem(X, Y :: T) :- mem(X, T)"];
const APPEND: [&str; 2] = ["clause app([], L, L)", "clause app(X :: K, L, X :: M) :- app(K, L, M)"];

/// The share of the problems on contexts that have a solution, in percent.
const SOLVABLE: usize = 80;

/// A problem as commands, which are read under the default declarations.
pub struct Exercise {
    pub definitions: &'static [&'static str],
    pub question: String,
}

pub fn drill(drill: Drill, seed: u64) -> Exercise {
    let recipe =
        Recipe { swaps: 1, names: 3, variable: 0, mutate: 12, rename: 85, ..Recipe::default() };
    let mut generator = Generator::new(seed, recipe, Vec::new());
    generator.formers = vec![
        Former::Atom,
        Former::Atom,
        Former::Suspension,
        Former::Abstraction,
        Former::Abstraction,
        Former::Binary,
    ];
    let (definitions, question): (&[&str], _) = match drill {
        Drill::Swapping => (&[], swapping(&mut generator)),
        Drill::Permutations => (&[], permutations(&mut generator.dice)),
        Drill::Judgements => (&[], judgements(&mut generator)),
        Drill::Contexts => (&[], contexts(&mut generator.dice)),
        Drill::Solutions => (&[], solutions(&mut generator.dice)),
        Drill::Rewriting => (&SUBSTITUTION, rewriting(&mut generator.dice)),
        Drill::Queries => queries(&mut generator.dice),
    };
    Exercise { definitions, question }
}

fn shuffled<const N: usize>(dice: &mut Dice, mut names: [&'static str; N]) -> [&'static str; N] {
    dice.shuffle(&mut names);
    names
}

fn holds(context: &Context, s: &Term, t: &Term) -> bool {
    Judge::new(context).holds(&Constraint::Equal(s.clone(), t.clone()))
}

/// With at most two binders, which differ, and with an atom.
fn is_readable(t: &Term) -> bool {
    let mut binders = Vec::new();
    let mut has_an_atom = false;
    for part in subterms([t]) {
        match part.shape() {
            Shape::Abs(a, _) => binders.push(*a),
            Shape::Atom(_) => has_an_atom = true,
            _ => {}
        }
    }
    has_an_atom && binders.len() <= 2 && binders.iter().all_unique() && t.size() <= 9
}

/// It is wrong both to leave the binders alone and to drop the swapping at a variable.
fn swapping(generator: &mut Generator) -> String {
    let [a, b, _] = shuffled(&mut generator.dice, ["a", "b", "c"]);
    let pi = Perm::swap(Atom::new(a), Atom::new(b));
    generator.recipe.swaps = 0;
    loop {
        halt::tick();
        let t = generator.term(7);
        let is_wrong = |other: Term| !holds(&Context::default(), &t.permute(&pi), &other);
        if is_readable(&t)
            && is_wrong(sparing_binders(&pi, &t))
            && is_wrong(sparing_variables(&pi, &t))
        {
            return format!("eval {pi}.{t:#}");
        }
    }
}

/// The cycles overlap, so their order matters, and none that is inverted is its own inverse.
fn permutations(dice: &mut Dice) -> String {
    let [a, b, c, d] = shuffled(dice, ["a", "b", "c", "d"]);
    let pi = match dice.below(5) {
        0 => format!("({a} {b} {c})^-1"),
        1 => format!("({a} {b} {c} {d})^-1"),
        2 => format!("(({a} {b})∘({b} {c}))"),
        3 => format!("(({a} {b} {c})∘({c} {d}))"),
        _ => format!("(({a} {d})∘({a} {b} {c})^-1)"),
    };
    format!("eval {pi}.f(a, b, c, d)")
}

/// Half of them hold, and a mistake of the table gives the other verdict.
fn judgements(generator: &mut Generator) -> String {
    let is_to_hold = generator.dice.percent(50);
    loop {
        halt::tick();
        let t = generator.term(5);
        let goal = Constraint::Equal(generator.modified(&t), generator.modified(&t));
        let mut context = Context::default();
        for x in t.vars().unique() {
            for a in &generator.atoms {
                context.extend(generator.dice.percent(55).then_some((*a, x)));
            }
        }
        let mut tree = Deduction::new(&context, &goal);
        let moves = tree.run(0, 20, 100).moves;
        let renames = tree.steps().any(|(_, step)| step.mv.rule == "≈ab");
        if renames
            && goal.terms().all(is_readable)
            && (3..=12).contains(&moves)
            && context.len() <= 3
            && goal.size() <= 12
            && Judge::new(&context).holds(&goal) == is_to_hold
            && !judgement::diagnose(&context, &goal, !is_to_hold).is_empty()
        {
            return format!("derive {}{goal:#}", context.before_turnstile());
        }
    }
}

/// Whether the drill on contexts has a solution for this seed.
pub fn has_a_solution(seed: u64) -> bool {
    Dice::new(seed).percent(SOLVABLE)
}

/// The answer of the problem without its assumption is no solution.
fn contexts(dice: &mut Dice) -> String {
    let is_to_be_solvable = dice.percent(SOLVABLE);
    loop {
        halt::tick();
        let plain = exercise(dice.pick(&[1, 3]), dice.below(1 << 30) as u64);
        let assumption = (Atom::new(dice.pick(&["a", "b", "c"])), dice.pick(&plain.names.vars));
        let problem = Problem::plain([assumption].into_iter().collect(), plain.constraints.clone());
        let [without, with] = [plain, problem.into()].map(|problem| {
            let mut tree = Derivation::new(problem, None);
            tree.run(0, 100, 100);
            tree
        });
        let Some((_, mut careless)) = without.answers().next() else { continue };
        careless.context.extend([assumption]);
        if fault(with.problem(), &careless).is_some()
            && (with.tally().successes > 0) == is_to_be_solvable
        {
            return with.problem().to_string();
        }
    }
}

/// Each has a solution that freshness alone misses, and `a * b` on any two moved atoms is none.
fn solutions(dice: &mut Dice) -> String {
    let [a, b, c, d, e] = shuffled(dice, ["a", "b", "c", "d", "e"]);
    match dice.below(5) {
        0 => format!("enumerate ({a} {b} {c})({d} {e}).X = X"),
        1 => format!("enumerate {a} # X |- ({a} {b})({c} {d}).X = X"),
        2 => format!("enumerate ({a} {b} {c} {d}).X = X"),
        3 => format!("enumerate ({a} {b})({c} {d}).X = X, ({a} {c})({b} {d}).X = X"),
        _ => format!("enumerate ({a} {b})({c} {d}).X = X, ({a} {e}).X = X"),
    }
}

/// The term that is put in has a free atom, which the binder above its place would capture.
fn rewriting(dice: &mut Dice) -> String {
    let [x, y, z] = shuffled(dice, ["x", "y", "z"]);
    let body = match dice.below(4) {
        0 => format!("app(var({x}), var({y}))"),
        1 => format!("app(var({y}), var({x}))"),
        2 => format!("app(var({x}), var({z}))"),
        _ => format!("lam([{z}]app(var({z}), var({x})))"),
    };
    let put =
        if dice.percent(60) { format!("var({y})") } else { format!("app(var({y}), var({z}))") };
    format!("rewrite sub([{x}]lam([{y}]{body}), {put})")
}

/// There are two answers, so stopping at the first misses one. With `mem`, the second goal rules out a third.
fn queries(dice: &mut Dice) -> (&'static [&'static str], String) {
    let [i, j, k, l] = shuffled(dice, ["1", "2", "3", "4"]);
    if dice.percent(40) {
        return (&APPEND, format!("query app(U, {i} :: V, [{j}, {i}, {k}, {i}])"));
    }
    let [one, other] = [k, l].map(|own| shuffled(dice, [i, j, own]).join(", "));
    (&MEMBER, format!("query mem(U, [{one}]), mem(U, [{other}])"))
}
