//! What each command does.

mod advise;
mod answer;
mod claim;
mod dioph;
mod eval;
mod exercise;
mod fixpoint_solutions;
mod inspect;
mod logic;
mod open;
mod read_only;
mod reference;
mod rewriting;
mod sheet;
mod signature;
mod solve;
mod step;
mod verify;

pub use eval::{composed, value_of};
