//! Keeps the journal in step with the session, and restores a session from one.

use super::host::Driver;
use super::journal::{self, Ended, Journal, Surroundings};
use crate::console::Answering;
use crate::syntax::catalog;
use crate::words::{clip, count};
use crate::workbench::{Body, Reply};
use anyhow::{Context, Result};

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

/// What a session has left unfinished that no file holds.
fn unfinished(surroundings: &Surroundings) -> Option<&'static str> {
    if surroundings.has_unsaved_work {
        Some("work on a sheet that is not saved")
    } else if surroundings.lesson.is_some() {
        Some("a lesson that is not finished")
    } else {
        None
    }
}

/// For the greeting.
pub fn on_last_session() -> Option<String> {
    let last = journal::ended_sessions().next()?.ok()?;
    Some(format!("You left {}. `resume 1` goes on with it.", unfinished(&last.surroundings)?))
}

impl Driver {
    pub fn on_leaving(&self) -> Option<String> {
        let left = unfinished(&self.surroundings())?;
        Some(match self.host.journal {
            Some(_) => format!("You leave {left}. `nomstep --resume` restores it."),
            None => format!("You leave {left}, and there is no journal to resume it from."),
        })
    }

    pub fn start_journal(&mut self) {
        self.host.journal.get_or_insert_default();
    }

    fn surroundings(&self) -> Surroundings {
        Surroundings {
            sources: self.host.sources.clone(),
            lesson: self.bookmark(),
            has_unsaved_work: self.has_unsaved_work,
        }
    }

    pub fn sync_journal(&mut self) {
        // Until something can be undone there is nothing to lose, and an older journal is worth more.
        let surroundings = self.surroundings();
        let has_work = self.bench.has_changed() || self.tutor.is_some();
        let Some(journal) =
            self.host.journal.as_mut().filter(|journal| journal.is_started() || has_work)
        else {
            return;
        };
        if let Err(error) = journal.sync(&self.bench.log, surroundings) {
            self.host.journal = None;
            self.host.output.warn(&format!(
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
        self.host.journal = self.host.journal.take().map(|_| Journal::default());
        Ok(reply)
    }

    /// `--resume`: restores the last session that has ended, and mentions the ones before it.
    pub fn resume_at_start(&mut self, with_lesson: bool) -> Result<()> {
        let Some(last) =
            journal::ended_sessions().next().transpose().context("The journal cannot be read")?
        else {
            self.host.output.warn("There is no earlier session to resume, so this is a new one.");
            return Ok(());
        };
        self.host.watcher.begin();
        let reply = self.restore(&last, with_lesson)?;
        let others = self.others(MENTIONED);
        let others = (!others.is_empty()).then(|| {
            listing(&others)
                .saying("This is the last session. Type one of these for an earlier one:")
        });
        for reply in others.iter().chain([&reply]).filter(|_| !self.host.output.json) {
            self.host.output.answering(&self.bench.settings).reply(reply);
        }
        self.host.watcher.end();
        self.spoken = true;
        Ok(())
    }

    /// Puts `session` in place of this one.
    fn restore(&mut self, session: &Ended, with_lesson: bool) -> Result<Reply> {
        let lesson = session.surroundings.lesson.as_ref().filter(|_| with_lesson);
        let reply = self
            .take_up(&session.text, lesson, super::host::entropy())
            .map_err(anyhow::Error::msg)?;
        // A file that the other session wrote holds work that this one does not.
        self.host.written.clear();
        self.has_unsaved_work = session.surroundings.has_unsaved_work;
        let is_whole = self.bench.log.text() == session.text;
        self.host.sources =
            if is_whole { session.surroundings.sources.clone() } else { Default::default() };
        reply.notes.iter().for_each(|note| self.host.output.warn(note));
        Ok(Reply { notes: Vec::new(), ..reply })
    }
}
