//! The built-in lessons, and the order in which a person takes them.

use super::lesson::Lesson;
use crate::reference::library;
use crate::workbench::{Body, Reply};

/// Every other chapter is optional.
pub const MAIN: &str = "the main course";

/// A lesson is known by its number, or else by its name.
const CHAPTERS: [(&str, &[&str]); 6] = [
    ("first-order unification", &["first-order", "why-binders"]),
    (
        MAIN,
        &[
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
        ],
    ),
    ("AC", &["10"]),
    ("rewriting", &["12", "reducing"]),
    ("logic programs", &["13", "resolving"]),
    ("orbits", &["11"]),
];

fn read(name: &str, chapter: &'static str) -> Lesson {
    let text = library::lesson(name).expect("each lesson of the course has a file");
    Lesson { name: name.into(), chapter, ..Lesson::read(text).expect("its version is known") }
}

pub fn in_order() -> Vec<Lesson> {
    let mut lessons = Vec::new();
    for (chapter, names) in CHAPTERS {
        lessons.extend(names.iter().map(|name| read(name, chapter)));
    }
    lessons
}

/// A script that plays `tutorial N` goes on with lesson N + 1.
pub fn numbered() -> Vec<Lesson> {
    let mut lessons = in_order();
    lessons.retain(|lesson| lesson.number().is_some());
    lessons.sort_by_key(Lesson::number);
    lessons
}

/// Every lesson, with a tick if it is `done`.
pub fn listing(done: &[String]) -> Reply {
    let mut rows = Vec::new();
    for Lesson { name, title, chapter, .. } in in_order() {
        let tick = if done.contains(&name) { "✓" } else { " " };
        let optional = if chapter == MAIN { "" } else { " (optional)" };
        rows.push((format!("{tick} {name}"), format!("{title}{optional}")));
    }
    Reply::new(Body::Table(rows))
}
