//! Replays a submission or a sheet, and gathers the work in it. No command in it reaches a file.

use crate::halt::Halt;
use crate::syntax::{self, Command, Entry, Judgement, Query, Refusal, Request, Source, catalog};
use crate::term::{Answer, Problem};
use crate::tree::AnyTree;
use crate::tree::Chooser;
use crate::workbench::{Log, Open, Workbench};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::fmt;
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

/// What a sheet can ask for.
#[derive(Clone)]
pub enum Question {
    /// With the bound on AC steps under which it was opened.
    Problem(Rc<Problem>, Option<usize>),
    Prove(Judgement),
    Verify(Rc<Problem>, Answer),
}

/// The work on one question.
pub struct Work {
    pub question: Question,
    pub tree: Option<Box<dyn AnyTree>>,
    /// The first step that was refused before the tree was finished.
    pub fault: Option<RefusedLine>,
}

#[derive(Default)]
pub struct Submission {
    pub work: Vec<Work>,
    pub faults: Vec<RefusedLine>,
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Question::Problem(problem, _) => problem.fmt(f),
            Question::Prove(judgement) => write!(f, "prove {judgement}"),
            Question::Verify(_, solution) => write!(f, "verify {solution}"),
        }
    }
}

impl Work {
    /// Whether no node is open under the `bound` that was set, whatever the student's was.
    pub fn is_finished(&self, bound: Option<usize>) -> bool {
        self.tree.clone().is_none_or(|mut tree| {
            tree.set_bound(bound);
            tree.tally().open == 0
        })
    }

    /// How many moves of the active tree came from `chooser`.
    pub fn moves(&self, chooser: Chooser) -> usize {
        self.tree
            .iter()
            .flat_map(|tree| tree.steps())
            .filter(|(_, step)| step.chooser == chooser)
            .count()
    }
}

#[derive(Default)]
struct Replay {
    bench: Workbench,
    /// Each with the problem that was open after it.
    questions: Vec<(Question, Option<Open>)>,
    faults: Vec<RefusedLine>,
}

impl Replay {
    /// Breaks at `quit`.
    fn command(&mut self, source: &Source) -> Result<ControlFlow<()>, Refusal> {
        let parsed = self.bench.parse(&source.text)?;
        let reply = match parsed.command {
            Command::Outside(Request::Load(_) | Request::Replay(_)) => {
                return Err("A submission cannot read other files.".into());
            }
            Command::Outside(Request::Quit) => return Ok(ControlFlow::Break(())),
            Command::Outside(_) => return Ok(ControlFlow::Continue(())),
            _ => self.bench.execute(parsed, &mut |_| ControlFlow::Continue(()))?,
        };
        let problem = self.bench.open().and_then(Open::problem).cloned();
        let question = match (reply.commands(), problem) {
            ([Command::Open(..) | Command::Sat(_)], Some(problem)) => {
                Some(Question::Problem(problem, self.bench.settings.bound))
            }
            ([Command::Ask(Query::Prove(judgement))], _) => {
                Some(Question::Prove(judgement.clone()))
            }
            ([Command::Ask(Query::Verify(solution))], Some(problem)) => {
                Some(Question::Verify(problem, solution.clone()))
            }
            _ => None,
        };
        self.questions.extend(question.map(|question| (question, self.bench.open().cloned())));
        Ok(ControlFlow::Continue(()))
    }

    fn refused(&mut self, source: &Source, message: String) {
        let is_step = self.bench.parse(&source.text).is_ok_and(|parsed| parsed.command.steps());
        let unfinished = self.bench.open().filter(|open| is_step && open.tree.tally().open > 0);
        self.faults.push(RefusedLine { line: source.line, message, problem: unfinished.cloned() });
    }

    fn into_submission(mut self) -> Submission {
        let opened: FxHashMap<_, _> = self
            .bench
            .opened()
            .into_iter()
            .map(|open| (Rc::as_ptr(&open.opened_by), open))
            .collect();
        let work = self.questions.into_iter().filter_map(|(question, open)| {
            let (Question::Problem(..), Some(open)) = (&question, &open) else {
                return Some(Work { question, tree: None, fault: None });
            };
            // A problem that was undone has no tree.
            let tree = opened.get(&Rc::as_ptr(&open.opened_by))?.tree.clone();
            let own =
                self.faults.iter().find(|fault| fault.problem.as_ref().is_some_and(|p| p.is(open)));
            Some(Work { fault: own.cloned(), question, tree: Some(tree) })
        });
        let work = work.collect();
        let unlisted = self.faults.len().saturating_sub(MAX_FAULTS + 1);
        if unlisted > 0 {
            self.faults.drain(MAX_FAULTS..MAX_FAULTS + unlisted);
            self.faults[MAX_FAULTS].message +=
                &format!(" Another {unlisted} refused lines before it are not listed.");
        }
        Submission { work, faults: self.faults }
    }
}

/// `out_of_time` is asked after each command.
pub fn replay(text: &str, out_of_time: &dyn Fn() -> Option<Halt>) -> Submission {
    if let Err(message) = Log::has_header(text) {
        return Submission {
            work: Vec::new(),
            faults: vec![RefusedLine { line: 1, message, problem: None }],
        };
    }
    let mut replay = Replay::default();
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
