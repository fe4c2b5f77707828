//! Clauses as lists of instructions: each term in prefix order.

use super::heap::{ABS, CONSTANT, Cell, EQUAL, FRESH, NONE, PAIR, SWAP, UNIT, cell};
use crate::calculi::logic::Program;
use crate::halt::deep;
use crate::term::{Atom, Context, Formula, Shape, Symbol, Term, Vocabulary, subterms};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum Op {
    /// The first occurrence of a variable, with its slot.
    First(usize),
    /// A later one, or an atom.
    Again(usize),
    Constant(Cell),
    /// A head and its number of arguments, which follow.
    Node(Cell, usize),
    /// The term that follows is far down, so the stack is checked.
    Deep,
}

/// A head, then its goals.
#[derive(Default)]
pub struct Code {
    /// They take the first slots.
    pub atoms: Vec<Atom>,
    pub ops: Vec<Op>,
    /// The head of the argument that clauses are told apart by.
    pub key: Cell,
}

#[derive(Default)]
pub struct Head {
    pub symbol: Option<Symbol>,
    pub arity: usize,
    pub clauses: Vec<Code>,
    /// Which argument gives the keys, from 1.
    pub column: Option<usize>,
    pub doubt: Option<&'static str>,
}

#[derive(Default)]
pub struct Compiled {
    pub heads: Vec<Head>,
    numbers: FxHashMap<Symbol, Cell>,
    /// Its variables, its assumptions and its goals.
    pub query: Code,
    pub slots: usize,
}

/// The first components of a tuple, and the rest as the last of `arity`.
fn spread(mut t: &Term, arity: usize) -> Vec<&Term> {
    let mut parts = Vec::new();
    while parts.len() + 1 < arity
        && let Shape::Pair(first, rest) = t.shape()
    {
        parts.push(first);
        t = rest;
    }
    parts.extend((arity > 0).then_some(t));
    parts
}

struct Writer<'c> {
    compiled: &'c Compiled,
    slots: FxHashMap<Term, usize>,
    ops: Vec<Op>,
}

impl Writer<'_> {
    fn name(&mut self, name: Term) {
        let new = self.slots.len();
        let slot = *self.slots.entry(name).or_insert(new);
        self.ops.push(if slot == new { Op::First(slot) } else { Op::Again(slot) });
    }

    fn node(&mut self, head: Cell, parts: &[&Term], depth: usize) {
        self.ops.extend((depth % 32 == 31).then_some(Op::Deep));
        self.ops.push(if parts.is_empty() {
            Op::Constant(cell(CONSTANT, head as usize))
        } else {
            Op::Node(head, parts.len())
        });
        parts.iter().for_each(|part| deep(|| self.term(part, depth + 1)));
    }

    fn term(&mut self, t: &Term, depth: usize) {
        match t.shape() {
            Shape::Atom(_) => self.name(t.clone()),
            Shape::Susp(pi, x) => {
                for (n, pair) in pi.cycles().iter().flat_map(|cycle| cycle.windows(2)).enumerate() {
                    self.ops.extend((n % 32 == 31).then_some(Op::Deep));
                    self.ops.push(Op::Node(SWAP, 3));
                    pair.iter().for_each(|a| self.name(Term::atom(*a)));
                }
                self.name(Term::var(*x));
            }
            Shape::Abs(a, body) => self.node(ABS, &[&Term::atom(*a), body], depth),
            Shape::Pair(s, t) => self.node(PAIR, &[s, t], depth),
            Shape::App(f, argument) => {
                let head = self.compiled.numbers[f];
                self.node(head, &spread(argument, self.compiled.heads[head as usize].arity), depth);
            }
            Shape::Unit => self.node(UNIT, &[], depth),
            Shape::Comm(..) | Shape::Sum(..) => {
                unreachable!("such a program is not run on the machine")
            }
        }
    }
}

impl Compiled {
    pub fn new(program: &Program) -> Self {
        let mut compiled = Self {
            heads: [3, 2, 2, 2, 2, 0].map(|arity| Head { arity, ..Head::default() }).into(),
            ..Self::default()
        };
        let terms = program
            .clauses
            .iter()
            .flat_map(|clause| clause.terms())
            .chain(program.goals.iter().flat_map(Formula::terms));
        subterms(terms).for_each(|t| compiled.note(t));
        for (p, head) in compiled.numbers.clone() {
            let arity = compiled.heads[head as usize].arity;
            let keys = |i: usize| {
                program
                    .clauses_of(p)
                    .flat_map(|clause| clause.head.shape().children())
                    .map(|all| compiled.key(spread(all, arity)[i - 1]))
                    .collect::<Vec<_>>()
            };
            let column =
                (1..=arity).min_by_key(|i| keys(*i).iter().filter(|key| **key == NONE).count());
            let keys = column.map(keys).unwrap_or_default();
            for (n, clause) in program.clauses_of(p).enumerate() {
                let atoms =
                    Vocabulary::of(&Context::default(), clause.terms()).atoms.into_iter().collect();
                let code = compiled.code(atoms, std::slice::from_ref(&clause.head), &clause.body);
                compiled.heads[head as usize]
                    .clauses
                    .push(Code { key: keys.get(n).copied().unwrap_or(NONE), ..code });
            }
            compiled.heads[head as usize].column = column;
            compiled.heads[head as usize].doubt =
                program.doubts.iter().find(|(q, _)| p == *q).map(|(_, said)| *said);
        }
        let assumed = program.context.iter().flat_map(|(a, x)| [Term::atom(a), Term::var(x)]);
        let first: Vec<Term> =
            program.names.vars.iter().copied().map(Term::var).chain(assumed).collect();
        compiled.query =
            compiled.code(program.names.atoms.iter().copied().collect(), &first, &program.goals);
        compiled
    }

    /// A symbol has one argument, which may be a tuple. It is spread as far as every use of it allows.
    fn note(&mut self, t: &Term) {
        let Shape::App(f, argument) = t.shape() else { return };
        let arity = if *argument.shape() == Shape::Unit { 0 } else { argument.components().len() };
        let head = *self.numbers.entry(*f).or_insert(self.heads.len() as Cell) as usize;
        match self.heads.get_mut(head) {
            Some(known) if known.arity != arity => known.arity = known.arity.min(arity).max(1),
            Some(_) => {}
            None => self.heads.push(Head { symbol: Some(*f), arity, ..Head::default() }),
        }
    }

    fn key(&self, t: &Term) -> Cell {
        t.symbol().map_or(NONE, |f| self.numbers[&f])
    }

    fn code(&mut self, atoms: Vec<Atom>, first: &[Term], goals: &[Formula]) -> Code {
        let mut writer = Writer {
            compiled: self,
            slots: atoms.iter().copied().map(Term::atom).zip(0..).collect(),
            ops: Vec::new(),
        };
        first.iter().for_each(|t| writer.term(t, 0));
        for goal in goals {
            match goal {
                Formula::Term(t) => writer.term(t, 0),
                Formula::Equal(s, t) => writer.node(EQUAL, &[s, t], 0),
                Formula::Fresh(s, t) => writer.node(FRESH, &[s, t], 0),
            }
        }
        let Writer { slots, ops, .. } = writer;
        self.slots = self.slots.max(slots.len());
        Code { atoms, ops, key: NONE }
    }
}
