//! Unification as a calculus: the rules of rules/ on the tree.

mod advice;
mod choosing;
mod dead_ends;
mod keeping;
mod loops;
pub mod marking;
mod measure;
pub(super) mod view;
mod why;

pub use choosing::{Named, find_constraint, find_rule};

use super::usable_rules::usable;
use crate::mistake::{Diagnosis, Mistake};
use crate::rules::{self, Position, RuleAt, State};
use crate::term::{Answer, Constraint, Problem, System, Var};
use crate::tree::{
    Accepted, AnyTree, Assessment, Calculus, Choice, Claim, DeadEnd, Ending, Figure, Finding,
    Growing, Layout, Lens, Made, Measure, Move, NodeView, Notation, Objection, Outlook,
    Presentation, Step, Stop, Take, TooMany, Tree,
};
use crate::{halt, solve};
use std::collections::BTreeSet;
use std::rc::Rc;

pub type Derivation = Tree<Unification>;

#[derive(Clone)]
pub struct Unification {
    /// The most AC steps that may loop on one branch.
    bound: Option<usize>,
    protected: Rc<BTreeSet<Var>>,
    /// The solution that was last verified.
    followed: Option<Rc<solve::Comparable>>,
}

impl Calculus for Unification {
    type State = State;

    /// Every order of moves gives the same solutions.
    const INTERCHANGEABLE: bool = true;

    fn outlook(&self, state: &State) -> Outlook {
        Position { state, bound: self.bound }.outlook()
    }

    fn moves(&self, state: &State) -> Vec<Move> {
        Position { state, bound: self.bound }.moves().map(Move::from).collect()
    }

    fn children(&self, state: &State, mv: Move, room: usize) -> Result<Vec<State>, TooMany> {
        let position = Position { state, bound: self.bound };
        let yields = position.yields(position.rule_at(mv), room)?;
        Ok(yields.into_iter().map(|made| state.after(mv.index, made)).collect())
    }
}

impl Derivation {
    pub fn new(problem: Rc<Problem>, bound: Option<usize>) -> Self {
        Self::rooted(
            Unification { bound, protected: problem.all_protected().into(), followed: None },
            State::new(problem),
        )
    }

    pub fn problem(&self) -> &Rc<Problem> {
        &self.state(0).problem
    }

    pub fn position(&self, id: usize) -> Position<'_> {
        Position { state: self.state(id), bound: self.calculus().bound }
    }

    /// The position at a node with no bound, for looking at moves that were made under another.
    fn past_position(&self, id: usize) -> Position<'_> {
        Position { bound: Some(usize::MAX), ..self.position(id) }
    }

    /// Why `problem` has no solution: the clash at the first leaf, if a few moves reach one.
    pub fn clash_in(problem: Problem) -> Option<String> {
        let mut tree = Self::new(problem.into(), None);
        if let Stop::Halted(halt) = tree.run(0, 500, 2000).stop {
            halt::raise(halt);
        }
        let (id, (index, cause)) =
            tree.active().find_map(|id| Some((id, tree.position(id).doom()?)))?;
        Some(format!("it comes to `{}`, and {cause}", tree.state(id).constraints.get(index)?))
    }

    /// Each successful leaf, in tree order, with its answer.
    pub fn answers(&self) -> impl Iterator<Item = (usize, Answer)> {
        self.successes().map(|leaf| (leaf, self.state(leaf).answer()))
    }
}

impl AnyTree for Derivation {
    fn presentation(&self) -> Presentation {
        Presentation {
            system: self.problem().system.name(),
            line: "constraint",
            answer: "answer",
            layout: Layout::Numbered,
            notation: Notation::Constraints,
            task: "Solve",
            until: "until no node is open",
            tree_may_be_endless: false,
            answers_may_be_endless: false,
            one_success_is_enough: false,
            no_answer: "No answer: the problem has no solution.",
            bounded: match self.problem().system {
                System::Orbit => {
                    "`orbit` steps, so the answers may be incomplete. `solve` needs no bound"
                }
                _ => {
                    "AC steps that can loop (ACM §5), so the answers may be incomplete. `solve` \
                     finds them all, and so does the tree after `use orbit`"
                }
            },
        }
    }

    fn figures(&self) -> Vec<Figure> {
        let system = self.problem().system;
        rules::of(system).iter().map(|rule| rule.figure(system)).collect()
    }

    fn candidates(&self, _id: usize) -> Vec<Figure> {
        let problem = self.problem();
        let assumptions = problem.context.iter().map(|(a, x)| Constraint::assumption(a, x));
        let all: Vec<Constraint> = problem.constraints.iter().cloned().chain(assumptions).collect();
        usable(self.figures(), &all, !problem.protected.is_empty())
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        view::of(self, id, lens)
    }

    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>> {
        let position = self.position(id);
        Some(
            position.yields(position.rule_at(mv), room).ok()?.into_iter().map(view::made).collect(),
        )
    }

    fn choose(&self, choice: &Choice) -> Result<Move, String> {
        Named::new(self, choice)?.the_move().map(RuleAt::into)
    }

    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        why::why(self, choice, most)
    }

    fn explain(&self, id: usize, mv: Move) -> String {
        let position = self.past_position(id);
        position.explain(position.rule_at(mv))
    }

    fn remarks(&self, id: usize) -> Vec<String> {
        advice::remarks(self, id)
    }

    fn answer(&self, leaf: usize) -> Finding {
        self.state(leaf).answer().into()
    }

    fn check(&self, choice: &Choice, claims: &[Claim], room: usize) -> Result<Accepted, Objection> {
        self.check_claims(choice, claims, room)
    }

    fn assess(&self, written: &[Finding], well_sorted: &dyn Fn(&Answer) -> bool) -> Assessment {
        let written: Vec<&Answer> = written.iter().filter_map(Finding::substitution).collect();
        marking::assess::assess(self.problem(), &written, well_sorted)
    }

    fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis> {
        let written: Vec<&Answer> = written.iter().filter_map(Finding::substitution).collect();
        marking::diagnosis::diagnose(self.problem(), &written)
    }

    fn mistakes_in(&self, choice: &Choice) -> Vec<Mistake> {
        Named::new(self, choice)
            .map(|named| marking::diagnosis::in_move(&named))
            .unwrap_or_default()
    }

    fn dead_ends(&self) -> Option<Vec<DeadEnd>> {
        dead_ends::of(self.problem())
    }

    fn measure(&self, id: usize) -> Result<Measure, &'static str> {
        measure::of(self.position(id))
    }

    fn fingerprint(&self, id: usize) -> u64 {
        self.state(id).fingerprint()
    }

    fn solve(&self, _: bool, take: &mut Take) -> Ending {
        solve::answers(self.problem(), |answer| take(answer.into()))
    }

    fn count_answers(&self) -> (usize, Ending) {
        solve::count(self.problem())
    }

    fn solve_minimal(&self) -> (Vec<Finding>, Ending) {
        let (answers, ending) = solve::minimal(self.problem());
        (answers.into_iter().map(Finding::from).collect(), ending)
    }

    fn set_bound(&mut self, bound: Option<usize>) {
        if bound != self.calculus().bound && self.problem().has_ac {
            self.change_calculus(Unification { bound, ..self.calculus().clone() });
        }
    }

    fn which_child(&self, step: &Step, child: usize) -> Option<String> {
        match step.mv.rule {
            "C" => Some(step.pairing(child).into()),
            _ => step.numbered(child),
        }
    }
}
