//! The grammar of constraints, contexts and problems.

use super::build::{Read, Reader};
use super::fault::{Expected, Fault, Res, Span, refuse, refuse_nominal};
use super::token::{RESERVED, atom, end, expect, expect_a, keyword, sign, spanned, starts_operand};
use crate::term::{Atom, Constraint, Context, Kind, Problem, Shape, Var};
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::combinator::{opt, peek, recognize, value};
use nom::multi::{many1, separated_list1};
use nom::sequence::{delimited, preceded, terminated};

/// `items` with or without braces around them.
pub(super) fn maybe_braced<'a, T>(
    mut items: impl Parser<&'a str, Output = T, Error = Fault>,
) -> impl Parser<&'a str, Output = T, Error = Fault> {
    move |input: &'a str| match sign("{").parse(input) {
        Ok((rest, _)) => {
            let (rest, found) = items.parse(rest)?;
            expect_a(Expected::Sign, "`,` or `}`", sign("}"))
                .parse(rest)
                .map(|(rest, _)| (rest, found))
        }
        Err(_) => items.parse(input),
    }
}

pub(super) fn empty_set(input: &str) -> Res<'_, ()> {
    value((), alt((sign("∅"), sign("Ø"), recognize((sign("{"), sign("}")))))).parse(input)
}

/// `a #`, `a, b #` or `{a, b} #`.
pub(super) fn fresh_atoms(input: &str) -> Res<'_, Vec<(Atom, Span)>> {
    let atoms = || separated_list1(sign(","), atom);
    let set = alt((delimited(sign("{"), atoms(), sign("}")), atoms()));
    terminated(set, (sign("#"), opt(sign("?")))).parse(input)
}

/// What stands between constraints: a comma, Prolog's `;` or Maude's `/\`.
pub(super) fn and(input: &str) -> Res<'_, &str> {
    alt((sign(","), sign(";"), sign("/\\"))).parse(input)
}

/// `=`, `=?`, `==` or `=?=`. Folding has made `=` of `≈`, so `≈α` arrives as `=α`.
pub(super) fn equals(input: &str) -> Res<'_, ()> {
    let (rest, _) = (sign("="), opt(sign("?")), opt(tag::<_, _, Fault>("="))).parse(input)?;
    Ok((rest.strip_prefix("α ").filter(|rest| starts_operand(rest)).unwrap_or(rest), ()))
}

/// The start of a problem written as the papers' tuple, such as `<∅, {s = t}>`.
fn opens_tuple(input: &str) -> Res<'_, &str> {
    terminated(sign("<"), peek(alt((sign("∅"), sign("{"))))).parse(input)
}

impl Reader<'_> {
    pub(super) fn variables<'a>(&self, input: &'a str) -> Res<'a, Vec<Var>> {
        let names = many1(terminated(|input| self.variable(input), opt(sign(","))));
        alt((empty_set.map(|()| Vec::new()), maybe_braced(names))).parse(input)
    }

    /// One constraint, or one for each atom of `a, b # t`.
    pub(super) fn constraint<'a>(&self, input: &'a str) -> Res<'a, Vec<Constraint>> {
        self.written_constraint(input).map(|(rest, (constraints, _))| (rest, constraints))
    }

    /// A term, and whether a permutation in it was left for nomstep to apply.
    fn side<'a>(&self, input: &'a str) -> Res<'a, (Read, bool)> {
        let before = self.evaluated.get();
        self.term(input).map(|(rest, t)| (rest, (t, self.evaluated.get() > before)))
    }

    /// As `constraint`, and for each side whether a permutation was left for nomstep to apply.
    pub fn written_constraint<'a>(&self, input: &'a str) -> Res<'a, (Vec<Constraint>, [bool; 2])> {
        if let Ok((rest, atoms)) = fresh_atoms(input) {
            let atoms =
                atoms.into_iter().map(|a| self.use_atom(a)).collect::<Result<Vec<_>, _>>()?;
            let (rest, (t, right)) = self.side(rest)?;
            let each = atoms.into_iter().map(|a| Constraint::Fresh(a, t.term.clone()));
            return Ok((rest, (each.collect(), [false, right])));
        }
        let (rest, (s, left)) = self.side(input)?;
        if let Ok((_, (_, span))) = spanned(sign("<=")).parse(rest) {
            return refuse(
                span,
                "Write `=` here. After `match`, the right side is the one whose variables are \
                 protected.",
            );
        }
        if sign("#").parse(rest).is_ok() {
            if self.is_textbook() {
                return refuse_nominal(s.span, "freshness constraints");
            }
            return refuse(
                s.span,
                format!(
                    "Only an atom can stand before `#`, and `{}` is not one.",
                    self.quote(s.span)
                ),
            );
        }
        if let (Shape::Pair(one, other), Ok(_)) = (s.term.shape(), end(rest))
            && !other.is_pair()
        {
            return refuse(
                s.span,
                format!(
                    "This is a pair, and an equation needs `=`. To make the two terms equal, \
                     write `{one} = {other}` after the command."
                ),
            );
        }
        let (rest, ()) = expect_a(
            Expected::Equals,
            if self.is_textbook() { "`=`" } else { "`=` or `#`" },
            equals,
        )
        .parse(rest)?;
        let (rest, (t, right)) = self.side(rest)?;
        self.sorted(
            |sorts, signature| sorts.check_equation(&s.term, &t.term, signature),
            |_| s.span.through(t.span),
        )?;
        Ok((rest, (vec![Constraint::Equal(s.term, t.term)], [left, right])))
    }

    pub(super) fn constraints<'a>(&self, input: &'a str) -> Res<'a, Vec<Constraint>> {
        let mut list =
            separated_list1(and, |input| self.constraint(input)).map(|found| found.concat());
        if fresh_atoms(input).is_ok() { list.parse(input) } else { maybe_braced(list).parse(input) }
    }

    pub(super) fn assumptions<'a>(&self, input: &'a str) -> Res<'a, Context> {
        let assumption = |input| {
            let (rest, atoms) =
                expect("an assumption such as `a # X`", fresh_atoms).parse(input)?;
            let (rest, t) = self.term(rest)?;
            let Some(x) = t.term.as_var() else {
                let t_text = self.quote(t.span);
                return refuse(
                    t.span,
                    format!(
                        "A context holds only assumptions about variables, such as `a # X`, and \
                         `{t_text}` is not a variable."
                    ),
                );
            };
            let atoms: Result<Vec<_>, _> =
                atoms.into_iter().map(|a| Ok((self.use_atom(a)?, x))).collect();
            Ok((rest, atoms?))
        };
        let mut list = separated_list1(sign(","), assumption)
            .map(|found| found.into_iter().flatten().collect());
        match empty_set(input) {
            Ok((rest, ())) => Ok((rest, Context::default())),
            Err(_) if fresh_atoms(input).is_ok() => list.parse(input),
            Err(_) => maybe_braced(list).parse(input),
        }
    }

    /// `CONTEXT |-`, if the command has one.
    pub fn context<'a>(&self, input: &'a str) -> Res<'a, Context> {
        match sign("|-").parse(input) {
            Ok((rest, _)) => Ok((rest, Context::default())),
            Err(_) if input.matches("|-").count() == input.matches("|->").count() => {
                Ok((input, Context::default()))
            }
            Err(_) => terminated(
                |input| self.assumptions(input),
                expect_a(Expected::Sign, "`,` or `|-`", sign("|-")),
            )
            .parse(input),
        }
    }

    pub fn problem<'a>(&self, kind: Kind, input: &'a str) -> Res<'a, Problem> {
        let constraints = |input: &'a str| {
            let (rest, found) = self.constraints(input)?;
            let typed = input[..input.len() - rest.len()].trim();
            let is_braced = typed.starts_with('{') && fresh_atoms(input).is_err();
            let typed = if is_braced { &typed[1..typed.len() - 1] } else { typed };
            self.typed_constraints.replace(Some(typed.split_whitespace().join(" ")));
            Ok((rest, found))
        };
        let (rest, (context, mut protected, constraints)) = match opens_tuple(input) {
            // ⟨∇, P⟩, ⟨∇, 𝒳, P⟩ or ⟨∇, 𝒳, id, P⟩
            Ok((rest, _)) => {
                let context = terminated(
                    |input| self.assumptions(input),
                    expect_a(Expected::Sign, "`,`", sign(",")),
                );
                let set = alt((
                    empty_set.map(|()| Vec::new()),
                    delimited(sign("{"), |input| self.variables(input), sign("}")),
                ));
                let protected =
                    terminated(opt(terminated(set, sign(","))), opt((keyword("id"), sign(","))));
                let constraints =
                    terminated(constraints, expect_a(Expected::Sign, "`>`", sign(">")));
                (context, protected.map(Option::unwrap_or_default), constraints).parse(rest)?
            }
            Err(_) => (|input| self.context(input), |rest| Ok((rest, Vec::new())), constraints)
                .parse(input)?,
        };
        let (rest, named) = opt(preceded(
            keyword(RESERVED),
            expect("a variable to protect", |input| self.variables(input)),
        ))
        .parse(rest)?;
        let (rest, ()) = expect_a(
            Expected::End,
            "`,` and another constraint, `protect`, or the end of the command",
            end,
        )
        .parse(rest)?;
        protected.extend(named.into_iter().flatten());
        let problem =
            Problem::new(self.scope.system, kind, context, constraints, protected.clone());

        self.note_problem(&problem, &protected);
        Ok((rest, problem))
    }
}
