//! Replies, as data. In their sentences, backquotes surround what can be typed.

use super::assignment::grade::ProblemMark;
use super::assignment::wrong_steps::Allowance;
use super::assignment::{Method, Sheet};
use crate::calculi::rewriting::CriticalPair;
use crate::calculi::unification::Derivation;
use crate::fixpoint::{BuildStep, CycleReport, Generality};
use crate::generate::sat::Encoding;
use crate::judge::{Condition, Proof};
use crate::rules::ac::{BasisRow, Census, Table};
use crate::rules::orbit;
use crate::solve::trace::Trace;
use crate::syntax::catalog::Spec;
use crate::syntax::{Command, Topic, TreeView};
use crate::term::{Answer, Atom, Constraint, Context, Perm, Problem, Term, Var};
use crate::tree::{AnyTree, Assessment, Comment, Figure, Finding, Outlook};
use std::ops::ControlFlow;
use std::rc::Rc;

pub struct Reply {
    /// How the command was read, or what else the reader should know first.
    pub notes: Vec<String>,
    /// What was done.
    pub said: Vec<String>,
    pub body: Body,
    /// What has become of the node in the body.
    pub remarks: Vec<String>,
    pub notices: Vec<Notice>,
    /// What it means, and what could come next.
    pub after: Vec<String>,
    pub did: Deed,
}

/// What the prompt must say in words, and the page shows in a way of its own.
pub enum Notice {
    HowToStep,
    /// The commands that declared the rules or the clauses of an exercise.
    Definitions(&'static [&'static str]),
    /// With how its answer is written, and whether it can be worked step by step.
    Exercise {
        topic: Topic,
        seed: u64,
        question: String,
        form: String,
        has_tree: bool,
    },
    SheetOpened(Rc<Sheet>),
    StudentNamed(String),
    /// The heading of this problem of the sheet, counted from 1.
    Problem(Rc<Sheet>, usize),
    /// With the words for when the work ends.
    HowToWork(Method, &'static str),
    MistakesCount(Allowance),
    /// Why the root of this tree has no solution. That is worked out only if it is shown.
    NoSolution(Box<dyn AnyTree>),
    /// With how the answer is written.
    FirstAnswerCounts(String),
    Saved {
        path: String,
        has_sheet: bool,
    },
}

/// What a command did. The log, the tutor and the marking read this, and never its text.
pub enum Deed {
    AsAsked,
    /// What these commands do: `apply ab 1` for `apply`, or the part that was done before Ctrl-C.
    Exactly(Vec<Command>),
}

pub enum Body {
    Nothing,
    /// In place of a node, when no problem is open.
    NoNode,
    Node(Box<dyn AnyTree>, usize, Detail),
    /// With the node around which it folds.
    Tree(Box<dyn AnyTree>, TreeView, usize),
    /// Ends the answers that went to the [`Sink`], unless they were only counted.
    Answers {
        count: usize,
        complete: bool,
        counted_only: bool,
        /// As in [`Listed`].
        first_few: Option<usize>,
    },
    Trace(Rc<Problem>, Trace),
    Proof(Rc<Judged>),
    Verdict(Box<Verified>),
    /// A rewrite rule has been declared.
    Rule {
        closed: bool,
    },
    Overlaps(Vec<CriticalPair>),
    Dioph(Box<Working>),
    Orbits(Constraint, Box<orbit::Working>),
    Cycles(Perm, Vec<CycleReport>),
    Built(Box<Built>),
    /// In full, and in brief.
    Rules(Vec<Figure>),
    RuleList(Vec<Figure>),
    Evaluated(Box<Evaluation>),
    /// ds(π, ρ)
    Disagreement(Perm, Perm),
    /// A substitution, and whether it is idempotent.
    Composed(Answer, bool),
    Answered(Box<Assessment>),
    /// `problems`
    Marks(Vec<ProblemMark>),
    Commands,
    Help(&'static Spec),
    /// Terms, each with its meaning.
    Table(Vec<(String, String)>),
    Lesson(Vec<Cue>),
}

/// How much of a node the screen shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    State,
    /// The tree around it, and then its state.
    InTree,
    /// Only the tree around it.
    Tree,
    Moves,
    None,
}

/// One of a list of answers.
pub struct Listed {
    /// From 1.
    pub number: usize,
    pub answer: Finding,
    pub leaf: Option<usize>,
    /// For a list that may well have no end, how many a screen shows.
    pub first_few: Option<usize>,
    /// For `sat`, how to read it as truth values.
    pub encoding: Option<Rc<Encoding>>,
}

impl Listed {
    /// For `sat`, the truth value of each of its variables.
    pub fn valuation(&self) -> Option<impl Iterator<Item = (&str, bool)>> {
        Some(self.encoding.as_ref()?.valuation(self.answer.substitution()?))
    }
}

/// Takes answers as they are found, until it can take no more.
pub type Sink<'a> = dyn FnMut(Listed) -> ControlFlow<()> + 'a;

/// A reply with the answers that came before it.
pub struct Kept {
    pub answers: Vec<Listed>,
    pub reply: Reply,
}

/// What `prove` found.
pub struct Judged {
    pub context: Context,
    pub proof: Proof,
    /// The premise that fails, and why.
    pub cause: Option<(Constraint, String)>,
    /// The assumptions that would make it hold, if any would.
    pub needs: Option<Context>,
}

/// What `verify` found.
pub struct Verified {
    pub conditions: Vec<Condition>,
    /// Only a solution has one.
    pub generality: Option<Generality>,
    pub comment: Option<Comment>,
    /// The tree with its marks, and the ends of the marked paths unless they took too long to find.
    pub tree: Derivation,
    pub kept_by: Option<Vec<usize>>,
}

/// What `eval` found.
pub struct Evaluation {
    /// The term after each thing that was done to it, with what that was.
    pub stages: Vec<(&'static str, Term)>,
    pub term: Term,
    pub free_atoms: Vec<Atom>,
    pub variables: Vec<Var>,
    /// Whether there are such things as atoms.
    pub is_nominal: bool,
}

/// The working of an AC step.
pub struct Working {
    pub equation: Constraint,
    pub table: Table,
    pub basis: Vec<(BasisRow, Var)>,
    /// Whether the basis has the rows too that no child can use.
    pub whole: bool,
    pub census: Option<Census>,
}

/// How a solution was built.
pub struct Built {
    pub source: Answer,
    pub steps: Vec<BuildStep>,
    pub solution: Answer,
    pub instance: Option<Answer>,
}

/// One piece of what a lesson says and does.
pub enum Cue {
    Title(String),
    Text(String),
    Question(String),
    /// Which words a lesson takes besides answers.
    Controls,
    /// What is said between two lessons.
    Pause(String),
    /// Whether the student's work on a task is right. It comes first.
    Verdict(bool),
    /// What is said of the last task ends here, and the lesson goes on.
    Onward,
    /// A new problem of a check follows. So many in a row are right, and so many must be.
    Check(usize, usize),
    /// A command that is run for the student.
    Command(String),
    Result(Box<Kept>),
}

impl Reply {
    pub fn new(body: Body) -> Self {
        Self {
            notes: Vec::new(),
            said: Vec::new(),
            body,
            remarks: Vec::new(),
            notices: Vec::new(),
            after: Vec::new(),
            did: Deed::AsAsked,
        }
    }

    pub fn doing(self, command: impl Into<Command>) -> Self {
        Self { did: Deed::Exactly(vec![command.into()]), ..self }
    }

    pub fn commands(&self) -> &[Command] {
        if let Deed::Exactly(commands) = &self.did { commands } else { &[] }
    }

    pub fn text(sentence: impl Into<String>) -> Self {
        Self::new(Body::Nothing).saying(sentence)
    }

    /// After `run`, or a move that has branched or ended a branch, draws the tree unasked.
    pub fn show_nearby_tree(&mut self) {
        let Body::Node(tree, id, detail) = &mut self.body else { return };
        let has_siblings =
            tree[*id].parent.is_some_and(|parent| tree[parent].children().nth(1).is_some());
        *detail = match *detail {
            Detail::None => Detail::Tree,
            _ if has_siblings || !matches!(tree[*id].outlook, Outlook::Open(_)) => Detail::InTree,
            other => other,
        };
    }

    pub fn noting(mut self, notice: Notice) -> Self {
        self.notices.push(notice);
        self
    }

    pub fn saying(mut self, sentence: impl Into<String>) -> Self {
        self.said.push(sentence.into());
        self
    }

    pub fn then(mut self, sentences: impl IntoIterator<Item = String>) -> Self {
        self.after.extend(sentences);
        self
    }
}
