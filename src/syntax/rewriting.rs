//! The grammar of rewrite rules, of terms to rewrite, and of the terms that a student hands in.

use super::build::{Read, Reader};
use super::command::Command;
use super::fault::{Expected, Res, Span, refuse};
use super::problem::maybe_braced;
use super::token::{end, expect, expect_a, keyword, sign, spanned, word};
use crate::term::{Context, Formula, RewriteRule, Shape, Symbol, Var};
use crate::tree::{Claim, Finding};
use nom::Parser;
use nom::branch::alt;
use nom::multi::separated_list1;
use nom::sequence::terminated;
use std::collections::BTreeSet;

pub fn rule<'a>(reader: &Reader, input: &'a str) -> Res<'a, Command> {
    reader.start_program(false);
    let mut name = expect(
        "a name and a colon, as in `rule beta: L -> R`",
        terminated(spanned(word), sign(":")),
    );
    let (rest, (name, at)) = name.parse(input)?;
    super::options::choosable(name, at)?;
    let (rest, (context, assumed)) = spanned(|input| reader.context(input)).parse(rest)?;
    let arrow = expect_a(Expected::Sign, "`->`", alt((sign("->"), sign("=>"), sign("-->"))));
    let (rest, (left, _, right)) =
        (|input| reader.listed(input), arrow, |input| reader.term(input)).parse(rest)?;
    if matches!(left.term.shape(), Shape::Susp(..)) {
        return refuse(
            left.span,
            "The left side of a rule cannot be a variable, for it would fit every term.",
        );
    }
    let known: BTreeSet<Var> = left.term.vars().collect();
    let stray = |x: &Var| !known.contains(x);
    if let Some(x) = right.term.vars().find(stray) {
        return refuse(
            right.span,
            format!("`{x}` is not on the left side, so no match could give it a value."),
        );
    }
    if let Some(x) = context.iter().map(|(_, x)| x).find(stray) {
        return refuse(
            assumed,
            format!("`{x}` is not on the left side, so nothing can be asked of it."),
        );
    }
    reader.sorted(
        |sorts, signature| sorts.check_equation(&left.term, &right.term, signature),
        |_| Span::through(left.span, right.span),
    )?;
    let rule =
        RewriteRule { name: Symbol::new(name).text(), context, left: left.term, right: right.term };
    Ok((rest, Command::Rule(rule.into())))
}

pub fn rewrite<'a>(reader: &Reader, input: &'a str) -> Res<'a, Command> {
    reader.start_program(false);
    let (rest, (context, t)) =
        (|input| reader.context(input), |input| reader.term(input)).parse(input)?;
    Ok((rest, Command::Rewrite(context, t.term, reader.sorts.take().into())))
}

/// The next term, or several with `or` between.
pub fn claimed<'a>(reader: &Reader, input: &'a str) -> Res<'a, Vec<Claim>> {
    reader.start_program(false);
    reader.in_claim.set(true);
    let claim = |t: Read| Claim { formulas: vec![Formula::Term(t.term)], ..Claim::default() };
    let term = expect("the whole next term", |input| reader.term(input));
    separated_list1(keyword("or"), term.map(claim)).parse(input)
}

/// `none`, or terms with `or` or commas between. Each may have the context that `answers` prints.
pub fn answers<'a>(reader: &Reader, input: &'a str) -> Res<'a, Vec<Finding>> {
    if let Ok((rest, _)) = (keyword("none"), end).parse(input)
        && !reader.is_constant("none")
    {
        return Ok((rest, Vec::new()));
    }
    reader.start_program(false);
    reader.in_claim.set(true);
    let one = |input| {
        let (rest, context) = reader.heading(input).unwrap_or((input, Context::default()));
        let (rest, t) = expect("a term", |input| reader.term(input)).parse(rest)?;
        if reader.evaluated.get() > 0 {
            return refuse(
                t.span,
                "Push the permutation in, until it stands only before variables.",
            );
        }
        Ok((rest, Finding::Term(context, t.term)))
    };
    let list = separated_list1(alt((keyword("or"), sign(","), sign(";"))), one);
    maybe_braced(list).parse(input)
}
