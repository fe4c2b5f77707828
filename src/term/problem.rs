//! Unification problems with protected variables (PV Def. 10).

use super::{Atom, Constraint, Context, Shape, Spelling, Symbol, Term, Theory, Var, subterms};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// A rule system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum System {
    /// PV Figs. 3–5, with the AC step where there is an AC symbol.
    #[default]
    C,
    /// The same, with the rule `orbit` for an AC symbol.
    Orbit,
    /// UPG Fig. 3.
    Upg,
    /// Martelli and Montanari's, on first-order terms in a textbook's notation.
    Mm,
}

/// Which variables a problem protects without being told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Unify,
    /// Those of the right-hand sides (PV Fig. 7).
    Match,
    /// All.
    Equal,
}

/// The names that some terms use.
#[derive(Clone, Default)]
pub struct Vocabulary {
    pub atoms: BTreeSet<Atom>,
    /// Ordered by name.
    pub vars: Vec<Var>,
    /// Each symbol with its theory and, if it is free, the numbers of arguments that it is given.
    pub symbols: BTreeMap<Symbol, (Theory, BTreeSet<usize>)>,
}

/// ⟨∇, 𝒳, P⟩
#[derive(Clone)]
pub struct Problem {
    pub system: System,
    pub kind: Kind,
    pub context: Context,
    pub protected: BTreeSet<Var>,
    pub constraints: Vec<Constraint>,
    pub names: Vocabulary,
    pub has_ac: bool,
    /// Whether no variable may stand for a tuple, as with an AC symbol (ACM Def. 2).
    no_tuples: bool,
    /// The variables named after `protect`.
    named: Vec<Var>,
}

impl System {
    pub const ALL: [System; 4] = [System::C, System::Orbit, System::Upg, System::Mm];

    pub fn name(self) -> &'static str {
        match self {
            System::C => "c",
            System::Orbit => "orbit",
            System::Upg => "upg",
            System::Mm => "mm",
        }
    }

    /// Whether it has C and AC symbols, and so keeps fixed-point equations.
    pub fn has_theories(self) -> bool {
        self == System::C || self == System::Orbit
    }
}

impl Vocabulary {
    pub fn has_only_symbols_of(&self, other: &Vocabulary) -> bool {
        self.symbols.keys().all(|f| other.symbols.contains_key(f))
    }

    pub fn of<'a>(context: &Context, terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut atoms: FxHashSet<Atom> = context.iter().map(|(a, _)| a).collect();
        let mut vars: FxHashSet<Var> = context.iter().map(|(_, x)| x).collect();
        let mut symbols = BTreeMap::new();
        let mut note = |f: &Symbol, theory, arity: Option<usize>| {
            symbols.entry(*f).or_insert((theory, BTreeSet::new())).1.extend(arity);
        };
        for t in subterms(terms) {
            match t.shape() {
                Shape::Atom(a) | Shape::Abs(a, _) => atoms.extend([*a]),
                Shape::Susp(pi, x) => {
                    atoms.extend(pi.pairs().iter().map(|(a, _)| *a));
                    vars.insert(*x);
                }
                Shape::App(f, arg) if *arg.shape() == Shape::Unit => note(f, Theory::Free, Some(0)),
                Shape::App(f, arg) => note(f, Theory::Free, Some(arg.components().len())),
                Shape::Comm(f, ..) => note(f, Theory::Comm, None),
                Shape::Sum(f, _) => note(f, Theory::Ac, None),
                Shape::Unit | Shape::Pair(..) => {}
            }
        }
        let vars = vars.into_iter().sorted_by_cached_key(|x| x.text()).collect();
        Self { atoms: atoms.into_iter().collect(), vars, symbols }
    }

    pub fn has_var(&self, x: Var) -> bool {
        self.vars.binary_search(&x).is_ok()
    }

    pub fn has(&self, theory: Theory) -> bool {
        self.symbols.values().any(|(other, _)| *other == theory)
    }

    /// Whether an atom of this name would be taken for one of these atoms or symbols.
    pub fn has_name_of(&self, a: Atom) -> bool {
        self.atoms.contains(&a) || self.symbols.contains_key(&Symbol::new(a.text()))
    }

    pub fn new_atoms(&self) -> impl Iterator<Item = Atom> {
        Spelling::Indices.all(|a| self.has_name_of(a))
    }
}

impl Problem {
    pub fn new(
        system: System,
        kind: Kind,
        context: Context,
        constraints: Vec<Constraint>,
        named: Vec<Var>,
    ) -> Self {
        let constraints: Vec<Constraint> = constraints.into_iter().unique().collect();
        let mut names = Vocabulary::of(&context, constraints.iter().flat_map(Constraint::terms));
        let mut protected: BTreeSet<Var> = named.iter().copied().collect();
        for constraint in &constraints {
            match constraint {
                Constraint::Fresh(a, _) => names.atoms.extend([*a]),
                Constraint::Equal(_, t) if kind == Kind::Match => protected.extend(t.vars()),
                Constraint::Equal(..) => {}
            }
        }
        if kind == Kind::Equal {
            protected.extend(&names.vars);
        }
        protected.retain(|x| names.has_var(*x));
        let has_ac = names.has(Theory::Ac);
        Self {
            system,
            kind,
            context,
            protected,
            constraints,
            names,
            has_ac,
            no_tuples: has_ac,
            named,
        }
    }

    /// A unification problem in the default system, with nothing protected.
    pub fn plain(context: Context, constraints: Vec<Constraint>) -> Self {
        Self::new(System::C, Kind::Unify, context, constraints, Vec::new())
    }

    pub fn no_tuples(&self) -> bool {
        self.no_tuples
    }

    /// The same problem as a part of something larger, which decides whether tuples are allowed.
    pub fn with_no_tuples(self, no_tuples: bool) -> Self {
        Self { no_tuples, ..self }
    }

    pub fn protects(&self, x: Var) -> bool {
        self.protected.contains(&x)
    }

    /// 𝒳 as it was given, with any variable that the problem does not have.
    pub fn all_protected(&self) -> BTreeSet<Var> {
        self.protected.iter().chain(&self.named).copied().collect()
    }
}

/// The command that opens the problem, in full and in plain notation.
impl Problem {
    /// The command that opens it, with its `constraints` written in this way.
    pub fn around(&self, constraints: &str) -> String {
        let command = match self.kind {
            Kind::Unify => "unify",
            Kind::Match => "match",
            Kind::Equal => "equal",
        };
        let mut text = format!("{command} {}{constraints}", self.context.before_turnstile());
        if !self.named.is_empty() {
            text += &format!(" protect {}", self.named.iter().format(", "));
        }
        text
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.around(&format!("{:#}", self.constraints.iter().format(", "))))
    }
}
