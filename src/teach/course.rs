//! The built-in lessons, and the order in which a person takes them.

use super::lesson::Lesson;
use crate::reference::library;
use crate::syntax::{Drill, Topic};

/// Every other chapter is optional.
pub const MAIN: &str = "the main course";

/// A lesson's name, the skills that it teaches, and the released lessons whose place it takes.
type Entry = (&'static str, &'static [Topic], &'static [&'static str]);

const CHAPTERS: [(&str, &[Entry]); 5] = [
    (
        MAIN,
        &[
            ("binding", &[], &["1"]),
            ("swaps", &[Topic::Drill(Drill::Swapping)], &["swapping"]),
            ("permutations", &[Topic::Drill(Drill::Permutations)], &[]),
            ("freshness", &[Topic::Level(2)], &["2"]),
            ("equivalence", &[Topic::Drill(Drill::Judgements)], &["deriving"]),
            ("unifying", &[], &["3"]),
            ("failure", &[Topic::Level(1)], &["4"]),
            ("abstractions", &[Topic::Level(3)], &["5", "6", "capture"]),
            ("assumptions", &[Topic::Level(4), Topic::Drill(Drill::Contexts)], &[]),
            ("commutativity", &[Topic::Level(5)], &["7"]),
            ("fixed-point", &[Topic::Drill(Drill::Solutions)], &["8"]),
            ("protection", &[Topic::Level(7)], &["9"]),
            ("all-together", &[Topic::Level(6)], &["example-27"]),
        ],
    ),
    ("first-order unification", &[("first-order", &[], &[]), ("why-binders", &[], &[])]),
    ("AC", &[("sums", &[Topic::Level(8)], &["10"]), ("orbits", &[], &["11"])]),
    ("rewriting", &[("rewriting", &[Topic::Drill(Drill::Rewriting)], &["12", "reducing"])]),
    ("logic programs", &[("logic", &[Topic::Drill(Drill::Queries)], &["13", "resolving"])]),
];

/// The lessons that a script can rely on, in the order in which it plays them.
const RELEASED: [&str; 21] = [
    "first-order",
    "why-binders",
    "1",
    "swapping",
    "2",
    "deriving",
    "3",
    "4",
    "5",
    "6",
    "capture",
    "7",
    "8",
    "9",
    "example-27",
    "10",
    "12",
    "reducing",
    "13",
    "resolving",
    "11",
];
pub const RELEASED_NUMBERS: usize = 13;

fn read(name: &str) -> Lesson {
    let text = library::lesson(name).expect("each lesson of the course has a file");
    let lesson = Lesson::read(text).expect("its version is known");
    Lesson { name: name.into(), label: name.into(), ..lesson }
}

fn entries() -> impl Iterator<Item = (&'static str, &'static Entry)> {
    CHAPTERS.iter().flat_map(|(chapter, all)| all.iter().map(|entry| (*chapter, entry)))
}

pub fn in_order() -> Vec<Lesson> {
    let mut lessons = Vec::new();
    for ((chapter, (name, ..)), place) in entries().zip(1..) {
        lessons.push(Lesson { label: format!("{place}"), chapter, ..read(name) });
    }
    lessons
}

/// Each skill, with the lesson that teaches it.
pub fn skills() -> Vec<(Topic, &'static str)> {
    let mut skills = Vec::new();
    for (_, (lesson, topics, _)) in entries() {
        skills.extend(topics.iter().map(|topic| (*topic, *lesson)));
    }
    skills
}

/// The lesson of the course that a person gets for the released one of this name.
pub fn successor(released: &str) -> Option<&'static str> {
    entries().find(|(_, entry)| entry.2.contains(&released)).map(|(_, entry)| entry.0)
}

/// The released lessons, if `name` is one of them. After a number only the numbered ones follow.
pub fn released_with(name: &str) -> Option<Vec<Lesson>> {
    if !RELEASED.contains(&name) {
        return None;
    }
    if name.parse::<usize>().is_ok() {
        return Some((1..=RELEASED_NUMBERS).map(|n| read(&n.to_string())).collect());
    }
    Some(RELEASED.into_iter().map(read).collect())
}
