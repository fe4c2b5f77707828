//! Floor 5: lessons, and the tutor that plays them.

pub mod course;
pub mod lesson;
mod questions;
mod task;
pub mod tutor;
