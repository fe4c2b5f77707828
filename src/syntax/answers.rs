//! The grammar of a list of answers, as `answers` prints them.

use super::build::Reader;
use super::fault::Res;
use super::token::{digits, end, keyword, sign};
use crate::term::Answer;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::opt;

impl Reader<'_> {
    /// Their numbers and their nodes may be copied with them, and are passed over.
    pub fn answers<'a>(&self, mut input: &'a str) -> Res<'a, Vec<Answer>> {
        let mut answers = Vec::new();
        if let Ok((rest, _)) =
            alt((keyword("none"), keyword("unsolvable"), keyword("fail"))).parse(input)
        {
            return Ok((rest, answers));
        }
        loop {
            let between = opt(alt((keyword("or"), keyword("and"), sign(","), sign(";"))));
            let (rest, (_, answer, ..)) = (
                opt(digits),
                |input| self.solution(input),
                opt((keyword("node"), digits)),
                between,
            )
                .parse(input)?;
            answers.push(answer);
            if end(rest).is_ok() {
                return Ok((rest, answers));
            }
            input = rest;
        }
    }
}
