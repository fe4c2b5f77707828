//! Commands, as data.

use super::Topic;
use crate::term::{
    Answer, Arity, BindingOrder, Compose, Constraint, Context, Perm, Problem, RewriteRule,
    SortKind, Sorts, Symbol, System, Term, Theory, Var, VariableNames,
};
pub use crate::tree::{Choice, Claim};
use crate::tree::{Finding, RedexOrder};
use std::rc::Rc;

#[derive(Clone)]
pub enum Command {
    Declare(Declaration),
    Use(System),
    Reset,
    Set(Setting),
    Open(Rc<Problem>, Rc<Sorts>),
    Derive(Judgement),
    Enumerate(Start),
    Random(Recipe),
    Sat(Vec<[String; 3]>),
    Exercise {
        topic: Option<Topic>,
        seed: Option<u64>,
    },
    Apply(Choice),
    /// One child of the move, or several.
    Claim(Choice, Vec<Claim>),
    Step(usize),
    Run {
        here: bool,
        moves: Option<usize>,
    },
    RunAll(Option<usize>),
    Rule(Rc<RewriteRule>),
    Rewrite(Context, Term, Rc<Sorts>),
    Clause(Rc<crate::term::Clause>),
    /// `query`
    Goals(Context, Vec<crate::term::Formula>, Rc<Sorts>),
    /// The whole text of a sheet, so that a saved session needs no other file.
    Sheet(Rc<str>),
    Student(String),
    Problem(usize),
    Inspect(Choice),
    Return,
    Undo,
    Redo,
    Goto(usize),
    Up,
    Next,
    Hint,
    Ask(Query),
    Expect(Expectation),
    /// A command that needs the world outside the session.
    Outside(Request),
}

#[derive(Clone)]
pub enum Declaration {
    Theory(Theory, Vec<Symbol>),
    Constants(Vec<Symbol>),
    Variables(Vec<Var>),
    /// `set variables`
    VariableNames(VariableNames),
    Sorts(SortKind, Vec<String>),
    Arity(Vec<Symbol>, Arity),
}

/// A command that leaves the tree and the declarations as they are.
#[derive(Clone)]
pub enum Query {
    Show(Option<usize>),
    Moves,
    Tree(TreeView, Option<usize>),
    Answers,
    Why(Choice),
    Dioph(Option<usize>),
    Prove(Judgement),
    Verify(Answer),
    Eval(Expression),
    /// `eval ds(π, ρ)`
    Disagreement(Perm, Perm),
    /// A result that was worked out on paper.
    Answer(Vec<Finding>),
    Trace,
    Overlaps,
    Proof(Option<usize>),
    Solve(Wanted),
    Solutions(usize),
    Solution(usize),
    Cycles(Perm),
    Rules(Option<String>),
    Help(Option<String>),
    Signature,
    Settings,
    Examples,
}

#[derive(Clone)]
pub enum Request {
    Save(Target),
    Export(Export, Target),
    Load(String),
    Sheet(String),
    Problems,
    Replay(String),
    Tutorial(Option<String>),
    Resume(Option<usize>),
    Explore,
    History,
    Clear,
    Quit,
}

/// What `enumerate` opens.
#[derive(Clone)]
pub enum Start {
    Equations(Rc<Problem>),
    /// The success at the cursor.
    Cursor,
    /// The derivation of this one of the `solutions`.
    Solution(usize),
}

/// ∇ ⊢ tστ, or στ alone.
#[derive(Clone)]
pub struct Expression {
    pub context: Context,
    pub term: Option<Term>,
    /// In the order in which they act.
    pub substitutions: Vec<Vec<(Var, Term)>>,
    /// As it was written and, if that was π·t, the two before π was applied.
    pub typed: String,
    pub permuted: Option<(Perm, Term)>,
    /// What π would be if its parts were composed in the other order.
    pub other_order: Option<Perm>,
    /// That of the bindings in `typed`.
    pub order: BindingOrder,
}

impl Expression {
    /// The substitutions that bind something.
    pub fn acting(&self) -> impl Iterator<Item = &Vec<(Var, Term)>> {
        self.substitutions.iter().filter(|bindings| !bindings.is_empty())
    }
}

/// ∇ ⊢ s ≈ t or ∇ ⊢ a # t
#[derive(Clone)]
pub struct Judgement {
    pub context: Context,
    pub goal: Constraint,
    /// For each side, whether it was written with a permutation that is still to be applied.
    pub unevaluated: [bool; 2],
    /// As it was written, before any permutation was applied.
    pub typed: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TreeView {
    Compact,
    /// With every state in full.
    Full,
    /// With the alternatives.
    All,
}

/// Which answers `solve` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    All,
    First(usize),
    Count,
    Minimal,
}

#[derive(Clone, Copy)]
pub enum Expectation {
    Solvable,
    Unsolvable,
    Answers(usize),
    /// Of the last `prove`, `verify` or `answer`.
    Holds(bool),
}

#[derive(Clone, Copy)]
pub enum Setting {
    Compose(Compose),
    Bindings(BindingOrder),
    MaxNodes(usize),
    Bound(Option<usize>),
    Depth(Option<usize>),
    Arity(Option<usize>),
    Rows(usize),
    Reveal(bool),
    Measure(bool),
    Strategy(RedexOrder),
    Deepening(bool),
}

/// How `random` draws a problem. The defaults are those of PV §5.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub seed: Option<u64>,
    /// About how many symbols the left side has.
    pub size: usize,
    /// How many atoms, variables and symbols there are to choose from.
    pub names: usize,
    /// The most swappings in a suspension.
    pub swaps: usize,
    /// The chances, in percent, of each change that makes the right side from the left.
    pub variable: usize,
    pub commute: usize,
    pub rename: usize,
    pub mutate: usize,
}

#[derive(Clone)]
pub struct Target {
    pub path: String,
    pub force: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Export {
    /// `bare` leaves out the captions, and `here` all but the tree under the cursor.
    Latex {
        figure: Option<Figure>,
        fragment: bool,
        bare: bool,
        here: bool,
    },
    Dot,
    Html,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Figure {
    Tree,
    Steps,
    Proof,
    Slides,
    Dioph,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            seed: None,
            size: 8,
            names: 10,
            swaps: 10,
            variable: 10,
            commute: 50,
            rename: 50,
            mutate: 10,
        }
    }
}

impl Request {
    pub fn starts_other_work(&self) -> bool {
        matches!(self, Self::Tutorial(_) | Self::Replay(_) | Self::Sheet(_) | Self::Load(_))
    }

    /// Whether it is about the user's own session, which is put aside during a lesson.
    pub fn needs_own_session(&self) -> bool {
        use Request::*;
        matches!(self, Save(_) | Export(..) | Load(_) | Replay(_) | Sheet(_))
    }
}

impl Figure {
    pub const ALL: [Figure; 5] =
        [Figure::Tree, Figure::Steps, Figure::Proof, Figure::Slides, Figure::Dioph];

    pub fn name(self) -> &'static str {
        match self {
            Figure::Tree => "tree",
            Figure::Steps => "steps",
            Figure::Proof => "proof",
            Figure::Slides => "slides",
            Figure::Dioph => "dioph",
        }
    }
}

impl From<Query> for Command {
    fn from(query: Query) -> Self {
        Command::Ask(query)
    }
}

impl From<Request> for Command {
    fn from(request: Request) -> Self {
        Command::Outside(request)
    }
}
