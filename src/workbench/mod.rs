//! Floor 4: runs a [`Command`] on the session's state and returns a [`Reply`].
//!
//! This file is the state. Copies of it share their storage, so a command can work on one
//! (executing.rs), and `undo` is a stack of old desks.

pub mod assignment;
mod captions;
mod commands;
mod executing;
mod open_problem;
mod other_conventions;
mod parsing;
mod predicate_arities;
mod reply;
pub mod script;
mod session_log;
mod settings;
mod undo;

pub use assignment::{Item, Method, Question, Rubric, Sheet, name_key, name_words, sum};
pub use open_problem::Open;
pub use reply::*;
pub use session_log::Log;
pub use settings::Settings;

use crate::calculi::unification::Derivation;
use crate::rules;
use crate::syntax::{self, Command, Refusal, Topic};
use crate::term::{Problem, Signature, System};
use crate::tree::{AnyTree, Figure, Outlook};
use assignment::record;
use rustc_hash::FxHashSet;
use std::rc::Rc;
use undo::Change;

#[derive(Clone, Default)]
pub struct Workbench {
    desk: Desk,
    pub settings: Settings,
    undo: rpds::Stack<Change>,
    redo: rpds::Stack<Change>,
    pub log: Log,
    recent: Recent,
    pub record: record::Record,
    /// How the task of a lesson is to be done.
    task: Method,
    is_in_lesson: bool,
    /// Where the seeds come from that `random` and `exercise` are not given.
    entropy: u64,
}

/// What `undo` takes back.
#[derive(Clone, Default)]
struct Desk {
    signature: Rc<Signature>,
    system: System,
    definitions: rpds::Vector<Definition>,
    register: Register,
    argument_counts: predicate_arities::ArgumentCounts,
    open: Option<Open>,
    /// What `return` comes back to.
    beneath: Option<Open>,
    sheet: Option<Rc<Sheet>>,
    /// The number of its problem that was gone to last.
    problem: Option<usize>,
    /// A question with no tree, which `answer` is about in place of what is open.
    posed: Option<Rc<Question>>,
    /// If `exercise` opened or posed it, the topic and the seed.
    exercise: Option<(Topic, u64)>,
}

/// The command that declared a rule or a clause, and how it was read.
#[derive(Clone)]
struct Definition {
    command: Command,
    signature: Rc<Signature>,
    is_textbook: bool,
}

/// What a new definition must know of the earlier ones, so that it need not read them all. Each
/// key says whether it is of the textbook's notation.
#[derive(Clone, Default)]
struct Register {
    /// The place of each rule, by its name in lower case.
    rules: rpds::HashTrieMap<(bool, String), usize>,
    /// How many clauses each predicate has.
    clauses: rpds::HashTrieMap<(bool, Option<crate::term::Symbol>), usize>,
}

impl Desk {
    /// Those in the notation that is in use.
    fn own_definitions(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|own| own.is_textbook == (self.system == System::Mm))
    }
}

/// What later commands may refer to.
#[derive(Clone, Default)]
struct Recent {
    /// From the last `answers`, `solve` or `solutions`: how many, and whether that is all.
    answers: Option<(usize, bool)>,
    /// Whether those came from `solve` on a problem with both atoms and AC. Its list may repeat a
    /// solution, and release 1e75b75 repeated more.
    count_may_have_fallen: bool,
    /// From the last `prove`, `verify` or `answer`.
    holds: Option<bool>,
    proof: Option<Rc<Judged>>,
    /// The states at which `hint` has been asked for, each by its hash. No `undo` forgets a hint.
    hinted: rpds::HashTrieSet<u64>,
    /// The comments that no node has yet.
    comments: rpds::Vector<String>,
}

pub type Outcome = Result<Reply, Refusal>;

impl Workbench {
    pub fn new(entropy: u64) -> Self {
        Self { entropy, ..Self::default() }
    }

    pub fn open(&self) -> Option<&Open> {
        self.desk.open.as_ref()
    }

    /// The open problem as it is, and as it was before each command that has not been undone.
    pub fn versions(&self) -> impl Iterator<Item = &Open> {
        let desks = std::iter::once(&self.desk).chain(self.undo.iter().map(|change| &change.desk));
        desks.filter_map(|desk| desk.open.as_ref())
    }

    /// Each problem that has been opened and not undone, in order, as it was left.
    pub fn opened(&self) -> Vec<&Open> {
        let mut opened: Vec<&Open> = self.versions().collect();
        let mut seen = FxHashSet::default();
        opened.retain(|open| seen.insert(Rc::as_ptr(&open.opened_by)));
        opened.reverse();
        opened
    }

    /// The declarations, and the rule system, for the next problem.
    pub fn declarations(&self) -> (&Signature, System) {
        (&self.desk.signature, self.desk.system)
    }

    /// Whether the session holds anything but questions.
    pub fn has_changed(&self) -> bool {
        !self.undo.is_empty() || !self.redo.is_empty() || self.settings != Settings::default()
    }

    pub fn last_proof(&self) -> Option<&Judged> {
        self.recent.proof.as_deref()
    }

    /// The rule system of the open problem or, with none, of the next.
    pub fn system(&self) -> System {
        self.problem().map_or(self.desk.system, |problem| problem.system)
    }

    fn problem(&self) -> Option<&Rc<Problem>> {
        self.open()?.problem()
    }

    /// The rules of the open problem or, with none, of the next.
    pub fn figures(&self) -> Vec<Figure> {
        let system = self.desk.system;
        self.open().map_or_else(
            || rules::of(system).iter().map(|rule| rule.figure(system)).collect(),
            |open| open.tree.figures(),
        )
    }

    fn need_open(&self) -> Result<&Open, Refusal> {
        self.open().ok_or_else(|| {
            "No problem is open. Open one, as in `unify [a]X = [b]Y`, or try `exercise`.".into()
        })
    }

    fn tree(&self) -> Result<&dyn AnyTree, Refusal> {
        self.need_open().map(|open| &*open.tree)
    }

    /// In practice mode nothing is filled in, for that would say what fits.
    fn need_rule(&self, choice: &syntax::Choice) -> Result<(), Refusal> {
        let tree = self.tree()?;
        match (&choice.rule, tree[tree.cursor].outlook) {
            (None, Outlook::Open(_)) if !self.settings.reveal => {
                Err("After `set reveal off`, the rule is yours to name. `rules` lists them, and \
                     `set reveal on` shows which one fits."
                    .into())
            }
            _ => Ok(()),
        }
    }

    /// The tree, for a command that only unification has.
    fn derivation(&self) -> Result<&Derivation, Refusal> {
        let refusal = "This command is for unification problems, and what is open is not one. \
                       `answer` checks a result, and `inspect` opens the problem behind a step of \
                       `rewrite` or `query`.";
        self.need_open()?.derivation().ok_or(refusal.into())
    }
}
