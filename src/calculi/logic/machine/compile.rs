//! Clauses as lists of instructions: each term in prefix order.

use super::cell::{
    ABS, BUILT_IN_ARITIES, CONSTANT, Cell, EQUAL, FRESH, Head, NONE, PAIR, SWAP, UNIT, cell,
};
use crate::calculi::logic::Program;
use crate::halt::deep;
use crate::term::{Atom, Clause, Context, Formula, Shape, Symbol, Term, Vocabulary, subterms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::rc::Rc;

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
    /// Each other argument that has a head, with that.
    pub other_keys: Vec<(usize, Cell)>,
    /// Whether new atoms may lose answers of this clause.
    pub is_doubtful: bool,
}

#[derive(Default)]
pub struct Predicate {
    pub clauses: Vec<Code>,
    /// Which argument gives the keys, from 1.
    pub column: Option<usize>,
    pub has_doubtful_clause: bool,
    /// With many clauses, the numbers of those that have each key, in order.
    by_key: FxHashMap<Cell, Vec<u32>>,
}

/// Up to this many clauses, reading their keys is faster than looking one up.
const FEW_CLAUSES: usize = 8;

impl Predicate {
    /// The number of the first clause, `from` on, that may fit a goal with this `key`.
    #[inline]
    pub fn next(&self, key: Cell, from: u32) -> Option<u32> {
        if key != NONE && self.clauses.len() > FEW_CLAUSES {
            return self.look_up(key, from);
        }
        let fits = |code: &Code| key == NONE || code.key == NONE || code.key == key;
        Some(from + self.clauses[from as usize..].iter().position(fits)? as u32)
    }

    #[inline(never)]
    fn look_up(&self, key: Cell, from: u32) -> Option<u32> {
        let first = |key: Cell| {
            let numbers = self.by_key.get(&key)?;
            numbers.get(numbers.partition_point(|n| *n < from)).copied()
        };
        [key, NONE].into_iter().filter_map(first).min()
    }
}

#[derive(Default)]
pub struct Compiled {
    pub heads: Vec<Head>,
    /// By the numbers of their heads.
    pub predicates: Vec<Predicate>,
    /// The head of each function symbol, and of each predicate with its number of arguments.
    numbers: FxHashMap<(Symbol, Option<usize>), Cell>,
    /// Its variables, its assumptions and its goals.
    pub query: Code,
    pub slots: usize,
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

    fn check_stack_at(&mut self, depth: usize) {
        if depth % 32 == 31 {
            self.ops.push(Op::Deep);
        }
    }

    fn node(&mut self, head: Cell, parts: &[&Term], depth: usize) {
        self.check_stack_at(depth);
        self.ops.push(if parts.is_empty() {
            Op::Constant(cell(CONSTANT, head as usize))
        } else {
            Op::Node(head, parts.len())
        });
        for part in parts {
            deep(|| self.term(part, depth + 1));
        }
    }

    fn application(&mut self, t: &Term, count: Option<usize>, depth: usize) {
        let Shape::App(f, argument) = t.shape() else { return };
        let head = self.compiled.numbers[&(*f, count)];
        self.node(head, &argument.spread(self.compiled.heads[head as usize].arity), depth);
    }

    fn goal(&mut self, goal: &Formula) {
        match goal {
            Formula::Term(t) => self.term(t, 0),
            Formula::Call(t, count) => self.application(t, Some(*count), 0),
            Formula::Equal(s, t) => self.node(EQUAL, &[s, t], 0),
            Formula::Fresh(s, t) => self.node(FRESH, &[s, t], 0),
        }
    }

    fn term(&mut self, t: &Term, depth: usize) {
        match t.shape() {
            Shape::Atom(_) => self.name(t.clone()),
            Shape::Susp(pi, x) => {
                for (n, pair) in pi.cycles().iter().flat_map(|cycle| cycle.windows(2)).enumerate() {
                    self.check_stack_at(n);
                    self.ops.push(Op::Node(SWAP, 3));
                    self.name(Term::atom(pair[0]));
                    self.name(Term::atom(pair[1]));
                }
                self.name(Term::var(*x));
            }
            Shape::Abs(a, body) => self.node(ABS, &[&Term::atom(*a), body], depth),
            Shape::Pair(s, t) => self.node(PAIR, &[s, t], depth),
            Shape::App(..) => self.application(t, None, depth),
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
            heads: BUILT_IN_ARITIES.map(|arity| Head { arity, ..Head::default() }).into(),
            ..Self::default()
        };
        let in_clauses = program.clauses.iter().flat_map(|clause| clause.formulas());
        for formula in in_clauses.chain(&program.goals) {
            compiled.note_formula(formula);
        }

        compiled.predicates.resize_with(compiled.heads.len(), Predicate::default);
        let mut clauses_of: FxHashMap<Cell, Vec<&Clause>> = FxHashMap::default();
        for clause in &program.clauses {
            let Some(p) = clause.head.predicate() else { continue };
            let head = compiled.numbers[&(p, clause.head.argument_count())];
            clauses_of.entry(head).or_default().push(clause);
        }
        let doubtful = program.doubts.iter().map(|doubt| Rc::as_ptr(&doubt.clause)).collect();
        for (head, clauses) in clauses_of {
            compiled.add_predicate(head as usize, &clauses, &doubtful);
        }

        let vars = program.names.vars.iter().copied().map(Term::var);
        let assumed = program.context.iter().flat_map(|(a, x)| [Term::atom(a), Term::var(x)]);
        let query: Vec<Formula> =
            vars.chain(assumed).map(Formula::Term).chain(program.goals.iter().cloned()).collect();
        compiled.query = compiled.code(program.names.atoms.iter().copied().collect(), &query);
        compiled
    }

    /// Clauses are told apart by the argument that the fewest of them leave open.
    fn add_predicate(
        &mut self,
        head: usize,
        clauses: &[&Clause],
        doubtful: &FxHashSet<*const Clause>,
    ) {
        let arity = self.heads[head].arity;
        let mut keys: Vec<Vec<Cell>> = Vec::new();
        for clause in clauses {
            let tuple = clause.head.terms().flat_map(|t| t.shape().children());
            keys.push(tuple.flat_map(|all| all.spread(arity)).map(|t| self.key(t)).collect());
        }
        let left_open = |i: &usize| keys.iter().filter(|own| own[i - 1] == NONE).count();
        let column = (1..=arity).min_by_key(left_open);
        self.predicates[head].column = column;

        for (clause, keys) in clauses.iter().zip(keys) {
            let atoms = Vocabulary::of(&Context::default(), clause.terms()).atoms;
            let code = self.code(atoms.into_iter().collect(), clause.formulas());
            let key = column.map_or(NONE, |i| keys[i - 1]);
            let mut other_keys: Vec<(usize, Cell)> = (1..).zip(keys).collect();
            other_keys.retain(|(i, key)| Some(*i) != column && *key != NONE);
            let is_doubtful = doubtful.contains(&std::ptr::from_ref(*clause));
            let predicate = &mut self.predicates[head];
            predicate.has_doubtful_clause |= is_doubtful;
            predicate.by_key.entry(key).or_default().push(predicate.clauses.len() as u32);
            predicate.clauses.push(Code { key, other_keys, is_doubtful, ..code });
        }
    }

    fn note_formula(&mut self, formula: &Formula) {
        if let (Some(p), Some(arity)) = (formula.predicate(), formula.argument_count())
            && let Entry::Vacant(new) = self.numbers.entry((p, Some(arity)))
        {
            new.insert(self.heads.len() as Cell);
            self.heads.push(Head { symbol: Some(p), arity, is_counted: true });
        }
        for t in subterms(formula.terms()) {
            self.note(t);
        }
    }

    /// A symbol has one argument, which may be a tuple. It is spread as far as every use of it allows.
    fn note(&mut self, t: &Term) {
        let Shape::App(f, argument) = t.shape() else { return };
        let arity = if *argument.shape() == Shape::Unit { 0 } else { argument.components().len() };
        let head = *self.numbers.entry((*f, None)).or_insert(self.heads.len() as Cell) as usize;
        match self.heads.get_mut(head) {
            Some(known) if known.arity != arity => known.arity = known.arity.min(arity).max(1),
            Some(_) => {}
            None => self.heads.push(Head { symbol: Some(*f), arity, ..Head::default() }),
        }
    }

    fn key(&self, t: &Term) -> Cell {
        t.symbol().map_or(NONE, |f| self.numbers[&(f, None)])
    }

    fn code<'f>(
        &mut self,
        atoms: Vec<Atom>,
        formulas: impl IntoIterator<Item = &'f Formula>,
    ) -> Code {
        let mut writer = Writer {
            compiled: self,
            slots: atoms.iter().copied().map(Term::atom).zip(0..).collect(),
            ops: Vec::new(),
        };
        for formula in formulas {
            writer.goal(formula);
        }
        let Writer { slots, ops, .. } = writer;
        self.slots = self.slots.max(slots.len());
        Code { atoms, ops, key: NONE, ..Code::default() }
    }
}
