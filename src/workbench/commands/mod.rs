//! What each command does, by the groups of `help`.

mod ask;
mod open;
mod signature;
mod solutions;
mod solve;
mod step;
mod verify;
