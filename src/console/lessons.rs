//! `tutorial`: which lesson starts, and which are done.

use super::driver::{Driver, Sender};
use super::{Bookmark, Host};
use crate::syntax::Refusal;
use crate::teach::course;
use crate::teach::lesson::Lesson;
use crate::teach::tutor::Tutor;
use crate::workbench::Reply;

impl<H: Host> Driver<H> {
    pub(super) fn tutorial(&mut self, which: Option<&str>) -> Result<Reply, Refusal> {
        let done = if self.interactive { self.host.lessons_done() } else { Vec::new() };
        let Some(which) = which else {
            return if done.is_empty() {
                self.begin_lesson(None, (0, 0))
            } else {
                self.offer(&done)
            };
        };
        let all = course::numbered().len();
        match which.parse::<usize>() {
            Ok(n) if (1..=all).contains(&n) => self.begin_lesson(None, (n - 1, 0)),
            Ok(n) => Err(format!("There is no lesson {n}: they go from 1 to {all}.").into()),
            Err(_) if which == "list" && self.find(which, &Sender::User(None)).is_err() => {
                Ok(course::listing(&done).then(["`tutorial NAME` starts one.".into()]))
            }
            Err(_) => self.begin_lesson(Some(which), (0, 0)),
        }
    }

    /// Lists the lessons, and waits for Enter before the first that is not done.
    fn offer(&mut self, done: &[String]) -> Result<Reply, Refusal> {
        let lessons = course::in_order();
        let listing = course::listing(done);
        // What comes before the main course is offered only to someone who has done nothing later.
        let main = lessons.iter().position(|lesson| lesson.chapter == course::MAIN).unwrap_or(0);
        let first =
            if lessons[main..].iter().any(|lesson| done.contains(&lesson.name)) { main } else { 0 };
        let Some(next) = (first..lessons.len()).find(|n| !done.contains(&lessons[*n].name)) else {
            return Ok(listing.then(["All are done. `tutorial NAME` plays one again.".into()]));
        };
        let name = &lessons[next].name;
        let offer = format!("Press Enter for lesson {name}, or type `tutorial NAME` or `leave`.");
        self.tutor = Some(Tutor::waiting(lessons, next));
        self.lesson_file = None;
        Ok(listing.then([offer]))
    }

    /// Starts at a part of a lesson: one in the `file`, the built-in one of that name or, with
    /// neither, a numbered one.
    pub fn begin_lesson(
        &mut self,
        file: Option<&str>,
        (lesson, part): (usize, usize),
    ) -> Result<Reply, Refusal> {
        let name = file.map_or((lesson + 1).to_string(), str::to_lowercase);
        let lessons = if file.is_some() || self.interactive {
            course::in_order()
        } else {
            course::numbered()
        };
        let built_in = lessons.iter().position(|lesson| lesson.name == name);
        let (lessons, first, path) =
            match (file.map(|path| self.find(path, &Sender::User(None))), built_in) {
                (Some(Ok(file)), _) => {
                    let lesson = Lesson::read(&file.text)?;
                    (
                        vec![lesson],
                        0,
                        Some(file.path.map_or(file.name, |path| path.display().to_string())),
                    )
                }
                (_, Some(first)) => (lessons, first, None),
                (Some(Err(refusal)), None) => {
                    return Err(format!("{refusal} `tutorial list` names the lessons.").into());
                }
                (None, None) => return Err(format!("There is no lesson {name}.").into()),
            };
        let (tutor, reply) = Tutor::start(lessons, (first, part), self.interactive)?;
        self.tutor = Some(tutor);
        self.lesson_file = path;
        self.after_lesson_step();
        Ok(reply)
    }

    /// Keeps a person's progress through the built-in lessons, and ends a lesson that is over.
    pub(super) fn after_lesson_step(&mut self) {
        let Some(tutor) = &mut self.tutor else { return };
        for name in std::mem::take(&mut tutor.finished) {
            if self.interactive
                && self.lesson_file.is_none()
                && !self.host.lessons_done().contains(&name)
            {
                self.host.note_lesson_done(name);
            }
        }
        self.tutor.take_if(|tutor| tutor.is_over());
    }

    pub fn bookmark(&self) -> Option<Bookmark> {
        let tutor = self.tutor.as_ref()?;
        let lesson = tutor.lesson()?;
        let part = tutor.place().1;
        Some(match (&self.lesson_file, lesson.number()) {
            (Some(file), _) => (Some(file.clone()), (0, part)),
            (None, Some(n)) => (None, (n - 1, part)),
            (None, None) => (Some(lesson.name.clone()), (0, part)),
        })
    }
}
