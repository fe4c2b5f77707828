//! The commands for working a sheet.

use crate::syntax::{Command, Refusal};
use crate::words::{clip, count};
use crate::workbench::{
    Body, Item, Method, Open, Outcome, Question, Reply, Settings, Sheet, Workbench,
};
use std::rc::Rc;

fn read(text: &str, student: Option<&str>) -> Result<Sheet, Refusal> {
    Sheet::read(text, student)
        .map_err(|(line, message)| format!("Line {line} of the sheet: {message}").into())
}

impl Workbench {
    pub fn sheet(&self) -> Result<&Rc<Sheet>, Refusal> {
        self.desk
            .sheet
            .as_ref()
            .ok_or_else(|| "No sheet is open. Open one with `sheet FILE`.".into())
    }

    pub(in crate::workbench) fn open_sheet(&mut self, text: &str) -> Outcome {
        if self.sheet().is_ok_and(|sheet| sheet.text == text) {
            return Ok(Reply::text(
                "This sheet is open already. `problems` shows how far you are.",
            ));
        }
        let sheet = read(text, None)?;
        let next = if sheet.is_personal() {
            "Some are your own: type `student` and your name or number, as your hand-in will have \
             it."
        } else {
            "`problem 1` opens the first."
        };
        let said = format!(
            "A sheet of {}, which `problems` lists. {next} When you are done, `save` your work \
             and hand in that file.",
            count(sheet.items.len(), "problem")
        );
        let reply =
            Reply::text(said).then(Some(sheet.title.clone()).filter(|title| !title.is_empty()));
        self.will_change(Command::Sheet(text.into()), None);
        self.desk.sheet = Some(sheet.into());
        Ok(reply)
    }

    pub(in crate::workbench) fn name_student(&mut self, name: &str) -> Outcome {
        let old = self.sheet()?.clone();
        let mut sheet = read(&old.text, Some(name))?;
        let is_same = old.student.as_deref().map(crate::workbench::name_key)
            == Some(crate::workbench::name_key(name));
        for (new, old) in
            sheet.items.iter_mut().zip(&old.items).filter(|(_, old)| is_same || !old.terms.personal)
        {
            new.clone_from(old);
        }
        self.will_change(Command::Student(name.into()), None);
        self.desk.sheet = Some(sheet.into());
        Ok(Reply::text(format!(
            "The sheet is now that of {}. `problem 1` opens its first problem.",
            clip(name, 60)
        )))
    }

    pub(in crate::workbench) fn go_to_problem(&mut self, n: usize) -> Outcome {
        let sheet = self.sheet()?.clone();
        let item = sheet.items.get(n - 1).ok_or_else(|| {
            format!("There is no problem {n}: the sheet has {}.", sheet.items.len())
        })?;
        if item.terms.personal && sheet.student.is_none() {
            return Err(format!(
                "Problem {n} differs from student to student. First type `student` and your name \
                 or number."
            )
            .into());
        }
        let own = item.desk.open.as_ref().filter(|_| !matches!(item.question, Question::Prove(_)));
        let open = own
            .map(|own| self.opened().into_iter().find(|open| open.is(own)).unwrap_or(own).clone());
        self.will_change(Command::Problem(n), Some(self.settings.compose));
        self.desk =
            crate::workbench::Desk { open, sheet: Some(sheet.clone()), ..item.desk.clone() };
        self.settings = Settings {
            rows: self.settings.rows,
            reveal: self.settings.reveal && item.settings.reveal,
            ..item.settings
        };
        self.recent.answers = None;
        self.configure();
        if let Some(open) = item.open().filter(|open| self.record.place(open).is_none()) {
            self.record.ask(item.question.clone(), Some(open));
        }
        let standing = self.on_answer();
        let how = match item.terms.method {
            _ if standing.is_some() => standing.unwrap_or_default(),
            _ if !item.question.has_tree() => {
                format!("Decide it for yourself, and then check it with `{}`.", item.question)
            }
            Method::Any
                if self
                    .open()
                    .is_some_and(|open| open.tree.search == crate::tree::Search::Path) =>
            {
                "Rewrite it to a normal form.".into()
            }
            Method::Any => "Work it until no node is open.".into(),
            Method::Hand => "Make each move yourself, with `apply`.".into(),
            Method::Claim => "Make each move with `claim RULE N: …`, saying what it yields.".into(),
            Method::Answer => {
                "Hand in its result with `answer …`. Only your first `answer` counts.".into()
            }
        };
        let mut reply = self.open().map_or(Reply::new(Body::NoNode), |open| {
            self.node_reply(&*open.tree, open.tree.cursor)
        });
        // The remarks on a node may spell out its result.
        reply.after.retain(|_| item.terms.method != Method::Answer);
        Ok(reply
            .saying(
                format!("Problem {n} of {}: {}. {}", sheet.items.len(), item.terms, item.words)
                    .trim_end(),
            )
            .then([how]))
    }

    /// The number and the terms of the sheet's problem that is open.
    fn item(&self) -> Option<(usize, &Item, &Open)> {
        let open = self.open()?;
        let mut items = self.desk.sheet.as_ref()?.items.iter().zip(1..);
        items
            .find(|(item, _)| item.open().is_some_and(|own| own.is(open)))
            .map(|(item, n)| (n, item, open))
    }

    /// What the first `answer` has earned, if the open problem wants one and has had it.
    pub(in crate::workbench) fn on_answer(&self) -> Option<String> {
        let (n, _, open) =
            self.item().filter(|(_, item, _)| item.terms.method == Method::Answer)?;
        let is_right = self.record.attempts[self.record.place(open)?].result?
            == crate::workbench::record::Result::Right;
        let earned = if is_right { "has its points" } else { "earns no points" };
        Some(format!("By your first `answer`, problem {n} {earned}. Any other is for practice."))
    }

    /// Whether the student is to choose each move.
    pub fn is_by_hand(&self) -> bool {
        self.item().is_some_and(|(_, item, _)| item.terms.method != Method::Any)
    }

    /// Refuses a command that would cost the marks of the open problem.
    pub(in crate::workbench) fn guard_marks(&self, command: &Command) -> Result<(), Refusal> {
        let Some((n, item, open)) = self.item() else { return Ok(()) };
        let moves_for_you = matches!(
            command,
            Command::Step(_) | Command::Run { .. } | Command::RunAll(_) | Command::Hint
        );
        let is_handed_in = || {
            self.record
                .place(open)
                .is_some_and(|place| self.record.attempts[place].result.is_some())
        };
        let instead = match item.terms.method {
            Method::Hand if moves_for_you => {
                "Choose the move with `apply RULE N`. `why` and `rules` are free."
            }
            Method::Claim if moves_for_you || matches!(command, Command::Apply(_)) => {
                "Say what the move yields, with `claim RULE N: …`. `why` and `rules` are free."
            }
            Method::Answer if command.shows_result() && !is_handed_in() => {
                "It is free once you have given your `answer`."
            }
            _ => return Ok(()),
        };
        Err(format!(
            "That would cost the marks of problem {n} ({}), so it was not run. {instead}",
            item.terms
        )
        .into())
    }
}
