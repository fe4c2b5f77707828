//! `tutorial`: which lesson starts, and which are done.

use super::driver::{Driver, Sender};
use super::{Bookmark, Host};
use crate::syntax::Refusal;
use crate::teach::course;
use crate::teach::lesson::Lesson;
use crate::teach::progress::Progress;
use crate::teach::tutor::Tutor;
use crate::workbench::Reply;

impl<H: Host> Driver<H> {
    /// A script has none.
    pub fn progress(&self) -> Progress {
        Progress::read(if self.interactive { self.host.progress() } else { Vec::new() })
    }

    pub(super) fn note_progress(&mut self, word: String) {
        if self.interactive && !self.host.progress().contains(&word) {
            self.host.note_progress(word);
        }
    }

    /// Typed at a screen, a number is a place in the course. In a script or a link it is that of a
    /// released lesson. A person gets the lesson that has taken the place of a released one.
    pub(super) fn tutorial(
        &mut self,
        which: Option<&str>,
        sender: &Sender,
    ) -> Result<Reply, Refusal> {
        let Some(which) = which else {
            return if self.interactive { self.offer() } else { self.begin_lesson(None, (0, 0)) };
        };
        let is_a_file = self.find(which, &Sender::User(None)).is_ok();
        let course = course::in_order();
        let is_typed = self.interactive && sender.name().is_none();
        let last = if is_typed { course.len() } else { course::RELEASED_NUMBERS };
        let name = match which.parse::<usize>() {
            Ok(n) if n == 0 || n > last => {
                let mut message = format!("There is no lesson {n}: they go from 1 to {last}.");
                if let Some(listed) = course.get(n.wrapping_sub(1)) {
                    message += &format!(
                        " In a script, numbers are those of an earlier course. For lesson {n} of \
                         today's list, write `tutorial {}`.",
                        listed.name
                    );
                }
                return Err(message.into());
            }
            Ok(n) if is_typed => return self.play(course, (n - 1, 0), None),
            Ok(n) if !self.interactive => return self.begin_lesson(None, (n - 1, 0)),
            Ok(n) => n.to_string(),
            Err(_) if is_a_file => return self.begin_lesson(Some(which), (0, 0)),
            Err(_) if which == "list" => {
                let advice = "`tutorial N` starts one. `exercise` practises your weakest skill.";
                return Ok(self.progress().listing().then([advice.into()]));
            }
            Err(_) => which.to_lowercase(),
        };
        let successor = course::successor(&name).filter(|_| self.interactive);
        self.begin_lesson(Some(successor.unwrap_or(which)), (0, 0))
    }

    /// Starts the course. For someone who has begun it, lists the lessons and waits for Enter before
    /// the first that is not done.
    fn offer(&mut self) -> Result<Reply, Refusal> {
        let lessons = course::in_order();
        let progress = self.progress();
        if !lessons.iter().any(|lesson| progress.has_done(&lesson.name)) {
            return self.play(lessons, (0, 0), None);
        }
        let Some(next) = lessons.iter().position(|lesson| !progress.has_done(&lesson.name)) else {
            return Ok(progress
                .listing()
                .then(["All are done. `tutorial N` plays one again.".into()]));
        };
        let offer =
            format!("Press Enter for lesson {}, or type `tutorial N` or `leave`.", next + 1);
        self.tutor = Some(Tutor::waiting(lessons, next, self.bench.new_seed()));
        self.lesson_file = None;
        Ok(progress.listing().then([offer]))
    }

    /// Starts at a part of a lesson: one in the `file`, the built-in one of that name or, with
    /// neither, a released one by its number.
    pub fn begin_lesson(
        &mut self,
        file: Option<&str>,
        (lesson, part): (usize, usize),
    ) -> Result<Reply, Refusal> {
        let name = file.map_or((lesson + 1).to_string(), str::to_lowercase);
        let refusal = match file.map(|path| self.find(path, &Sender::User(None))) {
            Some(Ok(file)) => {
                let lesson = Lesson::read(&file.text)?;
                let path = file.path.map_or(file.name, |path| path.display().to_string());
                return self.play(vec![lesson], (0, part), Some(path));
            }
            Some(Err(refusal)) => format!("{refusal} `tutorial list` names the lessons."),
            None => format!("There is no lesson {name}."),
        };
        let mut lists = [Some(course::in_order()), course::released_with(&name)];
        if !self.interactive {
            lists.reverse();
        }
        for lessons in lists.into_iter().flatten() {
            if let Some(first) = lessons.iter().position(|lesson| lesson.name == name) {
                return self.play(lessons, (first, part), None);
            }
        }
        Err(refusal.into())
    }

    fn play(
        &mut self,
        lessons: Vec<Lesson>,
        place: (usize, usize),
        file: Option<String>,
    ) -> Result<Reply, Refusal> {
        let (tutor, reply) = Tutor::start(lessons, place, self.interactive, self.bench.new_seed())?;
        self.tutor = Some(tutor);
        self.lesson_file = file;
        self.after_lesson_step();
        Ok(reply)
    }

    /// Keeps a person's progress through the built-in lessons, and ends a lesson that is over.
    pub(super) fn after_lesson_step(&mut self) {
        let Some(tutor) = &mut self.tutor else { return };
        for word in std::mem::take(&mut tutor.progress) {
            if self.lesson_file.is_none() {
                self.note_progress(word);
            }
        }
        self.tutor.take_if(|tutor| tutor.is_over());
    }

    pub fn bookmark(&self) -> Option<Bookmark> {
        let tutor = self.tutor.as_ref()?;
        let lesson = tutor.lesson()?;
        let part = tutor.place().1;
        Some(match (&self.lesson_file, lesson.name.parse::<usize>()) {
            (Some(file), _) => (Some(file.clone()), (0, part)),
            (None, Ok(n)) => (None, (n - 1, part)),
            (None, Err(_)) => (Some(lesson.name.clone()), (0, part)),
        })
    }
}
