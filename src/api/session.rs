//! A session, driven by the text of commands.

use super::{Error, Limits};
use crate::halt;
use crate::render::screen::View;
use crate::render::{Failure, Terminal, json};
use crate::syntax::{Entry, Refusal, Source, Version};
use crate::workbench::script::ScriptReader;
use crate::workbench::{Body, Kept, Listed, Reply, Workbench};
use std::fmt;

/// One session: declarations, the open problem with its tree, and what `undo` can take back.
///
/// It touches no file and no terminal, so it refuses `save`, `load`, `replay`, `export`, `tutorial`
/// and `quit`. A clone is cheap, and goes its own way.
#[derive(Clone, Default)]
pub struct Session(Workbench);

/// The result of a command.
pub struct Output {
    kept: Kept,
    view: View,
}

/// Keeps the result of the last command of a script.
struct LastResult {
    /// Those of the command that is running.
    answers: Vec<Listed>,
    last: Kept,
}

impl ScriptReader for LastResult {
    type Error = Error;

    fn answer(&mut self, listed: Listed) {
        self.answers.push(listed);
    }

    fn accepted(&mut self, _: &mut Workbench, reply: Reply) -> Result<(), Refusal> {
        self.last = Kept { answers: std::mem::take(&mut self.answers), reply };
        Ok(())
    }

    fn refused(
        &mut self,
        _: &Workbench,
        source: &Source,
        why: Refusal,
    ) -> Result<Vec<Entry>, Error> {
        Err(Error::in_text(why, source))
    }
}

impl Session {
    /// A session with no declaration and no problem.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs the commands in `text`, one a line, and gives the result of the last.
    ///
    /// # Errors
    ///
    /// If a command is refused, none of `text` takes effect.
    pub fn run(&mut self, text: &str) -> Result<Output, Error> {
        self.run_within(text, &Limits::new())
    }

    /// The same under `limits`.
    ///
    /// # Errors
    ///
    /// If a command is refused or a limit is passed, none of `text` takes effect.
    pub fn run_within(&mut self, text: &str, limits: &Limits) -> Result<Output, Error> {
        let (bench, kept) = limits.run(|| self.after(text))?;
        self.0 = bench;
        Ok(Output { kept, view: View::of(&self.0.settings, false) })
    }

    fn after(&self, text: &str) -> Result<(Workbench, Kept), Error> {
        let whole = Source { text: String::new(), line: 1 };
        let declared =
            Version::of(text).map_err(|message| Error::in_text(message.into(), &whole))?;
        let mut bench = self.0.clone();
        let nothing = Kept { answers: Vec::new(), reply: Reply::new(Body::Nothing) };
        let mut reader = LastResult { answers: Vec::new(), last: nothing };
        bench.run_script(text, declared.unwrap_or_default(), &mut reader)?;
        Ok((bench, reader.last))
    }

    /// The session as `save` would write it. Running this text in a new session gives the same tree.
    pub fn saved(&self) -> String {
        self.0.log.text()
    }
}

impl Output {
    /// What the REPL would print into a file. The wording may change from one release to the next.
    pub fn text(&self) -> String {
        let terminal = Terminal { width: None, colour: false, ascii: false };
        let drawn = halt::catch(|| terminal.write(&self.view.kept(&self.kept)));
        drawn.unwrap_or_else(|halt| format!("The result could not be shown: {halt}.\n"))
    }

    /// The object that `nomstep --json` would print, on one line. Its fields stay.
    pub fn json(&self) -> String {
        let written = halt::catch(|| json::Writer::new().kept(&self.kept, self.view.rows))
            .unwrap_or_else(|halt| {
                let mut writer = json::Writer::new();
                writer.failure(&Failure::of_file(halt.to_string(), ""));
                writer.bytes
            });
        String::from_utf8_lossy(&written).trim_end().to_string()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Session").field(&self.saved()).finish()
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Output").field(&self.text()).finish()
    }
}
