//! The grammar of rewrite rules, and of terms to rewrite.

use super::build::Reader;
use super::command::Command;
use super::fault::{Res, Span, refuse};
use super::token::{expect, sign, spanned, word};
use crate::term::{RewriteRule, Shape, Symbol, Var};
use nom::Parser;
use nom::branch::alt;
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
    let arrow = expect("`->`", alt((sign("->"), sign("=>"), sign("-->"))));
    let (rest, (left, _, right)) =
        (|input| reader.term(input), arrow, |input| reader.term(input)).parse(rest)?;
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
