//! First-order rules as the machine runs them: a left side as a pattern, and a right side as a list
//! of instructions.

use crate::calculi::rewriting::rule::Rule;
use crate::halt::deep;
use crate::term::{Shape, Symbol, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The number of a [`Head`].
pub type Number = u32;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    /// With its number of arguments.
    Free(Symbol, usize),
    Comm(Symbol),
    Sum(Symbol),
    /// An atom or a variable of the term.
    Leaf(Term),
}

/// The variables of a rule have slots, in the order in which matching meets them.
pub enum Pattern {
    /// A variable that is met for the first time.
    New,
    Known(usize),
    Free(Number, Vec<Pattern>),
    Comm(Number, Vec<Pattern>),
    Sum(Number, Vec<Summand>),
}

/// The arguments of a sum in a left side come in this order. To take what is known before choosing
/// anything only spares choices that would fail.
pub enum Summand {
    /// What is no variable takes exactly one argument.
    One(Pattern),
    Known(usize),
    /// A variable that is met for the first time, with how often it stands in this sum.
    New(u32),
}

/// Instructions work on a stack of normal forms.
#[derive(Clone, Copy)]
pub enum Op {
    /// Pushes the value of a variable.
    Slot(u32),
    /// Puts the normal form of a head on so many arguments in their place.
    Call(Number, u32),
    /// The same for a sum, with what the rule left over put back around the arguments.
    Rejoin(Number, u32),
    /// The right side is done.
    Return,
}

pub struct Code {
    pub left: Pattern,
    /// Whether the left side has no C or AC symbol, so that it matches in at most one way.
    pub is_free: bool,
    /// Where the instructions of the right side start.
    pub right: usize,
}

/// What the machine does with the arguments of C and AC symbols.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Arguments {
    /// It keeps their order, and makes the very steps of the tree.
    #[default]
    InOrder,
    /// It sorts them, so that equivalent terms are one term, and it takes the steps that cost least.
    Sorted,
}

/// With sorted arguments, a written sum is normalised in at most so many stages.
const STAGES: usize = 64;

#[derive(Default)]
pub struct Compiled {
    pub arguments: Arguments,
    pub heads: Vec<Head>,
    numbers: FxHashMap<Head, Number>,
    /// The rules of each head.
    pub rules: Vec<Vec<Code>>,
    /// Those of the term come first.
    pub ops: Vec<Op>,
}

/// What a right side is compiled with.
#[derive(Default)]
struct Scope {
    slots: Vec<Var>,
    /// If the left side is a sum: its symbol, and the variables that are its arguments. Each of them
    /// takes a part of the redex, which need not be normal.
    parts: Option<(Symbol, Vec<Term>)>,
}

fn has_theory(t: &Term) -> bool {
    crate::term::subterms([t]).any(|t| matches!(t.shape(), Shape::Comm(..) | Shape::Sum(..)))
}

impl Compiled {
    /// `None` if the machine cannot take these rules or this term.
    pub fn new(rules: &[Rule], t: &Term, arguments: Arguments) -> Option<Self> {
        let mut compiled = Self { arguments, ..Self::default() };
        compiled.write(t, &Scope::default())?;
        compiled.ops.push(Op::Return);
        for rule in rules {
            compiled.add_rule(rule)?;
        }
        if compiled.has_one_arity_each() { Some(compiled) } else { None }
    }

    pub fn has_theories(&self) -> bool {
        self.heads.iter().any(|head| matches!(head, Head::Comm(_) | Head::Sum(_)))
    }

    /// If a symbol had several numbers of arguments, a variable could stand for a tuple of them.
    fn has_one_arity_each(&self) -> bool {
        let mut seen = FxHashSet::default();
        for head in &self.heads {
            if let Head::Free(f, _) = head
                && !seen.insert(f)
            {
                return false;
            }
        }
        true
    }

    fn number(&mut self, head: Head) -> Number {
        let next = self.heads.len() as Number;
        let number = *self.numbers.entry(head.clone()).or_insert(next);
        if number == next {
            self.heads.push(head);
            self.rules.push(Vec::new());
        }
        number
    }

    /// The head and the arguments of `t`, unless it is a tuple or an abstraction.
    fn split<'t>(&mut self, t: &'t Term) -> Option<(Number, Vec<&'t Term>)> {
        let (head, arguments) = match t.shape() {
            Shape::Susp(..) | Shape::Atom(_) => (Head::Leaf(t.clone()), Vec::new()),
            Shape::App(f, tuple) if *tuple.shape() == Shape::Unit => {
                (Head::Free(*f, 0), Vec::new())
            }
            Shape::App(f, tuple) => (Head::Free(*f, tuple.components().len()), tuple.components()),
            Shape::Comm(f, s, t) => (Head::Comm(*f), vec![s, t]),
            Shape::Sum(f, arguments) => (Head::Sum(*f), arguments.iter().collect()),
            Shape::Unit | Shape::Pair(..) | Shape::Abs(..) => return None,
        };
        Some((self.number(head), arguments))
    }

    fn add_rule(&mut self, Rule { written, names, .. }: &Rule) -> Option<()> {
        let (left, right) = (&written.left, &written.right);
        if !names.atoms.is_empty() || left.depth() >= 100 || left.as_var().is_some() {
            return None;
        }
        let mut scope = Scope::default();
        let pattern = self.pattern(left, &mut scope.slots)?;
        let (head, _) = self.split(left)?;
        let code = Code { left: pattern, is_free: !has_theory(left), right: self.ops.len() };
        self.rules[head as usize].push(code);
        if let Shape::Sum(f, arguments) = left.shape() {
            let variables = arguments.iter().filter(|own| own.as_var().is_some());
            scope.parts = Some((*f, variables.cloned().collect()));
            let summands = right.summands(*f);
            for summand in summands {
                self.write_argument(summand, head, &scope)?;
            }
            self.ops.push(Op::Rejoin(head, summands.len() as u32));
        } else {
            self.write(right, &scope)?;
        }
        self.ops.push(Op::Return);
        Some(())
    }

    fn pattern(&mut self, t: &Term, slots: &mut Vec<Var>) -> Option<Pattern> {
        if let Some(x) = t.as_var() {
            if let Some(slot) = slots.iter().position(|y| x == *y) {
                return Some(Pattern::Known(slot));
            }
            slots.push(x);
            return Some(Pattern::New);
        }
        let (head, arguments) = self.split(t)?;
        if let Shape::Sum(..) = t.shape() {
            return Some(Pattern::Sum(head, self.summands(&arguments, slots)?));
        }
        let mut patterns = Vec::new();
        for argument in arguments {
            patterns.push(deep(|| self.pattern(argument, slots))?);
        }
        match t.shape() {
            Shape::Comm(..) => Some(Pattern::Comm(head, patterns)),
            _ => Some(Pattern::Free(head, patterns)),
        }
    }

    fn summands(&mut self, arguments: &[&Term], slots: &mut Vec<Var>) -> Option<Vec<Summand>> {
        let mut summands = Vec::new();
        for argument in arguments.iter().filter(|own| own.as_var().is_none()) {
            summands.push(Summand::One(deep(|| self.pattern(argument, slots))?));
        }
        let variables: Vec<Var> = arguments.iter().filter_map(|own| own.as_var()).collect();
        for x in &variables {
            summands.extend(slots.iter().position(|y| x == y).map(Summand::Known));
        }
        for x in &variables {
            if !slots.contains(x) {
                slots.push(*x);
                summands.push(Summand::New(variables.iter().filter(|y| x == *y).count() as u32));
            }
        }
        Some(summands)
    }

    /// Writes the instructions that push the normal form of an instance of `t`.
    fn write(&mut self, t: &Term, scope: &Scope) -> Option<()> {
        if let Some(slot) = scope.slot(t) {
            self.ops.push(Op::Slot(slot));
            if let Some((f, parts)) = &scope.parts
                && parts.contains(t)
            {
                let head = self.number(Head::Sum(*f));
                self.ops.push(Op::Call(head, 1));
            }
            return Some(());
        }
        let (head, arguments) = self.split(t)?;
        // If any redex will do, the first arguments of a sum are rewritten before the next join them.
        // So a product of many sums is simplified as it grows.
        let is_staged = self.arguments == Arguments::Sorted && matches!(t.shape(), Shape::Sum(..));
        let stage = if is_staged { 2 + arguments.len() / STAGES } else { usize::MAX };
        let mut on_the_stack = 0;
        for argument in &arguments {
            if on_the_stack == stage {
                self.ops.push(Op::Call(head, on_the_stack as u32));
                on_the_stack = 1;
            }
            deep(|| self.write_argument(argument, head, scope))?;
            on_the_stack += 1;
        }
        self.ops.push(Op::Call(head, on_the_stack as u32));
        Some(())
    }

    /// A part of the redex that goes into a sum of its own symbol is no subterm there, so it is not
    /// rewritten by itself.
    fn write_argument(&mut self, t: &Term, parent: Number, scope: &Scope) -> Option<()> {
        if let (Some(slot), Some((f, _))) = (scope.slot(t), &scope.parts)
            && self.heads[parent as usize] == Head::Sum(*f)
        {
            self.ops.push(Op::Slot(slot));
            return Some(());
        }
        self.write(t, scope)
    }
}

impl Scope {
    fn slot(&self, t: &Term) -> Option<u32> {
        let x = t.as_var()?;
        Some(self.slots.iter().position(|y| x == *y)? as u32)
    }
}

impl Pattern {
    /// `None` for a variable.
    pub fn head(&self) -> Option<Number> {
        match self {
            Pattern::New | Pattern::Known(_) => None,
            Pattern::Free(head, _) | Pattern::Comm(head, _) | Pattern::Sum(head, _) => Some(*head),
        }
    }
}
