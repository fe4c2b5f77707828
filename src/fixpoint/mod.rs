//! Floor 3: the solutions of fixed-point equations (CU §4, and the Talk's appendix).

mod by_size;
mod cycles;
mod demand;
mod generality;
mod instance;
mod listing;
mod subgroups;
mod template;

pub use cycles::{CycleReport, pseudo_cycles};
pub use generality::{Covers, Generality, generality};
pub use instance::ground_instance;
pub use listing::{
    Extent, Listing, Solution, has_many_solutions, solutions, solutions_from, solutions_of,
};
pub use subgroups::{Orbit, orbits};
pub use template::{BuildStep, Former, Template};

use crate::term::{Atom, Problem, Signature, Symbol, Theory, Vocabulary};
use crate::words::list;
use std::collections::BTreeMap;

/// What solutions may be built from, and how large.
#[derive(Clone)]
pub struct Materials {
    /// The free symbols, once for each number of arguments.
    pub free: Vec<(Symbol, usize)>,
    pub comm: Vec<Symbol>,
    pub ac: Vec<Symbol>,
    /// The atoms that may be bound, besides new ones.
    binders: Vec<Atom>,
    /// False for a problem with an AC symbol, where no variable stands for a tuple.
    pub tuples: bool,
    /// `set depth`: how deep the rules may be nested.
    pub depth: Option<usize>,
    /// `set arity`: the most arguments of an AC symbol.
    pub arity: Option<usize>,
    /// The names that new variables and new atoms avoid.
    pub names: Vocabulary,
}

impl Materials {
    /// The symbols of the problem, and those that are declared.
    pub fn new(problem: &Problem, signature: &Signature) -> Self {
        let mut names = problem.names.clone();
        let declared: BTreeMap<Symbol, usize> =
            (signature.theories.keys().map(|f| (*f, if f.is_infix() { 2 } else { 1 })))
                .chain(signature.arities.iter().map(|(f, arity)| (*f, arity.argument.components())))
                .collect();
        for (f, arguments) in declared {
            let theory = signature.theory(f);
            let usable = !names.atoms.contains(&Atom::new(f.text()))
                && (theory == Theory::Free || problem.system.has_theories());
            if usable {
                names.symbols.entry(f).or_insert((theory, [arguments].into()));
            }
        }
        Self::from_names(names, !problem.no_tuples())
    }

    fn from_names(names: Vocabulary, tuples: bool) -> Self {
        let with = |wanted| names.symbols.iter().filter(move |(_, (theory, _))| *theory == wanted);
        let free = with(Theory::Free)
            .flat_map(|(f, (_, arities))| arities.iter().map(|arity| (*f, *arity)));
        Self {
            // A constant is an instance of what the Var rule gives.
            free: free.filter(|(_, arity)| *arity > 0).collect(),
            comm: with(Theory::Comm).map(|(f, _)| *f).collect(),
            ac: with(Theory::Ac).map(|(f, _)| *f).collect(),
            binders: names.atoms.iter().copied().collect(),
            tuples,
            depth: None,
            arity: None,
            names,
        }
    }

    /// The symbols, in words that follow "over".
    pub fn in_words(&self) -> String {
        let commuting = list(self.comm.iter().chain(&self.ac).map(|f| format!("`{f}`")), "and");
        if commuting.is_empty() {
            "free symbols only".into()
        } else {
            format!("{commuting} and free symbols")
        }
    }

    pub fn can_commute(&self) -> bool {
        !self.comm.is_empty() || !self.ac.is_empty()
    }
}
