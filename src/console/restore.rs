//! Restores a session from its log.

use super::{Driver, Host};
use crate::syntax::{Command, Entry, Parsed, Refusal, Source, Version};
use crate::words::count;
use crate::workbench::script::{Plan, ScriptReader};
use crate::workbench::{Reply, Workbench};

/// A lesson's file or name unless it has a number, and the place in it.
pub type Bookmark = (Option<String>, (usize, usize));

struct Restorer<'h, H> {
    host: &'h H,
    restored: usize,
}

impl<H: Host> ScriptReader for Restorer<'_, H> {
    /// A note on where the restoring stopped.
    type Error = String;

    fn plan(&mut self, _: &Workbench, parsed: &mut Parsed) -> Result<Plan, Refusal> {
        parsed.is_from_file = true;
        let only_shows = matches!(parsed.command, Command::Ask(_) | Command::Expect(_))
            && !parsed.command.role().is_marked;
        Ok(if only_shows { Plan::RecordOnly } else { Plan::Run })
    }

    fn accepted(&mut self, _: &mut Workbench, _: Reply) -> Result<(), Refusal> {
        self.restored += 1;
        Ok(())
    }

    fn must_stop(&mut self, _: &Workbench, _: &Source) -> bool {
        self.host.was_interrupted()
    }

    fn refused(
        &mut self,
        _: &Workbench,
        source: &Source,
        why: Refusal,
    ) -> Result<Vec<Entry>, String> {
        Err(format!("The journal is restored only up to its line {}: {why}", source.line))
    }
}

impl<H: Host> Driver<H> {
    /// Puts the session of `log` in place of this one. Long searches such as `solve` are not run again.
    pub fn take_up(
        &mut self,
        log: &str,
        lesson: Option<&Bookmark>,
        entropy: u64,
    ) -> Result<Reply, String> {
        let version = Version::of(log)?.unwrap_or_default();
        let mut bench = Workbench::new(entropy);
        let mut restorer = Restorer { host: &self.host, restored: 0 };
        let notes = Vec::from_iter(bench.run_script(log, version, &mut restorer).err());
        if self.host.was_interrupted() {
            return Err("Resuming was stopped by Ctrl-C. The journal is as it was.".into());
        }
        let said = format!("Resumed a session of {}.", count(restorer.restored, "command"));
        self.bench = bench;
        self.tutor = None;
        self.replay = None;
        let reply = match lesson.map(|(file, place)| self.begin_lesson(file.as_deref(), *place)) {
            None => self.at_cursor(said),
            Some(Ok(lesson)) => lesson.saying("Resumed the lesson where you left it."),
            Some(Err(refusal)) => {
                self.at_cursor(format!("{said} Its lesson could not be resumed: {refusal}"))
            }
        };
        Ok(Reply { notes, ..reply })
    }
}
