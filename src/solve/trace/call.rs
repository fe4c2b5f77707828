//! The arguments of one call of a recursive algorithm.

use crate::term::{Context, Delayed, Perm, Resolver, Term, Var};
use std::collections::VecDeque;

pub type Equation = (Term, Term);

/// 𝒳 is left out, since no call changes it.
#[derive(Clone, Default)]
pub struct Call {
    pub context: Context,
    pub bindings: rpds::HashTrieMap<Var, Delayed>,
    /// PrbLst, its head last. A binding is applied to an equation only when that is looked at, so
    /// each has with it the number of bindings that it has had.
    equations: VecDeque<(Equation, usize)>,
    pub fixpoints: Vec<Equation>,
}

impl Call {
    fn current(&self, ((t, s), had): &(Equation, usize)) -> Equation {
        if *had == self.bindings.size() {
            return (t.clone(), s.clone());
        }
        let mut sigma = Resolver::new(|x| self.bindings.get(&x));
        (sigma.resolve(&Perm::ID, t), sigma.resolve(&Perm::ID, s))
    }

    pub fn len(&self) -> usize {
        self.equations.len()
    }

    /// PrbLst from its head on.
    pub fn equations(&self) -> impl Iterator<Item = Equation> {
        self.equations.iter().rev().map(|entry| self.current(entry))
    }

    /// Puts equations at the head of the list, the last one first.
    pub fn push(&mut self, equations: impl IntoIterator<Item = Equation>) {
        let had = self.bindings.size();
        self.equations.extend(equations.into_iter().map(|equation| (equation, had)));
    }

    pub fn put_last(&mut self, equation: Equation) {
        self.equations.push_front((equation, self.bindings.size()));
    }

    pub fn take_head(&mut self) -> Option<Equation> {
        self.equations.pop_back().map(|entry| self.current(&entry))
    }

    /// Of several, the one nearest to the head.
    pub fn take_largest(&mut self) -> Option<Equation> {
        self.equations = self
            .equations
            .iter()
            .map(|entry| (self.current(entry), self.bindings.size()))
            .collect();
        let sizes = self.equations.iter().map(|((t, s), _)| t.size().saturating_add(s.size()));
        let (_, place) = sizes.zip(0..).max()?;
        self.equations.remove(place).map(|(equation, _)| equation)
    }

    /// Line 11 of PV Algorithm 1: the fixed-point equations go back to the end of the list.
    pub fn bind(&mut self, x: Var, image: Term) {
        for equation in std::mem::take(&mut self.fixpoints) {
            self.put_last(equation);
        }
        self.bindings.insert_mut(x, image.into());
    }
}
