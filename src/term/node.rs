//! Nominal terms (PV Def. 1), shared: equal terms are one object, so comparing them is one step.

use super::{Atom, Perm, Symbol, Var};
use crate::halt::{self, Halt};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::cell::RefCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::{Rc, Weak};

const MAX_TERMS: usize = 6_000_000;
const MAX_DEPTH: u32 = 1_000_000;
const MAX_WIDTH: usize = 1_000_000;

/// The outermost constructor of a term.
#[derive(PartialEq, Eq, Hash)]
pub enum Shape {
    Unit,
    Atom(Atom),
    /// π.X
    Susp(Perm, Var),
    Pair(Term, Term),
    /// \[a\]t
    Abs(Atom, Term),
    /// A free symbol on its one argument, which may be a tuple.
    App(Symbol, Term),
    /// A commutative symbol on its two arguments.
    Comm(Symbol, Term, Term),
    /// An AC symbol on two or more arguments, none of which it heads.
    Sum(Symbol, Box<[Term]>),
}

#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    shape: Shape,
    hash: u64,
    size: u64,
    /// One bit for each variable. Variables may share a bit.
    vars: u64,
    depth: u32,
    has_atoms: bool,
    first_order: bool,
}

thread_local! {
    /// Every live term, by its hash.
    static TERMS: RefCell<HashTable<(u64, Weak<Node>)>> = const { RefCell::new(HashTable::new()) };
}

fn sum_hash<'a>(f: Symbol, args: impl Iterator<Item = &'a Term>) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    f.hash(&mut hasher);
    args.for_each(|arg| arg.hash(&mut hasher));
    hasher.finish()
}

impl Shape {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Term> {
        let (few, many): ([Option<&Term>; 2], &[Term]) = match self {
            Shape::Unit | Shape::Atom(_) | Shape::Susp(..) => ([None, None], &[]),
            Shape::Abs(_, t) | Shape::App(_, t) => ([Some(t), None], &[]),
            Shape::Pair(s, t) | Shape::Comm(_, s, t) => ([Some(s), Some(t)], &[]),
            Shape::Sum(_, args) => ([None, None], args),
        };
        few.into_iter().flatten().chain(many)
    }
}

impl Node {
    fn new(shape: Shape, hash: u64) -> Self {
        let (size, vars, has_atoms, first_order) = match &shape {
            Shape::Atom(_) => (1, 0, true, true),
            Shape::Abs(..) => (1, 0, true, false),
            Shape::Susp(pi, x) => (1, x.bit(), !pi.is_id(), pi.is_id()),
            Shape::Sum(_, args) => (args.len() as u64 - 1, 0, false, true),
            _ => (1, 0, false, true),
        };
        let mut node = Node { shape, hash, size, vars, depth: 0, has_atoms, first_order };
        for Term(child) in node.shape.children() {
            node.size = node.size.saturating_add(child.size);
            node.vars |= child.vars;
            node.depth = node.depth.max(child.depth + 1);
            node.has_atoms |= child.has_atoms;
            node.first_order &= child.first_order;
        }
        node
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // The table is gone if the thread is ending, and then there is nothing to take out.
        let _ = TERMS.try_with(|terms| {
            let is_this = |(_, weak): &(u64, Weak<Node>)| std::ptr::eq(weak.as_ptr(), self);
            if let Ok(entry) = terms.borrow_mut().find_entry(self.hash, is_this) {
                entry.remove();
            }
        });
        if self.depth > 32 {
            let shape = std::mem::replace(&mut self.shape, Shape::Unit);
            stacker::maybe_grow(64 << 10, 4 << 20, || drop(shape));
        }
    }
}

impl Term {
    fn find(hash: u64, is_this: impl Fn(&Shape) -> bool) -> Option<Self> {
        halt::tick();
        TERMS.with_borrow(|terms| {
            let same = terms.iter_hash(hash).filter(|(other, _)| *other == hash);
            same.filter_map(|(_, weak)| weak.upgrade()).find(|node| is_this(&node.shape)).map(Term)
        })
    }

    fn new(shape: Shape) -> Self {
        let hash = match &shape {
            Shape::Sum(f, args) => sum_hash(*f, args.iter()),
            _ => FxBuildHasher.hash_one(&shape),
        };
        if let Some(known) = Self::find(hash, |other| *other == shape) {
            return known;
        }
        let node = Rc::new(Node::new(shape, hash));
        if Self::alive() >= MAX_TERMS {
            halt::raise(Halt::Limit("6,000,000 distinct subterms"));
        }
        if node.depth > MAX_DEPTH {
            halt::raise(Halt::Limit("1,000,000 levels in a term"));
        }
        TERMS.with_borrow_mut(|terms| {
            terms.insert_unique(hash, (hash, Rc::downgrade(&node)), |(hash, _)| *hash);
        });
        Term(node)
    }

    /// How many distinct terms this thread has in memory.
    pub fn alive() -> usize {
        TERMS.with_borrow(HashTable::len)
    }

    pub fn unit() -> Self {
        Self::new(Shape::Unit)
    }

    pub fn atom(a: Atom) -> Self {
        Self::new(Shape::Atom(a))
    }

    pub fn susp(pi: Perm, x: Var) -> Self {
        Self::new(Shape::Susp(pi, x))
    }

    pub fn var(x: Var) -> Self {
        Self::susp(Perm::ID, x)
    }

    pub fn pair(s: Term, t: Term) -> Self {
        Self::new(Shape::Pair(s, t))
    }

    /// `<r, s, t>` is `<r, <s, t>>`; one component is itself, and none is the unit.
    pub fn tuple(components: impl DoubleEndedIterator<Item = Term>) -> Self {
        components.rev().reduce(|t, s| Self::pair(s, t)).unwrap_or_else(Self::unit)
    }

    pub fn abs(a: Atom, t: Term) -> Self {
        Self::new(Shape::Abs(a, t))
    }

    pub fn app(f: Symbol, t: Term) -> Self {
        Self::new(Shape::App(f, t))
    }

    pub fn comm(f: Symbol, s: Term, t: Term) -> Self {
        Self::new(Shape::Comm(f, s, t))
    }

    /// The flattened application of the AC symbol `f`. The sum of one term is that term.
    pub fn sum(f: Symbol, args: impl IntoIterator<Item = Term>) -> Self {
        let args = args.into_iter();
        let mut flat = Vec::with_capacity(args.size_hint().0.min(MAX_WIDTH));
        for arg in args {
            flat.extend_from_slice(arg.summands(f));
            if flat.len() > MAX_WIDTH {
                halt::raise(Halt::Limit("1,000,000 arguments of one AC symbol"));
            }
        }
        if flat.len() > 256 {
            halt::poll();
        }
        match flat.len() {
            0 | 1 => flat.pop().unwrap_or_else(Self::unit),
            _ => Self::new(Shape::Sum(f, flat.into())),
        }
    }

    /// [`Term::sum`] of borrowed terms. A sum that exists already is found without copying them.
    pub fn sum_of(f: Symbol, args: &[&Term]) -> Self {
        if let [only] = args {
            return (*only).clone();
        }
        let is_this = |shape: &Shape| matches!(shape, Shape::Sum(g, known) if f == *g && known.iter().eq(args.iter().copied()));
        Self::find(sum_hash(f, args.iter().copied()), is_this)
            .unwrap_or_else(|| Self::sum(f, args.iter().copied().cloned()))
    }

    #[inline]
    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// The arguments of this term if `f` heads it, and otherwise the term alone.
    pub fn summands(&self, f: Symbol) -> &[Term] {
        match self.shape() {
            Shape::Sum(g, args) if *g == f => args,
            _ => std::slice::from_ref(self),
        }
    }

    /// The components of this term read as a tuple.
    pub fn components(&self) -> Vec<&Term> {
        let mut components = Vec::new();
        let mut rest = self;
        while let Shape::Pair(first, second) = rest.shape() {
            components.push(first);
            rest = second;
        }
        components.push(rest);
        components
    }

    /// This tuple as `count` arguments: its first components, and the rest as the last.
    pub fn spread(&self, count: usize) -> Vec<&Term> {
        let mut parts = Vec::new();
        let mut rest = self;
        while parts.len() + 1 < count
            && let Shape::Pair(first, second) = rest.shape()
        {
            parts.push(first);
            rest = second;
        }
        if count > 0 {
            parts.push(rest);
        }
        parts
    }

    /// The same constructor on new children.
    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Self {
        let shape = match self.shape() {
            Shape::Unit | Shape::Atom(_) | Shape::Susp(..) => return self.clone(),
            Shape::Pair(s, t) => Shape::Pair(change(s), change(t)),
            Shape::Abs(a, t) => Shape::Abs(*a, change(t)),
            Shape::App(f, t) => Shape::App(*f, change(t)),
            Shape::Comm(f, s, t) => Shape::Comm(*f, change(s), change(t)),
            Shape::Sum(f, args) => return Self::sum(*f, args.iter().map(change)),
        };
        if shape == *self.shape() { self.clone() } else { Self::new(shape) }
    }

    /// The same constructor on as many other children.
    pub fn with_children(&self, children: Vec<Term>) -> Self {
        let mut children = children.into_iter();
        self.map(|old| children.next().unwrap_or_else(|| old.clone()))
    }

    /// The number of symbols when written out. It saturates.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn is_ground(&self) -> bool {
        self.0.vars == 0
    }

    /// X, if this is X with no permutation on it.
    pub fn as_var(&self) -> Option<Var> {
        match self.shape() {
            Shape::Susp(pi, x) if pi.is_id() => Some(*x),
            _ => None,
        }
    }

    pub fn is_pair(&self) -> bool {
        matches!(self.shape(), Shape::Pair(..))
    }

    /// Whether no permutation can change this term.
    pub fn is_inert(&self) -> bool {
        self.is_ground() && !self.0.has_atoms
    }

    /// Whether it has no binder and no suspended permutation.
    pub fn is_first_order(&self) -> bool {
        self.0.first_order
    }

    /// Whether a walk could meet this term twice, and would then lose much time on it.
    pub fn is_shared(&self) -> bool {
        self.size() > 16 && Rc::strong_count(&self.0) > 1
    }

    /// Whether it is so much larger than it is deep that its parts may well be shared.
    pub fn is_tangled(&self) -> bool {
        self.size() > 64 * (u64::from(self.depth()) + 1)
    }

    pub(super) fn var_bits(&self) -> u64 {
        self.0.vars
    }

    /// A sort key for terms. It differs from one run to the next.
    pub(super) fn address(&self) -> usize {
        Rc::as_ptr(&self.0) as usize
    }

    /// Whether X occurs in this term.
    pub fn contains(&self, x: Var) -> bool {
        let may_contain = move |t: &Term| t.var_bits() & x.bit() != 0;
        may_contain(self)
            && walk([self], may_contain).any(|t| matches!(t.shape(), Shape::Susp(_, y) if *y == x))
    }

    /// The variables, in the order in which they first occur. One may come more than once, but not
    /// each time that it occurs, so this is no way to count.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        walk([self], |t| !t.is_ground()).filter_map(|t| match t.shape() {
            Shape::Susp(_, x) => Some(*x),
            _ => None,
        })
    }
}

/// The subterms of `roots`, parents first. A large shared subterm comes only once.
pub fn subterms<'a>(roots: impl IntoIterator<Item = &'a Term>) -> impl Iterator<Item = &'a Term> {
    walk(roots, |_| true)
}

fn walk<'a>(
    roots: impl IntoIterator<Item = &'a Term>,
    enter: impl Fn(&Term) -> bool,
) -> impl Iterator<Item = &'a Term> {
    let mut todo: Vec<&Term> = roots.into_iter().collect();
    todo.reverse();
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        loop {
            halt::tick();
            let t = todo.pop()?;
            if enter(t) && (!t.is_shared() || seen.insert(t)) {
                todo.extend(t.shape().children().rev());
                return Some(t);
            }
        }
    })
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
