//! Keeps the journal in step with the session, and restores a session from it.

use super::driver::Driver;
use super::journal::{self, Journal};
use crate::syntax::{self, Command};
use crate::words::count;
use crate::workbench::Log;
use std::ops::ControlFlow;

impl Driver {
    pub fn start_journal(&mut self) {
        self.journal = Some(Journal::default());
    }

    pub fn sync_journal(&mut self) {
        // Until something can be undone there is nothing to lose, and an older journal is worth more.
        let Some(journal) = self
            .journal
            .as_mut()
            .filter(|journal| journal.is_started() || self.bench.has_changed())
        else {
            return;
        };
        if let Err(error) = journal.sync(&self.bench.log) {
            self.journal = None;
            self.output.warn(&format!(
                "The journal cannot be written ({error}), so `--resume` will not restore this \
                 session. `save` still works."
            ));
        }
    }

    /// Restores the last session that has ended. Its questions are logged again, but not asked again.
    pub fn resume(&mut self) -> anyhow::Result<()> {
        let Some(text) = journal::last_session()? else {
            self.output.warn("There is no earlier session to resume, so this is a new one.");
            return Ok(());
        };
        Log::has_header(&text).map_err(anyhow::Error::msg)?;
        self.watcher.begin();
        let mut restored = 0;
        for entry in syntax::split(&text) {
            let Some(source) = self.take_note(entry) else { continue };
            let result = self.bench.parse(&source.text).and_then(|parsed| match parsed.command {
                Command::Ask(_) | Command::Expect(_) => {
                    self.bench.log.command(Some(&parsed.command), &parsed.comments);
                    Ok(())
                }
                _ => self.bench.execute(parsed, &mut |_| ControlFlow::Continue(())).map(drop),
            });
            anyhow::ensure!(
                !self.watcher.was_interrupted(),
                "Resuming was stopped by Ctrl-C. The journal is as it was."
            );
            if let Err(refusal) = result {
                self.output.warn(&format!(
                    "The journal is restored only up to its line {}: {refusal}",
                    source.line
                ));
                break;
            }
            restored += 1;
        }
        if !self.output.json {
            let reply = self
                .at_cursor(format!("Resumed the last session, of {}.", count(restored, "command")));
            self.output.answering(self.bench.settings.rows).reply(&reply);
        }
        self.watcher.end();
        self.spoken = true;
        Ok(())
    }
}
