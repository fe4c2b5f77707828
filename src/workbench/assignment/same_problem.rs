//! Whether a student has typed the problem that was set.
//!
//! The order of constraints, of sides, and of the arguments of C and AC symbols does not count.
//! The names of bound atoms do, since renaming them is the work that the problem asks for.

use crate::syntax::Judgement;
use crate::term::{Atom, Canon, Constraint, Context, Kind, Perm, Problem, Symbol, System, Term};
use crate::words::list;
use rustc_hash::FxHashSet;

/// The problem in which nothing but `judgement` is asked.
pub fn as_problem(judgement: &Judgement) -> Problem {
    Problem::new(
        System::C,
        Kind::Equal,
        judgement.context.clone(),
        vec![judgement.goal.clone()],
        Vec::new(),
    )
}

/// The first way in which `typed` is not the problem that was `set`.
pub fn difference(set: &Problem, typed: &Problem) -> Option<String> {
    declarations(set, typed)
        .or_else(|| constraints(set, typed))
        .or_else(|| side_conditions(set, typed))
}

fn declarations(set: &Problem, typed: &Problem) -> Option<String> {
    if set.system != typed.system {
        return Some(format!(
            "it was opened under `use {}`, and set under `use {}`",
            typed.system.name(),
            set.system.name()
        ));
    }
    let theories =
        set.names.symbols.iter().find_map(|(f, (theory, _))| match typed.names.symbols.get(f) {
            Some((other, _)) if other != theory => Some(format!(
                "`{f}` is {} in it, as after `{} {f}`, and was set as {}",
                other.adjective(),
                other.command(),
                theory.adjective()
            )),
            None if typed.names.atoms.contains(&Atom::new(f.text())) => Some(format!(
                "`{f}` is an atom in it, and was set as a symbol, as after `const {f}`"
            )),
            _ => None,
        });
    theories.or_else(|| {
        let a = set
            .names
            .atoms
            .iter()
            .find(|a| typed.names.symbols.contains_key(&Symbol::new(a.text())))?;
        Some(format!("`{a}` is a symbol in it, and was set as an atom"))
    })
}

fn constraints(set: &Problem, typed: &Problem) -> Option<String> {
    let mut canon = Canon::new(|_, _| false).keeping_binders();
    // `a * b = a * b` is not `a * b = b * a`: it needs no work.
    let mut form = |c: &Constraint| match c {
        Constraint::Equal(s, t) => {
            (None, s == t, canon.of(&Perm::ID, &Term::comm(Symbol::new("="), s.clone(), t.clone())))
        }
        Constraint::Fresh(a, t) => (Some(*a), false, canon.of(&Perm::ID, t)),
    };
    let mut only_in = |one: &Problem, other: &Problem| {
        let others: FxHashSet<_> = other.constraints.iter().map(&mut form).collect();
        one.constraints.iter().find(|c| !others.contains(&form(c))).cloned()
    };
    match (only_in(typed, set), only_in(set, typed)) {
        (Some(has), Some(lacks)) => Some(format!("it has `{has}` in place of `{lacks}`")),
        (Some(has), None) => Some(format!("it also has `{has}`")),
        (None, lacks) => lacks.map(|lacks| format!("it lacks `{lacks}`")),
    }
}

fn side_conditions(set: &Problem, typed: &Problem) -> Option<String> {
    let or = |text: String, none: &str| if text.is_empty() { none.to_string() } else { text };
    let assumed = |context: &Context| {
        or(list(context.iter().map(|(a, x)| format!("{a}#{x}")), "and"), "nothing")
    };
    let protected = |problem: &Problem| or(list(&problem.protected, "and"), "nothing");
    if set.context != typed.context {
        return Some(format!(
            "it assumes {}, and was set to assume {}",
            assumed(&typed.context),
            assumed(&set.context)
        ));
    }
    (set.protected != typed.protected).then(|| {
        format!("it protects {}, and was set to protect {}", protected(typed), protected(set))
    })
}
