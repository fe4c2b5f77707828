//! Reads what a person types: with rustyline where the terminal allows it, and keeps the history.

use super::complete::Helper;
use super::journal;
use super::output::{self, Output};
use super::watch::Watcher;
use crate::render::markup::{Style, Text};
use crate::syntax;
use crate::words::printable;
use anyhow::{Context, Result};
use itertools::Itertools;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

pub struct Keyboard {
    editor: Editor<Helper, FileHistory>,
    history: Option<PathBuf>,
    output: Output,
}

/// One byte that is not UTF-8 would keep rustyline from ever reading or writing the file again.
fn mend_history(path: &Path) -> io::Result<()> {
    match String::from_utf8(std::fs::read(path)?) {
        Ok(_) => Ok(()),
        Err(broken) => std::fs::write(path, &*String::from_utf8_lossy(broken.as_bytes())),
    }
}

fn new_editor(output: &Output) -> Result<Editor<Helper, FileHistory>> {
    let colour = if output.terminal().colour { ColorMode::Enabled } else { ColorMode::Disabled };
    // If the output goes to a file, the prompt and the keys must not go with it.
    let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(colour)
        .behavior(behavior)
        .max_history_size(2000)?;
    Editor::with_config(config.build()).context("The line editor cannot start")
}

impl Keyboard {
    pub fn new(output: &Output) -> Result<Self> {
        let mut editor = new_editor(output)?;
        let folder = journal::state_folder()
            .and_then(|folder| std::fs::create_dir_all(&folder).map(|()| folder));
        let folder = folder
            .inspect_err(|error| output.warn(&format!("The history cannot be kept ({error}).")));
        let history = folder.ok().map(|folder| folder.join("history"));
        // There is none on the first run.
        let _ = history
            .as_deref()
            .filter(|path| mend_history(path).is_ok())
            .map(|path| editor.load_history(path));
        Ok(Self { editor, history, output: output.clone() })
    }

    /// The editor keeps what it has read beyond the last line, and only a new one has none.
    pub fn drop_typed_ahead(&mut self) -> Result<()> {
        let mut editor = new_editor(&self.output)?;
        std::mem::swap(editor.history_mut(), self.editor.history_mut());
        self.editor = editor;
        Ok(())
    }

    pub fn history(&self) -> Vec<String> {
        self.editor.history().iter().cloned().collect()
    }

    /// The next command, or several if they were pasted. `None` at Ctrl-D.
    pub fn read(
        &mut self,
        prompt: &str,
        helper: Helper,
        watcher: &Watcher,
    ) -> Result<Option<String>> {
        self.editor.set_helper(Some(helper));
        let styled = self.output.terminal().inline(&Text::new(Style::Rule, prompt));
        loop {
            let line = if output::is_dumb() {
                read_unedited(prompt, watcher)
            } else {
                self.editor.readline(&(prompt, &styled))
            };
            match line {
                Ok(text) => {
                    self.remember(&text);
                    return Ok(Some(text));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.output.warn(
                        "That line was not UTF-8, so it was dropped. Every sign has an ASCII \
                         spelling: `help terms`.",
                    );
                }
                Err(error) => return Err(error).context("The terminal cannot be read"),
            }
        }
    }

    fn remember(&mut self, text: &str) {
        let entry = syntax::lines(text.trim_end()).map(printable).join("\n");
        if text.trim().is_empty() || !self.editor.add_history_entry(entry).unwrap_or(false) {
            return;
        }
        let Some(path) = &self.history else { return };
        let appended = self.editor.append_history(path).or_else(|_| {
            mend_history(path)?;
            self.editor.append_history(path)
        });
        if let Err(error) = appended {
            self.output.warn(&format!("The history cannot be written ({error})."));
            self.history = None;
        }
    }
}

/// On a terminal that cannot move its cursor. There Ctrl-C is a signal, which drops the lines so far.
fn read_unedited(prompt: &str, watcher: &Watcher) -> rustyline::Result<String> {
    let mut screen: Box<dyn Write> =
        if io::stdout().is_terminal() { Box::new(io::stdout()) } else { Box::new(io::stderr()) };
    write!(screen, "{prompt}").and_then(|()| screen.flush())?;
    let mut text = String::new();
    loop {
        let mut line = String::new();
        let (read, interrupted) = watcher.waiting(prompt, || io::stdin().read_line(&mut line));
        if interrupted {
            text.clear();
        }
        if read? == 0 {
            return if text.is_empty() { Err(ReadlineError::Eof) } else { Ok(text) };
        }
        text += line.trim_end_matches(['\n', '\r']);
        if !syntax::is_unfinished(&text) {
            return Ok(text);
        }
        text.push('\n');
    }
}
