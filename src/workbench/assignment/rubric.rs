//! What the `%=` lines of a sheet say about a problem.

use super::student_name::fnv;
use crate::words::{clip, count};
use crate::workbench::Question;
use std::fmt;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Method {
    #[default]
    Any,
    Hand,
    Claim,
    Answer,
}

#[derive(Clone, Copy)]
pub struct Rubric {
    pub points: f64,
    pub method: Method,
    /// Whether work that is right as far as it goes earns a share of the points.
    pub partial: bool,
    /// Whether each student gets another exercise.
    pub personal: bool,
    /// The hash of the word after `personal`.
    pub key: Option<u64>,
    /// How many wrong moves and claims cost nothing, if they are limited.
    pub mistakes: Option<usize>,
}

/// Tenths of a point add up to no more digits than they had.
pub fn sum(points: impl IntoIterator<Item = f64>) -> f64 {
    (points.into_iter().fold(0.0, |sum, more| sum + more) * 1e6).round() / 1e6
}

impl Default for Rubric {
    fn default() -> Self {
        Self {
            points: 1.0,
            method: Method::Any,
            partial: false,
            personal: false,
            key: None,
            mistakes: None,
        }
    }
}

/// "3 points, by hand"
impl fmt::Display for Rubric {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let method = match self.method {
            Method::Any => "",
            Method::Hand => ", by hand",
            Method::Claim => ", by claim",
            Method::Answer => ", by answer",
        };
        write!(f, "{} point{}{method}", self.points, if self.points == 1.0 { "" } else { "s" })?;
        if let Some(free) = self.mistakes {
            write!(f, ", {} allowed", count(free, "mistake"))?;
        }
        f.write_str(if self.partial { ", with part marks" } else { "" })
    }
}

impl Rubric {
    pub fn read(&mut self, line: &str) -> Result<(), String> {
        let line = line.to_lowercase();
        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            [] => {}
            ["points" | "point", n] => {
                let points = n.parse().ok().filter(|n| (0.0..=1e6).contains(n));
                self.points = points.ok_or("`%= points` takes a number from 0 to 1,000,000.")?;
            }
            [n] if n.starts_with(|c: char| c.is_ascii_digit()) => {
                return Err("Write `points N`, with a full stop as its decimal mark.".into());
            }
            ["mistakes" | "mistake", n] => {
                let free = n.parse().ok().filter(|n| *n <= 100);
                self.mistakes =
                    Some(free.ok_or("`%= mistakes` takes a whole number from 0 to 100.")?);
            }
            ["partial"] => self.partial = true,
            ["personal"] => self.personal = true,
            ["personal", word @ ("partial" | "answer")] => {
                return Err(format!("Put a comma between `personal` and `{word}`."));
            }
            ["personal", key] => {
                self.personal = true;
                self.key = Some(fnv(key.chars().map(u64::from)));
            }
            ["by", "hand"] => self.want(Method::Hand)?,
            ["by", "claim"] => self.want(Method::Claim)?,
            ["answer"] | ["by", "answer"] => self.want(Method::Answer)?,
            _ => {
                return Err(format!(
                    "`%= {}` is none of `points N`, `by hand`, `by claim`, `answer`, `partial`, \
                     `mistakes N` and `personal KEY`.",
                    clip(line.trim(), 40)
                ));
            }
        }
        Ok(())
    }

    fn want(&mut self, method: Method) -> Result<(), String> {
        if self.method != Method::Any {
            return Err("A problem takes only one of `by hand`, `by claim` and `answer`.".into());
        }
        self.method = method;
        Ok(())
    }

    /// Whether version 1 takes these terms for this question.
    pub(in crate::workbench) fn is_of_version_1(&self, question: &Question) -> bool {
        match question {
            _ if self.partial || self.key.is_some() => false,
            Question::Problem(..) => true,
            Question::Program(..) => matches!(self.method, Method::Any | Method::Hand),
            _ => self.method == Method::Any,
        }
    }

    pub(in crate::workbench) fn check(&self, question: &Question) -> Result<(), String> {
        if self.mistakes.is_some() && !matches!(self.method, Method::Hand | Method::Claim) {
            return Err(
                "`%= mistakes` counts wrong steps, so it needs `by hand` or `by claim`.".into()
            );
        }
        if question.has_tree() || matches!(self.method, Method::Any | Method::Answer) {
            return Ok(());
        }
        Err("This has no steps, so it takes `%= answer` and `%= points`. For a judgement that is \
             worked by hand, write `derive`."
            .into())
    }
}
