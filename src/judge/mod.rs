//! Floor 2: the judgements ∇ ⊢ a # t and ∇ ⊢ s ≈ t, and what it is to be a solution.
//!
//! They are the meaning of everything else, so they use nothing from the rules or the solvers.

mod inference;
mod proof;
mod solution;

pub use inference::Judge;
pub use proof::{Proof, prove};
pub use solution::{Condition, conditions};
