//! What each command does.

mod advise;
mod answer;
mod ask;
mod claim;
mod dioph;
mod eval;
mod inspect;
mod logic;
mod open;
mod reference;
mod rewriting;
mod sheet;
mod signature;
mod solutions;
mod solve;
mod step;
mod verify;

pub use eval::{composed, value_of};
