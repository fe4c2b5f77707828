//! Prolog's search on terms that are numbers in an array, for programs with no C or AC symbol.
//! It gives the answers of resolve.rs in the same order, and nothing in it recurses on the search.

mod cell;
mod compile;
mod heap;
mod read;

use super::Program;
use super::resolvent::Resolvent;
use super::round::{Exit, Round};
use crate::halt::{deep, tick};
use cell::{ABS, ATOM, Cell, EQUAL, FRESH, NODE, NONE, SWAP, VAR, address, cell, tag};
use compile::{Code, Compiled, Op, Predicate};
use heap::{Heap, Level};
use std::ops::ControlFlow::{self, Break, Continue};
use std::slice::Iter;

/// Where the search stands. `goals` is the address of the first goal, which that of the next follows.
#[derive(Clone, Copy)]
struct Point {
    goals: Cell,
    /// The first clause that has not been tried on it.
    clause: u32,
    steps: u32,
}

struct Machine<'c> {
    program: &'c Program,
    heap: Heap<'c>,
    /// What each atom and variable of the clause stands for.
    slots: Vec<Cell>,
    choices: Vec<(Point, Level)>,
}

impl Machine<'_> {
    /// Makes the next term of `code`, unless the variable `target` would be in it.
    #[inline(always)]
    fn build(&mut self, code: &mut Iter<Op>, target: Cell) -> Option<Cell> {
        match *code.next()? {
            Op::First(slot) => {
                self.slots[slot] = self.heap.new_var();
                Some(self.slots[slot])
            }
            Op::Again(slot) => self.again(slot, target),
            Op::Constant(cell) => Some(cell),
            Op::Node(head, arity) => self.build_node(head, arity, code, target),
            Op::Deep => self.build_deep(code, target),
        }
    }

    #[inline]
    fn again(&mut self, slot: usize, target: Cell) -> Option<Cell> {
        let t = self.slots[slot];
        if target != NONE && self.heap.occurs(target, t) { None } else { Some(t) }
    }

    #[inline(never)]
    fn build_deep(&mut self, code: &mut Iter<Op>, target: Cell) -> Option<Cell> {
        deep(|| self.build(code, target))
    }

    /// Most arguments are leaves, which are filled in here. A new variable is the argument's own cell.
    fn build_node(
        &mut self,
        head: Cell,
        arity: usize,
        code: &mut Iter<Op>,
        target: Cell,
    ) -> Option<Cell> {
        let node = self.heap.node(head, arity);
        for at in address(node) + 1..address(node) + 1 + arity {
            self.heap.cells[at] = match *code.next()? {
                Op::First(slot) => {
                    self.slots[slot] = cell(VAR, at);
                    cell(VAR, at)
                }
                Op::Again(slot) => self.again(slot, target)?,
                Op::Constant(cell) => cell,
                Op::Node(head, arity) => self.build_node(head, arity, code, target)?,
                Op::Deep => self.build_deep(code, target)?,
            };
        }
        Some(node)
    }

    /// Unifies the next term of `code` with `t`, and makes only what it must.
    #[inline(always)]
    fn meet(&mut self, code: &mut Iter<Op>, t: Cell) -> bool {
        match code.as_slice().first() {
            Some(&Op::First(slot)) => {
                self.slots[slot] = t;
                code.next().is_some()
            }
            Some(&Op::Node(head, arity)) if head != SWAP && head != ABS => {
                code.next();
                let t = self.heap.expose(t);
                match tag(t) {
                    NODE if self.heap.part(t, 0) == head => self.meet_arguments(code, t, arity),
                    VAR => {
                        self.build_node(head, arity, code, t).is_some_and(|s| self.heap.bind(t, s))
                    }
                    NODE if self.heap.part(t, 0) == SWAP => self
                        .build_node(head, arity, code, NONE)
                        .is_some_and(|s| self.heap.unify(s, t)),
                    _ => false,
                }
            }
            Some(&Op::Constant(own)) => {
                code.next();
                own == self.heap.expose(t) || self.heap.unify(own, t)
            }
            _ => self.build(code, NONE).is_some_and(|s| self.heap.unify(s, t)),
        }
    }

    fn meet_arguments(&mut self, code: &mut Iter<Op>, node: Cell, arity: usize) -> bool {
        for i in 1..arity + 1 {
            if !self.meet(code, self.heap.part(node, i)) {
                return false;
            }
        }
        true
    }

    /// Puts the goals that are left in `code` before `next`.
    fn body(&mut self, mut code: Iter<Op>, next: Cell) -> Cell {
        let (mut first, mut last) = (next, None);
        while let Some(goal) = self.build(&mut code, NONE) {
            let link = self.heap.cells.len();
            self.heap.cells.extend([goal, next]);
            match last.replace(link) {
                Some(last) => self.heap.cells[last + 1] = link as Cell,
                None => first = link as Cell,
            }
        }
        first
    }

    fn enter<'c>(&mut self, clause: &'c Code) -> Iter<'c, Op> {
        for (slot, name) in clause.atoms.iter().enumerate() {
            self.slots[slot] = self.heap.new_atom(*name);
        }
        clause.ops.iter()
    }

    /// One step on the first goal: the goals after it, or none if it fails.
    fn step(
        &mut self,
        compiled: &Compiled,
        at: Point,
        round: &mut Round,
    ) -> ControlFlow<Exit, Option<Cell>> {
        let goal = self.heap.cells[at.goals as usize];
        let next = self.heap.cells[at.goals as usize + 1];
        let holds = match self.heap.head(goal) {
            EQUAL => self.heap.unify(self.heap.part(goal, 1), self.heap.part(goal, 2)),
            FRESH => {
                let a = self.heap.expose(self.heap.part(goal, 1));
                if self.heap.head(a) == NONE {
                    return Break(Exit::Unsupported);
                }
                tag(a) == ATOM && self.heap.avoids(a, self.heap.part(goal, 2))
            }
            head => {
                let predicate = &compiled.predicates[head as usize];
                let Some(clause) = self.choose_clause(predicate, goal, at, round) else {
                    return Continue(None);
                };
                let mut code = self.enter(clause);
                if !self.meet(&mut code, goal) {
                    return Continue(None);
                }
                return Continue(Some(self.body(code, next)));
            }
        };
        Continue(if holds { Some(next) } else { None })
    }

    /// The next clause that may fit `goal`. If another may too, the search will come back for it.
    fn choose_clause<'c>(
        &mut self,
        predicate: &'c Predicate,
        goal: Cell,
        at: Point,
        round: &mut Round,
    ) -> Option<&'c Code> {
        let key = match predicate.column {
            Some(i) => self.heap.head(self.heap.part(goal, i)),
            None => NONE,
        };
        let mut chosen = predicate.next(key, at.clause)?;
        if predicate.has_doubtful_clause && round.doubt.is_none() && at.clause == 0 {
            let mut candidates =
                std::iter::successors(Some(chosen), |n| predicate.next(key, n + 1));
            if candidates.any(|n| predicate.clauses[n as usize].is_doubtful) {
                round.doubt = self.program.doubt(&self.heap.read_goal(goal));
            }
        }
        while let Some(clause) = predicate.next(key, chosen + 1) {
            if !self.clashes(&predicate.clauses[chosen as usize], goal) {
                self.choices.push((Point { clause, ..at }, self.heap.level()));
                self.heap.protected = self.heap.cells.len();
                break;
            }
            tick();
            chosen = clause;
        }
        Some(&predicate.clauses[chosen as usize])
    }

    /// Whether the heads of the arguments show that `clause` does not fit, which spares a choice.
    fn clashes(&self, clause: &Code, goal: Cell) -> bool {
        clause.other_keys.iter().any(|&(i, key)| {
            let head = self.heap.head(self.heap.part(goal, i));
            head != NONE && head != key
        })
    }

    /// Goes back to the last choice, if one is left.
    fn backtrack(&mut self) -> Option<Point> {
        let (point, level) = self.choices.pop()?;
        self.heap.restore(level);
        self.heap.protected = self.choices.last().map_or(0, |(_, level)| level.cells as usize);
        Some(point)
    }

    /// Builds the query. Gives the variables that an answer speaks of, and the first goal.
    fn start(&mut self, query: &Code) -> (Vec<Cell>, Cell) {
        let mut code = self.enter(query);
        let mut asked = Vec::new();
        for x in &self.program.names.vars {
            let cell = self.build(&mut code, NONE);
            if !x.is_anonymous() {
                asked.extend(cell);
            }
        }
        for _ in self.program.context.iter() {
            if let (Some(a), Some(x)) = (self.build(&mut code, NONE), self.build(&mut code, NONE)) {
                self.heap.avoids(a, x);
            }
        }
        (asked, self.body(code, NONE))
    }
}

pub fn run(program: &Program, round: &mut Round) -> ControlFlow<Exit> {
    let compiled = Compiled::new(program);
    let mut machine = Machine {
        program,
        heap: Heap::new(&compiled.heads),
        slots: vec![NONE; compiled.slots],
        choices: Vec::new(),
    };
    let (asked, goals) = machine.start(&compiled.query);
    let mut at = Point { goals, clause: 0, steps: 0 };
    loop {
        let steps = at.steps as usize;
        if at.goals == NONE {
            let (images, context) = machine.heap.read(&asked, compiled.query.atoms.len());
            (round.found)(&Resolvent { images, context, steps, ..Resolvent::default() })?;
        } else if machine.heap.is_full(machine.choices.len()) {
            return Break(Exit::Exhausted);
        } else if round.allows(steps)?
            && let Some(goals) = machine.step(&compiled, at, round)?
        {
            at = Point { goals, clause: 0, steps: at.steps.saturating_add(1) };
            continue;
        }
        match machine.backtrack() {
            Some(point) => at = point,
            None => return Continue(()),
        }
    }
}
