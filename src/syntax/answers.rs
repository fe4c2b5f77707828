//! The grammar of a list of answers, as `answers` prints them.

use super::build::Reader;
use super::fault::{Res, refuse};
use super::problem::{distinct, fixpoint, leave, maybe_braced, starts_context};
use super::token::{digits, end, keyword, sign, spanned};
use crate::term::{Answer, Context};
use itertools::{Either, Itertools};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::terminated;

impl Reader<'_> {
    pub(super) fn ends_an_answer(&self, input: &str) -> bool {
        self.in_answers.get()
            && ["or", "and", "with", "node"].iter().any(|word| keyword(word).parse(input).is_ok())
    }

    /// A solved form as it is written on paper: bindings and at least one fixed-point equation, in
    /// any order. Here `X = (a b).X` is such an equation, and no binding.
    fn solved_form<'a>(&self, input: &'a str) -> Option<Res<'a, Answer>> {
        let (rest, context) = match starts_context(input) {
            true => self.context(input).ok()?,
            false => (input, Context::default()),
        };
        let item = |input: &'a str| {
            let equation = spanned(|input| self.constraint(input)).parse(input).ok();
            let found = equation.and_then(|(rest, (constraints, span))| {
                Some((rest, Either::Right((fixpoint(&constraints)?, span))))
            });
            found.map_or_else(
                || self.binding(input, true).map(|(rest, own)| (rest, Either::Left(own))),
                Ok,
            )
        };
        let items = separated_list1(alt((sign(","), sign("/\\"))), item);
        let (rest, items) = maybe_braced(items).parse(rest).ok()?;
        let (bindings, equations): (Vec<_>, Vec<_>) = items.into_iter().partition_map(|item| item);
        (!equations.is_empty()).then(|| {
            let (_, bindings) = distinct(rest, bindings)?;
            let mut answer = Answer { context, bindings, ..Answer::default() };
            for (equation, span) in equations {
                leave(&mut answer, equation, span)?;
            }
            self.with_fixpoints(answer, alt((keyword("with"), sign(";"))), rest)
        })
    }

    /// An answer that binds nothing may be its assumptions alone.
    fn answer<'a>(&self, input: &'a str) -> Res<'a, Answer> {
        if let Ok((rest, context)) = self.assumptions(input)
            && (end(rest).is_ok() || self.ends_an_answer(rest))
        {
            self.with_fixpoints(Answer { context, ..Answer::default() }, keyword("with"), rest)
        } else {
            self.solved_form(input).unwrap_or_else(|| self.solution(input))
        }
    }
    /// Their numbers and their nodes may be copied with them, and are passed over.
    pub fn answers<'a>(&self, mut input: &'a str) -> Res<'a, Vec<Answer>> {
        let mut answers = Vec::new();
        self.in_answers.set(true);
        let no_solution = terminated(
            keyword("no"),
            alt((keyword("solution"), keyword("solutions"), keyword("unifier"))),
        );
        if let Ok((rest, _)) =
            alt((keyword("none"), keyword("unsolvable"), keyword("fail"), no_solution)).parse(input)
        {
            return Ok((rest, answers));
        }
        loop {
            let between = opt(alt((keyword("or"), keyword("and"), sign(","), sign(";"))));
            let (rest, (_, answer, node, between)) =
                (opt(digits), |input| self.answer(input), opt((keyword("node"), digits)), between)
                    .parse(input)?;
            if let (None, None, Ok((_, (_, span)))) =
                (node, between, spanned(sign("{")).parse(rest))
            {
                return refuse(
                    span,
                    "Put `or` between two answers, and all the bindings of one in one pair of \
                     braces.",
                );
            }
            answers.push(answer);
            if end(rest).is_ok() {
                return Ok((rest, answers));
            }
            input = rest;
        }
    }
}
