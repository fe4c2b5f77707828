//! The journal: a copy of the session's log in the user's state folder, for `--resume`.
//!
//! Each process has a file of its own and holds a lock on it, which the system lifts however the
//! process ends. So two REPLs never share a journal, and one that is running is never resumed.

use crate::syntax::Version;
use crate::workbench::Log;
use etcetera::BaseStrategy;
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::time::SystemTime;

/// How many journals of ended sessions are kept.
const KEPT: usize = 50;

/// `$XDG_STATE_HOME/nomstep` or `~/.local/state/nomstep`; on Windows, under the application data.
pub fn state_folder() -> io::Result<PathBuf> {
    let folders = etcetera::choose_base_strategy().map_err(io::Error::other)?;
    Ok(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("nomstep"))
}

/// The journals of sessions that have ended, the newest first.
fn ended() -> io::Result<impl Iterator<Item = PathBuf>> {
    let entries = fs::read_dir(state_folder()?.join("journal"))?.flatten();
    let dated = entries
        .filter(|entry| entry.path().extension().is_some_and(|ending| ending == "nom"))
        .filter_map(|entry| {
            Some((
                entry.metadata().ok().filter(|found| found.len() > 0)?.modified().ok()?,
                entry.path(),
            ))
        });
    let is_running = |path: &PathBuf| {
        File::open(path).map_or(true, |file| {
            matches!(file.try_lock_shared(), Err(fs::TryLockError::WouldBlock))
        })
    };
    Ok(dated.sorted().rev().map(|(_, path)| path).filter(move |path| !is_running(path)))
}

/// What a session knows besides its log. It is kept in a file beside the journal.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Surroundings {
    pub sources: BTreeMap<String, u64>,
    /// The lesson's file or name unless it has a number, and the place in it.
    pub lesson: Option<(Option<String>, (usize, usize))>,
    pub has_unsaved_work: bool,
}

/// A session that has ended.
pub struct Ended {
    /// Without a last line that was only half written.
    pub text: String,
    pub surroundings: Surroundings,
    pub changed: SystemTime,
}

impl Ended {
    fn read(path: PathBuf) -> io::Result<Self> {
        let mut bytes = fs::read(&path)?;
        bytes.truncate(bytes.iter().rposition(|byte| *byte == b'\n').map_or(0, |last| last + 1));
        let beside = fs::read(path.with_extension("json")).unwrap_or_default();
        Ok(Self {
            text: String::from_utf8_lossy(&bytes).into_owned(),
            surroundings: serde_json::from_slice(&beside).unwrap_or_default(),
            changed: path.metadata()?.modified()?,
        })
    }
}

/// The sessions that have ended, the newest first. Each is read only when it is asked for.
pub fn ended_sessions() -> impl Iterator<Item = io::Result<Ended>> {
    ended().into_iter().flatten().map(Ended::read)
}

#[derive(Default)]
pub struct Journal {
    /// Made when there is first something to resume.
    file: Option<(File, PathBuf)>,
    surroundings: Surroundings,
    /// That of the file's first line, once it has one.
    version: Option<Version>,
    /// Where each line of the log ends in the file.
    ends: Vec<u64>,
}

impl Journal {
    fn create() -> io::Result<(File, PathBuf)> {
        let folder = state_folder()?.join("journal");
        fs::create_dir_all(&folder)?;
        for old in ended()?.skip(KEPT) {
            // Another process may be tidying up too.
            let _ = [old.with_extension("json"), old].map(fs::remove_file);
        }
        let (file, path) = tempfile::Builder::new()
            .prefix("session-")
            .suffix(".nom")
            .tempfile_in(folder)?
            .keep()?;
        // Some network file systems have no locks, and a journal without one is better than none.
        let _ = file.lock();
        Ok((file, path))
    }

    pub fn is_started(&self) -> bool {
        self.file.is_some()
    }

    /// Makes the file agree with `log`, which since the last call has either grown or been cut back.
    pub fn sync(&mut self, log: &Log, surroundings: Surroundings) -> io::Result<()> {
        let is_current = log.len() == self.ends.len() && self.version == Some(log.version());
        if (is_current || (log.len() == 0 && self.file.is_none()))
            && surroundings == self.surroundings
        {
            return Ok(());
        }
        let (file, path) = match &mut self.file {
            Some(file) => file,
            none => none.insert(Self::create()?),
        };
        if surroundings != self.surroundings {
            fs::write(path.with_extension("json"), serde_json::to_vec(&surroundings)?)?;
            file.set_modified(SystemTime::now())?;
            self.surroundings = surroundings;
        }
        let mut text = String::new();
        let mut was_cut = log.len() < self.ends.len();
        self.ends.truncate(log.len());
        let header = log.version().header() + "\n";
        let mut start = self.ends.last().copied().unwrap_or(header.len() as u64);
        // Another version has another first line, and may mark its commands otherwise.
        if self.version.replace(log.version()) != Some(log.version()) {
            self.ends.clear();
            text = header;
            start = 0;
            was_cut = true;
        }
        if was_cut {
            file.set_len(start)?;
            file.seek(io::SeekFrom::End(0))?;
        }
        for n in self.ends.len()..log.len() {
            text += &log.line(n);
            self.ends.push(start + text.len() as u64);
        }
        file.write_all(text.as_bytes())
    }
}
