//! Floor 5: lessons and marking. Both judge a command by what it did, and never by its text.

pub mod course;
pub mod lesson;
pub mod marking;
pub mod progress;
pub mod submission;
mod task;
pub mod tutor;
