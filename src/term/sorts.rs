//! Infers the sorts of atoms and variables (UPG Def. 2.3), by first-order unification of sorts.

use super::{Atom, Signature, Sort, SortKind, Term, Var};
use crate::halt::deep;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SortId(usize);

#[derive(Clone)]
enum Node {
    /// The sort of an atom, not yet known.
    SomeAtomSort,
    /// The sort of a variable, not yet known. It is a sort of atoms or of data, never a compound
    /// one, so no occurs check is needed.
    SomeBaseSort,
    SameAs(SortId),
    Named(String, SortKind),
    Unit,
    Pair(SortId, SortId),
    Abs(SortId, SortId),
}

/// What is known about the sorts in one problem.
#[derive(Clone, Default)]
pub struct Sorts {
    nodes: Vec<Node>,
    atoms: FxHashMap<Atom, SortId>,
    vars: FxHashMap<Var, SortId>,
    /// The terms that have been found to be well-sorted.
    pub(super) checked: FxHashMap<Term, SortId>,
}

impl Sorts {
    fn add(&mut self, node: Node) -> SortId {
        self.nodes.push(node);
        SortId(self.nodes.len() - 1)
    }

    pub fn atom(&mut self, a: Atom) -> SortId {
        let id = self.atoms.get(&a).copied().unwrap_or_else(|| self.add(Node::SomeAtomSort));
        *self.atoms.entry(a).or_insert(id)
    }

    pub fn var(&mut self, x: Var) -> SortId {
        let id = self.vars.get(&x).copied().unwrap_or_else(|| self.add(Node::SomeBaseSort));
        *self.vars.entry(x).or_insert(id)
    }

    pub fn tuple(&mut self, components: impl DoubleEndedIterator<Item = SortId>) -> SortId {
        let nested = components.rev().reduce(|rest, first| self.add(Node::Pair(first, rest)));
        nested.unwrap_or_else(|| self.add(Node::Unit))
    }

    pub fn abs(&mut self, binder: Atom, body: SortId) -> SortId {
        let binder = self.atom(binder);
        self.add(Node::Abs(binder, body))
    }

    pub fn named(&mut self, name: &str, signature: &Signature) -> SortId {
        let kind = signature.sorts.get(name).copied().unwrap_or(SortKind::Data);
        self.add(Node::Named(name.to_string(), kind))
    }

    pub fn declared(&mut self, sort: &Sort, signature: &Signature) -> SortId {
        let node = match sort {
            Sort::Named(name) => return self.named(name, signature),
            Sort::Unit => Node::Unit,
            Sort::Pair(s, t) => {
                Node::Pair(self.declared(s, signature), self.declared(t, signature))
            }
            Sort::Abs(a, t) => Node::Abs(self.named(a, signature), self.declared(t, signature)),
        };
        self.add(node)
    }

    fn root(&mut self, start: SortId) -> SortId {
        let mut id = start;
        while let Node::SameAs(next) = self.nodes[id.0] {
            if let Node::SameAs(further) = self.nodes[next.0] {
                self.nodes[id.0] = Node::SameAs(further);
            }
            id = next;
        }
        id
    }

    /// Makes the two sorts the same, if they can be.
    pub fn unify(&mut self, one: SortId, other: SortId) -> bool {
        use Node::*;
        let (one, other) = (self.root(one), self.root(other));
        let (unknown, known) = match (&self.nodes[one.0], &self.nodes[other.0]) {
            _ if one == other => return true,
            (Unit, Unit) => return true,
            (Named(s, _), Named(t, _)) => return s == t,
            (&Pair(s1, s2), &Pair(t1, t2)) | (&Abs(s1, s2), &Abs(t1, t2)) => {
                return deep(|| self.unify(s1, t1) && self.unify(s2, t2));
            }
            (SomeBaseSort, SomeBaseSort | SomeAtomSort | Named(..))
            | (SomeAtomSort, SomeAtomSort | Named(_, SortKind::Atom)) => (one, other),
            (SomeAtomSort | Named(..), SomeBaseSort) | (Named(_, SortKind::Atom), SomeAtomSort) => {
                (other, one)
            }
            _ => return false,
        };
        self.nodes[unknown.0] = SameAs(known);
        true
    }

    /// The sort in words that follow "has".
    pub fn describe(&mut self, id: SortId) -> String {
        let id = self.root(id);
        match self.nodes[id.0] {
            Node::SomeAtomSort => "a sort of atoms".to_string(),
            Node::SomeBaseSort => "a sort of atoms or of data, as every variable does".to_string(),
            _ => format!("sort `{}`", self.written(id, 8)),
        }
    }

    fn written(&mut self, id: SortId, levels: usize) -> Sort {
        let id = self.root(id);
        match self.nodes[id.0].clone() {
            _ if levels == 0 => Sort::Named("…".into()),
            Node::Named(name, _) => Sort::Named(name),
            Node::Unit => Sort::Unit,
            Node::Pair(s, t) => {
                Sort::Pair(self.written(s, levels - 1).into(), self.written(t, levels - 1).into())
            }
            Node::Abs(a, t) => {
                Sort::Abs(self.written(a, 1).to_string(), self.written(t, levels - 1).into())
            }
            Node::SomeAtomSort | Node::SomeBaseSort | Node::SameAs(_) => Sort::Named("?".into()),
        }
    }

    /// The atoms and variables whose sorts are known, as `name : sort`.
    pub fn inferred(&self) -> Vec<String> {
        let atoms = self.atoms.iter().map(|(a, id)| (a.text(), *id));
        let names: Vec<_> = atoms.chain(self.vars.iter().map(|(x, id)| (x.text(), *id))).collect();
        let mut sorts = self.clone();
        let mut lines: Vec<String> = (names.into_iter())
            .map(|(name, id)| format!("{name} : {}", sorts.written(id, 1)))
            .filter(|line| !line.ends_with('?'))
            .collect();
        lines.sort();
        lines
    }
}
