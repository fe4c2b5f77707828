//! On work that is set, no screen chooses or previews for the student.
//!
//! This is about what a person is offered. What a file may do, and what it earns, is in marks.rs.

use crate::syntax::{Choice, Command, Query, Refusal};
use crate::tree::{AnyTree, Layout, Lens, Outlook};
use crate::words::clip;
use crate::workbench::{Body, Item, Method, Reply, Workbench};
use itertools::Itertools;

/// What must be said besides the rule, if there is more than one place for it.
fn on_place(tree: &dyn AnyTree, rule: &str) -> Option<String> {
    let (presentation, at) = (tree.presentation(), tree.cursor);
    let numbered = |(t, n)| format!("{n} `{}`", clip(&format!("{t}"), 24));
    let what = match presentation.layout {
        Layout::Numbered if tree.view(at, Lens::Row).total > 1 => {
            format!("its {}.", presentation.line)
        }
        Layout::Listed if tree.candidates(at).len() > 1 => "the clause.".into(),
        Layout::Single if tree.subterms(at).len() > 1 => {
            let subterms = tree.subterms(at).into_iter().zip(1..).map(numbered).join(", ");
            format!("its subterm, counted from the left: {subterms}.")
        }
        _ => return None,
    };
    Some(format!("Here the place is yours to name too, as in `{rule} N`, where N is {what}"))
}

impl Workbench {
    /// What an item wants of the open problem, while it has not had that.
    fn still_wants(&self, item: &Item) -> Option<Method> {
        let is_wanted = match item.rubric.method {
            Method::Any => false,
            Method::Answer => self.record.first_result(&item.question).is_none(),
            Method::Hand | Method::Claim => !self.open()?.is_finished(item.question.bound()),
        };
        if is_wanted { Some(item.rubric.method) } else { None }
    }

    /// How the student is to work now. Typing a problem of the sheet again does not change that.
    pub fn method(&self) -> Method {
        let Some(sheet) = &self.desk.sheet else { return self.task };
        let is_open =
            |item: &&Item| item.open().zip(self.open()).is_some_and(|(own, open)| own.is(open));
        let question = self.posed().or_else(|| self.open_question());
        let is_same =
            |item: &&Item| question.is_some_and(|own| own.has_the_result_of(&item.question));
        let own = sheet.items.iter().filter(is_open).filter(|_| self.posed().is_none());
        let mut items = own.chain(sheet.items.iter().filter(is_same));
        items.find_map(|item| self.still_wants(item)).unwrap_or_default()
    }

    /// For a lesson: how its task is to be done.
    pub fn set_task(&mut self, method: Method) {
        self.task = method;
        self.configure();
    }

    /// Whether a screen may show what a move would yield.
    pub fn previews(&self) -> bool {
        self.method() == Method::Any && self.open().is_some_and(|open| !open.is_exercise)
    }

    /// Whether `command` would use up the one `answer` that counts.
    pub fn is_only_attempt(&self, command: &Command) -> bool {
        matches!(command, Command::Ask(Query::Answer(_))) && self.method() == Method::Answer
    }

    /// Brings the open tree into line with the settings, and with the work that is set.
    pub(in crate::workbench) fn configure(&mut self) {
        let method = self.method();
        if let Some(open) = &mut self.desk.open {
            self.settings.configure(&mut *open.tree);
            open.tree.reveals &= method == Method::Any;
            open.tree.hides_result = method == Method::Answer;
        }
    }

    /// Makes the tree in a reply hold back what the open one does.
    pub fn conceal(&self, reply: &mut Reply) {
        let (Body::Node(tree, ..) | Body::Tree(tree, ..)) = &mut reply.body else { return };
        let Some(open) = self.open() else { return };
        (tree.reveals, tree.hides_result) = (open.tree.reveals, open.tree.hides_result);
        // The remarks on a problem that has no move would spell out its result.
        if tree.hides_result && tree.size() == 1 {
            let remarks = tree.remarks(0);
            reply.after.retain(|sentence| !remarks.contains(sentence));
        }
    }

    /// Refuses a person's command that leaves the choice of a move to nomstep.
    pub(in crate::workbench) fn guard_choice(&self, command: &Command) -> Result<(), Refusal> {
        let Ok(tree) = self.tree() else { return Ok(()) };
        if self.method() == Method::Answer {
            let looks_at_moves = matches!(
                command,
                Command::Hint
                    | Command::Inspect(_)
                    | Command::Ask(
                        Query::Moves
                            | Query::Why(_)
                            | Query::Tree(..)
                            | Query::Answers
                            | Query::Proof(_)
                            | Query::Dioph(_)
                    )
            );
            if command.steps() || looks_at_moves {
                return Err(format!(
                    "This problem is to be worked on paper. {}",
                    self.how_to_answer()
                )
                .into());
            }
        }
        if self.method() == Method::Any || !matches!(tree[tree.cursor].outlook, Outlook::Open(_)) {
            return Ok(());
        }
        let choice = match command {
            // With nothing named, it is about the step that has been made.
            Command::Inspect(choice) if *choice == Choice::default() && tree.cursor > 0 => {
                return Ok(());
            }
            Command::Apply(choice) | Command::Claim(choice, _) | Command::Inspect(choice) => choice,
            Command::Ask(Query::Why(choice)) => choice,
            Command::Ask(Query::Moves) => &Choice::default(),
            _ => return Ok(()),
        };
        let Some(rule) = &choice.rule else {
            let rules =
                tree.candidates(tree.cursor).iter().take(30).map(|rule| rule.name).join(", ");
            return Err(format!(
                "Here the rule is yours to name, with its place: `RULE N`. The rules are {rules}, \
                 and `rules` shows what each does."
            )
            .into());
        };
        // The next term shows where the step was made.
        if matches!(command, Command::Claim(..)) && tree.presentation().layout == Layout::Single {
            return Ok(());
        }
        match on_place(tree, &clip(rule, 30)) {
            Some(refusal) if choice.number.is_none() => Err(refusal.into()),
            _ => Ok(()),
        }
    }
}
