//! Floor 3: the calculi that can be stepped. Each is a folder that implements the traits of tree/.

pub mod buggy_rules;
pub mod enumeration;
pub mod judgement;
pub mod logic;
mod new_atoms;
pub mod rewriting;
pub mod slips;
pub mod unification;
mod usable_rules;
