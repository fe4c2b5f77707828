//! What has been declared about symbols and sorts (UPG Def. 2.1).

use super::{Symbol, Var, VariableNames};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Theory {
    Free,
    Comm,
    Ac,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKind {
    Atom,
    Data,
}

/// τ ::= ν | δ | 1 | τ × τ | ⟨ν⟩τ
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sort {
    Named(String),
    Unit,
    Pair(Box<Sort>, Box<Sort>),
    Abs(String, Box<Sort>),
}

/// τ → δ
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arity {
    pub argument: Sort,
    pub result: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub theories: BTreeMap<Symbol, Theory>,
    /// The symbols that are written without `()`.
    pub constants: BTreeSet<Symbol>,
    /// The names that `vars` has made variables.
    pub variables: BTreeSet<Var>,
    pub variable_names: VariableNames,
    pub sorts: BTreeMap<String, SortKind>,
    pub arities: BTreeMap<Symbol, Arity>,
}

impl Theory {
    /// The command that declares it.
    pub fn command(self) -> &'static str {
        match self {
            Theory::Free => "free",
            Theory::Comm => "comm",
            Theory::Ac => "ac",
        }
    }

    pub fn adjective(self) -> &'static str {
        match self {
            Theory::Free => "free",
            Theory::Comm => "commutative",
            Theory::Ac => "associative-commutative",
        }
    }
}

impl Signature {
    /// An infix symbol is commutative and a named one is free, until declared otherwise.
    /// A first-order one is always free.
    pub fn theory(&self, f: Symbol) -> Theory {
        let default = if f.is_infix() && f.takes().is_none() { Theory::Comm } else { Theory::Free };
        self.theories.get(&f).copied().unwrap_or(default)
    }

    pub fn declare(&mut self, f: Symbol, theory: Theory) {
        self.theories.insert(f, theory);
        self.constants.remove(&f);
    }

    pub fn declare_constant(&mut self, f: Symbol) {
        self.theories.remove(&f);
        self.variables.remove(&Var::new(f.text()));
        self.constants.insert(f);
    }

    pub fn declare_variable(&mut self, x: Var) {
        self.constants.remove(&Symbol::new(x.text()));
        self.variables.insert(x);
    }

    /// After `use mm`: whether a name is a variable, by a declaration or by `set variables`.
    pub fn reads_as_variable(&self, name: &str) -> bool {
        if self.constants.contains(&Symbol::new(name)) {
            return false;
        }
        // A step of a query makes `t_3` of a clause's `t`.
        let unstamped = name
            .rsplit_once('_')
            .filter(|(_, stamp)| stamp.starts_with(|c: char| c.is_ascii_digit()));
        let is_declared = |name: &str| self.variables.contains(&Var::new(name));
        if is_declared(name) || unstamped.is_some_and(|(own, _)| is_declared(own)) {
            return true;
        }
        self.variable_names.includes(name)
    }

    /// Terms are checked for sorts from the first arity on.
    pub fn is_sorted(&self) -> bool {
        !self.arities.is_empty()
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let tight = |sort: &Sort| match sort {
            Sort::Pair(..) => format!("({sort})"),
            _ => sort.to_string(),
        };
        match self {
            Sort::Named(name) => f.write_str(name),
            Sort::Unit => f.write_str("1"),
            Sort::Pair(first, second) => write!(f, "{} * {second}", tight(first)),
            Sort::Abs(binder, body) => write!(f, "<{binder}>{}", tight(body)),
        }
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} -> {}", self.argument, self.result)
    }
}

impl Sort {
    /// How many arguments a symbol with this argument sort takes.
    pub fn components(&self) -> usize {
        match self {
            Sort::Unit => 0,
            Sort::Pair(_, rest) => 1 + rest.components().max(1),
            Sort::Named(_) | Sort::Abs(..) => 1,
        }
    }
}
