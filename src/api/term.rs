//! Terms and signatures.

use super::Error;
use super::limits::guarded;
use crate::syntax::{self, Scope, Source};
use crate::term::{self, Atom, Compose, MAX_WRITTEN, Perm, Shape, Symbol, System, Theory, Var};
use crate::words::clip;
use std::fmt;
use std::str::FromStr;

/// A nominal term. Cloning and `==` take one step, and `==` compares spellings: for α-equivalence,
/// see [`Context::are_equivalent`](crate::Context::are_equivalent).
///
/// A term belongs to the thread that made it. To hand it to another, print it, and read it there
/// under the same [`Signature`]. A name, once used, is kept until the program ends.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(pub(super) term::Term);

/// The outermost constructor of a [`Term`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// An atom, by its name.
    Atom(&'static str),
    /// The disjoint cycles of a permutation, and the variable that it waits on.
    Suspension(Vec<Vec<&'static str>>, &'static str),
    /// The bound atom, and the body.
    Abstraction(&'static str, Term),
    /// No components, or two or more.
    Tuple(Vec<Term>),
    /// A symbol and its arguments.
    Application(&'static str, Vec<Term>),
}

/// Which symbols are commutative or AC. As at the prompt, an infix symbol starts out commutative
/// and any other free.
#[derive(Clone, Debug, Default)]
pub struct Signature(term::Signature);

fn named<N>(name: &str, is_one: bool, kind: &str, new: fn(&str) -> N) -> Result<N, Error> {
    if !is_one {
        return Err(Error::refused(format!("`{}` is not the name of {kind}.", clip(name, 30))));
    }
    Ok(new(name))
}

pub(super) fn atom(name: &str) -> Result<Atom, Error> {
    named(
        name,
        syntax::is_atom(name),
        "an atom, which starts in lower case and is not `protect`",
        Atom::new,
    )
}

pub(super) fn variable(name: &str) -> Result<Var, Error> {
    named(name, syntax::is_variable(name), "a variable, which starts with a capital", Var::new)
}

fn symbol(name: &str) -> Result<Symbol, Error> {
    let is_numeral = !name.is_empty() && name.bytes().all(|c| c.is_ascii_digit());
    let is_one = syntax::is_atom(name) || term::INFIX.contains(&name) || is_numeral;
    named(name, is_one, "a symbol, which is infix, a numeral or starts in lower case", Symbol::new)
}

fn wrapped<'t>(terms: impl IntoIterator<Item = &'t term::Term>) -> Vec<Term> {
    terms.into_iter().cloned().map(Term).collect()
}

impl Term {
    /// An atom, whose name starts in lower case.
    pub fn atom(name: &str) -> Result<Self, Error> {
        let a = atom(name)?;
        guarded(|| Self(term::Term::atom(a)))
    }

    /// A variable, whose name starts with a capital or `_`.
    pub fn variable(name: &str) -> Result<Self, Error> {
        let x = variable(name)?;
        guarded(|| Self(term::Term::var(x)))
    }

    /// `[a]body`
    pub fn abstraction(a: &str, body: &Term) -> Result<Self, Error> {
        let a = atom(a)?;
        guarded(|| Self(term::Term::abs(a, body.0.clone())))
    }

    /// `<r, s, t>`, which is `<r, <s, t>>`. One component is itself.
    pub fn tuple(components: &[Term]) -> Result<Self, Error> {
        guarded(|| Self(term::Term::tuple(components.iter().map(|t| t.0.clone()))))
    }

    /// This term with the atoms `a` and `b` exchanged, bound or free.
    pub fn swapped(&self, a: &str, b: &str) -> Result<Self, Error> {
        let swapping = Perm::swap(atom(a)?, atom(b)?);
        guarded(|| Self(self.0.permute(&swapping)))
    }

    /// Takes it apart, by one level.
    pub fn form(&self) -> Form {
        match self.0.shape() {
            Shape::Atom(a) => Form::Atom(a.text()),
            Shape::Susp(pi, x) => {
                let names = |cycle: Vec<Atom>| cycle.into_iter().map(Atom::text).collect();
                Form::Suspension(pi.cycles().into_iter().map(names).collect(), x.text())
            }
            Shape::Abs(a, body) => Form::Abstraction(a.text(), Self(body.clone())),
            Shape::Unit => Form::Tuple(Vec::new()),
            Shape::Pair(..) => Form::Tuple(wrapped(self.0.components())),
            Shape::App(f, unit) if *unit.shape() == Shape::Unit => {
                Form::Application(f.text(), Vec::new())
            }
            Shape::App(f, tuple) => Form::Application(f.text(), wrapped(tuple.components())),
            shape @ (Shape::Comm(f, ..) | Shape::Sum(f, _)) => {
                Form::Application(f.text(), wrapped(shape.children()))
            }
        }
    }
}

impl Signature {
    /// No declarations.
    pub fn new() -> Self {
        Self::default()
    }

    fn declaring(mut self, name: &str, theory: Theory) -> Result<Self, Error> {
        self.0.declare(symbol(name)?, theory);
        Ok(self)
    }

    /// With `symbol` free.
    pub fn free(self, symbol: &str) -> Result<Self, Error> {
        self.declaring(symbol, Theory::Free)
    }

    /// With `symbol` commutative.
    pub fn commutative(self, symbol: &str) -> Result<Self, Error> {
        self.declaring(symbol, Theory::Comm)
    }

    /// With `symbol` associative and commutative.
    pub fn ac(self, symbol: &str) -> Result<Self, Error> {
        self.declaring(symbol, Theory::Ac)
    }

    /// With `name` a constant, so that [`parse`](Self::parse) does not read it as an atom.
    pub fn constant(mut self, name: &str) -> Result<Self, Error> {
        self.0.constants.insert(symbol(name)?);
        Ok(self)
    }

    /// A symbol on its arguments. A commutative one takes two, and an AC one two or more.
    ///
    /// A free symbol takes its arguments as one tuple, as in the papers. So `f(X)` unifies with
    /// `f(a, b)`: give each symbol one number of arguments.
    pub fn apply(&self, name: &str, arguments: &[Term]) -> Result<Term, Error> {
        let f = symbol(name)?;
        let all = arguments.iter().map(|t| t.0.clone());
        let wrong = |takes| Err(Error::refused(format!("`{f}` takes {takes}.")));
        match (self.0.theory(f), arguments) {
            (Theory::Free, _) => guarded(|| Term(term::Term::app(f, term::Term::tuple(all)))),
            (Theory::Comm, [s, t]) => {
                guarded(|| Term(term::Term::comm(f, s.0.clone(), t.0.clone())))
            }
            (Theory::Comm, _) => wrong("exactly two arguments"),
            (Theory::Ac, [] | [_]) => wrong("two or more arguments"),
            (Theory::Ac, _) if arguments.iter().any(|t| t.0.is_pair()) => wrong("no tuple"),
            (Theory::Ac, _) => guarded(|| Term(term::Term::sum(f, all))),
        }
    }

    /// Reads a term in the notation of the prompt. `_` is a variable like any other.
    pub fn parse(&self, text: &str) -> Result<Term, Error> {
        let scope = Scope {
            equations_act_at_once: false,
            signature: &self.0,
            system: System::C,
            compose: Compose::Left,
            binding_order: Default::default(),
            about: None,
            notation: Default::default(),
        };
        match guarded(|| syntax::parse_term(text, scope))? {
            Ok(t) => Ok(Term(t)),
            Err(refusal) => Err(Error::in_text(refusal, &Source { text: text.into(), line: 1 })),
        }
    }
}

/// Reads it with no declarations.
impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Signature::new().parse(text)
    }
}

/// As it is read. A term of more than a million symbols is shortened.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let t = &self.0;
        let text =
            guarded(|| if t.size() > MAX_WRITTEN { t.to_string() } else { format!("{t:#}") });
        f.pad(text.as_deref().unwrap_or("…"))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
