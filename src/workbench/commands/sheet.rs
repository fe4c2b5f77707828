//! The commands for working a sheet.

use crate::syntax::{Command, Refusal, Version};
use crate::workbench::{
    Body, Desk, Item, Method, Notice, Outcome, Question, Reply, Settings, Sheet, Workbench,
    name_key, name_words,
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

    pub(in crate::workbench) fn open_sheet(&mut self, text: &str, version: Version) -> Outcome {
        let sheet = read(text, None, version)?;
        self.log.require(sheet.lowest_version);
        let sheet = Rc::new(sheet);
        self.will_change(Command::Sheet(text.into()), None);
        self.desk.sheet = Some(sheet.clone());
        self.desk.problem = None;
        Ok(Reply::new(Body::Nothing).noting(Notice::SheetOpened(sheet)))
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
        let mut reply = Reply::new(Body::Nothing).noting(Notice::StudentNamed(name.into()));
        if before.is_some() && sheet.is_personal() && !has_same_words {
            reply.after.push(
                "Your own problems depend on the name, so your work on those of the last name no \
                 longer counts. `undo` brings it back."
                    .into(),
            );
        }
        self.will_change(Command::Student(name.into()), None);
        self.desk.sheet = Some(sheet.into());
        self.desk.problem = None;
        Ok(reply)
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
        Ok(self.present_problem(item).noting(Notice::Problem(sheet.clone(), n)))
    }

    /// The node of the problem that has just been gone to, and how to work on it.
    fn present_problem(&self, item: &Item) -> Reply {
        let mut reply = match self.open() {
            Some(open) => self.node_reply(&*open.tree, open.tree.cursor),
            None => Reply::new(Body::NoNode),
        };
        if item.rubric.method == Method::Answer {
            // The remarks on a node may give its result.
            reply.remarks.clear();
            return match self.on_answer() {
                Some(standing) => reply.then([standing]),
                None => reply.noting(Notice::FirstAnswerCounts(self.how_to_answer())),
            };
        }
        match self.open().filter(|_| item.question.has_tree()) {
            Some(open) => {
                reply = reply
                    .noting(Notice::HowToWork(item.rubric.method, open.tree.presentation().until));
                reply.notices.extend(self.allowance(item).map(Notice::MistakesCount));
                reply
            }
            None => {
                let command = item.question.written(self.settings.binding_order());
                reply.then([format!("Decide it for yourself, and then check it with `{command}`.")])
            }
        }
    }
}
