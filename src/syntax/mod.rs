//! Floor 2: from text to a [`Command`], with nom.

mod answers;
mod arguments;
mod build;
pub mod catalog;
mod claim;
mod command;
mod declarations;
mod fault;
pub mod file_arguments;
mod fold;
pub mod foreign;
mod grammar;
mod lines;
mod lists;
mod logic;
mod misreadings;
mod options;
mod pasted_latex;
mod permutation;
mod problem;
mod rewriting;
mod solution;
mod substitution;
mod surprise;
mod term;
mod token;
mod version;
mod written;

pub use build::Scope;
pub use command::*;
pub use fault::Refusal;
pub use grammar::{Parsed, is_bare_move, parse};
pub use lines::{Entry, MAX_COMMAND, Source, Splitter, comment_text, is_unfinished, lines, split};
pub use misreadings::on_several_counts;
pub use version::{AS_VERSION_1, Version, is_header};
pub use written::quoted;
