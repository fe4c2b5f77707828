//! Nominal unification, a rule at a time.
//!
//! nomstep is a REPL first. This library runs the same commands from Rust: a [`Session`] takes one
//! command as text, and gives what the REPL would show, as text or as JSON.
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
//! Work that passes a limit is stopped by unwinding, so a program that embeds nomstep must not set
//! `panic = "abort"`. With `default-features = false`, the program and its crates are left out.

// The marking has no terminal in it either, but only the program calls it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod browser;
mod calculi;
mod console;
mod fixpoint;
#[cfg(all(feature = "cli", any(fuzzing, test)))]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod halt;
mod judge;
#[cfg(test)]
mod properties;
mod reference;
mod render;
mod rules;
mod session;
#[cfg(feature = "cli")]
mod shell;
mod solve;
mod syntax;
mod teach;
mod term;
mod trail;
mod tree;
mod words;
mod workbench;

pub use session::{Error, Output, Session};

/// The program itself, for src/main.rs. It is no part of the public API.
#[doc(hidden)]
#[cfg(feature = "cli")]
pub use shell::main as __main;

/// The engine of the page, for web/engine. It is no part of the public API.
#[doc(hidden)]
pub use browser::respond as __respond;
