//! The grammar of an answer that is written as the papers' tuple, `<∇, σ, P>`.

use super::build::Reader;
use super::fault::{Checked, Expected, Res, Span, refuse};
use super::problem::{and, empty_set, maybe_braced};
use super::token::{expect, expect_a, keyword, sign, spanned};
use crate::term::{Answer, Constraint, Perm, Term, Var};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, peek, value};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

type Equations = Vec<(Vec<Constraint>, Span)>;

/// Leaves a fixed-point equation in an answer.
pub(super) fn leave(answer: &mut Answer, (pi, x): (Perm, Var), span: Span) -> Checked<()> {
    if answer.image(x) != Term::var(x) {
        return refuse(span, format!("`{x}` is bound, so no equation on it can be left."));
    }
    if !pi.is_id() {
        answer.fixpoints.push((pi, x));
    }
    Ok(())
}

/// The start of a solution written as a tuple, in either kind of bracket. It gives the closing one.
pub(super) fn opens_solution(input: &str) -> Res<'_, &'static str> {
    let bracket = alt((value(">", sign("<")), value(")", sign("("))));
    terminated(bracket, peek(alt((sign("∅"), sign("{"))))).parse(input)
}

/// How many more components a tuple has, going by the commas that no further bracket holds.
fn components_left(input: &str) -> usize {
    let mut depth = 0;
    let mut commas = 0;
    for c in input.replace("->", "").chars() {
        match c {
            '(' | '[' | '{' | '<' => depth += 1,
            ')' | ']' | '}' | '>' if depth == 0 => break,
            ')' | ']' | '}' | '>' => depth -= 1,
            ',' if depth == 0 => commas += 1,
            _ => {}
        }
    }
    commas + 1
}

/// Passes over PV's 𝒳 and its comma. They are the problem's, and no part of a solution.
fn after_protected<'a>(reader: &Reader, input: &'a str) -> &'a str {
    if let Ok((rest, _)) =
        (delimited(sign("{"), |input| reader.variables(input), sign("}")), sign(",")).parse(input)
    {
        return rest;
    }
    // An empty set is 𝒳 if σ and P both follow, or if what follows is σ. Otherwise it is σ itself.
    let Ok((rest, _)) = (empty_set, sign(",")).parse(input) else { return input };
    let is_sigma = reader.starts_substitution(rest) || keyword("id").parse(rest).is_ok();
    if is_sigma || (components_left(rest) == 2 && rest.trim_start().starts_with(['{', '∅'])) {
        return rest;
    }
    input
}

impl Reader<'_> {
    fn equations<'a>(&self, input: &'a str) -> Res<'a, Equations> {
        separated_list1(and, spanned(|input| self.constraint(input))).parse(input)
    }

    /// ⟨∇, σ⟩, ⟨∇, σ, P⟩ or ⟨∇, 𝒳, σ, P⟩, from after its opening bracket.
    fn tupled<'a>(&self, input: &'a str, close: &'static str) -> Res<'a, (Answer, Equations)> {
        let (rest, context) =
            terminated(|input| self.assumptions(input), expect_a(Expected::Sign, "`,`", sign(",")))
                .parse(input)?;
        let (rest, bindings) = self.substitution(after_protected(self, rest))?;
        let set =
            alt((empty_set.map(|()| Vec::new()), maybe_braced(|input| self.equations(input))));
        let (rest, left) = opt(preceded(sign(","), set)).parse(rest)?;
        let (rest, _) = expect("the closing bracket", sign(close)).parse(rest)?;
        Ok((rest, (Answer { context, bindings, ..Answer::default() }, left.unwrap_or_default())))
    }

    /// Assumptions and fixed-point equations may follow it, after `with` or `if`.
    pub(super) fn tupled_answer<'a>(&self, input: &'a str) -> Res<'a, Answer> {
        let (rest, close) = opens_solution(input)?;
        let (rest, (mut answer, mut conditions)) = self.tupled(rest, close)?;
        let with = alt((keyword("with"), keyword("if"), keyword("where"), sign(";")));
        let (rest, more) = opt(preceded(with, |input| self.equations(input))).parse(rest)?;
        conditions.extend(more.into_iter().flatten());
        for (constraints, span) in conditions {
            for constraint in constraints {
                match (constraint.inverted(), constraint) {
                    (Some(equation), _) => leave(&mut answer, equation, span)?,
                    (_, Constraint::Fresh(a, t)) if let Some(x) = t.as_var() => {
                        answer.context.extend([(a, x)])
                    }
                    _ => {
                        return refuse(
                            span,
                            "Only fixed-point equations, such as `(a b).X = X`, and assumptions, \
                             such as `a # X`, are left in an answer.",
                        );
                    }
                }
            }
        }
        Ok((rest, answer))
    }
}
