//! Replays a submission, and holds it against a sheet. No command in it reaches a file.

use super::{Log, Workbench};
use crate::derivation::{Derivation, Origin};
use crate::halt;
use crate::syntax::{self, Command, Entry, Refusal, Request};
use crate::term::Problem;
use std::ops::ControlFlow;
use std::rc::Rc;

/// A file with this many refused commands is not a session, and is read no further.
const MAX_FAULTS: usize = 20;

/// A command that was refused.
#[derive(Clone)]
pub struct Fault {
    pub line: usize,
    pub message: String,
    /// The problem that was being worked, unless it is a fault of the file as a whole.
    pub problem: Option<Rc<Problem>>,
}

/// The work on one problem.
pub struct Attempt {
    pub tree: Derivation,
    /// The first command that was refused while the problem was open.
    pub fault: Option<Fault>,
}

pub struct Submission {
    pub attempts: Vec<Attempt>,
    pub faults: Vec<Fault>,
}

/// Whether a problem of the sheet is in a submission.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Same,
    /// Another problem stands in its place.
    Different,
    Missing,
    /// The submission has a problem that the sheet does not.
    Extra,
}

/// One line of the report.
pub struct Mark<'a> {
    /// The number of the problem, from 1, on the sheet or else in the submission.
    pub number: Option<usize>,
    pub problem: &'a Problem,
    pub presence: Presence,
    pub attempt: Option<&'a Attempt>,
}

/// `out_of_time` is asked after each command.
pub fn replay(text: &str, out_of_time: &dyn Fn() -> Option<halt::Halt>) -> Submission {
    if let Err(message) = Log::has_header(text) {
        return Submission {
            attempts: Vec::new(),
            faults: vec![Fault { line: 1, message, problem: None }],
        };
    }
    let mut bench = Workbench::default();
    let mut faults = Vec::new();
    for entry in syntax::split(text) {
        let Entry::Command(source) = entry else { continue };
        let mut quits = false;
        let result = bench.parse(&source.text).and_then(|parsed| match parsed.command {
            Command::Outside(Request::Load(_) | Request::Replay(_)) => {
                Err("A submission cannot read other files.".into())
            }
            Command::Outside(request) => {
                quits = matches!(request, Request::Quit);
                Ok(())
            }
            _ => bench.execute(parsed, &mut |_| ControlFlow::Continue(())).map(drop),
        });
        let halted = out_of_time();
        if let Err(refusal) = halted
            .map_or(result, |halt| Err(Refusal::from(format!("The replay stopped here: {halt}."))))
        {
            // A problem that cannot be read is no fault of the work on the one before it.
            let opens = syntax::catalog::named_in(&source.text)
                .is_some_and(|spec| spec.takes == syntax::catalog::Takes::Terms);
            let problem = bench.open().filter(|_| !opens).map(|open| open.tree.problem().clone());
            faults.push(Fault { line: source.line, message: refusal.message, problem });
        }
        if quits || halted.is_some() || faults.len() == MAX_FAULTS {
            break;
        }
    }

    // The undo stack holds each earlier problem as it was when the next was opened.
    let desks = std::iter::once(&bench.desk).chain(bench.undo.iter().map(|change| &change.desk));
    let mut trees: Vec<&Derivation> =
        desks.filter_map(|desk| Some(&desk.open.as_ref()?.tree)).collect();
    trees.dedup_by_key(|tree| Rc::as_ptr(tree.problem()));
    let attempt = |tree: &Derivation| {
        let own = faults
            .iter()
            .find(|fault| fault.problem.as_ref().is_some_and(|p| Rc::ptr_eq(p, tree.problem())));
        Attempt { tree: tree.clone(), fault: own.cloned() }
    };
    let attempts = trees.into_iter().rev().map(attempt).collect();
    Submission { attempts, faults }
}

impl Attempt {
    pub fn is_finished(&self) -> bool {
        self.tree.tally().open == 0
    }

    /// How many moves of the active tree came from `origin`.
    pub fn moves(&self, origin: Origin) -> usize {
        self.tree
            .active()
            .filter(|id| self.tree[*id].active_step().is_some_and(|step| step.origin == origin))
            .count()
    }
}

impl Mark<'_> {
    /// Whether it is the right problem, worked to the end with no command refused.
    pub fn is_right(&self) -> bool {
        self.presence == Presence::Same
            && self.attempt.is_some_and(|attempt| attempt.is_finished() && attempt.fault.is_none())
    }
}

impl Submission {
    /// One mark for each problem of `sheet`, and one for each other problem that was worked.
    /// Of several attempts at one problem the last finished one counts, or else the last.
    pub fn marks<'a>(&'a self, sheet: Option<&'a [Rc<Problem>]>) -> Vec<Mark<'a>> {
        let mark = |number, presence, attempt: &'a Attempt| Mark {
            number,
            problem: attempt.tree.problem(),
            presence,
            attempt: Some(attempt),
        };
        let Some(sheet) = sheet else {
            return self
                .attempts
                .iter()
                .zip(1..)
                .map(|(attempt, n)| mark(Some(n), Presence::Same, attempt))
                .collect();
        };
        let is_foreign = |attempt: &&Attempt| {
            !sheet.iter().any(|problem| problem.is_same(attempt.tree.problem()))
        };
        let mut foreign: Vec<Option<&Attempt>> =
            self.attempts.iter().map(|attempt| Some(attempt).filter(is_foreign)).collect();
        let mut marks = Vec::new();
        for (i, problem) in sheet.iter().enumerate() {
            let same =
                self.attempts.iter().filter(|attempt| problem.is_same(attempt.tree.problem()));
            let (presence, attempt) = match same.max_by_key(|attempt| attempt.is_finished()) {
                Some(attempt) => (Presence::Same, Some(attempt)),
                None => foreign
                    .get_mut(i)
                    .and_then(Option::take)
                    .map_or((Presence::Missing, None), |other| (Presence::Different, Some(other))),
            };
            marks.push(Mark { number: Some(i + 1), problem, presence, attempt });
        }
        marks.extend(
            foreign.into_iter().flatten().map(|attempt| mark(None, Presence::Extra, attempt)),
        );
        marks
    }
}
