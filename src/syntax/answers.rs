//! The grammar of answers, for `answer` and `verify`: as `answers` prints them or as they are written on paper.
//!
//! The first `answer` on a sheet is final, so what could be one answer or two is refused.

use super::build::Reader;
use super::equations::as_conjunction;
use super::fault::{Checked, Expected, Res, Span, refuse};
use super::options::verdict;
use super::problem::{equals, fresh_atoms};
use super::solution::{leave, opens_solution};
use super::substitution::{distinct, identity, label};
use super::token::{digits, end, expect, expect_a, infix, keyword, no_match, sign, spanned, word};
use crate::term::{Answer, Constraint, Context, Formula, Perm, Shape, Term, Var};
use crate::tree::Finding;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, peek, recognize};
use nom::multi::separated_list1;
use nom::sequence::delimited;

/// What has been read of one answer.
#[derive(Default)]
struct Parts {
    context: Context,
    /// `X/t`, and `X = t`.
    bindings: Vec<(Var, Span, Term)>,
    equations: Vec<(Var, Span, Term)>,
    fixpoints: Vec<((Perm, Var), Span)>,
    /// For a query, each `X # t`.
    waiting: Vec<Formula>,
    /// Whether a whole substitution was written: in brackets, or as `id`.
    is_closed: bool,
}

impl Parts {
    fn join(mut self, other: Self) -> Self {
        self.context.extend(other.context.iter());
        self.bindings.extend(other.bindings);
        self.equations.extend(other.equations);
        self.fixpoints.extend(other.fixpoints);
        self.waiting.extend(other.waiting);
        Self { is_closed: self.is_closed || other.is_closed, ..self }
    }

    fn binds(&self) -> bool {
        self.is_closed || self.bound().next().is_some()
    }

    fn bound(&self) -> impl Iterator<Item = Var> {
        self.bindings.iter().chain(&self.equations).map(|(x, ..)| *x)
    }

    /// Here `X = (a b).X` is a fixed-point equation, and no binding.
    fn of(constraint: Constraint, span: Span) -> Checked<Self> {
        let mut parts = Self::default();
        match (constraint.inverted(), constraint) {
            (Some(equation), _) => parts.fixpoints.push((equation, span)),
            (_, Constraint::Fresh(a, t)) if let Some(x) = t.as_var() => {
                parts.context.extend([(a, x)])
            }
            (_, Constraint::Equal(s, t)) if let Some(x) = s.as_var() => {
                parts.equations.push((x, span, t))
            }
            (_, Constraint::Equal(s, t)) if let Some(x) = t.as_var() => {
                parts.equations.push((x, span, s))
            }
            _ => {
                return refuse(
                    span,
                    "This is not solved yet. An answer holds only bindings such as `X/a` and, in \
                     a nominal problem, assumptions such as `a # X` and fixed-point equations.",
                );
            }
        }
        Ok(parts)
    }
}

/// The words that join the parts of one answer.
const JOINING: [&str; 4] = ["and", "with", "if", "where"];

fn separator(input: &str) -> Res<'_, &str> {
    alt((sign(","), sign(";"), sign("/\\"), alt(JOINING.map(keyword)))).parse(input)
}

/// The ways to say that there is no solution.
const NO_ANSWER: [&str; 20] = [
    "none",
    "no",
    "no solution",
    "no solutions",
    "no unifier",
    "no unifiers",
    "no mgu",
    "no answer",
    "false",
    "fail",
    "fails",
    "failure",
    "unsolvable",
    "not unifiable",
    "cannot unify",
    "can't unify",
    "cannot be unified",
    "does not unify",
    "do not unify",
    "⊥",
];

fn no_answer(input: &str) -> Res<'_, ()> {
    // A reason may follow in brackets, as in `no (occurs check)`.
    let phrase = match input.split_once(" (") {
        Some((phrase, reason)) if reason.ends_with(')') && !reason.contains(['=', '/']) => phrase,
        _ => input,
    };
    let words: Vec<&str> = phrase.split_whitespace().take(5).collect();
    if NO_ANSWER.iter().any(|phrase| phrase.eq_ignore_ascii_case(&words.join(" "))) {
        return Ok((&input[input.len()..], ()));
    }
    no_match(input)
}

fn yes(input: &str) -> Res<'_, ()> {
    alt(["yes", "true", "holds", "unifiable"].map(keyword)).map(drop).parse(input)
}

/// The start of a set of answers, `{{X/a}, {X/b}}`, with its name if it has one.
fn opens_set(input: &str) -> Res<'_, ()> {
    let member = alt((sign("{"), label, recognize(opens_solution), sign("∅"), keyword("id")));
    let (rest, _) = (opt(label), sign("{")).parse(input)?;
    // `{a, b} # X` is no answer of its own.
    if fresh_atoms(rest).is_ok() {
        return no_match(input);
    }
    peek(member).map(drop).parse(rest)
}

impl Reader<'_> {
    /// Whether a word that is no part of a term comes next.
    pub(super) fn ends_an_answer(&self, input: &str) -> bool {
        let Ok((rest, next)) = word(input) else { return false };
        let is = |word: &&str| next.eq_ignore_ascii_case(word);
        // `f if(a, b)` applies a symbol of that name.
        let is_applied = rest.starts_with(['(', '<']);
        if self.in_answers.get() {
            return ["and", "with", "or", "node"].iter().any(is)
                || (JOINING.iter().any(is) && !is_applied);
        }
        self.in_claim.get() && is(&"or") && !is_applied
    }

    /// Prolog ends its answers with `false`.
    fn ends_the_list<'a>(&self, input: &'a str) -> Res<'a, ()> {
        match verdict(input) {
            Ok((rest, false)) => end(rest),
            _ => end(input),
        }
    }

    /// The number before an answer in a list, and not the numeral of `0/X`.
    fn answer_number<'a>(&self, input: &'a str) -> Res<'a, &'a str> {
        let (rest, number) = digits(input)?;
        let goes_on = alt((sign("/"), sign("::"), recognize(infix))).parse(rest).is_ok();
        if goes_on { no_match(input) } else { Ok((rest, number)) }
    }

    /// A binding, an equation or some assumptions.
    fn item<'a>(&self, input: &'a str) -> Res<'a, Parts> {
        let binding = alt((|input| self.binding(input, false), |input| self.backwards(input)));
        if let (rest, Some(binding)) = opt(binding).parse(input)? {
            return Ok((rest, Parts { bindings: vec![binding], ..Parts::default() }));
        }
        if self.in_logic.get()
            && let Ok((rest, (s, ..))) =
                (|input| self.term(input), sign("#"), opt(sign("?"))).parse(input)
            && let Shape::Susp(..) = s.term.shape()
        {
            let (rest, t) = self.term(rest)?;
            let waiting = vec![Formula::Fresh(s.term, t.term)];
            return Ok((rest, Parts { waiting, ..Parts::default() }));
        }
        let constraints = expect("a binding such as `X/a`", |input| self.constraint(input));
        let (rest, (constraints, span)) = spanned(constraints).parse(input)?;
        let join = |all: Parts, one| Ok(all.join(Parts::of(one, span)?));
        Ok((rest, constraints.into_iter().try_fold(Parts::default(), join)?))
    }

    fn group_of_assumptions<'a>(&self, input: &'a str) -> Res<'a, Parts> {
        if sign("{").parse(input).is_err() {
            return self.item(input);
        }
        let (rest, context) = self.assumptions(input)?;
        Ok((rest, Parts { context, ..Parts::default() }))
    }

    /// `[X, a]/Y`, after `set bindings t/x`.
    fn starts_with_a_list(&self, input: &str) -> bool {
        self.has_term_first() && self.term_before_slash(input).is_ok()
    }

    /// One item, or several in brackets.
    fn group<'a>(&self, input: &'a str) -> Res<'a, Parts> {
        // The screen shows a node as `∇ = a#X   σ = {Y/b}`.
        if let Ok((rest, _)) = (sign("∇"), equals).parse(input) {
            return match identity(rest) {
                Ok((rest, ())) => Ok((rest, Parts::default())),
                Err(_) => self.group_of_assumptions(rest),
            };
        }
        let (input, _) = opt(label).parse(input)?;
        let says_yes = |input| match verdict(input) {
            Ok((rest, true)) if self.in_logic.get() => Ok((rest, ())),
            // Lloyd's name for the identity.
            _ => alt((identity, (keyword("ε"), peek(end)).map(drop))).parse(input),
        };
        if let Ok((rest, ())) = says_yes(input) {
            return Ok((rest, Parts { is_closed: true, ..Parts::default() }));
        }
        let is_fresh_set = fresh_atoms(input).is_ok();
        let is_square = (sign("["), |input| self.variable(input)).parse(input).is_ok()
            || (sign("[").parse(input).is_ok() && self.starts_substitution(input));
        let (close, wanted) = if sign("{").parse(input).is_ok() && !is_fresh_set {
            ("}", "`,` or `}`")
        } else if is_square && !self.starts_with_a_list(input) {
            ("]", "`,` or `]`")
        } else {
            return self.item(input);
        };
        let items = separated_list1(separator, |input| self.item(input));
        let open = alt((sign("{"), sign("[")));
        let (rest, items) =
            delimited(open, items, expect_a(Expected::Sign, wanted, sign(close))).parse(input)?;
        let parts = items.into_iter().fold(Parts::default(), Parts::join);
        Ok((rest, Parts { is_closed: parts.binds(), ..parts }))
    }

    /// `CONTEXT |-`, which only the start of an answer has.
    pub(super) fn heading<'a>(&self, input: &'a str) -> Option<(&'a str, Context)> {
        let (rest, context) = self.assumptions(input).unwrap_or((input, Context::default()));
        sign("|-").parse(rest).ok().map(|(rest, _)| (rest, context))
    }

    /// Where answers are the members of a set, a comma before a second substitution parts them.
    fn answer<'a>(&self, input: &'a str, in_set: bool) -> Res<'a, Finding> {
        if opens_solution(input).is_ok() {
            return self.tupled_answer(input).map(|(rest, solution)| (rest, solution.into()));
        }
        let (input, context) = self.heading(input).unwrap_or((input, Context::default()));
        let (mut rest, first) = self.group(input)?;
        let mut parts = first.join(Parts { context, ..Parts::default() });
        loop {
            let (next, between) = opt(separator).parse(rest)?;
            let ends = alt((keyword("or"), keyword("node"), |input| self.answer_number(input)))
                .parse(next)
                .or(opens_solution(next));
            let has_heading = || next.contains("|-") && self.heading(next).is_some();
            let is_named = parts.binds() && (label(next).is_ok() || sign("∇").parse(next).is_ok());
            let closes_set = in_set && sign("}").parse(next).is_ok();
            if self.ends_the_list(next).is_ok()
                || ends.is_ok()
                || has_heading()
                || is_named
                || closes_set
            {
                break;
            }
            let (after, (more, span)) = spanned(|input| self.group(input)).parse(next)?;
            // Prolog prints `X = a ; Y = a` for two answers.
            if self.in_logic.get() && between == Some(";") && more.binds() {
                break;
            }
            if parts.binds() && more.binds() && (parts.is_closed || more.is_closed) {
                if in_set || more.bound().any(|x| parts.bound().any(|own| own == x)) {
                    break;
                }
                return refuse(
                    span,
                    "Put `or` between two answers, and all the bindings of one in one pair of \
                     braces. A composition must be worked out first.",
                );
            }
            rest = after;
            parts = parts.join(more);
        }
        if !self.scope.equations_act_at_once {
            parts.equations = as_conjunction(&parts.equations)?;
        }
        let bindings = distinct([parts.bindings, parts.equations].concat())?;
        let mut answer = Answer { context: parts.context, bindings, ..Answer::default() };
        for (equation, span) in parts.fixpoints {
            leave(&mut answer, equation, span)?;
        }
        Ok((rest, Finding::Substitution(answer, parts.waiting)))
    }

    /// One answer, for `verify`.
    pub fn solution<'a>(&self, input: &'a str) -> Res<'a, Answer> {
        self.in_answers.set(true);
        let (rest, finding) = self.answer(input, false)?;
        Ok((rest, finding.substitution().cloned().unwrap_or_default()))
    }

    /// Their numbers and their nodes may be copied with them, and are passed over.
    pub fn answers<'a>(&self, mut input: &'a str) -> Res<'a, Vec<Finding>> {
        let mut answers = Vec::new();
        self.in_answers.set(true);
        if let Ok((rest, ())) = no_answer(input) {
            return Ok((rest, answers));
        }
        if let Ok((rest, ())) = yes(input) {
            if end(rest).is_ok() {
                return Ok((rest, vec![Finding::Holds(true)]));
            }
            if let Ok((rest, _)) = alt((sign(","), sign(":"))).parse(rest)
                && !self.in_logic.get()
            {
                input = rest;
            }
        }
        if let Ok((_, (_, span))) = spanned((alt((sign("∅"), sign("Ø"))), peek(end))).parse(input)
        {
            return refuse(
                span,
                "Write `none` if there is no solution, or `id` for the one that binds nothing.",
            );
        }
        let (rest, set) = opt(opens_set).parse(input)?;
        input = rest;
        loop {
            let answer = |input| self.answer(input, set.is_some());
            let node = (keyword("node"), digits);
            let between = alt((keyword("or"), separator));
            let (rest, (_, answer, ..)) =
                (opt(|input| self.answer_number(input)), answer, opt(node), opt(between))
                    .parse(input)?;
            answers.push(answer);
            match set {
                None if let Ok((rest, ())) = self.ends_the_list(rest) => {
                    return Ok((rest, answers));
                }
                Some(()) if let Ok((rest, _)) = sign("}").parse(rest) => {
                    return Ok((rest, answers));
                }
                _ => input = rest,
            }
        }
    }
}
