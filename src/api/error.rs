//! The one error of the library.

use crate::halt::Halt;
use crate::render::Failure;
use crate::syntax::{Refusal, Source};
use crate::words::capitalised;
use std::fmt;

/// Why something was not done. It displays as the message.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    failure: Box<Failure>,
}

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text, the name or the move is not legal.
    Refused,
    /// The work passed one of its [`Limits`](crate::Limits), or one of nomstep's own.
    Limit,
    /// [`Cancel::cancel`](crate::Cancel::cancel) was called.
    Cancelled,
}

impl Error {
    pub(super) fn in_text(refusal: Refusal, source: &Source) -> Self {
        let kind = if refusal.is_at_limit { ErrorKind::Limit } else { ErrorKind::Refused };
        Self { kind, failure: Failure::new(refusal, source, None, None).into() }
    }

    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, failure: Failure::of_file(message.into(), "").into() }
    }

    pub(super) fn refused(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Refused, message)
    }

    pub(super) fn halted(halt: Halt) -> Self {
        if halt == Halt::Interrupted {
            return Self::new(ErrorKind::Cancelled, "The call around this one was stopped.");
        }
        Self::new(ErrorKind::Limit, capitalised(&format!("{halt}.")))
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the text at which the fault is, from 1. It is 1 where there was no text.
    pub fn line(&self) -> usize {
        self.failure.line
    }

    /// The column at which the fault is, in characters from 1.
    pub fn column(&self) -> usize {
        self.failure.column
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.failure.message)
    }
}

impl std::error::Error for Error {}
