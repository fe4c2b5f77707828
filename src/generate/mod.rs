//! Floor 3: problems that nomstep makes up or encodes.

mod dice;
pub mod drills;
pub mod exercise;
pub mod first_order;
mod random;
pub mod sat;

pub use dice::Dice;
pub use random::{Former, Generator};
