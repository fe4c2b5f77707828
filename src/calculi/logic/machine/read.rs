//! Reads an answer back from the heap, as terms.

use super::cell::{ABS, ATOM, Cell, Head, VAR, address, tag};
use super::heap::Heap;
use crate::halt::{self, Halt, deep};
use crate::term::{Atom, Context, Formula, Perm, RESERVED, Term, Var};
use rustc_hash::FxHashMap;

const MAX_READ: usize = 3_000_000;
/// A term that takes this many cells to read may be a small graph, so from then on each is read once.
const LONG_READ: usize = 1000;

impl Heap<'_> {
    /// A goal that applies a predicate, with new names for all its atoms and variables.
    pub fn read_goal(&self, goal: Cell) -> Formula {
        let t = self.read(&[goal], 0).0.remove(0);
        let head = &self.heads[self.head(goal) as usize];
        if head.is_counted { Formula::Call(t, head.arity) } else { Formula::Term(t) }
    }

    /// The terms at `roots`, and what is fresh for their variables. The first `named` atoms are the query's.
    pub fn read(&self, roots: &[Cell], named: usize) -> (Vec<Term>, Context) {
        let mut reader = Reader {
            heap: self,
            named,
            vars: FxHashMap::default(),
            atoms: FxHashMap::default(),
            done: FxHashMap::default(),
            size: 0,
        };
        let terms: Vec<Term> = roots.iter().map(|t| reader.term(*t, &Perm::ID)).collect();
        let assumed = reader.vars.clone().into_iter().flat_map(|(cell, x)| {
            self.fresh.get(&cell).into_iter().flatten().map(move |a| (*a, x))
        });
        let context: Context = assumed.map(|(a, x)| (reader.atom(a), x)).collect();
        let simplified = |t: Term| {
            if context.is_empty() { t } else { t.simplified(|a, x| context.contains(a, x)) }
        };
        (terms.into_iter().map(simplified).collect(), context)
    }
}

struct Reader<'h> {
    heap: &'h Heap<'h>,
    named: usize,
    vars: FxHashMap<Cell, Var>,
    atoms: FxHashMap<Cell, Atom>,
    done: FxHashMap<(Cell, Perm), Term>,
    size: usize,
}

impl Reader<'_> {
    fn atom(&mut self, a: Cell) -> Atom {
        let (name, count) = (self.heap.atoms[address(a)], self.atoms.len());
        if address(a) < self.named {
            name
        } else {
            *self.atoms.entry(a).or_insert_with(|| Atom::new(&format!("{name}{RESERVED}{count}")))
        }
    }

    /// π·t
    fn term(&mut self, t: Cell, pi: &Perm) -> Term {
        self.size += 1;
        if self.size > MAX_READ {
            halt::raise(Halt::Limit("3,000,000 symbols in an answer"));
        }
        let (heap, mut pi) = (self.heap, pi.clone());
        let t = heap.peel(t, |(a, b)| pi = pi.after(&Perm::swap(self.atom(a), self.atom(b))));
        if self.size < LONG_READ {
            return self.build(t, pi);
        }
        if let Some(known) = self.done.get(&(t, pi.clone())) {
            return known.clone();
        }
        let read = self.build(t, pi.clone());
        self.done.insert((t, pi), read.clone());
        read
    }

    /// π·t, where t has no swapping in front.
    fn build(&mut self, t: Cell, pi: Perm) -> Term {
        let (heap, count) = (self.heap, self.vars.len());
        match (tag(t), heap.head(t)) {
            (VAR, _) => Term::susp(pi, *self.vars.entry(t).or_insert_with(|| Var::numbered(count))),
            (ATOM, _) => Term::atom(pi.apply(self.atom(t))),
            (_, ABS) => Term::abs(
                pi.apply(self.atom(heap.part(t, 1))),
                deep(|| self.term(heap.part(t, 2), &pi)),
            ),
            (_, head) => {
                let Head { symbol, arity, .. } = &heap.heads[head as usize];
                let parts: Vec<Term> =
                    (1..=*arity).map(|i| deep(|| self.term(heap.part(t, i), &pi))).collect();
                let tuple = Term::tuple(parts.into_iter());
                if let Some(f) = symbol { Term::app(*f, tuple) } else { tuple }
            }
        }
    }
}
