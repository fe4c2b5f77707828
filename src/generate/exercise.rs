//! `exercise`: small random problems, each kept only if its derivation uses its level's idea.
//!
//! Problem sheets name exercises by level and seed, so a change here must not change what they get.

use crate::calculi::unification::Derivation;
use crate::generate::Former::{Abstraction, Atom, Binary, Infix, Suspension, Unary};
use crate::generate::{Former, Generator, first_order};
use crate::halt;
use crate::rules::{Misfit, RuleAt};
use crate::syntax::Recipe;
use crate::term::{Constraint, Context, Kind, Problem, Shape, Symbol, System, Term, Theory};
use crate::tree::{Growing, Stop};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Level {
    pub topic: &'static str,
    /// Many of its exercises take this many default moves, or one more.
    usual_moves: usize,
    formers: &'static [Former],
    size: usize,
    swaps: usize,
    max_nodes: usize,
    /// Whether a finished derivation shows the idea.
    shows_idea: fn(&Derivation) -> bool,
}

pub static LEVELS: [Level; 8] = [
    Level {
        topic: "first-order unification",
        usual_moves: 7,
        formers: &[Atom, Suspension, Unary, Binary, Binary],
        size: 6,
        swaps: 0,
        max_nodes: 12,
        shows_idea: |tree| uses(tree, "inst") >= 2 && uses(tree, "pair") >= 2,
    },
    Level {
        topic: "freshness",
        usual_moves: 7,
        formers: &[Atom, Suspension, Abstraction, Binary],
        size: 6,
        swaps: 2,
        max_nodes: 12,
        shows_idea: |tree| {
            uses(tree, "#aa") + uses(tree, "#ab") > 0 && redexes(tree, "#var").any(moves_its_atom)
        },
    },
    Level {
        topic: "binders",
        usual_moves: 6,
        formers: &[Atom, Suspension, Abstraction, Abstraction, Binary],
        size: 5,
        swaps: 0,
        max_nodes: 13,
        shows_idea: |tree| {
            uses(tree, "ab") > 0
                && uses(tree, "inst") > 0
                && uses(tree, "pair") > 0
                && uses(tree, "inv") == 0
        },
    },
    Level {
        topic: "suspensions",
        usual_moves: 6,
        formers: &[Atom, Suspension, Abstraction, Binary, Binary],
        size: 5,
        swaps: 2,
        max_nodes: 12,
        shows_idea: |tree| uses(tree, "inv") == 0 && redexes(tree, "inst").any(needs_the_inverse),
    },
    Level {
        topic: "commutativity",
        usual_moves: 10,
        formers: &[Atom, Atom, Suspension, Unary, Infix, Infix],
        size: 5,
        swaps: 0,
        max_nodes: 18,
        shows_idea: |tree| uses(tree, "C") > 0 && uses(tree, "inst") >= 3,
    },
    Level {
        topic: "fixed points",
        usual_moves: 7,
        formers: &[Atom, Suspension, Suspension, Abstraction, Infix],
        size: 4,
        swaps: 1,
        max_nodes: 20,
        shows_idea: |tree| {
            let keeps_one = tree.answers().any(|(_, answer)| !answer.fixpoints.is_empty());
            uses(tree, "C") > 0
                && uses(tree, "inv") > 0
                && (keeps_one || tree.tally().successes == 0)
        },
    },
    Level {
        topic: "protected variables",
        usual_moves: 7,
        formers: &[Atom, Suspension, Suspension, Abstraction, Binary],
        size: 5,
        swaps: 1,
        max_nodes: 14,
        shows_idea: |tree| {
            let is_protection =
                |(_, cause)| matches!(cause, Misfit::Protected(_) | Misfit::BothProtected(..));
            let decides = tree.tally().successes > 0
                || tree.position(tree.size() - 1).doom().is_some_and(is_protection);
            uses(tree, "fp") > 0 && uses(tree, "inst") > 0 && decides
        },
    },
    Level {
        topic: "associativity and commutativity",
        usual_moves: 12,
        formers: &[Atom, Atom, Suspension, Unary, Infix, Infix, Infix],
        size: 5,
        swaps: 0,
        max_nodes: 24,
        shows_idea: |tree| tree[0].children().count() >= 2 && uses(tree, "AC") == 1,
    },
];

fn redexes<'t>(
    tree: &'t Derivation,
    rule: &'t str,
) -> impl Iterator<Item = (RuleAt, &'t Constraint)> {
    let uses = tree.steps().filter(move |(_, step)| step.mv.rule == rule);
    uses.filter_map(|(id, step)| {
        Some((tree.position(id).rule_at(step.mv), tree.state(id).constraints.get(step.mv.index)?))
    })
}

fn uses(tree: &Derivation, rule: &str) -> usize {
    redexes(tree, rule).count()
}

fn moves_its_atom((_, redex): (RuleAt, &Constraint)) -> bool {
    matches!(redex, Constraint::Fresh(a, t) if matches!(t.shape(), Shape::Susp(pi, _) if pi.apply(*a) != *a))
}

/// Whether π in place of π⁻¹ would give another binding.
fn needs_the_inverse((mv, redex): (RuleAt, &Constraint)) -> bool {
    let sides: Vec<&Term> = redex.terms().collect();
    let suspension = sides[mv.side as usize];
    let other = sides[1 - mv.side as usize];
    matches!(suspension.shape(), Shape::Susp(pi, _) if other.permute(pi) != other.permute(&pi.inverse()))
}

/// The exercise that `exercise LEVEL seed SEED` opens.
pub fn exercise_under(system: System, level: usize, seed: u64) -> Rc<Problem> {
    match (system, level) {
        (System::Mm, 1) => first_order::exercise(seed),
        _ => exercise(level, seed),
    }
}

/// Whether it takes as many moves as those that other students get. Of no level, any does.
pub fn is_of_usual_length(system: System, level: usize, seed: u64) -> bool {
    let Some(own) = LEVELS.get(level.wrapping_sub(1)) else { return true };
    let mut tree = Derivation::new(exercise_under(system, level, seed), None);
    let run = tree.run(0, usize::MAX, usize::MAX);
    if let Stop::Halted(halt) = run.stop {
        halt::raise(halt);
    }
    run.moves == own.usual_moves || run.moves == own.usual_moves + 1
}

/// Whether it takes several moves, and has a solution or not, as is wanted.
pub fn is_worth_doing(system: System, level: usize, seed: u64, is_solvable: bool) -> bool {
    const FEWEST_MOVES: usize = 4;
    let mut tree = Derivation::new(exercise_under(system, level, seed), None);
    let run = tree.run(0, usize::MAX, usize::MAX);
    if let Stop::Halted(halt) = run.stop {
        halt::raise(halt);
    }
    run.moves >= FEWEST_MOVES && (tree.tally().successes > 0) == is_solvable
}

/// How many exercises are remembered. To mark one hand-in, the same ones are asked for several times.
const REMEMBERED: usize = 256;

thread_local!(static RECENT: RefCell<FxHashMap<(usize, u64), Rc<Problem>>> = RefCell::default());

/// The exercise of `level`, counted from 1, for `seed`. About one in four has no solution.
pub fn exercise(level: usize, seed: u64) -> Rc<Problem> {
    if let Some(known) = RECENT.with_borrow(|recent| recent.get(&(level, seed)).cloned()) {
        return known;
    }
    let problem = draw(level, seed);
    RECENT.with_borrow_mut(|recent| {
        if recent.len() == REMEMBERED {
            recent.clear();
        }
        recent.insert((level, seed), problem.clone());
    });
    problem
}

/// Draws problems until one uses the idea of `level`.
fn draw(level: usize, seed: u64) -> Rc<Problem> {
    let Level { formers, size, swaps, max_nodes, shows_idea, .. } = LEVELS[level - 1];
    let recipe =
        Recipe { size, swaps, names: 3, variable: 22, mutate: 15, rename: 75, ..Recipe::default() };
    let infix =
        if level == 8 { (Symbol::new("+"), Theory::Ac) } else { (Symbol::new("*"), Theory::Comm) };
    let mut generator =
        Generator::new(seed.wrapping_mul(64).wrapping_add(level as u64), recipe, vec![infix]);
    generator.formers = formers.to_vec();
    let solvable = generator.dice.percent(75);
    loop {
        let t = generator.term(size);
        let constraint = match level {
            2 => Constraint::Fresh(generator.dice.pick(&generator.atoms), t),
            8 => Constraint::Equal(t, generator.term(size)),
            _ => Constraint::Equal(generator.modified(&t), generator.modified(&t)),
        };
        let kind = if level == 7 { Kind::Match } else { Kind::Unify };
        let problem = Rc::new(Problem::new(
            System::C,
            kind,
            Context::default(),
            vec![constraint],
            Vec::new(),
        ));
        let mut tree = Derivation::new(problem.clone(), None);
        match tree.run(0, usize::MAX, max_nodes).stop {
            Stop::Halted(halt) => halt::raise(halt),
            Stop::Finished if (tree.tally().successes > 0) == solvable && shows_idea(&tree) => {
                return problem;
            }
            _ => {}
        }
    }
}
