//! The grammar of clauses and queries.

use super::build::{Read, Reader};
use super::command::{Command, Query};
use super::fault::{Res, refuse, refuse_nominal};
use super::foreign::{ARITHMETIC, refuse_construct, refuse_quantifier};
use super::problem::empty_set;
use super::token::{end, keyword, lower_name, positive, sign, spanned};
use crate::term::{CONS, Clause, Formula, NIL, Shape, Symbol};
use crate::tree::{Claim, Finding};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, peek, value};
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};

/// What stands between the head of a clause and its body.
fn neck(input: &str) -> Res<'_, &str> {
    alt((sign(":-"), sign("←"), sign("<-"))).parse(input)
}

fn before_goals(input: &str) -> Res<'_, &str> {
    alt((sign("?-"), neck)).parse(input)
}

/// A C or AC predicate has no number of arguments of its own.
fn call(read: Read) -> Formula {
    match read.arguments {
        Some(count) => Formula::Call(read.term, count),
        None => Formula::Term(read.term),
    }
}

fn goal<'a>(reader: &Reader, input: &'a str) -> Res<'a, Formula> {
    refuse_construct(input)?;
    refuse_quantifier(input)?;
    if let Ok((rest, (name, span))) = spanned(lower_name).parse(input)
        && !reader.is_textbook()
        && (end(rest).is_ok()
            || rest.trim_start().starts_with([',', ';'])
            || rest.trim_start().starts_with("-->")
            || neck(rest).is_ok()
            || reader.ends_an_answer(rest))
    {
        refuse_construct(rest)?;
        return Ok((rest, call(reader.apply((Symbol::new(name), span), &[], span)?)));
    }
    let (rest, s) = reader.term(input)?;
    refuse_construct(rest)?;
    if let Ok((_, (_, span))) = spanned(sign("<")).parse(rest)
        && neck(rest).is_err()
    {
        return refuse(span, ARITHMETIC);
    }
    let (rest, other) =
        opt((alt((sign("="), sign("≈"), sign("#"))), opt(sign("?")), |input| reader.term(input)))
            .parse(rest)?;
    refuse_construct(rest)?;
    let is_predicate = s
        .term
        .symbol()
        .is_some_and(|p| !p.is_infix() && !p.is_numeral() && ![CONS, NIL].contains(&p.text()));
    let goal = match (other, s.term.shape()) {
        (Some(("#", ..)), _) if reader.is_textbook() => {
            return refuse_nominal(s.span, "freshness goals");
        }
        (Some(("#", _, t)), Shape::Atom(_) | Shape::Susp(..)) => Formula::Fresh(s.term, t.term),
        // A unifier may put any term there, and the goal then fails.
        (Some(("#", _, t)), _) if reader.in_claim.get() => Formula::Fresh(s.term, t.term),
        (Some(("#", ..)), _) => {
            return refuse(s.span, "Only an atom or a variable can stand before `#`.");
        }
        (Some((.., t)), _) => {
            reader.sorted(
                |sorts, signature| sorts.check_equation(&s.term, &t.term, signature),
                |_| s.span.through(t.span),
            )?;
            Formula::Equal(s.term, t.term)
        }
        (None, _) if is_predicate => call(s),
        _ => {
            return refuse(
                s.span,
                "A goal is a predicate on terms, as in `mem(X, L)`, or `s = t`, or `a # t`.",
            );
        }
    };
    Ok((rest, goal))
}

fn goals<'a>(reader: &Reader, input: &'a str) -> Res<'a, Vec<Formula>> {
    separated_list1(sign(","), |input| goal(reader, input)).parse(input)
}

pub fn clause<'a>(reader: &Reader, input: &'a str) -> Res<'a, Command> {
    reader.start_program(true);
    let (rest, (head, span)) = spanned(|input| goal(reader, input)).parse(input)?;
    let Some(predicate) = head.predicate() else {
        return refuse(
            span,
            "The head of a clause is a predicate on terms. `=` and `#` are built in.",
        );
    };
    super::options::choosable(predicate.text(), span)?;
    // Some books write a fact with an arrow and no body.
    let no_body = value(Vec::new(), (sign("←"), end));
    let (rest, body) =
        opt(alt((no_body, preceded(neck, |input| goals(reader, input))))).parse(rest)?;
    Ok((rest, Command::Clause(Clause { head, body: body.unwrap_or_default() }.into())))
}

pub fn query<'a>(reader: &Reader, input: &'a str) -> Res<'a, Command> {
    reader.start_program(true);
    let (rest, (_, context, goals)) =
        (opt(before_goals), |input| reader.context(input), |input| goals(reader, input))
            .parse(input)?;
    Ok((rest, Command::Goals(context, goals, reader.sorts.take().into())))
}

pub fn proof<'a>(_: &Reader, input: &'a str) -> Res<'a, Command> {
    opt(positive).map(|n| Query::Proof(n).into()).parse(input)
}

/// The next goals, or `nothing`. Several lists have `or` between.
pub fn claimed<'a>(reader: &Reader, input: &'a str) -> Res<'a, Vec<Claim>> {
    reader.start_program(true);
    reader.in_claim.set(true);
    let no_goal =
        alt((empty_set, value((), alt((keyword("nothing"), sign("□"), end.map(|()| ""))))));
    let no_goal = terminated(no_goal, peek(alt((end, value((), keyword("or"))))));
    // In `claim p 1:- q`, the colon has been read already.
    let start = opt(alt((before_goals, sign("-"))));
    let list = preceded(start, alt((value(Vec::new(), no_goal), |input| goals(reader, input))));
    let claim = |formulas| Claim { formulas, ..Claim::default() };
    separated_list1(keyword("or"), list.map(claim)).parse(input)
}

/// Answers as for unification, or Prolog's `yes` and `no`.
pub fn answers<'a>(reader: &Reader, input: &'a str) -> Res<'a, Vec<Finding>> {
    reader.start_program(true);
    reader.answers(input)
}
