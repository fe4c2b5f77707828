//! Floor 5: replies as marked-up text, and one writer for each format.

pub mod explorer;
pub mod export;
mod failure;
pub mod feedback;
pub mod json;
pub mod layout;
pub mod lint;
pub mod look;
pub mod markup;
mod outline;
pub mod parts;
pub mod report;
pub mod scores;
pub mod screen;
pub mod standing;
pub mod summary;
mod terminal;
pub mod terms;

pub use failure::Failure;
pub use terminal::{ScreenLine, Terminal};
