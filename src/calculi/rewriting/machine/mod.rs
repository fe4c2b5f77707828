//! Innermost rewriting by first-order rules, on terms that are numbers in an array. It reaches the
//! normal form of normalise.rs, many times as fast, and nothing in it recurses on the reduction.
//! With [`Arguments::Sorted`] it takes other steps modulo C and AC, and so may reach another.

mod bag;
mod compile;
mod heap;
mod matching;

use super::facts::remember;
use super::rule::Rule;
use crate::halt::tick;
use crate::term::Term;
use crate::test_hooks;
use bag::Leftovers;
pub use compile::Arguments;
use compile::{Code, Compiled, Head, Number, Op};
use heap::{Address, Heap, List};
use matching::Matcher;
use rustc_hash::FxHashMap;

/// A larger term may be a small graph, which this machine would unfold.
const MAX_SIZE: u64 = 1_000_000;
/// The most right sides that may be under way, and the most values that they may hold.
const MAX_FRAMES: usize = 1 << 22;
const MAX_VALUES: usize = 1 << 24;
/// A step with C or AC symbols takes about as long as so many without.
const STEP_MODULO: usize = 100;
/// The most arguments of a term whose normal form is remembered.
const SHORT: usize = 32;

/// A right side that is under way: its next instruction, and where its slots start on the stack.
#[derive(Clone, Copy, Default)]
struct Frame {
    next: u32,
    slots: u32,
}

/// The arguments of a term, and then its head.
type Key = List;

struct Machine<'p> {
    program: &'p Compiled,
    matcher: Matcher<'p>,
    /// The slots of the frames, each followed by the normal forms that the frame has made so far.
    stack: Vec<Address>,
    at: Frame,
    waiting: Vec<Frame>,
    steps_left: usize,
    /// With C or AC symbols, matching costs so much that a term is not rewritten a second time.
    is_modulo: bool,
    normal_forms: FxHashMap<Key, Address>,
    /// For each waiting frame, the term whose normal form it waits for, if that is to be remembered.
    awaited: Vec<Option<Key>>,
    /// What the rules that are under way have left of their sums, and how many arguments that is.
    leftovers: Vec<Leftovers>,
    left_over: usize,
}

impl Machine<'_> {
    /// `None` if it runs out of steps or of room.
    fn run(&mut self) -> Option<Address> {
        loop {
            let op = self.program.ops[self.at.next as usize];
            self.at.next += 1;
            match op {
                Op::Slot(slot) => self.stack.push(self.stack[(self.at.slots + slot) as usize]),
                Op::Call(head, count) => {
                    let base = self.stack.len() - count as usize;
                    if self.is_modulo {
                        self.call_modulo(head, base)?;
                    } else {
                        self.call(head, base)?;
                    }
                }
                Op::Rejoin(head, count) => {
                    let base = self.stack.len() - count as usize;
                    self.rejoin(head, base)?;
                }
                Op::Return => {
                    tick();
                    if self.matcher.heap.is_full() {
                        return None;
                    }
                    let value = self.stack.pop()?;
                    let Some(caller) = self.waiting.pop() else { return Some(value) };
                    self.replace(self.at.slots as usize, value);
                    self.at = caller;
                    if let Some(Some(key)) = self.awaited.pop() {
                        remember(&mut self.normal_forms, key, value);
                    }
                }
            }
        }
    }

    /// Puts `value` in the place of the stack from `base` on.
    fn replace(&mut self, base: usize, value: Address) {
        self.stack.truncate(base);
        self.stack.push(value);
    }

    /// Rewrites `head` on the stack from `base` on, or makes a term of it if no rule fits.
    fn call(&mut self, head: Number, base: usize) -> Option<()> {
        let rules = &self.program.rules[head as usize];
        let Some(rule) = self.matcher.first(rules, &self.stack[base..]) else {
            let normal = self.matcher.heap.add(head, &self.stack[base..]);
            self.replace(base, normal);
            return Some(());
        };
        // If this call is all that is left of the right side, the next takes its frame.
        if let Op::Return = self.program.ops[self.at.next as usize] {
            return self.enter(rule, self.at.slots as usize, 1);
        }
        self.waiting.push(self.at);
        self.enter(rule, base, 1)
    }

    /// Starts the right side of the rule that has just matched, with its slots at `base`.
    #[inline]
    fn enter(&mut self, rule: &Code, base: usize, steps: usize) -> Option<()> {
        tick();
        self.steps_left = self.steps_left.checked_sub(steps)?;
        self.stack.truncate(base);
        for value in &self.matcher.values {
            self.stack.push(*value);
        }
        self.at = Frame { next: rule.right as u32, slots: base as u32 };
        let is_full = self.matcher.heap.is_full()
            || self.waiting.len() > MAX_FRAMES
            || self.stack.len() + self.left_over > MAX_VALUES;
        if is_full { None } else { Some(()) }
    }

    /// [`Self::call`] in a program with C or AC symbols.
    fn call_modulo(&mut self, head: Number, base: usize) -> Option<()> {
        if let Head::Sum(_) = self.program.heads[head as usize] {
            return self.call_sum(head, base, Leftovers::default());
        }
        self.call_once(head, base)
    }

    fn rejoin(&mut self, head: Number, base: usize) -> Option<()> {
        let around = self.leftovers.pop()?;
        self.left_over -= around[0].len() + around[1].len();
        self.call_sum(head, base, around)
    }

    /// Flattens the arguments first, and puts others before and after them.
    fn call_sum(&mut self, head: Number, base: usize, [before, after]: Leftovers) -> Option<()> {
        let arguments = List::from_slice(&self.stack[base..]);
        self.stack.truncate(base);
        self.stack.extend_from_slice(&before);
        for argument in &arguments {
            self.stack.extend_from_slice(self.matcher.heap.summands(head, argument));
            if self.stack.len() > MAX_VALUES {
                return None;
            }
        }
        self.stack.extend_from_slice(&after);
        // The sum of one term is that term, which is normal.
        if self.stack.len() == base + 1 { Some(()) } else { self.call_once(head, base) }
    }

    /// Takes the normal form that is remembered, or sees to it that the one to come will be.
    fn call_once(&mut self, head: Number, base: usize) -> Option<()> {
        if self.matcher.heap.is_sorted
            && matches!(self.program.heads[head as usize], Head::Comm(_) | Head::Sum(_))
        {
            self.stack[base..].sort();
        }
        let arguments = &self.stack[base..];
        let mut key = None;
        if arguments.len() <= SHORT {
            key.insert(Key::from_slice(arguments)).push(head);
        }
        if let Some(normal) = key.as_ref().and_then(|key| self.normal_forms.get(key)) {
            self.replace(base, *normal);
            return Some(());
        }
        let rules = &self.program.rules[head as usize];
        let mut rule = None;
        if !matches!(self.program.heads[head as usize], Head::Sum(_)) {
            rule = self.matcher.first(rules, arguments);
        } else if let Some((found, rest)) = self.matcher.first_in_sum(rules, head, arguments) {
            self.left_over += rest[0].len() + rest[1].len();
            self.leftovers.push(rest);
            rule = Some(found);
        }
        if let Some(rule) = rule {
            self.waiting.push(self.at);
            self.awaited.push(key);
            return self.enter(rule, base, STEP_MODULO);
        }
        let normal = self.matcher.heap.add(head, arguments);
        self.replace(base, normal);
        if let Some(key) = key {
            remember(&mut self.normal_forms, key, normal);
        }
        if self.matcher.heap.is_full() { None } else { Some(()) }
    }
}

/// `None` if the machine cannot take these rules or this term, or runs out of `steps` or of room.
pub fn normal_form(rules: &[Rule], t: &Term, steps: usize, arguments: Arguments) -> Option<Term> {
    if t.size() > MAX_SIZE || !t.is_first_order() {
        return None;
    }
    let program = Compiled::new(rules, t, arguments)?;
    test_hooks::note_engine("the machine of rewriting");
    let mut machine = Machine {
        program: &program,
        matcher: Matcher::new(Heap::new(&program)),
        stack: Vec::new(),
        at: Frame::default(),
        waiting: Vec::new(),
        steps_left: steps,
        is_modulo: program.has_theories(),
        normal_forms: FxHashMap::default(),
        awaited: Vec::new(),
        leftovers: Vec::new(),
        left_over: 0,
    };
    let normal = machine.run()?;
    Some(machine.matcher.heap.read(normal, &mut FxHashMap::default()))
}
