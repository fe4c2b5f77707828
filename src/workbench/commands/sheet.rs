//! The commands for working a sheet.

use crate::syntax::{Command, Refusal, Version};
use crate::words::{clip, count};
use crate::workbench::{
    Body, Desk, Method, Outcome, Question, Reply, Settings, Sheet, Workbench, name_key, name_words,
};
use std::rc::Rc;

fn read(text: &str, student: Option<&str>, version: Version) -> Result<Sheet, Refusal> {
    Sheet::read(text, student, version)
        .map_err(|(line, message)| format!("Line {line} of the sheet: {message}").into())
}

impl Workbench {
    pub fn sheet(&self) -> Result<&Rc<Sheet>, Refusal> {
        self.desk
            .sheet
            .as_ref()
            .ok_or_else(|| "No sheet is open. Open one with `sheet FILE`.".into())
    }

    pub fn problem_number(&self) -> Option<usize> {
        self.desk.problem
    }

    pub(in crate::workbench) fn open_sheet(&mut self, text: &str, version: Version) -> Outcome {
        let sheet = read(text, None, version)?;
        self.log.require(sheet.lowest_version);
        let next = if sheet.is_personal() {
            "Some are your own: type `student` and your full name."
        } else {
            "`problem 1` opens the first."
        };
        let said = format!(
            "A sheet of {}, which `problems` lists. {next} When you are done, `save` your work \
             and hand in that file.",
            count(sheet.items.len(), "problem")
        );
        let reply = Reply::text(said).then(sheet.preface.clone());
        self.will_change(Command::Sheet(text.into()), None);
        (self.desk.sheet, self.desk.problem) = (Some(sheet.into()), None);
        Ok(reply)
    }

    pub(in crate::workbench) fn name_student(&mut self, name: &str) -> Outcome {
        let old = self.sheet()?.clone();
        let mut sheet = read(&old.text, Some(name), old.version)?;
        let before = old.student.as_deref();
        let has_same_letters = before.map(name_key) == Some(name_key(name));
        let has_same_words = before.map(name_words) == Some(name_words(name));
        for (new, old) in sheet.items.iter_mut().zip(&old.items) {
            let is_same = if old.rubric.key.is_some() { has_same_words } else { has_same_letters };
            if is_same || !old.rubric.personal {
                new.clone_from(old);
            }
        }
        let warning = match before.is_some() && sheet.is_personal() && !has_same_words {
            true => {
                "Your own problems go by the name, so work on those of the last one no longer counts. `undo` brings it back."
            }
            false => "`problem 1` opens its first problem.",
        };
        self.will_change(Command::Student(name.into()), None);
        (self.desk.sheet, self.desk.problem) = (Some(sheet.into()), None);
        Ok(Reply::text(format!("The sheet is now that of {}. {warning}", clip(name, 60))))
    }

    pub(in crate::workbench) fn go_to_problem(&mut self, n: usize) -> Outcome {
        let sheet = self.sheet()?.clone();
        let item = sheet.items.get(n - 1).ok_or_else(|| {
            format!("There is no problem {n}: the sheet has {}.", sheet.items.len())
        })?;
        if item.rubric.personal && sheet.student.is_none() {
            return Err(format!(
                "Problem {n} differs from student to student. First type `student` and your full name."
            )
            .into());
        }
        let own = item
            .desk
            .open
            .as_ref()
            .filter(|_| !matches!(item.question, Question::Prove(_) | Question::Eval(_)));
        let open = own
            .map(|own| self.opened().into_iter().find(|open| open.is(own)).unwrap_or(own).clone());
        self.will_change(Command::Problem(n), Some(self.settings.compose));
        self.desk =
            Desk { open, sheet: Some(sheet.clone()), problem: Some(n), ..item.desk.clone() };
        self.settings = Settings {
            rows: self.settings.rows,
            reveal: self.settings.reveal && item.settings.reveal,
            measure: self.settings.measure || item.settings.measure,
            bindings: item.settings.bindings.or(self.settings.bindings),
            ..item.settings
        };
        self.recent.answers = None;
        if item.rubric.method == Method::Answer && !item.question.has_tree() {
            self.pose(item.question.clone());
        }
        self.configure();
        if let Some(open) = own.filter(|open| self.record.place(open).is_none()) {
            // A `verify` is about the problem before it, which may want an `answer`.
            let question = match &item.question {
                Question::Verify(problem, _) => {
                    Question::Problem(problem.clone(), item.settings.bound)
                }
                question => question.clone(),
            };
            self.record.ask(question, Some(open));
        }
        let end = self.open().map_or("", |open| open.tree.presentation().until);
        let how = match item.rubric.method {
            Method::Answer => self.on_answer().unwrap_or_else(|| {
                format!("{} Only your first `answer` counts.", self.how_to_answer())
            }),
            _ if !item.question.has_tree() => {
                let command = item.question.written(self.settings.binding_order());
                format!("Decide it for yourself, and then check it with `{command}`.")
            }
            Method::Any => format!("Work it {end}."),
            Method::Hand => {
                format!("Work it {end}, and name each rule and its place yourself: `apply RULE N`.")
            }
            Method::Claim => {
                format!("Work it {end}, and say what each move yields, with `claim RULE N: …`.")
            }
        };
        let mut reply = self.open().map_or(Reply::new(Body::NoNode), |open| {
            self.node_reply(&*open.tree, open.tree.cursor)
        });
        // The remarks on a node may spell out its result.
        reply.after.retain(|_| item.rubric.method != Method::Answer);
        Ok(reply
            .saying(
                format!("Problem {n} of {}: {}. {}", sheet.items.len(), item.rubric, item.words)
                    .trim_end(),
            )
            .then([how]))
    }
}
