//! The mistake of a simulated student is found from their final answer alone.
//!
//! `cargo test diagnoses -- --nocapture` prints the figures that docs/mistakes.md gives.

use super::samples::{c_problem, default_tree, leaves, under_upg};
use super::student::Student;
use crate::generate::Dice;
use crate::generate::exercise::exercise_under;
use crate::mistake::Mistake;
use crate::syntax::{Command, Query};
use crate::term::{Answer, Problem, Shape, System, Term};
use crate::workbench::{Body, Workbench};
use itertools::Itertools;
use std::rc::Rc;

const FLAWS: [&str; 18] = [
    "freshness-dropped",
    "no-swap",
    "wrong-fresh-atom",
    "swap-not-suspended",
    "binder-not-swapped",
    "inverse-forgotten",
    "crossed-forgotten",
    "protected-bound",
    "fixed-point-dropped",
    "context-not-rechecked",
    "occurs-check-skipped",
    "not-composed",
    "not-most-general",
    "assumption-dropped",
    "bound-atom-counted",
    "fixed-point-refused",
    "binding-not-applied",
    "clash-ignored",
];

/// Exercises of each level but AC, and random problems, under each rule system.
fn problems(seeds: std::ops::Range<u64>) -> Vec<Rc<Problem>> {
    let mut all = Vec::new();
    for seed in seeds {
        all.extend((1..=7).map(|level| exercise_under(System::C, level, seed)));
        all.push(exercise_under(System::Mm, 1, seed));
        for problem in (0..6).map(|n| c_problem(6 * seed + n)) {
            all.push(under_upg(&problem).filter(|_| seed % 2 == 0).unwrap_or(problem));
        }
    }
    all
}

/// Whether the answers are right, and the ids of the mistakes that are named.
fn verdict(problem: &Rc<Problem>, answers: Vec<Answer>) -> (bool, Vec<&'static str>) {
    let mut bench = Workbench::default();
    bench.keep(Command::Open(problem.clone(), Rc::default()).into()).unwrap();
    let answer = Command::from(Query::Answer(answers.into_iter().map(Into::into).collect()));
    let Body::Answered(found) = bench.keep(answer.into()).unwrap().reply.body else {
        panic!("no verdict")
    };
    (!found.is_refuted(), found.diagnoses.iter().map(|one| one.mistake.id()).collect())
}

#[test]
fn a_students_mistake_is_named_and_mostly_first() {
    let mut counts = [[0usize; 3]; FLAWS.len()];
    let mut right = 0;
    for (problem, seed) in problems(0..40).iter().zip(0..) {
        for (flaw, [wrong, named, first]) in FLAWS.into_iter().zip(&mut counts) {
            let mut dice = Dice::new(seed);
            let once = if dice.percent(50) { Some(dice.below(2)) } else { None };
            let mut student = Student { problem, flaw, once, chances: 0, dice };
            let Some(answers) = student.solve() else { continue };
            let (is_right, ids) = verdict(problem, answers.clone());
            if is_right {
                assert!(ids.is_empty(), "{problem}: {answers:?}");
                right += 1;
                continue;
            }
            assert!(student.chances > 0, "with no mistake, {problem} gets {answers:?}");
            *wrong += 1;
            *named += usize::from(ids.contains(&flaw));
            *first += usize::from(ids.first() == Some(&flaw));
        }
    }
    for (flaw, [wrong, named, first]) in FLAWS.into_iter().zip(counts) {
        println!("{flaw}: {wrong} wrong, {named} named, {first} first");
    }
    let [wrong, named, first] = [0, 1, 2].map(|n| counts.iter().map(|one| one[n]).sum::<usize>());
    println!("{wrong} wrong, {named} named, {first} first; {right} right");
    assert!(counts.iter().all(|[wrong, ..]| *wrong > 0) && right > 1000);
    assert!(100 * named >= 90 * wrong && 100 * first >= 70 * wrong);
}

/// `t` with one of its leaves replaced by one of `leaves`.
fn spoiled(t: &Term, leaves: &[Term], dice: &mut Dice) -> Term {
    let mut children = t.shape().children().cloned().collect_vec();
    if children.is_empty() || children == [Term::unit()] {
        return dice.pick(leaves);
    }
    let place = dice.below(children.len());
    children[place] = spoiled(&children[place], leaves, dice);
    t.with_children(children)
}

#[test]
fn an_answer_that_is_spoiled_at_random_seldom_gets_a_diagnosis() {
    let (mut wrong, mut diagnosed) = (0, 0);
    for (problem, seed) in problems(0..60).iter().zip(0..) {
        let mut dice = Dice::new(seed);
        let mut answers = leaves(&default_tree(problem));
        let Some(answer) = answers.first_mut().filter(|first| !first.bindings.is_empty()) else {
            continue;
        };
        let all = crate::term::subterms(problem.constraints.iter().flat_map(|c| c.terms()));
        let leaves = all
            .filter(|t| matches!(t.shape(), Shape::Atom(_) | Shape::Susp(..)))
            .cloned()
            .collect_vec();
        let place = dice.below(answer.bindings.len());
        answer.bindings[place].1 = spoiled(&answer.bindings[place].1, &leaves, &mut dice);
        let (is_right, ids) = verdict(problem, answers);
        wrong += usize::from(!is_right);
        diagnosed += usize::from(!ids.is_empty());
    }
    println!("{diagnosed} of {wrong} spoiled answers get a diagnosis");
    assert!(wrong > 200 && 100 * diagnosed < 30 * wrong);
}

#[test]
fn each_mistake_names_a_lesson_and_an_exercise_that_exist() {
    for mistake in Mistake::ALL {
        let entry = mistake.entry();
        let mut session = crate::Session::new();
        if let Some(level) = entry.exercise {
            assert!(session.run(&format!("exercise {level} seed 1")).is_ok(), "{}", entry.id);
        }
        let lessons = crate::teach::course::in_order();
        assert!(lessons.iter().any(|lesson| lesson.name == entry.lesson), "{}", entry.id);
    }
}

#[test]
fn the_manual_lists_each_mistake() {
    let manual = include_str!("../../docs/mistakes.md");
    for entry in Mistake::ALL.iter().map(|mistake| mistake.entry()) {
        assert!(manual.contains(&format!("| `{}` | {} |", entry.id, entry.did)), "{}", entry.id);
    }
}
