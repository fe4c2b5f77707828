//! Floor 3: exercises, and the checking of what a student writes.

mod ac_claim;
pub mod assess;
pub mod claim;
pub mod exercise;
mod near_miss;
mod orbit_claim;
pub mod sameness;
mod slips;
