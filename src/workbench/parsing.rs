//! Reads a command under the session's declarations, and those of the open problem.

use super::{Open, Question, Workbench};
use crate::halt;
use crate::syntax::{self, Parsed, Refusal, Scope, catalog};
use crate::term::{Atom, Signature, System};
use crate::tree::Notation;
use std::rc::Rc;

impl Workbench {
    pub fn parse(&self, text: &str) -> Result<Parsed, Refusal> {
        let refusal = match self.parse_as_written(text) {
            Ok(parsed) => return Ok(parsed),
            Err(refusal) => refusal,
        };
        // The student's own rules need no `apply` either.
        if self.starts_with_a_rule(text)
            && let Ok(parsed) = self.parse_as_written(&format!("apply {text}"))
        {
            return Ok(Parsed { arguments: 0..text.trim_end().len(), ..parsed });
        }
        Err(refusal)
    }

    /// Reads a line that may be a result with no command before it. `start` is that command, such
    /// as `answer `. A refusal then points into the line as it was typed.
    pub fn parse_after(&self, start: &str, text: &str) -> Result<Parsed, Refusal> {
        let as_command = self.parse(text);
        let first_word = text.split_whitespace().next().unwrap_or_default();
        if as_command.is_ok() || catalog::find(first_word).is_some() {
            return as_command;
        }
        match self.parse(&format!("{start}{text}")) {
            Ok(parsed) => Ok(Parsed { arguments: 0..text.trim_end().len(), ..parsed }),
            Err(mut refusal) => {
                let shifted = |at: usize| at.saturating_sub(start.len());
                refusal.span = refusal.span.map(|span| shifted(span.start)..shifted(span.end));
                Err(refusal)
            }
        }
    }

    fn starts_with_a_rule(&self, text: &str) -> bool {
        let Some(first) = text.split_whitespace().next() else { return false };
        catalog::find(first).is_none() && self.figures().iter().any(|rule| rule.is_called(first))
    }

    /// How a `claim` or an `answer` is written now.
    pub fn notation(&self) -> Notation {
        match (self.posed(), self.open()) {
            (Some(question), _) => question.notation(),
            (_, Some(open)) => open.tree.presentation().notation,
            _ => Notation::default(),
        }
    }

    fn parse_as_written(&self, text: &str) -> Result<Parsed, Refusal> {
        let scope = Scope {
            signature: &self.desk.signature,
            system: self.desk.system,
            compose: self.settings.compose,
            binding_order: self.settings.binding_order(),
            about: None,
            notation: self.notation(),
            // To put one binding into another is what a question on composition asks for.
            equations_act_at_once: self.posed().is_some(),
        };
        let mut about_problem = scope;
        let signature;
        let open = self.open().filter(|_| !matches!(self.posed(), Some(Question::Eval(_))));
        if let Some(open) = open
            && let Some(problem) = open.problem()
        {
            signature = self.signature_for(open);
            about_problem.signature = &signature;
            about_problem.system = problem.system;
            about_problem.about = Some((&problem.names, &open.sorts));
        } else if let Some(open) = open {
            about_problem.signature = &open.signature;
            about_problem.system = if open.is_textbook { System::Mm } else { System::C };
        }
        halt::catch(|| syntax::parse(text, scope, about_problem)).map_err(Refusal::halted)?
    }

    /// The declarations for speaking of an open problem: today's, but for what it was read under.
    pub(super) fn signature_for(&self, open: &Open) -> Rc<Signature> {
        if open.is_textbook
            || open.tree.presentation().notation == Notation::Enumeration
            || Rc::ptr_eq(&open.signature, &self.desk.signature)
        {
            return open.signature.clone();
        }
        let mut signature = Signature::clone(&self.desk.signature);
        let is_atom = |name| {
            open.problem().is_some_and(|problem| problem.names.atoms.contains(&Atom::new(name)))
        };
        signature.constants.retain(|f| !is_atom(f.text()));
        signature.constants.extend(&open.signature.constants);
        if !signature.is_sorted() || !open.signature.is_sorted() {
            signature.sorts.clone_from(&open.signature.sorts);
            signature.arities.clear();
        }
        signature.arities.extend(open.signature.arities.clone());
        signature.into()
    }
}
