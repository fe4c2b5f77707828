//! Floor 6: a session with its lessons, replays and files, as the terminal and the browser both have it.
//! Whatever reaches outside goes through a [`Host`].

pub mod complete;
mod driver;
mod exploring;
mod lessons;
mod playback;
mod replay;
mod requests;
mod restore;

pub use driver::{Driver, Flow, Sender};
pub use exploring::{Action, Exploring, Typing};
pub use restore::Bookmark;

use crate::reference::library;
use crate::render::Failure;
use crate::render::markup::Block;
use crate::syntax::{Refusal, Target, Version};
use crate::words::did_you_mean;
use crate::workbench::{Listed, Reply, Settings};
use std::path::PathBuf;

pub const MAX_FILE: u64 = 64 << 20;

pub struct SessionFile {
    /// As the user gave it, for messages.
    pub name: String,
    /// Where its own `load` commands look first.
    pub folder: PathBuf,
    pub text: String,
    /// By which its commands are read. One that is not known here is refused when the file is entered.
    pub version: Version,
    /// A bundled example has none.
    pub path: Option<PathBuf>,
}

impl SessionFile {
    /// What stands in for a file that is not there.
    pub fn example(name: &str) -> Result<Self, String> {
        let near = || did_you_mean(name, library::examples().into_iter().map(|(name, _)| name));
        let text = library::example(name).ok_or_else(|| {
            format!("There is no file `{name}`, and no bundled example of that name.{}", near())
        })?;
        Ok(Self::of(name, text))
    }

    pub fn of(name: &str, text: &str) -> Self {
        let version = Version::of(text).unwrap_or_default().unwrap_or_default();
        Self { name: name.into(), folder: PathBuf::new(), text: text.into(), version, path: None }
    }
}

/// The output of one command, from its first answer to its reply.
pub trait Answering {
    /// Whether part of a JSON object is out already, so that this must be the one to end it.
    fn has_begun(&self) -> bool;
    fn listed(&mut self, listed: &Listed);
    fn reply(self, reply: &Reply);
    fn failure(self, failure: &Failure);
}

/// Where a session runs.
pub trait Host: Sized {
    type Answering: Answering;

    fn wants_json(&self) -> bool;
    fn answering(&self, settings: &Settings) -> Self::Answering;
    /// Text for people, which JSON output leaves out.
    fn say(&self, blocks: &[Block]);
    /// What has been said beside the explorer since the last call.
    fn take_said(&self) -> Vec<Block>;
    fn has_screen(&self) -> bool;
    fn clear(&self);
    fn note_refusal(&self) {}

    /// These go around each piece of work. `end` says whether it was interrupted.
    fn begin(&self) {}
    fn end(&self) -> bool {
        false
    }
    fn was_interrupted(&self) -> bool {
        false
    }

    fn read(&self, path: &str, sender: &Sender) -> Result<SessionFile, Refusal>;
    /// The user has loaded all of `file`.
    fn note_loaded(&mut self, _file: &SessionFile) {}
    fn write(
        &mut self,
        target: &Target,
        bytes: &[u8],
        sender: &Sender,
        command: &str,
    ) -> Result<(), Refusal>;

    /// What this person has done in any session, in the words of teach/progress.rs.
    fn progress(&self) -> Vec<String>;
    fn note_progress(&mut self, word: String);

    /// Called when the session may have changed, and before that is shown.
    fn keep(_driver: &mut Driver<Self>) {}
    fn resume(driver: &mut Driver<Self>, which: Option<usize>) -> Result<Reply, Refusal>;
}
