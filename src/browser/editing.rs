//! For the lecturer's editor: what a sheet or a lesson asks, and what is suspect in it.

use super::blocks::Setter;
use super::protocol::{Checked, Doubt, Overview, Response};
use crate::halt;
use crate::render::export;
use crate::render::lint::terms;
use crate::render::markup::Text;
use crate::syntax::Command;
use crate::teach::lint::{FileKind, Lint};
use crate::workbench::{Sheet, Workbench};

/// As the first line of a link, it says that the rest is a lesson to take, and no script to run.
pub const LESSON_LINK: &str = "% nomstep lesson\n";

/// The text of a link that opens this sheet or lesson, and holds nothing else.
pub fn link_to(text: &str) -> String {
    match FileKind::of(text) {
        FileKind::Lesson => format!("{LESSON_LINK}{text}"),
        FileKind::Sheet | FileKind::Session => Command::Sheet(text.into()).to_string(),
    }
}

fn checked(text: &str) -> Checked {
    let lint = Lint::of(text);
    let bench = Workbench::default();
    let set = |sentence: &str| Setter(&bench).inert(&Text::prose(sentence));
    let mut problems = Vec::new();
    for problem in &lint.problems {
        problems.push(Overview {
            line: problem.line,
            text: problem.text.iter().map(|paragraph| set(paragraph)).collect(),
            question: set(&problem.question),
            terms: terms(problem),
            answer: if problem.answer.is_empty() {
                Vec::new()
            } else {
                set(&format!("`{}`", problem.answer))
            },
        });
    }
    Checked {
        is_lesson: lint.is_lesson,
        title: lint.title.replace('`', ""),
        extent: lint.extent(),
        problems,
        doubts: lint
            .findings
            .iter()
            .map(|(line, message)| Doubt { line: *line, message: set(message) })
            .collect(),
        link: (!lint.is_broken).then(|| link_to(text)),
    }
}

pub fn check(text: &str) -> Response {
    let stopped = |halt| Checked {
        doubts: vec![Doubt {
            line: 1,
            message: Setter(&Workbench::default())
                .inert(&Text::plain(format!("The check stopped: {halt}."))),
        }],
        ..Checked::default()
    };
    Response::Checked(halt::catch(|| checked(text)).unwrap_or_else(stopped))
}

/// The sheet as LaTeX, unless it cannot be read.
pub fn handout(text: &str, solutions: bool) -> Response {
    let made = halt::catch(|| {
        Some(export::handout(&Sheet::of_file("sheet", text, None).ok()?, solutions))
    });
    let latex =
        made.ok().flatten().map(|document| String::from_utf8_lossy(&document.bytes).into_owned());
    Response::Handout(super::protocol::Handout { latex })
}
