//! Notes on text that is legal, but that its author may well have meant otherwise.
//! None of them fires on the papers' own examples.

use super::build::Reader;
use crate::term::{Atom, Constraint, Kind, Problem, Shape, Symbol, Var, subterms};
use crate::words::list;
use std::collections::BTreeSet;

impl Reader<'_> {
    /// Prolog's `_`, and the curried application of functional languages.
    pub(super) fn note_habits(&self) {
        self.note(|| {
            (self.underscores.get() > 1).then(|| {
                "`_` is one variable here, the same wherever it stands. For different ones, write \
                 `_1`, `_2` and so on. In a query, as in `?- s = t`, each `_` is a new variable, as \
                 in Prolog."
                    .into()
            })
        });
        self.note(|| {
            let (span, t) = self.chain.take()?;
            let text = self.quote(span);
            let (f, arguments) = text.split_once(' ')?;
            let arguments = if arguments.contains(['(', '<', '[', '.']) {
                "s, t".into()
            } else {
                arguments.replace(' ', ", ")
            };
            Some(format!(
                "`{text}` was read as `{t}`. For several arguments, write `{f}({arguments})`."
            ))
        });
    }

    /// `named` are the variables after `protect`.
    pub(super) fn note_problem(&self, problem: &Problem, named: &[Var]) {
        self.note(|| {
            let absent = list(named.iter().filter(|x| !problem.names.has_var(**x)), "or");
            (!absent.is_empty())
                .then(|| format!("The problem has no variable {absent} to protect."))
        });
        self.note(|| on_both_sides(problem));
        if self.is_textbook() {
            return;
        }
        self.note(|| lower_case_variables(problem));
        let overloaded = problem.names.symbols.iter().filter(|(_, (_, arities))| arities.len() > 1);
        for (f, (_, arities)) in overloaded.filter(|_| !self.scope.signature.is_sorted()).take(3) {
            self.note(|| Some(on_several_counts(*f, arities)));
        }
    }

    /// `free a` reads like a statement about an atom.
    pub(super) fn note_free(&self, symbols: &[Symbol]) {
        self.note(|| {
            let a = symbols.iter().find(|f| is_letter_of("abcdxyz", f.text()))?;
            Some(format!(
                "`free` declares function symbols, so this is about `{a}(…)`. Atoms need no \
                 declaration, and `{a} # t` says that {a} is not free in t."
            ))
        });
    }
}

/// Whether `name` is one of `letters`, perhaps with an index or primes.
fn is_letter_of(letters: &str, name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    stem.len() == 1 && letters.contains(stem)
}

/// First-order textbooks write their variables x, y and z, or α and β. The problem is taken for one of theirs
/// if nothing in it is nominal.
pub fn lower_case_variables(problem: &Problem) -> Option<String> {
    if problem.kind == Kind::Equal || !is_first_order(problem) {
        return None;
    }
    let mut terms = subterms(problem.constraints.iter().flat_map(Constraint::terms));
    let x: Atom = terms.find_map(|t| match t.shape() {
        Shape::Atom(x) if x.looks_like_a_variable() => Some(*x),
        _ => None,
    })?;
    let capital = x.as_variable();
    Some(format!(
        "`{x}` is an atom, which is never instantiated: names in lower case are atoms, and those \
         with a capital are variables. For a variable, write `{capital}`. After `use mm`, first-order problems are read as textbooks print them."
    ))
}

pub fn on_several_counts(f: Symbol, counts: &BTreeSet<usize>) -> String {
    format!(
        "`{f}` is used with {} arguments. That is legal: a symbol takes one argument, which may be \
         a tuple. So, unlike in Prolog, `{f}(X)` unifies with `{f}(s, t)`.",
        list(counts, "and")
    )
}

/// Textbooks rename the pattern apart from the term before they match, and PV does not.
fn on_both_sides(problem: &Problem) -> Option<String> {
    if problem.kind != Kind::Match || !is_first_order(problem) {
        return None;
    }
    let equations = problem.constraints.iter().map(|c| c.terms().collect::<Vec<_>>());
    let on_the_right: BTreeSet<Var> = equations.clone().flat_map(|sides| sides[1].vars()).collect();
    let x = equations.flat_map(|sides| sides[0].vars()).find(|x| on_the_right.contains(x))?;
    Some(format!(
        "`{x}` is on both sides, and is protected on both (PV Fig. 7). Textbooks rename the sides \
         apart first: for that, give it another name on the left."
    ))
}

/// Whether nothing in the problem is nominal.
fn is_first_order(problem: &Problem) -> bool {
    let is_plain = |c: &Constraint| c.is_equation() && c.terms().all(|t| t.is_first_order());
    problem.context.is_empty() && problem.constraints.iter().all(is_plain)
}
