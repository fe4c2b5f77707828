//! Replays a submission, and gathers the work in it. No command in it reaches a file.

use crate::halt::Halt;
use crate::syntax::{self, Command, Entry, Parsed, Refusal, Request, Source, Version, catalog};
use crate::tree::Chooser;
use crate::workbench::assignment::record::{self, Record};
use crate::workbench::script::{Plan, ScriptReader};
use crate::workbench::{Open, Question, Sheet, Workbench};
use rustc_hash::FxHashMap;
use std::convert::Infallible;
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
        let Some(open) = &self.open else { return 0 };
        open.tree.steps().filter(|(_, step)| step.chooser == chooser).count()
    }

    /// How many were not made by `claim`.
    pub fn unclaimed(&self) -> usize {
        let Some(open) = &self.open else { return 0 };
        open.tree.steps().filter(|(_, step)| !open.claimed.contains(&step.children.start)).count()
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
        let mut work = Vec::new();
        for opening in &bench.record.openings {
            let key = opening.opened_by.as_ref().map(Rc::as_ptr);
            let open = key.and_then(|key| opened.get(&key).copied());
            // A problem that was undone has no tree, but an `answer` to it stands.
            let is_answered =
                !matches!(opening.result, None | Some((_, record::FirstResult::Shown)));
            if key.is_some() && open.is_none() && !is_answered {
                continue;
            }
            let is_on_it = |fault: &&RefusedLine| match (&fault.problem, open) {
                (Some(problem), Some(open)) => problem.is(open),
                _ => false,
            };
            work.push(Work {
                question: opening.question.clone(),
                open: open.cloned(),
                ended: key.and_then(|key| ended.get(&key).copied().cloned()),
                fault: faults.iter().find(is_on_it).cloned(),
            });
        }
        Self { work, faults, record: bench.record.clone(), sheet: bench.sheet().ok().cloned() }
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

/// Reads a hand-in. A refused command is noted, and the rest is still run.
struct HandInReader<'t> {
    faults: Vec<RefusedLine>,
    out_of_time: &'t dyn Fn() -> Option<Halt>,
}

impl HandInReader<'_> {
    fn add_fault(&mut self, bench: &Workbench, source: &Source, message: String) {
        let is_step = bench.parse(&source.text).is_ok_and(|parsed| parsed.command.steps());
        let has_ended =
            |open: &Open| bench.versions().take_while(|old| old.is(open)).any(Open::has_ended);
        let unfinished = bench.open().filter(|open| is_step && !has_ended(open));
        self.faults.push(RefusedLine { line: source.line, message, problem: unfinished.cloned() });
    }
}

impl ScriptReader for HandInReader<'_> {
    type Error = Infallible;

    fn note(&mut self, bench: &mut Workbench, entry: Entry) -> Result<(), Infallible> {
        if let Entry::Comment(comment) = entry {
            bench.read_wrong_step(&comment);
        }
        Ok(())
    }

    fn plan(&mut self, _: &Workbench, parsed: &mut Parsed) -> Result<Plan, Refusal> {
        match parsed.command {
            Command::Outside(Request::Load(_) | Request::Replay(_) | Request::Sheet(_)) => {
                Err("A submission cannot read other files.".into())
            }
            Command::Outside(Request::Quit) => Ok(Plan::Stop),
            Command::Outside(_) => Ok(Plan::Skip),
            _ => Ok(Plan::Run),
        }
    }

    fn must_stop(&mut self, bench: &Workbench, source: &Source) -> bool {
        let Some(halt) = (self.out_of_time)() else { return false };
        self.add_fault(bench, source, format!("The replay stopped here: {halt}."));
        true
    }

    fn refused(
        &mut self,
        bench: &Workbench,
        source: &Source,
        refusal: Refusal,
    ) -> Result<Vec<Entry>, Infallible> {
        if let Some(parts) = split_off_stray_line(source) {
            return Ok(parts);
        }
        self.add_fault(bench, source, refusal.message);
        Ok(Vec::new())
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
    let mut bench = Workbench::default();
    let mut reader = HandInReader { faults: Vec::new(), out_of_time };
    let Ok(()) = bench.run_script(text, version, &mut reader);

    let mut submission = Submission::of(&bench, reader.faults);
    let unlisted = submission.faults.len().saturating_sub(MAX_FAULTS + 1);
    if unlisted > 0 {
        submission.faults.drain(MAX_FAULTS..MAX_FAULTS + unlisted);
        submission.faults[MAX_FAULTS].message +=
            &format!(" Another {unlisted} refused lines before it are not listed.");
    }
    submission
}

/// A stray line that ends in a comma, or leaves a bracket open, takes in the lines after it.
/// This is that line, and then the commands among them.
fn split_off_stray_line(source: &Source) -> Option<Vec<Entry>> {
    for (lines_before, (at, _)) in (source.line..).zip(source.text.match_indices('\n')) {
        let (stray, rest) = source.text.split_at(at + 1);
        if catalog::named_in(rest).is_some() {
            let stray = Source { text: stray.trim_end().into(), line: source.line };
            let mut entries = vec![Entry::Command(stray)];
            entries.extend(syntax::split(rest).map(|entry| entry.moved_down(lines_before)));
            return Some(entries);
        }
    }
    None
}
