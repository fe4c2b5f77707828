//! Replays a submission, and gathers the work in it. No command in it reaches a file.

use crate::halt::Halt;
use crate::syntax::{self, Command, Entry, Refusal, Request, Source, Version, catalog};
use crate::tree::Chooser;
use crate::workbench::assignment::record::{self, Record};
use crate::workbench::{Open, Question, Sheet, Workbench};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::rc::Rc;

/// The most refused commands that are listed.
const MAX_FAULTS: usize = 20;

/// A command that was refused.
#[derive(Clone)]
pub struct RefusedLine {
    pub line: usize,
    pub message: String,
    /// The unfinished problem on which it was a step, if it was one.
    pub problem: Option<Open>,
}

/// The work on one question.
#[derive(Clone)]
pub struct Work {
    pub question: Question,
    pub open: Option<Open>,
    /// The tree when it first had no open node. Trying another move afterwards costs nothing.
    ended: Option<Open>,
    /// The first step that was refused before the tree was finished.
    pub fault: Option<RefusedLine>,
}

#[derive(Default)]
pub struct Submission {
    pub work: Vec<Work>,
    pub faults: Vec<RefusedLine>,
    pub record: Record,
    /// Its own copy of the sheet, if it opened one.
    pub sheet: Option<Rc<Sheet>>,
}

impl Work {
    /// Whether nothing is left to do under the `bound` that was set, whatever the student's was.
    pub fn is_finished(&self, bound: Option<usize>) -> bool {
        self.open.as_ref().map_or(!self.question.has_tree(), |open| open.is_finished(bound))
    }

    /// The work as it was when it first ended, and as it was left.
    pub fn versions(&self) -> impl Iterator<Item = Work> {
        let ended = self.ended.clone().map(|open| Work { open: Some(open), ..self.clone() });
        ended.into_iter().chain([self.clone()])
    }

    /// How many moves of the active tree came from `chooser`.
    pub fn moves(&self, chooser: Chooser) -> usize {
        self.open
            .iter()
            .flat_map(|open| open.tree.steps())
            .filter(|(_, step)| step.chooser == chooser)
            .count()
    }

    pub fn unclaimed(&self) -> usize {
        self.open
            .iter()
            .map(|open| {
                open.tree
                    .steps()
                    .filter(|(_, step)| !open.claimed.contains(&step.children.start))
                    .count()
            })
            .sum()
    }
}

impl Submission {
    /// The work in a session, in which `faults` were refused.
    pub fn of(bench: &Workbench, faults: Vec<RefusedLine>) -> Self {
        let opened: FxHashMap<_, _> =
            bench.opened().into_iter().map(|open| (Rc::as_ptr(&open.opened_by), open)).collect();
        let ended: FxHashMap<_, _> = bench
            .versions()
            .filter(|open| open.has_ended())
            .map(|open| (Rc::as_ptr(&open.opened_by), open))
            .collect();
        let work = bench.record.openings.iter().filter_map(|attempt| {
            // A problem that was undone has no tree, but an `answer` to it stands.
            let is_answered = !matches!(attempt.result, None | Some((_, record::Result::Shown)));
            let open = match &attempt.opened_by {
                Some(command) if is_answered => opened.get(&Rc::as_ptr(command)).copied(),
                Some(command) => Some(*opened.get(&Rc::as_ptr(command))?),
                None => None,
            };
            let fault = faults.iter().find(|fault| {
                fault.problem.as_ref().zip(open).is_some_and(|(own, open)| own.is(open))
            });
            Some(Work {
                question: attempt.question.clone(),
                open: open.cloned(),
                ended: open
                    .and_then(|open| ended.get(&Rc::as_ptr(&open.opened_by)))
                    .copied()
                    .cloned(),
                fault: fault.cloned(),
            })
        });
        Self {
            work: work.collect(),
            faults,
            record: bench.record.clone(),
            sheet: bench.sheet().ok().cloned(),
        }
    }

    /// One whose replay could not go on.
    pub fn stopped(halt: Halt) -> Self {
        let fault =
            RefusedLine { line: 1, message: format!("The replay stopped: {halt}."), problem: None };
        Self { faults: vec![fault], ..Self::default() }
    }

    /// The name that it gives with `student`.
    pub fn student(&self) -> Option<&str> {
        self.sheet.as_ref()?.student.as_deref()
    }

    /// Whether it has worked on anything that `sheet` does not ask.
    pub fn has_other_work(&self, sheet: &Sheet) -> bool {
        self.work
            .iter()
            .any(|work| !sheet.items.iter().any(|item| item.question.is(&work.question)))
    }
}

#[derive(Default)]
struct Replay {
    bench: Workbench,
    version: Version,
    faults: Vec<RefusedLine>,
}

impl Replay {
    /// Breaks at `quit`.
    fn command(&mut self, source: &Source) -> Result<ControlFlow<()>, Refusal> {
        let parsed = self.bench.parse(&source.text)?.within(self.version);
        match parsed.command {
            Command::Outside(Request::Load(_) | Request::Replay(_) | Request::Sheet(_)) => {
                Err("A submission cannot read other files.".into())
            }
            Command::Outside(Request::Quit) => Ok(ControlFlow::Break(())),
            Command::Outside(_) => Ok(ControlFlow::Continue(())),
            _ => self
                .bench
                .execute(parsed, &mut |_| ControlFlow::Continue(()))
                .map(|_| ControlFlow::Continue(())),
        }
    }

    fn refused(&mut self, source: &Source, message: String) {
        let is_step = self.bench.parse(&source.text).is_ok_and(|parsed| parsed.command.steps());
        let has_ended =
            |open: &Open| self.bench.versions().take_while(|old| old.is(open)).any(Open::has_ended);
        let unfinished = self.bench.open().filter(|open| is_step && !has_ended(open));
        self.faults.push(RefusedLine { line: source.line, message, problem: unfinished.cloned() });
    }

    fn into_submission(self) -> Submission {
        let mut submission = Submission::of(&self.bench, self.faults);
        let unlisted = submission.faults.len().saturating_sub(MAX_FAULTS + 1);
        if unlisted > 0 {
            submission.faults.drain(MAX_FAULTS..MAX_FAULTS + unlisted);
            submission.faults[MAX_FAULTS].message +=
                &format!(" Another {unlisted} refused lines before it are not listed.");
        }
        submission
    }
}

/// `out_of_time` is asked after each command.
pub fn replay(text: &str, out_of_time: &dyn Fn() -> Option<Halt>) -> Submission {
    let version = match Version::of(text) {
        Ok(declared) => declared.unwrap_or_default(),
        Err(message) => {
            let faults = vec![RefusedLine { line: 1, message, problem: None }];
            return Submission { faults, ..Submission::default() };
        }
    };
    let mut replay = Replay { version, ..Replay::default() };
    let mut entries: VecDeque<Entry> = syntax::split(text).collect();
    while let Some(entry) = entries.pop_front() {
        let Entry::Command(source) = entry else { continue };
        let result = replay.command(&source);
        match (out_of_time(), result) {
            (Some(halt), _) => {
                replay.refused(&source, format!("The replay stopped here: {halt}."));
                break;
            }
            (None, Ok(ControlFlow::Break(()))) => break,
            (None, Ok(ControlFlow::Continue(()))) => {}
            (None, Err(refusal)) => match apart(&source) {
                Some(parts) => parts.into_iter().rev().for_each(|entry| entries.push_front(entry)),
                None => replay.refused(&source, refusal.message),
            },
        }
    }
    replay.into_submission()
}

/// A stray line that ends in a comma, or leaves a bracket open, takes in the lines after it.
/// This is that line, and then the commands among them.
fn apart(source: &Source) -> Option<Vec<Entry>> {
    let breaks = source.text.match_indices('\n').map(|(at, _)| source.text.split_at(at + 1));
    let ((stray, rest), before) =
        breaks.zip(source.line..).find(|((_, rest), _)| catalog::named_in(rest).is_some())?;
    let stray = Entry::Command(Source { text: stray.trim_end().into(), line: source.line });
    Some(
        std::iter::once(stray)
            .chain(syntax::split(rest).map(|entry| entry.moved_down(before)))
            .collect(),
    )
}
