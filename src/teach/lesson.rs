//! A lesson is a session file. Its first comment is its title and its other comments are its text.
//! A command after a `%?` comment is a task, which the student types; `%!` gives the task's hint,
//! and `%=` says how it is to be done, as on a sheet.

use crate::syntax::{self, Command, Entry, Source, Topic, Version, comment_text, is_header};
use crate::workbench::{Method, Rubric};

pub struct Lesson {
    /// What `tutorial` knows it by, and for a built-in one its part of the course.
    pub name: String,
    pub chapter: &'static str,
    /// What a screen calls it: in the course, its place.
    pub label: String,
    pub title: String,
    pub parts: Vec<Part>,
    pub version: Version,
}

pub enum Part {
    Paragraph(String),
    /// A command that is run for the student.
    Shown(Source),
    Task(Task),
}

#[derive(Clone)]
pub struct Task {
    pub question: String,
    pub hint: String,
    pub method: Method,
    pub solution: Source,
}

impl Task {
    /// If it is a check, the drill that it draws from. `command` is its solution, as it was read.
    pub fn drill(&self, command: &Command) -> Option<Topic> {
        match command {
            Command::Exercise { topic, seed: None } if self.method == Method::Answer => *topic,
            _ => None,
        }
    }
}

/// The way of working that a `%=` line asks for. In version 1 such a line is only text.
fn method_in(comment: &str, version: Version) -> Option<Method> {
    let mut rubric = Rubric::default();
    rubric.read(comment.strip_prefix("%=")?).ok()?;
    Some(rubric.method).filter(|method| *method != Method::Any && version >= Version::Two)
}

impl Lesson {
    pub fn read(text: &str) -> Result<Self, String> {
        let version = Version::of(text)?.unwrap_or_default();
        let mut lesson = Lesson {
            name: "1".into(),
            chapter: "",
            label: "1".into(),
            title: String::new(),
            parts: Vec::new(),
            version,
        };
        let mut paragraph = Vec::new();
        let mut question = Vec::new();
        let mut hint = Vec::new();
        let mut method = Method::Any;
        for entry in syntax::split(text).chain([Entry::Blank]) {
            if let Entry::Comment(comment) = &entry {
                let words = comment_text(comment).to_string();
                match comment.get(..2) {
                    _ if is_header(comment) => continue,
                    _ if let Some(wanted) = method_in(comment, version) => method = wanted,
                    Some("%?") => question.push(words),
                    Some("%!") => hint.push(words),
                    _ if words.is_empty() => {}
                    _ if lesson.title.is_empty() => lesson.title = words,
                    _ => paragraph.push(words),
                }
                if !comment_text(comment).is_empty() {
                    continue;
                }
            }
            if !paragraph.is_empty() {
                lesson.parts.push(Part::Paragraph(std::mem::take(&mut paragraph).join(" ")));
            }
            if let Entry::Command(solution) = entry {
                let [question, hint] =
                    [&mut question, &mut hint].map(|lines| std::mem::take(lines).join(" "));
                let method = std::mem::take(&mut method);
                lesson.parts.push(if question.is_empty() && method == Method::Any {
                    Part::Shown(solution)
                } else {
                    Part::Task(Task { question, hint, method, solution })
                });
            }
        }
        Ok(lesson)
    }
}
