//! The grammar of a list of answers, as `answers` prints them.

use super::build::Reader;
use super::fault::Res;
use super::token::{digits, end, keyword, sign};
use crate::term::{Answer, Constraint};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, success};
use nom::sequence::terminated;

impl Reader<'_> {
    pub(super) fn ends_an_answer(&self, input: &str) -> bool {
        self.in_answers.get()
            && ["or", "and", "with", "node"].iter().any(|word| keyword(word).parse(input).is_ok())
    }

    /// An answer that binds nothing may be its assumptions or its fixed-point equations alone.
    fn answer<'a>(&self, input: &'a str) -> Res<'a, Answer> {
        let is_fixpoint =
            |(_, found): (&str, Vec<Constraint>)| found.iter().all(|c| c.as_fixpoint().is_some());
        if let Ok((rest, context)) = self.assumptions(input)
            && (end(rest).is_ok() || self.ends_an_answer(rest))
        {
            self.with_fixpoints(Answer { context, ..Answer::default() }, keyword("with"), rest)
        } else if self.constraint(input).is_ok_and(is_fixpoint) {
            self.with_fixpoints(Answer::default(), success(()), input)
        } else {
            self.solution(input)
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
            let (rest, (_, answer, ..)) =
                (opt(digits), |input| self.answer(input), opt((keyword("node"), digits)), between)
                    .parse(input)?;
            answers.push(answer);
            if end(rest).is_ok() {
                return Ok((rest, answers));
            }
            input = rest;
        }
    }
}
