//! The course, taken by a student who knows the answers and by some who only guess.

use crate::render::Terminal;
use crate::render::screen::View;
use crate::syntax::{Command, Topic};
use crate::teach::course;
use crate::teach::progress::{Attempt, Progress};
use crate::teach::tutor::Tutor;
use crate::tree::Outlook;
use crate::workbench::{Method, Workbench};
use itertools::Itertools;

/// What the solver, the calculator or the default move says of the task.
fn knowing(tutor: &Tutor) -> String {
    let task = tutor.task().unwrap();
    let bench = tutor.bench();
    if let Some(question) = bench.posed() {
        return question.result().to_string();
    }
    let tree = &bench.open().unwrap().tree;
    if task.method == Method::Hand {
        let Outlook::Open(default) = tree[tree.cursor].outlook else { return "next".into() };
        return format!("apply {default}");
    }
    let Some((topic, seed)) = bench.exercise_in_hand() else { return task.solution.text.clone() };
    let mut free = Workbench::default();
    free.keep(Command::Exercise { topic: Some(topic), seed: Some(seed) }.into()).ok().unwrap();
    let answers = free.run("solve").ok().unwrap().answers;
    match (&answers[..], topic.name()) {
        ([], "judgements") => "fails".into(),
        ([], _) => "none".into(),
        _ => answers.iter().map(|listed| &listed.answer).join(" or "),
    }
}

/// Whether the lesson gets its tick within so many lines, and all that was on the screen.
fn take(
    lesson: usize,
    seed: u64,
    lines: usize,
    student: &dyn Fn(&Tutor) -> Vec<String>,
) -> (bool, String) {
    let lessons = course::in_order();
    let name = lessons[lesson].name.clone();
    let (mut tutor, first) = Tutor::start(lessons, (lesson, 0), true, seed).ok().unwrap();
    let mut replies = vec![first];
    for _ in 0..lines {
        if tutor.is_paused() || tutor.is_over() {
            break;
        }
        for line in student(&tutor) {
            replies.extend(tutor.respond(&line).ok());
        }
    }
    let blocks = replies.iter().flat_map(|reply| View::new(50, false).reply(reply)).collect_vec();
    (
        tutor.progress.contains(&name),
        Terminal { width: None, colour: false, ascii: false }.write(&blocks),
    )
}

#[test]
fn a_student_who_knows_gets_every_tick_and_the_main_course_cites_nothing() {
    for (place, lesson) in course::in_order().iter().enumerate() {
        for seed in 0..3 {
            let (has_tick, screen) = take(place, seed, 60, &|tutor| vec![knowing(tutor)]);
            assert!(has_tick, "{screen}");
            let cites = ["PV ", "UPG ", "Fig.", "Def.", "∇ =", "σ ="]
                .iter()
                .any(|own| screen.contains(own));
            assert!(!cites || lesson.chapter != course::MAIN, "{screen}");
        }
    }
}

#[test]
fn skipping_copying_and_saying_none_earn_no_tick() {
    let copies = |tutor: &Tutor| {
        vec!["solution".into(), tutor.task().unwrap().solution.text.clone(), "skip".into()]
    };
    let says_none = |tutor: &Tutor| match tutor.bench().exercise_in_hand() {
        Some(_) => vec!["none".into()],
        None => vec!["none".into(), "skip".into()],
    };
    for (place, lesson) in course::in_order().iter().enumerate() {
        assert!(!take(place, 1, 20, &|_| vec!["skip".into()]).0, "{}", lesson.name);
        if lesson.chapter == course::MAIN {
            assert!(!take(place, 2, 20, &copies).0, "{}", lesson.name);
            assert!(!take(place, 3, 20, &says_none).0, "{}", lesson.name);
        }
    }
}

#[test]
fn practice_goes_to_the_taught_skill_with_the_latest_mistakes() {
    let weakest = |lessons: &[&str], attempts: &[(&str, u64, bool)]| {
        let mut words = lessons.iter().map(|name| name.to_string()).collect_vec();
        for &(name, problem, is_right) in attempts {
            words.push(Attempt { topic: Topic::named(name).unwrap(), problem, is_right }.word());
        }
        Progress::read(words).weakest().map(Topic::name)
    };
    let taught = ["swaps", "freshness"];
    assert_eq!(weakest(&[], &[]), None);
    assert_eq!(weakest(&taught, &[("swapping", 1, true)]), Some("freshness"));
    assert_eq!(
        weakest(&taught, &[("swapping", 1, false), ("ac", 1, false), ("ac", 2, false)]),
        Some("swapping")
    );
    assert_eq!(
        weakest(&taught, &[("freshness", 1, false), ("swapping", 1, false)]),
        Some("swapping")
    );
    // A second try at one problem does not count, and old mistakes are forgotten.
    assert_eq!(
        weakest(&taught, &[("freshness", 1, false), ("swapping", 1, true), ("swapping", 1, false)]),
        Some("freshness")
    );
    let mut attempts =
        vec![("swapping", 0, false), ("swapping", 1, false), ("freshness", 0, false)];
    attempts.extend((2..7).map(|problem| ("swapping", problem, true)));
    assert_eq!(weakest(&taught, &attempts), Some("freshness"));
}
