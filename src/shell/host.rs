//! The terminal and the file system, as the host of a session.

use super::cli::Cli;
use super::files;
use super::journal::{self, Journal};
use super::output::{Answering, Output};
use super::watch::Watcher;
use crate::console::MAX_FILE;
use crate::console::{self, Flow, Host, Sender, SessionFile};
use crate::render::markup::Block;
use crate::syntax::{self, Refusal, Target};
use crate::workbench::{Reply, Settings};
use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub type Driver = console::Driver<Shell>;

pub struct Shell {
    pub output: Output,
    pub watcher: Rc<Watcher>,
    /// The files that the user has written in this session, and may write again.
    pub written: HashSet<PathBuf>,
    /// `--force`
    pub files_may_replace: bool,
    /// The sessions that the user has loaded or saved, each with a hash of its text then.
    pub sources: BTreeMap<String, u64>,
    pub journal: Option<Journal>,
}

/// A number that differs from one call to the next.
pub fn entropy() -> u64 {
    std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0)
}

fn refusal(error: anyhow::Error) -> Refusal {
    format!("{error:#}").into()
}

impl Driver {
    /// Runs a file that was named on the command line.
    pub fn run_file(&mut self, file: &SessionFile) -> Flow {
        if let Err(failure) = self.enter_file(file) {
            return self.finish(Err(failure));
        }
        let flow = self
            .run_all(syntax::split(&file.text), &Sender::File { file, depth: 0, replaying: false });
        if self.host.output.status.get() == 0 && flow == Flow::Continue {
            self.host.sources.extend(file.source());
        }
        flow
    }
}

impl Shell {
    pub fn new(output: Output, watcher: Rc<Watcher>, cli: &Cli) -> Self {
        Self {
            output,
            watcher,
            written: HashSet::new(),
            files_may_replace: cli.force,
            sources: BTreeMap::new(),
            journal: None,
        }
    }

    /// Where a command from `sender` may write for `target`, and whether it may replace a file there.
    fn permit(&self, target: &Target, sender: &Sender, command: &str) -> Result<(PathBuf, bool)> {
        let name = &target.path;
        let from_user = matches!(sender, Sender::User(_));
        let outside = || {
            format!(
                "A session file may write only below the current folder, and no hidden file, so \
                 it may not write `{name}`."
            )
        };
        ensure!(from_user || !name.starts_with('~'), outside());
        let destination = files::destination(&files::with_home(name))?;
        let exists = destination.symlink_metadata().is_ok();
        if from_user {
            // The session holds all that a file did when it was loaded, so saving over that loses nothing.
            let loaded =
                self.sources.get(&destination.display().to_string()).filter(|_| command == "save");
            let hash = || {
                files::read_text(&destination, MAX_FILE)
                    .ok()
                    .map(|text| files::source(&destination, &text).1)
            };
            let replace = target.force
                || self.written.contains(&destination)
                || (loaded.is_some() && loaded.copied() == hash());
            let why = if loaded.is_some() {
                "has changed since this session loaded it"
            } else {
                "exists, and this session did not write it"
            };
            let typed = syntax::quoted(name);
            ensure!(replace || !exists, "`{name}` {why}. `{command} {typed} force` replaces it.");
            return Ok((destination, replace));
        }
        ensure!(files::is_below_here(&destination), outside());
        ensure!(
            self.files_may_replace || !exists,
            "`{name}` exists, and a session file may not replace it. Start nomstep with `--force` \
             to allow that."
        );
        Ok((destination, self.files_may_replace))
    }
}

/// The file in the state folder that names the lessons that are done.
const LESSONS: &str = "lessons";

impl Host for Shell {
    type Answering = Answering;

    fn wants_json(&self) -> bool {
        self.output.json
    }

    fn answering(&self, settings: &Settings) -> Answering {
        self.output.answering(settings)
    }

    fn say(&self, blocks: &[Block]) {
        self.output.blocks(blocks);
    }

    fn take_said(&self) -> Vec<Block> {
        self.output.kept.replace(Some(Vec::new())).unwrap_or_default()
    }

    fn has_screen(&self) -> bool {
        self.output.has_screen()
    }

    fn progress(&self) -> Vec<String> {
        let text =
            journal::state_folder().and_then(|folder| fs::read_to_string(folder.join(LESSONS)));
        text.unwrap_or_default().lines().map(String::from).collect()
    }

    /// Without a state folder there is no journal either, and that has been said.
    fn note_progress(&mut self, word: String) {
        let _ = journal::state_folder().and_then(|folder| {
            fs::create_dir_all(&folder)?;
            let mut file =
                fs::File::options().create(true).append(true).open(folder.join(LESSONS))?;
            writeln!(file, "{word}")
        });
    }

    fn clear(&self) {
        self.output.clear();
    }

    fn note_refusal(&self) {
        self.output.earn(super::REFUSED);
    }

    fn begin(&self) {
        self.watcher.begin();
    }

    fn end(&self) -> bool {
        self.watcher.end()
    }

    fn was_interrupted(&self) -> bool {
        self.watcher.was_interrupted()
    }

    fn read(&self, path: &str, sender: &Sender) -> Result<SessionFile, Refusal> {
        let file = match sender {
            Sender::User(_) => files::read_session(&files::with_home(path), Some(Path::new(""))),
            Sender::File { file, .. } => files::read_session(Path::new(path), Some(&file.folder)),
        };
        file.map_err(refusal)
    }

    fn note_loaded(&mut self, file: &SessionFile) {
        self.sources.extend(file.source());
    }

    fn write(
        &mut self,
        target: &Target,
        bytes: &[u8],
        sender: &Sender,
        command: &str,
    ) -> Result<(), Refusal> {
        let (destination, replace) = self.permit(target, sender, command).map_err(refusal)?;
        let written = files::write_atomically(&destination, bytes, replace);
        written
            .with_context(|| {
                format!("`{}` was not written, and any old file is as it was", target.path)
            })
            .map_err(refusal)?;
        if matches!(sender, Sender::User(_)) {
            self.sources.extend(
                (command == "save")
                    .then(|| files::source(&destination, &String::from_utf8_lossy(bytes))),
            );
            self.written.insert(destination);
        }
        Ok(())
    }

    fn keep(driver: &mut Driver) {
        driver.sync_journal();
    }

    fn resume(driver: &mut Driver, which: Option<usize>) -> Result<Reply, Refusal> {
        driver.resume(which).map_err(refusal)
    }
}
