//! Errors that know their place.

use crate::halt::Halt;
use crate::mistake::WrongWork;
use crate::words::capitalised;
use nom::error::{ErrorKind, ParseError};
use std::ops::Range;

/// Why a command was not carried out.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub message: String,
    /// The bytes of the command that are at fault, if the fault is in its text.
    pub span: Option<Range<usize>>,
    /// Whether the command is legal, and its work was stopped.
    pub is_at_limit: bool,
    /// It is there if the command is a wrong move or claim.
    pub wrong_work: Option<WrongWork>,
}

impl<S: Into<String>> From<S> for Refusal {
    fn from(message: S) -> Self {
        Self { message: message.into(), span: None, is_at_limit: false, wrong_work: None }
    }
}

impl Refusal {
    /// The same refusal, with the notes on how the command was read.
    pub fn noting(mut self, notes: &[String]) -> Self {
        for note in notes.iter() {
            self.message += &format!(" {note}");
        }
        self
    }

    pub fn at(span: Range<usize>, message: String) -> Self {
        Self { span: Some(span), ..message.into() }
    }

    pub fn halted(halt: Halt) -> Self {
        let message = format!("{}. The session is as it was.", capitalised(&halt.to_string()));
        Self { is_at_limit: true, ..message.into() }
    }
}

/// A stretch of the input. nom hands on the rest of the input, so it is measured from the end.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub from: usize,
    pub to: usize,
}

impl Span {
    /// What was read between having `before` left and having `after` left.
    pub fn between(before: &str, after: &str) -> Self {
        Self { from: before.trim_start().len(), to: after.len().min(before.trim_start().len()) }
    }

    pub fn through(self, last: Span) -> Self {
        Self { from: self.from, to: last.to }
    }

    pub fn range(self, whole: &str) -> Range<usize> {
        whole.len() - self.from..whole.len() - self.to
    }
}

/// The error of every parser.
#[derive(Debug)]
pub struct Fault {
    pub span: Span,
    pub message: String,
    /// If the message says only what was expected, what was found is added from the text as it
    /// was typed, which the parsers do not see.
    pub expected: Option<Expected>,
}

/// What the grammar wanted where it found something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// A term, a number or the like.
    Something,
    /// A sign such as `,` or `)`, after a term.
    Sign,
    Equals,
    End,
}

pub type Res<'a, T> = nom::IResult<&'a str, T, Fault>;
pub type Checked<T> = Result<T, nom::Err<Fault>>;

/// Fails for good: no other alternative is tried.
pub fn refuse<T>(span: Span, message: impl Into<String>) -> Checked<T> {
    Err(nom::Err::Failure(Fault { span, message: message.into(), expected: None }))
}

/// Refuses what only the nominal systems have.
pub fn refuse_nominal<T>(span: Span, what: &str) -> Checked<T> {
    refuse(span, format!("First-order unification has no {what}. `use upg` and `use c` have them."))
}

/// A parser that merely does not match. `token::expect` words the error if nothing else does.
impl ParseError<&str> for Fault {
    fn from_error_kind(input: &str, _: ErrorKind) -> Self {
        Self { span: Span::between(input, input), message: String::new(), expected: None }
    }

    fn append(_: &str, _: ErrorKind, other: Self) -> Self {
        other
    }
}
