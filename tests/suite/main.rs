//! nomstep from the outside: through the program, a pseudo-terminal, and the public API.
//! It is one test program, so that it is linked once.

mod arities;
mod classes;
mod command_line;
mod conventions;
mod derive;
#[cfg(unix)]
mod docs;
mod encodings;
mod enumeration;
#[cfg(unix)]
mod explorer;
mod exports;
mod files;
mod first_order;
mod gradebooks;
mod journal;
mod judgements;
mod lecturer;
mod library;
mod limits;
mod logic;
mod marking;
mod misreadings;
mod mistakes;
mod notation;
mod numbering;
mod orbits;
mod papers;
mod practice;
mod program_claims;
mod questions;
mod releases;
mod rewriting;
mod screens;
mod sequences;
mod sessions;
mod sheets;
mod spellings;
mod support;
mod teaching;
#[cfg(unix)]
mod terminal;
mod theorems;
mod tutor;
mod verdicts;
