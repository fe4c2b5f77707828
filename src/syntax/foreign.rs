//! What Prolog and αProlog have and nomstep has not. Each is named,
//! with what to write in its place if there is a way.

use super::fault::{Checked, Span, refuse};
use super::token::{keyword, lower_name, sign, variable};
use crate::words::clip;
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;

pub const DISEQUALITY: &str = "Disequality is not offered. `X # Y` compares atoms only: it says \
                               that two atoms differ, and fails on constants. For those, write a \
                               clause for each pair that differs.";
const NEGATION: &str = "Negation is not offered. Write clauses for the cases that hold. For atoms \
                        only, `X # Y` says that two differ.";
pub(super) const DISJUNCTION: &str =
    "Disjunction and if-then-else are not offered. Write one clause for each case.";
pub(super) const ARITHMETIC: &str =
    "Arithmetic is not offered. Write numbers as `0`, `s(0)` and so on, with clauses for them.";
const GRAMMAR_RULE: &str = "Grammar rules (`-->`) are not offered. Pass the input along in two \
                            arguments, as in `s(In, Out) :- np(In, Rest), vp(Rest, Out)`.";
const UNIV: &str =
    "`=..` is not offered. Write a clause for each symbol that is to be taken apart.";
const IDENTITY: &str = "`==` is not offered in a goal. `s = t` unifies the two.";

/// Signs that can start a goal or follow a term, the longer of two first.
const SIGNS: [(&[&str], &str); 8] = [
    (&["\\=", "!="], DISEQUALITY),
    (&["!"], "Cut (`!`) is not offered: every clause that fits is tried."),
    (&["\\+"], NEGATION),
    (&["-->"], GRAMMAR_RULE),
    (&[";", "->"], DISJUNCTION),
    (&["=:=", "=\\=", "=<", ">", "-"], ARITHMETIC),
    (&["=.."], UNIV),
    (&["=="], IDENTITY),
];

/// Refuses a construct of Prolog by its name, if one comes next.
pub(super) fn refuse_construct(input: &str) -> Checked<()> {
    let input = input.trim_start();
    for (signs, why) in SIGNS {
        if let Some(rest) = signs.iter().find_map(|sign| input.strip_prefix(sign)) {
            return refuse(Span::between(input, rest), why);
        }
    }
    for (name, why) in [("not", NEGATION), ("is", ARITHMETIC)] {
        if let Ok((rest, _)) = keyword(name).parse(input) {
            return refuse(Span::between(input, rest), why);
        }
    }
    Ok(())
}

/// What to say of αProlog's quantifier `name`, which binds `bound`.
pub fn on_quantifier(name: &str, bound: &str) -> Option<String> {
    match name {
        "new" => Some(format!(
            "αProlog's `new {bound}. …` is not offered, and not needed: each use of a clause takes \
             new atoms. Write `{bound} # t` for each term t that {bound} must be fresh for."
        )),
        "exists" => Some(format!(
            "`exists {bound}. …` is not offered, and not needed: a variable that only the body has \
             can stand for anything."
        )),
        _ => None,
    }
}

/// Refuses `exists X. …`. With an atom, `new a. …` is a legal goal, and gets a note if it has no clause.
pub(super) fn refuse_quantifier(input: &str) -> Checked<()> {
    let mut quantifier = (alt((keyword("new"), keyword("exists"))), variable, sign("."));
    if let Ok((rest, (name, x, _))) = quantifier.parse(input)
        && let Some(why) = on_quantifier(name, x.text())
    {
        return refuse(Span::between(input, rest), why);
    }
    Ok(())
}

/// What to say of a predicate that Prolog has built in, if `name` is one.
pub fn on_built_in(name: &str) -> Option<String> {
    let instead = match name {
        "dif" => return Some(format!("`dif` is Prolog's, and its goals fail here. {DISEQUALITY}")),
        "member" | "append" | "length" | "reverse" | "select" | "nth0" | "nth1" | "last" => {
            "There is no library, so give it clauses of your own."
        }
        "write" | "writeln" | "print" | "nl" | "format" | "read" => {
            "A program has no input or output: leave the goal out."
        }
        "findall" | "bagof" | "setof" | "forall" | "call" | "once" | "maplist" => {
            "A goal cannot take other goals, and `solve` lists all the answers."
        }
        "assert" | "asserta" | "assertz" | "retract" => "A program cannot change itself.",
        "var" | "nonvar" | "atom" | "atomic" | "number" | "integer" | "functor" | "arg" => {
            "A goal cannot look at what a term is made of, but by unifying it."
        }
        _ => return None,
    };
    Some(format!("Prolog's `{name}` is not built in, so its goals fail. {instead}"))
}

/// What to write for a name in quotes, of which `rest` is all after the opening one.
pub(super) fn on_quoted(rest: &str) -> String {
    let words = rest.split(['\'', '"']).next().unwrap_or_default();
    let name = words.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).join("_");
    let name = clip(&name.to_lowercase(), 30);
    let name = if lower_name(&name).is_ok() { &name } else { "two_words" };
    format!(
        "Strings are not offered, and a name in single quotes may hold only letters, digits, \
         spaces and `_-.!?`. Write a constant, as in `{name}()`."
    )
}
