//! The Talk's rules, stepped, against the judgements and against the list of `solutions`.

use super::oracle::{Cover, solves};
use super::samples::{after, assert_share};
use crate::calculi::enumeration::Enumeration;
use crate::fixpoint::{Materials, solutions};
use crate::generate::Dice;
use crate::term::{Answer, Perm, Problem};
use crate::tree::{AnyTree, Growing, Outlook};
use crate::workbench::Workbench;
use itertools::Itertools;

const ATOMS: [&str; 6] = ["a", "b", "c", "d", "e", "h"];

fn permutation(dice: &mut Dice) -> String {
    let mut cycles = String::new();
    for _ in 0..=dice.below(2) {
        let mut left = ATOMS.to_vec();
        let length = 2 + dice.below(3);
        let cycle = (0..length).map(|_| left.swap_remove(dice.below(left.len()))).join(" ");
        cycles += &format!("({cycle})");
    }
    cycles
}

/// Declarations, and one or two equations with perhaps an assumption.
fn sample(dice: &mut Dice) -> (&'static str, String) {
    let declarations = ["comm *", "ac *", "comm *\nac +"][dice.below(3)];
    let context = if dice.below(3) == 0 { "a # X |- " } else { "" };
    let mut text = format!("{context}{}.X = X", permutation(dice));
    match dice.below(4) {
        0 => text += [", (a b).X = X", ", (c d)(e h).X = X"][dice.below(2)],
        1 => text += &format!(", {}.Y = Y", permutation(dice)),
        _ => {}
    }
    (declarations, text)
}

fn tree(bench: &Workbench) -> &Enumeration {
    bench.open().unwrap().tree.of().unwrap()
}

fn solution_at_cursor(bench: &Workbench) -> Answer {
    let tree = tree(bench);
    assert!(tree[tree.cursor].outlook == Outlook::Success);
    tree.answer(tree.cursor).substitution().unwrap().clone()
}

/// Lengths that do not divide the order are legal too, and are never offered.
fn random_move(bench: &Workbench, dice: &mut Dice) -> String {
    let moves = tree(bench).legal_moves(tree(bench).cursor);
    let mv = moves[dice.below(moves.len())];
    match dice.below(4) {
        0 => format!("ACFunc {} * {} {}", mv.index + 1, 1 + dice.below(4), 1 + dice.below(2)),
        _ => mv.to_string(),
    }
}

#[test]
fn every_leaf_of_random_choices_is_a_solution_and_each_move_can_be_claimed() {
    const PROBLEMS: u64 = 400;
    let mut beyond_freshness = 0;
    for seed in 0..PROBLEMS {
        let dice = &mut Dice::new(seed);
        let (declarations, text) = sample(dice);
        let mut bench = after(&format!("{declarations}\nenumerate {text}"));
        for _ in 0..5 {
            if tree(&bench)[tree(&bench).cursor].outlook == Outlook::Success {
                break;
            }
            let mut claimed = bench.clone();
            let at = tree(&bench).cursor;
            if bench.run(&format!("apply {}", random_move(&bench, dice))).is_ok() {
                let mv = tree(&bench)[at].steps[0].mv;
                let made = tree(&bench).preview(at, mv, 1).unwrap().remove(0);
                let mut parts =
                    made.bindings.iter().map(|(x, t)| format!("{x}/{t:#}")).collect_vec();
                parts.extend(made.formulas.iter().map(|formula| format!("{formula:#}")));
                parts.extend(made.assumptions.iter().map(|(a, x)| format!("{a} # {x}")));
                let claim = format!("claim {mv}: {}", parts.join(", "));
                let refusal = claimed.run(&claim).err().map(|refusal| refusal.message);
                assert_eq!(refusal, None, "{claim}, from {text} with seed {seed}");
            }
        }
        let _ = bench.run("step 10000");
        let solution = solution_at_cursor(&bench);
        assert!(solution.fixpoints.is_empty(), "{text}");
        assert!(solves(tree(&bench).problem(), &solution), "{solution} for {text}, seed {seed}");
        beyond_freshness += usize::from(tree(&bench).has_ended());
    }
    assert_share("have a moved atom free, or can have none", beyond_freshness, PROBLEMS, 30);
}

fn covers(problem: &Problem, one: &Answer, other: &Answer) -> bool {
    Cover::new(problem, std::slice::from_ref(one)).covers(other)
}

/// The moves are typed again into a new tree, so only the rules decide what they give.
#[test]
fn each_of_the_first_thirty_solutions_is_reached_by_stepping() {
    let mut reached = 0;
    for seed in 0..40 {
        let (declarations, text) = sample(&mut Dice::new(seed));
        let start = after(&format!("{declarations}\nenumerate {text}"));
        let problem = tree(&start).problem();
        if tree(&start).start().fixpoints.iter().any(|(pi, _)| *pi == Perm::ID) {
            continue;
        }
        let materials = Materials::new(problem, start.declarations().0);
        for listed in solutions(problem, &materials, 30, &|_| true).solutions {
            let mut derived = tree(&start).clone();
            derived.derive(&listed, 10_000).unwrap();
            let mut bench = start.clone();
            for (_, step) in derived.steps() {
                assert!(bench.run(&format!("apply {}", step.mv)).is_ok(), "{} in {text}", step.mv);
            }
            let stepped = solution_at_cursor(&bench);
            assert!(
                covers(problem, &stepped, &listed.answer)
                    && covers(problem, &listed.answer, &stepped),
                "{stepped} is not {} for {text} after {declarations}",
                listed.answer
            );
            reached += 1;
        }
    }
    assert!(reached > 600, "only {reached} solutions were tried");
}
