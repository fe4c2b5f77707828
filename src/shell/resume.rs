//! Keeps the journal in step with the session, and restores a session from one.

use super::driver::Driver;
use super::journal::{self, Ended, Journal, Surroundings};
use crate::syntax::{self, Command, Entry, catalog};
use crate::words::{clip, count};
use crate::workbench::{Body, Log, Reply, Workbench};
use anyhow::{Context, Result, anyhow, ensure};
use std::ops::ControlFlow;

/// How many other sessions `--resume` mentions.
const MENTIONED: usize = 4;

fn describe(session: &Ended) -> String {
    let age = match session.changed.elapsed().map_or(0, |age| age.as_secs() as usize / 60) {
        minutes @ ..120 => count(minutes, "minute"),
        minutes @ ..2880 => count(minutes / 60, "hour"),
        minutes => count(minutes / 1440, "day"),
    };
    let opens = |line: &&str| {
        !line.starts_with('%') && catalog::named_in(line).is_some_and(catalog::Spec::opens)
    };
    let subject = match (&session.surroundings.lesson, session.text.lines().rfind(opens)) {
        (Some((Some(file), _)), _) => format!("the lesson `{file}`"),
        (Some((None, (lesson, _))), _) => format!("lesson {}", lesson + 1),
        (None, Some(problem)) => clip(problem, 45),
        (None, None) => "no problem".into(),
    };
    format!("{age} ago: {subject}")
}

fn listing(sessions: &[Ended]) -> Reply {
    let rows = sessions
        .iter()
        .zip(1..)
        .map(|(session, n): (_, usize)| (format!("resume {n}"), describe(session)));
    Reply::new(Body::Table(rows.collect()))
}

impl Driver {
    pub fn start_journal(&mut self) {
        self.journal.get_or_insert_default();
    }

    fn surroundings(&self) -> Surroundings {
        let lesson = self.tutor.as_ref().map(|tutor| (self.lesson_file.clone(), tutor.place()));
        Surroundings { sources: self.sources.clone(), lesson }
    }

    pub fn sync_journal(&mut self) {
        // Until something can be undone there is nothing to lose, and an older journal is worth more.
        let (surroundings, has_work) =
            (self.surroundings(), self.bench.has_changed() || self.tutor.is_some());
        let Some(journal) =
            self.journal.as_mut().filter(|journal| journal.is_started() || has_work)
        else {
            return;
        };
        if let Err(error) = journal.sync(&self.bench.log, surroundings) {
            self.journal = None;
            self.output.warn(&format!(
                "The journal cannot be written ({error}), so `--resume` will not restore this \
                 session. `save` still works."
            ));
        }
    }

    /// The sessions that have ended, but for those that this one or a later one has taken further.
    fn others(&self, most: usize) -> Vec<Ended> {
        let own = Ended {
            text: self.bench.log.text(),
            surroundings: self.surroundings(),
            changed: std::time::SystemTime::now(),
        };
        let mut kept = vec![own];
        for session in journal::ended_sessions().flatten() {
            let lesson = &session.surroundings.lesson;
            let holds = |later: &Ended| {
                later.text.starts_with(&session.text)
                    && (lesson.is_none() || *lesson == later.surroundings.lesson)
            };
            if !kept.iter().any(holds) {
                kept.push(session);
            }
            if kept.len() > most {
                break;
            }
        }
        kept.split_off(1)
    }

    /// `resume`, with or without a number.
    pub(super) fn resume(&mut self, which: Option<usize>) -> Result<Reply> {
        let others = self.others(which.unwrap_or(self.bench.settings.rows));
        let Some(n) = which else {
            return Ok(if others.is_empty() {
                Reply::text("There is no other session to resume.")
            } else {
                listing(&others)
            });
        };
        let chosen = others.get(n - 1).with_context(|| {
            format!("There is no session {n}: `resume` lists {}.", count(others.len(), "session"))
        })?;
        let reply = self.restore(chosen, true)?;
        // The session that is left keeps its journal, and so can be resumed in its turn.
        self.journal = self.journal.take().map(|_| Journal::default());
        Ok(reply)
    }

    /// `--resume`: restores the last session that has ended, and mentions the ones before it.
    pub fn resume_at_start(&mut self, with_lesson: bool) -> Result<()> {
        let Some(last) =
            journal::ended_sessions().next().transpose().context("The journal cannot be read")?
        else {
            self.output.warn("There is no earlier session to resume, so this is a new one.");
            return Ok(());
        };
        self.watcher.begin();
        let reply = self.restore(&last, with_lesson)?;
        let others = self.others(MENTIONED);
        let others = (!others.is_empty()).then(|| {
            listing(&others)
                .saying("This is the last session. Type one of these for an earlier one:")
        });
        for reply in others.iter().chain([&reply]).filter(|_| !self.output.json) {
            self.output.answering(self.bench.settings.rows).reply(reply);
        }
        self.watcher.end();
        self.spoken = true;
        Ok(())
    }

    /// Puts `session` in place of this one. Its questions are logged again, but not asked again.
    fn restore(&mut self, session: &Ended, with_lesson: bool) -> Result<Reply> {
        Log::has_header(&session.text).map_err(|message| anyhow!(message))?;
        let mut bench = Workbench::new(super::driver::entropy());
        let mut restored = 0;
        for entry in syntax::split(&session.text) {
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
                Command::Ask(_) | Command::Expect(_) => {
                    bench.log.command(Some(&parsed.command), &parsed.comments);
                    Ok(())
                }
                _ => bench.execute(parsed, &mut |_| ControlFlow::Continue(())).map(drop),
            });
            ensure!(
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
        let is_whole = bench.log.text() == session.text;
        (self.bench, self.tutor, self.replay) = (bench, None, None);
        // A file that the other session wrote holds work that this one does not.
        self.written.clear();
        self.sources =
            if is_whole { session.surroundings.sources.clone() } else { Default::default() };
        let said = format!("Resumed a session of {}.", count(restored, "command"));
        let Some((file, place)) = session.surroundings.lesson.as_ref().filter(|_| with_lesson)
        else {
            return Ok(self.at_cursor(said));
        };
        Ok(match self.begin_lesson(file.as_deref(), *place) {
            Ok(lesson) => lesson.saying("Resumed the lesson where you left it."),
            Err(refusal) => {
                self.at_cursor(format!("{said} Its lesson could not be resumed: {refusal}"))
            }
        })
    }
}
