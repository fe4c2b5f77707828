//! Nominal terms in an array, with unification and backtracking. A swapping is a node, which is pushed
//! inwards only when something looks under it.

use super::cell::{ABS, ATOM, CONSTANT, Cell, Head, NODE, NONE, SWAP, VAR, address, cell, tag};
use crate::halt::{self, Halt, tick};
use crate::term::Atom;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::hash::Hash;

/// About 256 MB, counting what is kept for backtracking.
const MAX_CELLS: usize = 1 << 26;
/// A walk that gets this far may be unfolding shared terms, and starts to note where it has been.
const LONG_WALK: usize = 20_000;
const SMALL_NODE: usize = 4;

fn swapped(c: Cell, &(a, b): &(Cell, Cell)) -> Cell {
    if c == a {
        b
    } else if c == b {
        a
    } else {
        c
    }
}

#[derive(Default)]
struct Walk<T> {
    steps: usize,
    seen: FxHashSet<T>,
}

impl<T: Hash + Eq> Walk<T> {
    #[inline]
    fn is_new(&mut self, place: T) -> bool {
        tick();
        self.steps += 1;
        self.steps < LONG_WALK || self.seen.insert(place)
    }
}

/// How long each list was.
#[derive(Clone, Copy)]
pub struct Level {
    pub cells: u32,
    trail: u32,
    assumed: u32,
    atoms: u32,
}

#[derive(Default)]
pub struct Heap<'c> {
    pub heads: &'c [Head],
    pub cells: Vec<Cell>,
    /// The cells below this are older than the last choice, so their bindings go on the trail.
    pub protected: usize,
    trail: Vec<Cell>,
    /// The atoms that are fresh for each variable, and the variables in the order in which they got one.
    pub fresh: FxHashMap<Cell, Vec<Cell>>,
    assumed: Vec<Cell>,
    /// What each atom is called in its clause.
    pub atoms: Vec<Atom>,
    /// Work lists, kept to spare their allocation.
    pairs: Vec<(Cell, Cell)>,
    parts: Vec<Cell>,
}

impl<'c> Heap<'c> {
    pub fn new(heads: &'c [Head]) -> Self {
        Self { heads, ..Self::default() }
    }

    #[inline]
    pub fn is_full(&self, choices: usize) -> bool {
        self.cells.len()
            + self.trail.len()
            + 7 * choices
            + 2 * self.atoms.len()
            + 16 * self.assumed.len()
            > MAX_CELLS
    }

    pub fn level(&self) -> Level {
        let [cells, trail, assumed, atoms] =
            [self.cells.len(), self.trail.len(), self.assumed.len(), self.atoms.len()]
                .map(|n| n as u32);
        Level { cells, trail, assumed, atoms }
    }

    pub fn restore(&mut self, level: Level) {
        for x in self.trail.drain(level.trail as usize..) {
            self.cells[address(x)] = x;
        }
        if self.assumed.len() > level.assumed as usize {
            self.forget_assumptions(level);
        }
        self.cells.truncate(level.cells as usize);
        self.atoms.truncate(level.atoms as usize);
    }

    fn forget_assumptions(&mut self, level: Level) {
        for x in self.assumed.drain(level.assumed as usize..) {
            let atoms = self.fresh.entry(x).or_default();
            atoms.pop();
            if atoms.is_empty() {
                self.fresh.remove(&x);
            }
        }
    }

    #[inline]
    pub fn new_var(&mut self) -> Cell {
        let x = cell(VAR, self.cells.len());
        self.cells.push(x);
        x
    }

    pub fn new_atom(&mut self, name: Atom) -> Cell {
        self.atoms.push(name);
        cell(ATOM, self.atoms.len() - 1)
    }

    /// Its arguments are still to be filled in.
    #[inline]
    pub fn node(&mut self, head: Cell, arity: usize) -> Cell {
        let at = self.cells.len();
        if arity < SMALL_NODE {
            // To write a fixed number of cells takes one instruction, and no loop.
            self.cells.extend_from_slice(&[head; SMALL_NODE]);
            self.cells.truncate(at + 1 + arity);
        } else {
            self.cells.resize(at + 1 + arity, head);
        }
        cell(NODE, at)
    }

    /// The head of a node, or an argument from 1.
    #[inline]
    pub fn part(&self, node: Cell, i: usize) -> Cell {
        self.cells[address(node) + i]
    }

    fn arity(&self, node: Cell) -> usize {
        self.heads[self.part(node, 0) as usize].arity
    }

    #[inline]
    fn value(&self, mut t: Cell) -> Cell {
        while tag(t) == VAR && self.cells[address(t)] != t {
            t = self.cells[address(t)];
        }
        t
    }

    #[inline]
    fn is_swap(&self, t: Cell) -> bool {
        tag(t) == NODE && self.part(t, 0) == SWAP
    }

    /// What is under the swappings of `t`, which are handed to `each`, the outermost first.
    pub fn peel(&self, t: Cell, mut each: impl FnMut((Cell, Cell))) -> Cell {
        let mut t = self.value(t);
        while self.is_swap(t) {
            each((self.part(t, 1), self.part(t, 2)));
            t = self.value(self.part(t, 3));
        }
        t
    }

    /// `NONE` for a variable. An atom has no head of its own, and gets one that no argument has.
    #[inline(always)]
    pub fn head(&self, t: Cell) -> Cell {
        let mut t = self.value(t);
        while self.is_swap(t) {
            t = self.value(self.part(t, 3));
        }
        match tag(t) {
            NODE => self.part(t, 0),
            CONSTANT => address(t) as Cell,
            ATOM => SWAP,
            _ => NONE,
        }
    }

    /// `t` under `swaps`, the innermost first.
    fn wrap<'s>(&mut self, swaps: impl Iterator<Item = &'s (Cell, Cell)>, t: Cell) -> Cell {
        swaps.fold(t, |t, swap| match tag(t) {
            CONSTANT | ATOM => swapped(t, swap),
            _ if self.cells.len() > 2 * MAX_CELLS => halt::raise(Halt::Limit("512 MiB of terms")),
            _ => {
                self.cells.extend([SWAP, swap.0, swap.1, t]);
                cell(NODE, self.cells.len() - 4)
            }
        })
    }

    /// `t` with its own head outermost, unless it is a suspension.
    #[inline(always)]
    pub fn expose(&mut self, t: Cell) -> Cell {
        let t = self.value(t);
        if self.is_swap(t) { self.push_in(t) } else { t }
    }

    #[inline(never)]
    fn push_in(&mut self, t: Cell) -> Cell {
        let mut swaps = Vec::new();
        let core = self.peel(t, |swap| swaps.push(swap));
        match tag(core) {
            VAR => t,
            NODE => {
                let node = self.node(self.part(core, 0), self.arity(core));
                for i in 1..=self.arity(core) {
                    self.cells[address(node) + i] =
                        self.wrap(swaps.iter().rev(), self.value(self.part(core, i)));
                }
                node
            }
            _ => swaps.iter().rev().fold(core, swapped),
        }
    }

    #[inline]
    pub fn occurs(&mut self, x: Cell, t: Cell) -> bool {
        let t = self.value(t);
        if tag(t) == NODE { self.occurs_inside(x, t) } else { t == x }
    }

    fn occurs_inside(&mut self, x: Cell, mut t: Cell) -> bool {
        self.parts.clear();
        let mut walk = Walk::default();
        loop {
            t = self.value(t);
            if t == x {
                return true;
            }
            if tag(t) == NODE && walk.is_new(t) {
                let arguments = &self.cells[address(t) + 1..][..self.arity(t)];
                self.parts.extend(arguments.iter().filter(|part| tag(**part) <= NODE));
            }
            let Some(next) = self.parts.pop() else { return false };
            t = next;
        }
    }

    /// a # t, with what that asks of variables assumed.
    pub fn avoids(&mut self, a: Cell, t: Cell) -> bool {
        let (mut todo, mut walk) = (vec![(a, t)], Walk::default());
        while let Some((mut a, t)) = todo.pop() {
            let t = self.peel(t, |swap| a = swapped(a, &swap));
            match tag(t) {
                _ if t == a => return false,
                _ if !walk.is_new((a, t)) => {}
                NODE if self.part(t, 0) == ABS && self.part(t, 1) == a => {}
                NODE => todo.extend((1..=self.arity(t)).map(|i| (a, self.part(t, i)))),
                VAR if !self.fresh.entry(t).or_default().contains(&a) => {
                    self.fresh.entry(t).or_default().push(a);
                    self.assumed.push(t);
                }
                _ => {}
            }
        }
        true
    }

    /// `x` must not occur in `t`.
    #[inline]
    pub fn bind(&mut self, x: Cell, t: Cell) -> bool {
        self.cells[address(x)] = t;
        if address(x) < self.protected {
            self.trail.push(x);
        }
        self.fresh.is_empty() || self.passes_freshness_on(x, t)
    }

    /// What was fresh for X must be fresh for its value.
    fn passes_freshness_on(&mut self, x: Cell, t: Cell) -> bool {
        let atoms = self.fresh.get(&x).cloned().unwrap_or_default();
        atoms.into_iter().all(|a| self.avoids(a, t))
    }

    /// π.X = t
    fn assign(&mut self, suspension: Cell, t: Cell) -> bool {
        let (mut pi, mut rho) = (Vec::new(), Vec::new());
        let x = self.peel(suspension, |swap| pi.push(swap));
        if self.peel(t, |swap| rho.push(swap)) == x {
            let image = |swaps: &[(Cell, Cell)], a| swaps.iter().rev().fold(a, swapped);
            let atoms = pi.iter().chain(&rho).flat_map(|(a, b)| [*a, *b]);
            return atoms.filter(|a| image(&pi, *a) != image(&rho, *a)).all(|a| self.avoids(a, x));
        }
        let t = self.wrap(pi.iter(), t);
        !self.occurs(x, t) && self.bind(x, t)
    }

    /// π·s = ρ·t as s, t and each atom that π⁻¹∘ρ moves, with its image. Pushing swappings in makes
    /// new cells, and this is what stays the same when shared terms meet again.
    fn equation(&self, s: Cell, t: Cell) -> (Cell, Cell, Vec<(Cell, Cell)>) {
        let mut swaps = Vec::new();
        let t = self.peel(t, |swap| swaps.push(swap));
        swaps.reverse();
        let s = self.peel(s, |swap| swaps.push(swap));
        let atoms: BTreeSet<Cell> = swaps.iter().flat_map(|(a, b)| [*a, *b]).collect();
        let images = atoms.into_iter().map(|a| (a, swaps.iter().fold(a, swapped)));
        (s, t, images.filter(|(a, image)| a != image).collect())
    }

    pub fn unify(&mut self, mut s: Cell, mut t: Cell) -> bool {
        self.pairs.clear();
        let mut walk = Walk::default();
        loop {
            walk.steps += 1;
            let is_done = walk.steps > LONG_WALK && !walk.seen.insert(self.equation(s, t));
            (s, t) = (self.expose(s), self.expose(t));
            let holds = match (tag(s), tag(t)) {
                _ if s == t || is_done => true,
                (VAR, CONSTANT | ATOM) => self.bind(s, t),
                (CONSTANT | ATOM, VAR) => self.bind(t, s),
                (VAR, VAR) => self.bind(s.max(t), s.min(t)),
                (VAR, NODE) if !self.is_swap(t) => !self.occurs_inside(s, t) && self.bind(s, t),
                (NODE, VAR) if !self.is_swap(s) => !self.occurs_inside(t, s) && self.bind(t, s),
                (own, _) if own == VAR || self.is_swap(s) => self.assign(s, t),
                (_, own) if own == VAR || self.is_swap(t) => self.assign(t, s),
                (NODE, NODE) if self.part(s, 0) == self.part(t, 0) => self.decompose(s, t),
                _ => false,
            };
            match self.pairs.pop() {
                Some(next) if holds => (s, t) = next,
                _ => return holds,
            }
        }
    }

    fn decompose(&mut self, s: Cell, t: Cell) -> bool {
        tick();
        let (a, b) = (self.part(s, 1), self.part(t, 1));
        if self.part(s, 0) == ABS && a != b {
            let body = self.wrap([(a, b)].iter(), self.part(t, 2));
            self.pairs.push((self.part(s, 2), body));
            return self.avoids(a, self.part(t, 2));
        }
        for i in (1..=self.arity(s)).rev() {
            self.pairs.push((self.part(s, i), self.part(t, i)));
        }
        true
    }
}
