//! Restores a session from its log.

use super::{Driver, Host};
use crate::syntax::{self, Command, Entry, Version};
use crate::words::count;
use crate::workbench::{Reply, Workbench};
use std::ops::ControlFlow;

/// A lesson's file or name unless it has a number, and the place in it.
pub type Bookmark = (Option<String>, (usize, usize));

impl<H: Host> Driver<H> {
    /// Puts the session of `log` in place of this one. Its questions are logged again, but not asked again.
    pub fn take_up(
        &mut self,
        log: &str,
        lesson: Option<&Bookmark>,
        entropy: u64,
    ) -> Result<Reply, String> {
        let version = Version::of(log)?.unwrap_or_default();
        let (mut bench, mut restored, mut notes) = (Workbench::new(entropy), 0, Vec::new());
        for entry in syntax::split(log) {
            let source = match entry {
                Entry::Command(source) => source,
                Entry::Comment(comment) => {
                    bench.comment(&comment);
                    continue;
                }
                Entry::Blank => {
                    bench.blank();
                    continue;
                }
            };
            let result = bench.parse(&source.text).and_then(|parsed| match parsed.command {
                Command::Ask(_) | Command::Expect(_)
                    if !(bench.sheet().is_ok() && parsed.command.role().is_marked) =>
                {
                    bench.log.command(&parsed.command, &parsed.comments, version);
                    Ok(())
                }
                _ => bench
                    .execute(parsed.within(version), &mut |_| ControlFlow::Continue(()))
                    .map(drop),
            });
            if self.host.was_interrupted() {
                return Err("Resuming was stopped by Ctrl-C. The journal is as it was.".into());
            }
            if let Err(refusal) = result {
                notes.push(format!(
                    "The journal is restored only up to its line {}: {refusal}",
                    source.line
                ));
                break;
            }
            restored += 1;
        }
        (self.bench, self.tutor, self.replay) = (bench, None, None);
        let said = format!("Resumed a session of {}.", count(restored, "command"));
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
