//! `solve`: Prolog's search with no tree, to a bound or by iterative deepening.

use super::resolvent::Resolvent;
use super::round::{Exit, Round};
use super::{Logic, Program, QueryAnswer, machine};
use crate::tree::Ending;
use crate::{halt, test_hooks};
use std::ops::ControlFlow::{self, Break, Continue};

/// A list ends once this many of its answers have each taken more steps than any before.
const EVER_LONGER: usize = 1000;

type Take<'a> = dyn FnMut(QueryAnswer) -> ControlFlow<()> + 'a;

/// Both give the same answers in the same order.
#[derive(Clone, Copy)]
enum Engine {
    /// machine/, which is fast but knows neither C, AC nor goals that wait.
    Machine,
    /// The steps of the tree, from resolve.rs.
    Definition,
}

/// How many steps a search may take.
struct Allowance {
    on_a_branch: usize,
    in_all: usize,
}

/// Hands on each answer once, though a later round or the other engine meets it again.
struct Answers<'a, 't> {
    program: &'a Program,
    take: &'a mut Take<'t>,
    /// How many have been handed on, and how many the engine that runs now has met.
    given: usize,
    met: usize,
    /// The answers of at most this many steps were met in an earlier round.
    searched: usize,
    /// The most steps that an answer has taken, and how often that record may still be broken.
    longest: usize,
    records_left: usize,
}

impl Answers<'_, '_> {
    fn meet(&mut self, leaf: &Resolvent) -> ControlFlow<Exit> {
        if leaf.steps <= self.searched {
            return Continue(());
        }
        self.met += 1;
        if leaf.steps > self.longest {
            if self.records_left == 0 {
                return Break(Exit::Exhausted);
            }
            self.records_left -= 1;
            self.longest = leaf.steps;
        }
        if self.met > self.given {
            self.given = self.met;
            if (self.take)(self.program.readable(leaf).0).is_break() {
                return Break(Exit::Enough);
            }
        }
        Continue(())
    }
}

impl Program {
    /// Tries each clause on the first goal, and goes on from each unifier.
    fn explore(&self, state: &Resolvent, round: &mut Round) -> ControlFlow<Exit> {
        let Some(goal) = state.goals.first() else { return (round.found)(state) };
        if !round.allows(state.steps)? {
            return Continue(());
        }
        if round.doubt.is_none() {
            round.doubt = self.doubt(goal);
        }
        for mv in self.attempts(goal) {
            self.resolve(state, mv.index, &mut |child| halt::deep(|| self.explore(&child, round)))?;
        }
        Continue(())
    }
}

impl Logic {
    pub(super) fn solve(&self, root: &Resolvent, take: &mut Take) -> Ending {
        let mut answers = Answers {
            program: &self.program,
            take,
            given: 0,
            met: 0,
            searched: 0,
            longest: 0,
            records_left: 0,
        };
        let engine = if self.program.commutes { Engine::Definition } else { Engine::Machine };
        halt::catch(|| self.search(engine, root, &mut answers)).unwrap_or_else(Ending::Halted)
    }

    fn allowance(&self, engine: Engine) -> Allowance {
        match (self.bound, engine) {
            (Some(bound), _) => Allowance { on_a_branch: bound, in_all: usize::MAX },
            (None, Engine::Machine) => Allowance { on_a_branch: 10_000_000, in_all: 300_000_000 },
            (None, Engine::Definition) => Allowance { on_a_branch: 1000, in_all: 300_000 },
        }
    }

    /// One round or, with deepening, ever deeper ones until no branch is cut.
    fn search(&self, engine: Engine, root: &Resolvent, answers: &mut Answers) -> Ending {
        let mut allowed = self.allowance(engine);
        answers.met = 0;
        answers.searched = 0;
        answers.longest = 0;
        answers.records_left = if self.bound.is_some() { usize::MAX } else { EVER_LONGER };
        loop {
            let mut limit = allowed.on_a_branch;
            if self.deepening {
                limit = limit.min(answers.searched + 1 + answers.searched / 16);
            }
            let mut round = Round {
                limit,
                goes_on: self.deepening || self.bound.is_some(),
                steps_left: allowed.in_all,
                was_cut: false,
                doubt: None,
                found: &mut |leaf| answers.meet(leaf),
            };
            let flow = self.run(engine, root, &mut round);
            let Round { steps_left, was_cut, doubt, .. } = round;
            match flow {
                Break(Exit::Unsupported) => return self.search(Engine::Definition, root, answers),
                Break(Exit::Enough) => return Ending::Enough,
                Break(Exit::Exhausted) => return Ending::Cut,
                Continue(()) if !was_cut => return doubt.map_or(Ending::Complete, Ending::Unsure),
                Continue(()) if limit == allowed.on_a_branch => return Ending::Cut,
                Continue(()) => (allowed.in_all, answers.searched) = (steps_left, limit),
            }
        }
    }

    fn run(&self, engine: Engine, root: &Resolvent, round: &mut Round) -> ControlFlow<Exit> {
        match engine {
            Engine::Definition => {
                test_hooks::note_engine("the steps of the tree");
                self.program.explore(root, round)
            }
            Engine::Machine => {
                test_hooks::note_engine("the machine of queries");
                machine::run(&self.program, round)
            }
        }
    }
}
