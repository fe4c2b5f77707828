//! The journal: a copy of the session's log in the user's state folder, for `--resume`.
//!
//! Each process has a file of its own and holds a lock on it, which the system lifts however the
//! process ends. So two REPLs never share a journal, and one that is running is never resumed.

use crate::workbench::Log;
use anyhow::{Context, Result};
use etcetera::BaseStrategy;
use itertools::Itertools;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::PathBuf;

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
    let dated = entries.filter_map(|entry| {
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

/// The text of the last session that has ended, without a last line that was only half written.
pub fn last_session() -> Result<Option<String>> {
    let Some(path) = ended().ok().and_then(|mut journals| journals.next()) else { return Ok(None) };
    let mut bytes = fs::read(&path)
        .with_context(|| format!("The journal `{}` cannot be read", path.display()))?;
    bytes.truncate(bytes.iter().rposition(|byte| *byte == b'\n').map_or(0, |last| last + 1));
    Ok(Some(String::from_utf8_lossy(&bytes).into_owned()))
}

#[derive(Default)]
pub struct Journal {
    /// Made when there is first something to resume.
    file: Option<File>,
    /// Where each line of the log ends in the file.
    ends: Vec<u64>,
}

impl Journal {
    fn create() -> io::Result<File> {
        let folder = state_folder()?.join("journal");
        fs::create_dir_all(&folder)?;
        for old in ended()?.skip(KEPT) {
            // Another process may be tidying up too.
            let _ = fs::remove_file(old);
        }
        let (mut file, _) = tempfile::Builder::new()
            .prefix("session-")
            .suffix(".nom")
            .tempfile_in(folder)?
            .keep()?;
        // Some network file systems have no locks, and a journal without one is better than none.
        let _ = file.lock();
        writeln!(file, "{}", Log::header())?;
        Ok(file)
    }

    pub fn is_started(&self) -> bool {
        self.file.is_some()
    }

    /// Makes the file agree with `log`, which since the last call has either grown or been cut back.
    pub fn sync(&mut self, log: &Log) -> io::Result<()> {
        if log.len() == self.ends.len() {
            return Ok(());
        }
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(Self::create()?),
        };
        let was_cut = log.len() < self.ends.len();
        self.ends.truncate(log.len());
        let mut end = self.ends.last().copied().unwrap_or(Log::header().len() as u64 + 1);
        if was_cut {
            file.set_len(end)?;
            file.seek(io::SeekFrom::End(0))?;
        }
        let mut text = String::new();
        for line in log.lines_from(self.ends.len()) {
            text.extend([line, "\n"]);
            end += line.len() as u64 + 1;
            self.ends.push(end);
        }
        file.write_all(text.as_bytes())
    }
}
