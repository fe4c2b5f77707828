//! Books disagree on notation. A wrong answer may be right in the student's own book.

use super::{Open, Workbench};
use crate::syntax::{Command, Declaration, Parsed, Query};
use crate::term::{Signature, System, Var, VariableNames};
use crate::tree::Comment;
use std::rc::Rc;

impl Workbench {
    /// A copy with no history and no sheet, in which nothing is held back or recorded.
    fn scratch(&self) -> Workbench {
        let mut bench = Workbench { desk: self.desk.clone(), ..Workbench::default() };
        bench.desk.sheet = None;
        bench.settings.compose = self.settings.compose;
        bench
    }

    fn is_right(&mut self, parsed: Parsed) -> bool {
        let parsed = Parsed { is_trial: true, ..parsed };
        self.keep(parsed).is_ok() && self.recent.holds == Some(true)
    }

    /// Whether `query` is right when the open problem and it are both read again with other variables.
    fn is_right_with(&self, open: &Open, names: VariableNames, query: &Query) -> bool {
        let mut bench = self.scratch();
        bench.desk.signature = Rc::new(Signature::clone(&open.signature));
        bench.desk.system = System::Mm;
        bench.keep(Command::Declare(Declaration::VariableNames(names)).into()).is_ok()
            && bench.run(&open.title()).is_ok()
            && bench.parse(&query.to_string()).is_ok_and(|parsed| bench.is_right(parsed))
    }

    /// For an `answer` or a `verify` that is wrong: the setting that would make it right.
    pub(super) fn on_other_readings(&self, query: &Query, parsed: &Parsed) -> Option<Comment> {
        if parsed.is_trial {
            return None;
        }
        if let Some(turned) = &parsed.turned_round
            && self.scratch().is_right(Command::Ask(turned.clone()).into())
        {
            return Some(Comment::RightWithOrder(self.settings.binding_order().other()));
        }
        // Only a problem that was copied from a book, with no word on its names, can be misread.
        let open = self.open().filter(|open| open.is_textbook && self.desk.exercise.is_none())?;
        if self.desk.problem.is_some() || open.signature.variable_names != VariableNames::Auto {
            return None;
        }
        // A book with variables in lower case has capitalised constants.
        let is_capitalised = |x: &Var| x.text().starts_with(char::is_uppercase);
        let has_capitals =
            open.problem().is_none_or(|own| own.names.vars.iter().any(is_capitalised));
        for names in [VariableNames::Lower, VariableNames::Upper] {
            if (has_capitals || names == VariableNames::Upper)
                && self.posed().is_none()
                && self.is_right_with(open, names, query)
            {
                return Some(Comment::RightWithVariables(names));
            }
        }
        None
    }
}
