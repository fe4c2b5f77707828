//! Floor 6: a class, from a platform's download to its grades. Whoever calls it reads and writes the files.

pub mod archive;
mod class;
mod comparing;
mod filling;
mod gradebook;
mod hand_in;
mod identity;
mod label;
mod matching;
mod sheets;
mod table;

pub use class::{Class, Marker};
pub use gradebook::{Gradebook, MAX_GRADEBOOK};
pub use hand_in::{HandedIn, MAX_SUBMISSION, Paper, is_litter};
pub use label::Label;
pub use sheets::Sheets;
