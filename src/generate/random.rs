//! The generator of PV §5: a random term, and a copy of it with modifications.

use super::Dice;
use crate::halt::deep;
use crate::syntax::Recipe;
use crate::term::{Atom, Constraint, Perm, Shape, Symbol, Term, Theory, Var};

const ATOMS: [&str; 10] = ["a", "b", "c", "d", "e", "u", "v", "w", "x", "y"];
const VARIABLES: [&str; 10] = ["X", "Y", "Z", "W", "U", "V", "P", "Q", "R", "S"];
const SYMBOLS: [&str; 10] = ["f", "g", "h", "k", "m", "n", "p", "q", "r", "s"];

/// A component of the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Former {
    Unit,
    Atom,
    Suspension,
    Abstraction,
    Pair,
    /// Any free symbol, on any term.
    Application,
    /// `h(t)`
    Unary,
    /// `f(s, t)`
    Binary,
    /// One of the generator's infix symbols.
    Infix,
}

impl Former {
    fn is_leaf(self) -> bool {
        matches!(self, Former::Unit | Former::Atom | Former::Suspension)
    }
}

pub struct Generator {
    pub dice: Dice,
    pub recipe: Recipe,
    pub atoms: Vec<Atom>,
    pub vars: Vec<Var>,
    /// Each is as likely as any other that fits the room left. One may be listed twice.
    pub formers: Vec<Former>,
    infix: Vec<(Symbol, Theory)>,
}

impl Generator {
    /// The paper's generator, with `infix` as its commutative or AC symbols.
    pub fn new(seed: u64, recipe: Recipe, infix: Vec<(Symbol, Theory)>) -> Self {
        use Former::{Abstraction, Application, Infix, Pair, Suspension, Unit};
        let formers = [Unit, Former::Atom, Suspension, Abstraction, Pair, Application].into_iter();
        Self {
            dice: Dice::new(seed),
            recipe,
            atoms: ATOMS[..recipe.names].iter().map(|a| Atom::new(a)).collect(),
            vars: VARIABLES[..recipe.names].iter().map(|x| Var::new(x)).collect(),
            formers: formers.chain((!infix.is_empty()).then_some(Infix)).collect(),
            infix,
        }
    }

    /// t ≈? s, where s is a modified copy of t.
    pub fn equation(&mut self) -> Constraint {
        let t = self.term(self.recipe.size);
        Constraint::Equal(t.clone(), self.modified(&t))
    }

    pub fn suspension(&mut self) -> Term {
        let mut pi = Perm::ID;
        for _ in 0..self.dice.below(self.recipe.swaps + 1) {
            let a = self.dice.pick(&self.atoms);
            pi = Perm::swap(a, self.dice.pick_other(&self.atoms, &a)).after(&pi);
        }
        Term::susp(pi, self.dice.pick(&self.vars))
    }

    /// A term of about `size` symbols.
    pub fn term(&mut self, size: usize) -> Term {
        let fitting: Vec<Former> =
            self.formers.iter().copied().filter(|former| former.is_leaf() == (size <= 1)).collect();
        let two = |generator: &mut Self| {
            let first = 1 + generator.dice.below(size.saturating_sub(2).max(1));
            [generator.term(first), generator.term(size.saturating_sub(first + 1))]
        };
        deep(|| match self.dice.pick(&fitting) {
            Former::Unit => Term::unit(),
            Former::Atom => Term::atom(self.dice.pick(&self.atoms)),
            Former::Suspension => self.suspension(),
            Former::Abstraction => Term::abs(self.dice.pick(&self.atoms), self.term(size - 1)),
            Former::Pair => Term::tuple(two(self).into_iter()),
            Former::Application => Term::app(
                Symbol::new(self.dice.pick(&SYMBOLS[..self.recipe.names])),
                self.term(size - 1),
            ),
            Former::Unary => Term::app(Symbol::new("h"), self.term(size - 1)),
            Former::Binary => Term::app(Symbol::new("f"), Term::tuple(two(self).into_iter())),
            Former::Infix => match (self.dice.pick(&self.infix), two(self)) {
                ((f, Theory::Ac), args) => {
                    let no_tuple =
                        |t: Term| if t.is_pair() { Term::app(Symbol::new("f"), t) } else { t };
                    Term::sum(f, args.map(no_tuple))
                }
                ((f, _), [s, t]) => Term::comm(f, s, t),
            },
        })
    }

    pub fn modified(&mut self, t: &Term) -> Term {
        // Without tuples in the grammar, a pair is only a list of arguments.
        let is_term = !t.is_pair() || self.formers.contains(&Former::Pair);
        if is_term && self.dice.percent(self.recipe.variable) {
            return self.suspension();
        }
        let copy = deep(|| t.map(|child| self.modified(child)));
        match copy.shape() {
            Shape::Atom(a) if self.dice.percent(self.recipe.mutate) => {
                Term::atom(self.dice.pick_other(&self.atoms, a))
            }
            Shape::Comm(f, s, t) if self.dice.percent(self.recipe.commute) => {
                Term::comm(*f, t.clone(), s.clone())
            }
            Shape::Sum(f, args) if self.dice.percent(self.recipe.commute) => {
                let mut args = args.to_vec();
                self.dice.shuffle(&mut args);
                Term::sum(*f, args)
            }
            Shape::Abs(a, body) if self.dice.percent(self.recipe.rename) => {
                let b = self.dice.pick_other(&self.atoms, a);
                Term::abs(b, body.permute(&Perm::swap(*a, b)))
            }
            _ => copy.clone(),
        }
    }
}
