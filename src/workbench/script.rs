//! Runs the text of a session. A sheet, a hand-in, a resumed journal and the library all go through
//! here, so that one text always means the same work.

use super::{Listed, Reply, Workbench};
use crate::syntax::{self, Entry, Parsed, Refusal, Source, Version};
use std::ops::ControlFlow;

/// What to do with a command that has been read.
pub enum Plan {
    Run,
    /// Log it and record it, but do not compute its result, since nobody will look at that.
    RecordOnly,
    Skip,
    Stop,
}

/// What differs between the readers of a script.
pub trait ScriptReader {
    type Error;

    /// A comment or a blank line.
    fn note(&mut self, bench: &mut Workbench, entry: Entry) -> Result<(), Self::Error> {
        bench.take_note(entry);
        Ok(())
    }

    fn plan(&mut self, _bench: &Workbench, _parsed: &mut Parsed) -> Result<Plan, Refusal> {
        Ok(Plan::Run)
    }

    /// One of the answers that a command lists.
    fn answer(&mut self, _listed: Listed) {}

    fn accepted(&mut self, _bench: &mut Workbench, _reply: Reply) -> Result<(), Refusal> {
        Ok(())
    }

    /// Asked after each command, before a refusal is reported.
    fn must_stop(&mut self, _bench: &Workbench, _source: &Source) -> bool {
        false
    }

    /// Ends the script with an error, or gives what is to be run in the command's place.
    fn refused(
        &mut self,
        bench: &Workbench,
        source: &Source,
        refusal: Refusal,
    ) -> Result<Vec<Entry>, Self::Error>;
}

impl Workbench {
    /// Logs a comment or a blank line, and hands a command back.
    pub fn take_note(&mut self, entry: Entry) -> Option<Source> {
        match entry {
            Entry::Blank => self.blank(),
            Entry::Comment(comment) => self.comment(&comment),
            Entry::Command(source) => return Some(source),
        }
        None
    }

    /// `version` is that of the session format by which `text` is read.
    pub fn run_script<R: ScriptReader>(
        &mut self,
        text: &str,
        version: Version,
        reader: &mut R,
    ) -> Result<(), R::Error> {
        let mut entries = syntax::split(text);
        // What stands in for a refused command, with the first entry last.
        let mut inserted: Vec<Entry> = Vec::new();
        while let Some(entry) = inserted.pop().or_else(|| entries.next()) {
            let Entry::Command(source) = entry else {
                reader.note(self, entry)?;
                continue;
            };
            let result = self.run_script_command(&source, version, reader);
            if reader.must_stop(self, &source) {
                break;
            }
            match result {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) => break,
                Err(refusal) => {
                    inserted.extend(reader.refused(self, &source, refusal)?.into_iter().rev())
                }
            }
        }
        Ok(())
    }

    fn run_script_command(
        &mut self,
        source: &Source,
        version: Version,
        reader: &mut impl ScriptReader,
    ) -> Result<ControlFlow<()>, Refusal> {
        let mut parsed = self.parse(&source.text)?.within(version);
        parsed.line = source.line;
        let reply = match reader.plan(self, &mut parsed)? {
            Plan::Stop => return Ok(ControlFlow::Break(())),
            Plan::Skip => return Ok(ControlFlow::Continue(())),
            Plan::RecordOnly => self.record_only(parsed)?,
            Plan::Run => self.execute(parsed, &mut |listed| {
                reader.answer(listed);
                ControlFlow::Continue(())
            })?,
        };
        reader.accepted(self, reply)?;
        Ok(ControlFlow::Continue(()))
    }
}
