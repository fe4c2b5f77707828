//! Floor 5: lessons, and the tutor that plays them.

mod check;
pub mod course;
pub mod lesson;
pub mod lint;
pub mod progress;
mod questions;
mod task;
pub mod tutor;
