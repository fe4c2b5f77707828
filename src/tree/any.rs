//! The tree of some calculus, as the commands and the writers see it.

use super::{
    Accepted, Assessment, Calculus, Choice, Claim, DeadEnd, Figure, Finding, Growing, Lens, Made,
    Measure, Move, NodeView, Objection, Outlook, Presentation, Status, Step, Tree,
};
use crate::halt::{self, Halt};
use crate::judge::Proof;
use crate::mistake::{Diagnosis, Mistake};
use crate::term::{Answer, Context, Problem, Term};
use crate::words::{count, list, number};
use std::any::Any;
use std::ops::ControlFlow;

/// How a search for answers ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Complete,
    /// It met its bound.
    Cut,
    /// Whoever took the answers wanted no more.
    Enough,
    /// It is over, but may have missed answers, for this reason.
    Unsure(&'static str),
    Halted(Halt),
}

impl Ending {
    /// For a search that is part of a verdict: a limit only cuts it, and Ctrl-C stops the whole.
    pub fn for_verdict(self) -> Self {
        match self {
            Ending::Halted(Halt::Interrupted) => halt::raise(Halt::Interrupted),
            Ending::Halted(_) => Ending::Cut,
            other => other,
        }
    }
}

/// Takes answers as they are found, until it wants no more.
pub type Take<'a> = dyn FnMut(Finding) -> ControlFlow<()> + 'a;

/// Which redex is rewritten first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RedexOrder {
    #[default]
    Outermost,
    Innermost,
    /// In a tree this is innermost. `solve first 1` may take any redex and any matcher.
    Any,
}

/// The settings that choose among moves.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Strategy {
    pub redexes: RedexOrder,
    pub deepening: bool,
}

pub trait AnyTree: Growing + Any + dyn_clone::DynClone {
    fn presentation(&self) -> Presentation;

    /// Every rule, whether or not it fits.
    fn figures(&self) -> Vec<Figure>;

    /// A node, with nothing held back.
    fn describe(&self, id: usize, lens: Lens) -> NodeView;

    /// A node as the student may see it.
    fn view(&self, id: usize, lens: Lens) -> NodeView {
        let mut view = self.describe(id, lens);
        if self.hides_result && self.size() == 1 {
            view.status = Status::Open;
            view.answer = None;
        }
        if self.reveals { view } else { view.concealed() }
    }

    /// A node as a script gets it. A sheet holds back nothing there, for scripts rely on the moves.
    fn listed(&self, id: usize) -> NodeView {
        let view = self.describe(id, Lens::Whole);
        if self.lists_moves { view } else { view.concealed() }
    }

    /// The rules from which a student picks at a node, whether or not they fit.
    fn candidates(&self, _id: usize) -> Vec<Figure> {
        self.figures()
    }

    /// Where the number in a move counts subterms, the first few of those.
    fn subterms(&self, _id: usize) -> Vec<Term> {
        Vec::new()
    }

    /// What a legal move would make in each child, unless there are more than `room`.
    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>>;

    /// The one legal move at the cursor that agrees with `choice`, or why there is none.
    fn choose(&self, choice: &Choice) -> Result<Move, String>;

    /// `why`: at most about `most` sentences on what was named at the cursor.
    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String>;

    /// What a move that is or was legal at a node does, in one line.
    fn explain(&self, id: usize, mv: Move) -> String;

    /// Sentences on what has become of a node, if anything has.
    fn remarks(&self, id: usize) -> Vec<String>;

    /// What a successful leaf stands for.
    fn answer(&self, leaf: usize) -> Finding;

    /// `claim`: the move at the cursor and the child that the first of `claims` is. Any others must
    /// be its other children. The move may have at most `room`.
    fn check(&self, choice: &Choice, claims: &[Claim], room: usize) -> Result<Accepted, Objection>;

    /// `answer`: the verdict on a result of the root. Only substitutions that are `well_sorted` count.
    fn assess(&self, written: &[Finding], well_sorted: &dyn Fn(&Answer) -> bool) -> Assessment;

    /// The mistakes that lead to exactly this wrong `answer`, the likeliest first.
    fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis>;

    /// The mistakes by which someone would take `choice` for a legal move at the cursor.
    fn mistakes_in(&self, _choice: &Choice) -> Vec<Mistake> {
        Vec::new()
    }

    /// Where each branch from the root fails, if all do and the search is short.
    fn dead_ends(&self) -> Option<Vec<DeadEnd>> {
        None
    }

    /// `proof`: the derivation of the `n`th success, or of what is at the cursor.
    fn proof(&self, _n: Option<usize>) -> Result<(Context, Proof), String> {
        Err("`proof` draws the figure of a `derive`, or of an answer of a `query`. To judge a \
             constraint, use `prove`."
            .into())
    }

    /// The `n`th successful leaf, from 1.
    fn nth_success(&self, n: usize) -> Result<usize, String> {
        self.successes().nth(n - 1).ok_or_else(|| {
            let found = count(self.tally().successes, self.presentation().answer);
            format!("The tree has {found} so far. `step` and `run` look for more.")
        })
    }

    /// Whether nothing is left for a student to do.
    fn has_ended(&self) -> bool {
        let tally = self.tally();
        let is_enough = tally.successes > 0 && self.presentation().one_success_is_enough;
        is_enough || tally.open + tally.partial == 0
    }

    /// Does the work that is left, as a model answer would, in at most so many moves.
    fn work_out(&mut self, most: usize) {
        self.run(0, most, 10 * most);
    }

    /// What every move lowers, or why there is no such thing.
    fn measure(&self, _id: usize) -> Result<Measure, &'static str> {
        Err("There is no measure here: rules and clauses of your own need not terminate.")
    }

    /// What else to try when a search for answers has been cut.
    fn way_further(&self) -> Option<&'static str> {
        None
    }

    /// Why even the finished tree may lack answers.
    fn caveat(&self) -> Option<&'static str> {
        None
    }

    /// A hash of what is left to do at a node, which is the same in every tree.
    fn fingerprint(&self, id: usize) -> u64;

    /// The answers of the root, with no tree. If `just_one` is wanted, the strategy finds it.
    fn solve(&self, just_one: bool, take: &mut Take) -> Ending;

    /// How many answers the root has.
    fn count_answers(&self) -> (usize, Ending) {
        let mut count = 0;
        let ending = self.solve(false, &mut |_| {
            count += 1;
            ControlFlow::Continue(())
        });
        (count, ending)
    }

    /// Those answers of the root that are instances of no other.
    fn solve_minimal(&self) -> (Vec<Finding>, Ending) {
        let mut answers = Vec::new();
        let ending = self.solve(false, &mut |answer| {
            answers.push(answer);
            ControlFlow::Continue(())
        });
        (answers, ending)
    }

    /// The problem behind a move or behind one that fails, with a sentence on it.
    fn inspect(&self, _choice: &Choice) -> Result<(Problem, String), String> {
        Err("`inspect` opens the problem behind a step of `rewrite` or `query`, and what is open \
             is neither."
            .into())
    }

    fn set_strategy(&mut self, _strategy: Strategy) {}

    fn set_bound(&mut self, bound: Option<usize>);

    /// Which of the children of `step` this is, if there are several.
    fn which_child(&self, step: &Step, child: usize) -> Option<String> {
        step.numbered(child)
    }
}

dyn_clone::clone_trait_object!(AnyTree);

impl<C: Calculus> Tree<C>
where
    Self: AnyTree,
{
    /// What `why` says of a legal move at the cursor.
    pub fn says_fits(&self, mv: Move) -> String {
        if self.reveals {
            format!("`apply {mv}` fits: {}.", self.explain(self.cursor, mv))
        } else {
            format!("`apply {mv}` fits.")
        }
    }

    /// The legal move at the cursor that `is_meant`, if there is just one.
    pub fn the_only(
        &self,
        is_meant: &dyn Fn(&Move) -> bool,
        why_none: &dyn Fn() -> String,
    ) -> Result<Move, String> {
        let at = self.cursor;
        if matches!(self[at].outlook, Outlook::Cut | Outlook::Link(_)) {
            return Err(format!("There is no move here. {}", self.remarks(at).join(" ")));
        }
        let moves = self.calculus().moves(self.state(at));
        let meant: Vec<&Move> = moves.iter().filter(|mv| is_meant(mv)).collect();
        Err(match (&meant[..], moves.first().filter(|_| self.reveals)) {
            ([only], _) => return Ok(**only),
            ([], Some(first)) => format!("{} You can go on with `apply {first}`.", why_none()),
            ([], None) => why_none(),
            (several, _) => {
                let each = several.iter().map(|mv| format!("`apply {mv}`"));
                format!("More than one move fits. Choose {}.", list(each, "or"))
            }
        })
    }
}

impl dyn AnyTree {
    /// The tree with its calculus known, for the commands that only that calculus has.
    pub fn of<T: AnyTree>(&self) -> Option<&T> {
        (self as &dyn Any).downcast_ref()
    }

    pub fn copy(&self) -> Box<Self> {
        dyn_clone::clone_box(self)
    }
}

impl Step {
    /// Which child of a rule for commutativity this is.
    pub fn pairing(&self, child: usize) -> &'static str {
        if child == self.children.start { "straight" } else { "crossed" }
    }

    pub fn numbered(&self, child: usize) -> Option<String> {
        let place = child - self.children.start + 1;
        let all = self.children.len();
        (all > 1).then(|| format!("choice {} of {}", number(place), number(all)))
    }
}
