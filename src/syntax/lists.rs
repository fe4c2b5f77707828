//! The grammar of lists: `[]`, `[s, t]`, `[s | T]` and `s :: T`.

use super::build::{Read, Reader};
use super::fault::{Checked, Expected, Res, Span, refuse};
use super::token::{atom, expect_a, sign, spanned, starts_operand};
use crate::term::{CONS, NIL, Symbol};
use nom::Parser;
use nom::combinator::opt;
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded};

impl Reader<'_> {
    /// Lists belong to rules and programs, and to the problems that `inspect` takes from them.
    fn has_lists(&self) -> bool {
        let has = |name| {
            self.scope
                .about
                .is_some_and(|(names, _)| names.symbols.contains_key(&Symbol::new(name)))
        };
        self.in_program.get() || self.is_textbook() || has(CONS) || has(NIL)
    }

    /// `[a]` with a term after it stays an abstraction, and so does the mistaken `[X]`.
    pub(super) fn starts_list(&self, input: &str) -> bool {
        let binder =
            delimited(sign("["), atom.map(drop).or(super::token::variable.map(drop)), sign("]"))
                .parse(input);
        input.starts_with('[')
            && self.has_lists()
            && !binder.is_ok_and(|(rest, ())| starts_operand(rest) && !self.ends_an_answer(rest))
    }

    fn linked(&self, items: Vec<Read>, tail: Read, whole: Span) -> Checked<Read> {
        items.into_iter().rev().try_fold(tail, |tail, item| {
            self.apply((Symbol::new(CONS), whole), &[item, tail], whole)
        })
    }

    pub(super) fn list<'a>(&self, input: &'a str) -> Res<'a, Read> {
        let term = |input| self.term(input);
        let (rest, ((items, tail), span)) = match spanned((sign("["), sign("]"))).parse(input) {
            Ok((rest, (_, span))) => (rest, ((Vec::new(), None), span)),
            Err(_) => {
                let inside = (separated_list1(sign(","), term), opt(preceded(sign("|"), term)));
                spanned(delimited(
                    sign("["),
                    inside,
                    expect_a(Expected::Sign, "`,`, `|` or `]`", sign("]")),
                ))
                .parse(input)?
            }
        };
        let tail = tail.map_or_else(|| self.apply((Symbol::new(NIL), span), &[], span), Ok)?;
        Ok((rest, Read { span, open_body: None, ..self.linked(items, tail, span)? }))
    }

    pub fn term<'a>(&self, input: &'a str) -> Res<'a, Read> {
        let (rest, first) = self.listed(input)?;
        if self.is_textbook() { self.arrows(first, rest) } else { Ok((rest, first)) }
    }

    /// A term with no arrow outside brackets.
    pub(super) fn listed<'a>(&self, input: &'a str) -> Res<'a, Read> {
        let (rest, first) = self.operation(input)?;
        if !rest.trim_start().starts_with(CONS) || !self.has_lists() {
            return Ok((rest, first));
        }
        let (rest, mut items) =
            many0(preceded(sign(CONS), |input| self.operation(input))).parse(rest)?;
        items.insert(0, first);
        let tail = items.remove(items.len() - 1);
        if let Some(item) = items.iter().find(|item| item.open_body.is_some()) {
            return refuse(
                item.span,
                "This binder may end before `::` or reach past it. Put brackets around the \
                 abstraction or around its body.",
            );
        }
        Ok((rest, Read { loose: true, ..self.linked(items, tail, Span::between(input, rest))? }))
    }
}
