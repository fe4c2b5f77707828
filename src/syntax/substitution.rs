//! The grammar of substitutions, for `eval`, for `claim`, and inside answers.
//!
//! ```text
//! substitution = [name "="] ("id" | "∅" | "{" bindings "}" | "[" bindings "]" | bindings)
//! binding      = variable ("/" | ":=" | ":" | "↦" | "=") term
//! ```
//!
//! After `set bindings t/x`, a binding with `/` is `term "/" variable`.

use super::build::{Read, Reader};
use super::fault::{Checked, Expected, Res, Span, refuse};
use super::problem::{and, empty_set, equals, maybe_braced};
use super::token::{
    binds, expect, expect_a, keyword, lower_name, no_match, opens_bindings, sign, spanned, word,
};
use crate::term::{BindingOrder, Term, Var};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, peek, recognize, value};
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded};
use std::collections::BTreeMap;

/// The bindings in order, unless a variable has two.
pub(super) fn distinct(found: Vec<(Var, Span, Term)>) -> Checked<Vec<(Var, Term)>> {
    let mut bindings = BTreeMap::new();
    for (x, span, t) in found {
        if bindings.insert(x, t).is_some() {
            return refuse(span, format!("`{x}` is bound twice."));
        }
    }
    Ok(bindings.into_iter().filter(|(x, t)| *t != Term::var(*x)).collect())
}

pub(super) fn identity(input: &str) -> Res<'_, ()> {
    alt((empty_set, value((), keyword("id")))).parse(input)
}

/// `σ1 =` before a substitution or a set of them. No term starts as those do, so it is no equation.
pub(super) fn label(input: &str) -> Res<'_, &str> {
    let opening = alt((sign("{"), sign("∅"), opens_bindings));
    let named_identity = (lower_name, equals, peek(keyword("id")));
    alt((recognize((word, equals, peek(opening))), recognize(named_identity))).parse(input)
}

impl Reader<'_> {
    /// A variable and the sign that binds it. `α -> β = t` is an equation between types.
    fn opens_binding<'a>(&self, input: &'a str) -> Res<'a, (Var, Span)> {
        let (rest, x) = spanned(|input| self.variable(input)).parse(input)?;
        let (rest, arrow) = binds(rest)?;
        let is_type = self.is_textbook()
            && arrow == "->"
            && (|input| self.term(input), equals).parse(rest).is_ok();
        if is_type || (arrow == "/" && self.has_term_first()) {
            return no_match(input);
        }
        Ok((rest, x))
    }

    pub(super) fn has_term_first(&self) -> bool {
        self.scope.binding_order == BindingOrder::TermFirst
    }

    /// A term and the `/` after it. Anything else is no match, and no refusal.
    pub(super) fn term_before_slash<'a>(&self, input: &'a str) -> Res<'a, Read> {
        match (|input| self.term(input), sign("/")).parse(input) {
            Ok((rest, (t, _))) => Ok((rest, t)),
            Err(_) => no_match(input),
        }
    }

    /// Whether what comes next can only be a substitution.
    pub(super) fn starts_substitution(&self, input: &str) -> bool {
        if alt((label, opens_bindings)).parse(input).is_ok() {
            return true;
        }
        let Ok((inside, _)) = alt((sign("{"), sign("["))).parse(input) else { return false };
        self.opens_binding(inside).is_ok()
            || (self.has_term_first() && self.term_before_slash(inside).is_ok())
    }

    /// `X/t`. Where nothing else can be meant, `X = t` is a binding too.
    pub(super) fn binding<'a>(
        &self,
        input: &'a str,
        or_equals: bool,
    ) -> Res<'a, (Var, Span, Term)> {
        let (rest, (x, span), t) = match (spanned(|input| self.variable(input)), equals)
            .parse(input)
        {
            Ok((rest, (x, ()))) if or_equals => self.term(rest).map(|(rest, t)| (rest, x, t))?,
            _ if self.has_term_first()
                && let Ok((rest, t)) = self.term_before_slash(input) =>
            {
                let variable = spanned(|input| self.variable(input));
                let (rest, x) = expect("a variable after `/`", variable).parse(rest)?;
                (rest, x, t)
            }
            _ => {
                let (rest, x) = self.opens_binding(input)?;
                self.term(rest).map(|(rest, t)| (rest, x, t))?
            }
        };
        self.sorted(
            |sorts, signature| sorts.check_binding(x, &t.term, signature),
            |_| Span::between(input, rest),
        )?;
        Ok((rest, (x, span, t.term)))
    }

    /// Some books write `t/X`, which `{X/Y}` shows to be no safe thing to guess.
    pub(super) fn backwards<'a, T>(&self, input: &'a str) -> Res<'a, T> {
        let (rest, t) = self.term_before_slash(input)?;
        let Ok((rest, x)) = self.variable(rest) else {
            let which = if self.is_textbook() {
                self.scope.signature.variable_names.meaning()
            } else {
                "a variable starts with a capital"
            };
            let left = self.quote(t.span);
            return refuse(
                t.span,
                format!("A binding replaces one variable, and `{left}` is not one. Here {which}."),
            );
        };
        refuse(
            Span::between(input, rest),
            format!("A binding has its variable first. Write `{x}/{}`.", self.quote(t.span)),
        )
    }

    /// The bindings as they were written.
    pub(super) fn bindings<'a>(&self, input: &'a str) -> Res<'a, Vec<(Var, Span, Term)>> {
        let (input, _) = opt(label).parse(input)?;
        if let Ok((rest, ())) = identity(input) {
            return Ok((rest, Vec::new()));
        }
        let binding = || {
            let either = alt((|input| self.binding(input, true), |input| self.backwards(input)));
            expect("a binding such as `X/a`", either)
        };
        // Outside brackets, `;` is what sets the fixed-point equations apart.
        let is_bracketed = input.trim_start().starts_with(['{', '[']);
        let between = move |input| if is_bracketed { and(input) } else { sign(",").parse(input) };
        let list = || separated_list1(between, binding());
        let square =
            delimited(sign("["), list(), expect_a(Expected::Sign, "`,` or `]`", sign("]")));
        alt((square, maybe_braced(list()))).parse(input)
    }

    /// Substitutions in the order in which they act. In `σ τ` that is σ first, and in `σ∘τ` τ.
    pub fn substitutions<'a>(&self, input: &'a str) -> Res<'a, Vec<Vec<(Var, Term)>>> {
        let opening = alt((sign("{"), sign("["), sign("∅"), keyword("id"), label));
        let one = preceded(peek(opening), |input| self.substitution(input));
        let (rest, chains) =
            many0(separated_list1(alt((sign("∘"), keyword("o"))), one)).parse(input)?;
        if chains.iter().any(|chain| chain.len() > 1) {
            self.note(|| {
                Some(
                    "In `σ∘τ`, τ acts first and then σ, as with functions. If your course has σ \
                     act first, write `σ τ` with no sign between."
                        .into(),
                )
            });
        }
        Ok((rest, chains.into_iter().flat_map(|chain| chain.into_iter().rev()).collect()))
    }

    pub fn substitution<'a>(&self, input: &'a str) -> Res<'a, Vec<(Var, Term)>> {
        let (rest, found) = self.bindings(input)?;
        Ok((rest, distinct(found)?))
    }
}
