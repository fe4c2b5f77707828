//! What each command does, by the groups of `help`.

mod advise;
mod ask;
mod claim;
mod eval;
mod logic;
mod open;
mod programs;
mod sheet;
mod signature;
mod solutions;
mod solve;
mod step;
mod verify;
