//! λ-terms with de Bruijn indices: an evaluator and a type inference that share nothing with nomstep.

use crate::generate::Dice;
use crate::term::{Atom, Shape, Term};
use std::collections::HashMap;

#[derive(Clone, Debug, PartialEq)]
pub enum Lambda {
    Var(usize),
    Lam(Box<Lambda>),
    App(Box<Lambda>, Box<Lambda>),
}

use Lambda::{App, Lam, Var};

impl Lambda {
    /// A closed term, if `bound` is 0.
    pub fn random(dice: &mut Dice, size: usize, bound: usize) -> Self {
        match dice.below(5) {
            _ if size <= 1 && bound > 0 => Var(dice.below(bound)),
            choice if choice < 2 || size <= 2 => {
                Lam(Self::random(dice, size.saturating_sub(1), bound + 1).into())
            }
            _ => {
                let left = 1 + dice.below(size - 1);
                App(
                    Self::random(dice, left, bound).into(),
                    Self::random(dice, size - left, bound).into(),
                )
            }
        }
    }

    /// Church's λf.λx.f(…(f x)).
    pub fn numeral(n: usize) -> Self {
        let body = (0..n).fold(Var(0), |inner, _| App(Var(1).into(), inner.into()));
        Lam(Lam(body.into()).into())
    }

    /// With few names, so that binders shadow each other wherever they may.
    pub fn written(&self, dice: &mut Dice, names: &mut Vec<String>) -> String {
        match self {
            Var(n) => format!("var({})", names[names.len() - 1 - n]),
            App(s, t) => format!("app({}, {})", s.written(dice, names), t.written(dice, names)),
            Lam(body) => {
                let is_needed = |name: &String| {
                    names.iter().rev().zip(1..).any(|(own, n)| own == name && body.uses(n))
                };
                let name = (dice.below(3)..)
                    .map(|n| format!("x{n}"))
                    .find(|name| !is_needed(name))
                    .unwrap();
                names.push(name.clone());
                let body = body.written(dice, names);
                names.pop();
                format!("lam([{name}]{body})")
            }
        }
    }

    fn uses(&self, index: usize) -> bool {
        match self {
            Var(n) => *n == index,
            Lam(body) => body.uses(index + 1),
            App(s, t) => s.uses(index) || t.uses(index),
        }
    }

    pub fn read(t: &Term, binders: &mut Vec<Atom>) -> Self {
        let Shape::App(f, argument) = t.shape() else { panic!("{t} is no λ-term") };
        match (f.text(), argument.shape()) {
            ("var", Shape::Atom(a)) => {
                Var(binders.iter().rev().position(|b| a == b).expect("it is bound"))
            }
            ("app", Shape::Pair(s, t)) => {
                App(Self::read(s, binders).into(), Self::read(t, binders).into())
            }
            ("lam", Shape::Abs(a, body)) => {
                Lam(Self::read(body, &mut [&binders[..], &[*a]].concat()).into())
            }
            _ => panic!("{t} is no λ-term"),
        }
    }

    /// Replaces each variable, given how many binders it is under.
    fn mapped(&self, under: usize, change: &dyn Fn(usize, usize) -> Self) -> Self {
        match self {
            Var(n) if *n < under => Var(*n),
            Var(n) => change(*n, under),
            Lam(body) => Lam(body.mapped(under + 1, change).into()),
            App(s, t) => App(s.mapped(under, change).into(), t.mapped(under, change).into()),
        }
    }

    pub fn normal(&self) -> Self {
        match self {
            Var(n) => Var(*n),
            Lam(body) => Lam(body.normal().into()),
            App(s, t) => match s.normal() {
                Lam(body) => body
                    .mapped(0, &|n, under| {
                        if n == under { t.mapped(0, &|m, _| Var(m + under)) } else { Var(n - 1) }
                    })
                    .normal(),
                stuck => App(stuck.into(), t.normal().into()),
            },
        }
    }

    /// Its principal type, with variables named A, B, … as they first occur.
    pub fn principal_type(&self) -> Option<String> {
        let mut types = Types(Vec::new());
        let whole = types.infer(self, &[])?;
        Some(types.written(whole, &mut HashMap::new()))
    }
}

#[derive(Clone, Copy)]
enum Type {
    Unknown,
    Same(usize),
    Arrow(usize, usize),
}

struct Types(Vec<Type>);

impl Types {
    fn add(&mut self, new: Type) -> usize {
        self.0.push(new);
        self.0.len() - 1
    }

    fn root(&self, t: usize) -> usize {
        if let Type::Same(next) = self.0[t] { self.root(next) } else { t }
    }

    fn occurs(&self, x: usize, t: usize) -> bool {
        self.root(t) == x
            || matches!(self.0[self.root(t)], Type::Arrow(s, t) if self.occurs(x, s) || self.occurs(x, t))
    }

    fn unify(&mut self, s: usize, t: usize) -> Option<()> {
        let (s, t) = (self.root(s), self.root(t));
        match (self.0[s], self.0[t]) {
            _ if s == t => Some(()),
            (Type::Arrow(s0, s1), Type::Arrow(t0, t1)) => {
                self.unify(s0, t0).and_then(|()| self.unify(s1, t1))
            }
            (Type::Unknown, _) => (!self.occurs(s, t)).then(|| self.0[s] = Type::Same(t)),
            _ => self.unify(t, s),
        }
    }

    fn infer(&mut self, t: &Lambda, bound: &[usize]) -> Option<usize> {
        let new = self.add(Type::Unknown);
        match t {
            Var(n) => Some(bound[bound.len() - 1 - n]),
            Lam(body) => self
                .infer(body, &[bound, &[new]].concat())
                .map(|result| self.add(Type::Arrow(new, result))),
            App(s, t) => {
                let (function, argument) = (self.infer(s, bound)?, self.infer(t, bound)?);
                let wanted = self.add(Type::Arrow(argument, new));
                self.unify(function, wanted).map(|()| new)
            }
        }
    }

    fn written(&self, t: usize, names: &mut HashMap<usize, char>) -> String {
        let next = (b'A' + names.len() as u8) as char;
        match self.0[self.root(t)] {
            Type::Arrow(s, t) => {
                format!("arrow({}, {})", self.written(s, names), self.written(t, names))
            }
            _ => names.entry(self.root(t)).or_insert(next).to_string(),
        }
    }
}
