//! A session file that is being played, and how far it has come.

use super::SessionFile;
use crate::syntax::Entry;
use crate::workbench::Workbench;
use std::rc::Rc;

pub const CONTROLS: [&str; 4] = ["next", "back", "end", "stop"];

pub struct Playback {
    pub file: Rc<SessionFile>,
    /// Each command, with the comments before it. The last may have only comments.
    pub scenes: Rc<[Vec<Entry>]>,
    /// The session as it was before each scene that has been played.
    pub earlier: Vec<Workbench>,
}

impl Playback {
    /// How many scenes have been played, and how many there are.
    pub fn progress(&self) -> (usize, usize) {
        (self.earlier.len(), self.scenes.len())
    }
}
