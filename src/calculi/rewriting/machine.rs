//! Innermost rewriting for first-order rules on free symbols, on terms that are numbers in an array.
//! It is some ten times as fast as the general way, and gives the same normal form.

use super::rule::Rule;
use crate::halt::deep;
use crate::term::{Shape, Symbol, Term, Theory, Var};
use crate::trail;
use rustc_hash::{FxHashMap, FxHashSet};

/// A larger term may be a small graph, which this machine would unfold.
const MAX_SIZE: u64 = 1_000_000;
/// The most numbers in the array, and the deepest recursion.
const MAX_HEAP: usize = 1 << 26;
const MAX_DEPTH: usize = 1_000_000;

/// The place in the array of a head, which its arguments follow.
type Address = u32;

enum Pattern {
    /// With its slot, and whether this is its first occurrence.
    Variable(usize, bool),
    Node(usize, Vec<Pattern>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    /// With its number of arguments.
    Symbol(Symbol, usize),
    /// An atom or a variable of the term.
    Leaf(Term),
}

#[derive(Default)]
struct Compiled {
    heads: Vec<Head>,
    numbers: FxHashMap<Head, usize>,
    /// For each head, the patterns of the arguments and the right side of each of its rules.
    rules: Vec<Vec<(Vec<Pattern>, Pattern)>>,
}

impl Compiled {
    /// `slots` is `None` for the term to rewrite, whose variables are not bound.
    fn compile(&mut self, t: &Term, slots: &mut Option<Vec<Var>>) -> Option<Pattern> {
        let (head, arguments) = match (t.shape(), slots.as_mut()) {
            (Shape::Susp(_, x), Some(slots)) => {
                if let Some(slot) = slots.iter().position(|y| x == y) {
                    return Some(Pattern::Variable(slot, false));
                }
                slots.push(*x);
                return Some(Pattern::Variable(slots.len() - 1, true));
            }
            (Shape::Susp(..) | Shape::Atom(_), None) => (Head::Leaf(t.clone()), Vec::new()),
            (Shape::App(f, argument), _) => {
                let arguments = if *argument.shape() == Shape::Unit {
                    Vec::new()
                } else {
                    argument.components()
                };
                (Head::Symbol(*f, arguments.len()), arguments)
            }
            _ => return None,
        };
        let number = *self.numbers.entry(head.clone()).or_insert(self.heads.len());
        if number == self.heads.len() {
            self.heads.push(head);
            self.rules.push(Vec::new());
        }
        let mut patterns = Vec::new();
        for argument in arguments {
            patterns.push(deep(|| self.compile(argument, slots))?);
        }
        Some(Pattern::Node(number, patterns))
    }

    /// `None` if the rule is not for this machine.
    fn add_rule(&mut self, Rule { written, names, .. }: &Rule) -> Option<()> {
        let is_free = !names.has(Theory::Comm) && !names.has(Theory::Ac);
        if !is_free || !names.atoms.is_empty() || written.left.depth() >= 100 {
            return None;
        }
        let mut slots = Some(Vec::new());
        let Pattern::Node(head, arguments) = self.compile(&written.left, &mut slots)? else {
            return None;
        };
        let right = self.compile(&written.right, &mut slots)?;
        self.rules[head].push((arguments, right));
        Some(())
    }

    /// If a symbol had several numbers of arguments, a variable could stand for a tuple of them.
    fn has_one_arity_each(&self) -> bool {
        let mut seen = FxHashSet::default();
        for head in &self.heads {
            if let Head::Symbol(f, _) = head
                && !seen.insert(f)
            {
                return false;
            }
        }
        true
    }
}

struct Machine<'p> {
    program: &'p Compiled,
    heap: Vec<Address>,
    /// The arguments and the slots of the calls that are under way.
    stack: Vec<Address>,
    steps: usize,
    depth: usize,
}

impl Machine<'_> {
    fn arity(&self, at: Address) -> usize {
        if let Head::Symbol(_, arity) = self.program.heads[self.heap[at as usize] as usize] {
            arity
        } else {
            0
        }
    }

    fn are_equal(&self, s: Address, t: Address) -> bool {
        let part = |at: Address, n: usize| self.heap[at as usize + n];
        s == t
            || (part(s, 0) == part(t, 0)
                && deep(|| (1..=self.arity(s)).all(|n| self.are_equal(part(s, n), part(t, n)))))
    }

    /// The slots start at `slots`, and are pushed as they are met.
    fn matches(&mut self, pattern: &Pattern, t: Address, slots: usize) -> bool {
        match pattern {
            Pattern::Variable(_, true) => {
                self.stack.push(t);
                true
            }
            Pattern::Variable(slot, false) => self.are_equal(self.stack[slots + slot], t),
            Pattern::Node(head, arguments) => {
                self.heap[t as usize] as usize == *head
                    && arguments
                        .iter()
                        .zip(t as usize + 1..)
                        .all(|(own, at)| self.matches(own, self.heap[at], slots))
            }
        }
    }

    /// Pushes the normal form of each pattern's instance.
    fn push_all(&mut self, patterns: &[Pattern], slots: usize) -> Option<()> {
        for pattern in patterns {
            let value = match pattern {
                Pattern::Variable(slot, _) => self.stack[slots + slot],
                Pattern::Node(head, arguments) => {
                    self.depth += 1;
                    if self.depth == MAX_DEPTH {
                        return None;
                    }
                    let value = deep(|| self.call(*head, arguments, slots))?;
                    self.depth -= 1;
                    value
                }
            };
            self.stack.push(value);
        }
        Some(())
    }

    /// The normal form of `head` on the instances of `arguments`. A step at the root is a turn of the loop.
    fn call(&mut self, mut head: usize, arguments: &[Pattern], slots: usize) -> Option<Address> {
        let (base, program) = (self.stack.len(), self.program);
        self.push_all(arguments, slots)?;
        loop {
            let slots = self.stack.len();
            let mut fits = |patterns: &[Pattern]| {
                self.stack.truncate(slots);
                patterns
                    .iter()
                    .zip(base..)
                    .all(|(own, at)| self.matches(own, self.stack[at], slots))
            };
            let Some((_, right)) = program.rules[head].iter().find(|(patterns, _)| fits(patterns))
            else {
                // No rule fits, so this is a normal form.
                if self.heap.len() >= MAX_HEAP {
                    return None;
                }
                let address = self.heap.len() as Address;
                self.heap.push(head as Address);
                self.heap.extend_from_slice(&self.stack[base..slots]);
                self.stack.truncate(base);
                return Some(address);
            };
            crate::halt::tick();
            self.steps = self.steps.checked_sub(1)?;
            match right {
                Pattern::Variable(slot, _) => {
                    let value = self.stack[slots + slot];
                    self.stack.truncate(base);
                    return Some(value);
                }
                Pattern::Node(next, arguments) => {
                    let from = self.stack.len();
                    self.push_all(arguments, slots)?;
                    self.stack.drain(base..from);
                    head = *next;
                }
            }
        }
    }

    fn term(&self, at: Address, done: &mut FxHashMap<Address, Term>) -> Term {
        if let Some(known) = done.get(&at) {
            return known.clone();
        }
        let t = match &self.program.heads[self.heap[at as usize] as usize] {
            Head::Leaf(t) => t.clone(),
            Head::Symbol(f, arity) => {
                let arguments: Vec<Term> = deep(|| {
                    self.heap[at as usize + 1..][..*arity]
                        .iter()
                        .map(|at| self.term(*at, done))
                        .collect()
                });
                Term::app(*f, Term::tuple(arguments.into_iter()))
            }
        };
        done.entry(at).or_insert(t).clone()
    }
}

/// `None` if the machine cannot take these rules or this term, or runs out of `steps` or of room.
pub fn normal_form(rules: &[Rule], t: &Term, steps: usize) -> Option<Term> {
    if t.size() > MAX_SIZE || !t.is_first_order() {
        return None;
    }
    let mut program = Compiled::default();
    for rule in rules {
        program.add_rule(rule)?;
    }
    let start = program.compile(t, &mut None)?;
    if !program.has_one_arity_each() {
        return None;
    }
    trail::leave("the machine of rewriting");
    let mut machine =
        Machine { program: &program, heap: Vec::new(), stack: Vec::new(), steps, depth: 0 };
    machine.push_all(&[start], 0)?;
    Some(machine.term(machine.stack[0], &mut FxHashMap::default()))
}
