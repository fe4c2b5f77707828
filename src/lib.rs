//! Nominal unification, a rule at a time.
//!
//! nomstep is a REPL first. With `default-features = false` it is also a library for unifying terms
//! with binders, up to the names of what they bind, and with commutative and AC symbols.
//!
//! # Terms and judgements
//!
//! An *atom* such as `a` is a name that can be bound, as it is in `[a]t`. A *variable* such as `X`
//! is an unknown term. `a # X` assumes that `a` is not free in it, and `(a b).X` is that term with
//! `a` and `b` swapped.
//!
//! ```
//! use nomstep::{Context, Term};
//!
//! let identity: Term = "lam([a]a)".parse()?;
//! assert!(Context::new().are_equivalent(&identity, &"lam([b]b)".parse()?)?);
//!
//! // X might hold a or b, unless we assume that it does not.
//! let (one, other) = ("[a]X".parse()?, "[b]X".parse()?);
//! assert!(!Context::new().are_equivalent(&one, &other)?);
//! assert!(Context::new().assume("a", "X")?.assume("b", "X")?.are_equivalent(&one, &other)?);
//! # Ok::<(), nomstep::Error>(())
//! ```
//!
//! [`Term`] also has constructors, [`Signature::apply`] applies a symbol, and [`Term::form`] takes
//! a term apart.
//!
//! # Unification
//!
//! A [`Problem`] gives its answers one at a time. AC problems can have very many, so each call
//! takes [`Limits`].
//!
//! ```
//! use nomstep::{Limits, Problem, Signature};
//! use std::ops::ControlFlow;
//!
//! let signature = Signature::new().commutative("and")?;
//! let mut problem = Problem::new();
//! problem.equate(&signature.parse("[a]and(X, Y)")?, &signature.parse("[b]and(b, c)")?);
//!
//! let mut found = Vec::new();
//! problem.solve(&Limits::new().effort(1_000_000), |answer| {
//!     found.extend(answer.substitution().get("X").map(ToString::to_string));
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!(found, ["a", "c"]);
//! # Ok::<(), nomstep::Error>(())
//! ```
//!
//! A [`Derivation`] solves the same problem a rule at a time. examples/library.rs infers the type
//! of a λ-term.
//!
//! # Commands
//!
//! A [`Session`] takes the commands of the REPL as text, and gives what that would show, as text or
//! as JSON. It has rewriting and logic programs too.
//!
//! ```
//! use nomstep::Session;
//!
//! let mut session = Session::new();
//! session.run("unify [a]f(X, a) = [b]f(c, b)")?;
//! session.run("apply ab")?;
//!
//! // A move that does not fit is refused with its reason, and changes nothing.
//! let refusal = session.run("apply #app 2").unwrap_err();
//! assert!(refusal.to_string().starts_with("Not yet"));
//!
//! session.run("run")?;
//! let answers = session.run("answers")?;
//! assert!(answers.text().contains("{X/c}"));
//! assert!(answers.json().contains(r#""substitution":{"X":"c"}"#));
//! # Ok::<(), nomstep::Error>(())
//! ```
//!
//! # Threads and limits
//!
//! Terms, and all that holds them, belong to the thread that made them. Only [`Limits`], [`Cancel`]
//! and [`Error`] can go to another.
//!
//! Work that passes a limit gives an `Err`. Inside, it is stopped by unwinding, so a program that
//! embeds nomstep must not set `panic = "abort"`.

// The marking has no terminal in it either, but only the program calls it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod browser;
mod calculi;
mod console;
mod decode;
mod fixpoint;
#[cfg(all(feature = "cli", any(fuzzing, test)))]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod grading;
mod halt;
mod judge;
mod mistake;
#[cfg(test)]
mod properties;
mod reference;
mod render;
mod rules;
#[cfg(feature = "cli")]
mod shell;
mod solve;
mod syntax;
mod teach;
mod term;
mod test_hooks;
mod tree;
mod words;
mod workbench;

pub use api::{
    Answer, Cancel, Context, Derivation, Ending, Error, ErrorKind, Form, Limits, Move, Node,
    Output, Problem, Session, Signature, Status, Substitution, Term,
};

/// The program itself, for src/main.rs. It is no part of the public API.
#[doc(hidden)]
#[cfg(feature = "cli")]
pub use shell::main as __main;

/// The engine of the page, for web/engine. It is no part of the public API.
#[doc(hidden)]
pub use browser::respond as __respond;
