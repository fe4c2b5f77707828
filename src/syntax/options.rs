//! The grammar of the arguments that hold no terms: moves, settings, recipes and SAT instances.

use super::command::{Choice, Expectation, Recipe, Setting, Wanted};
use super::fault::{Checked, Res, Span, refuse};
use super::token::{
    chunk, digits, expect, keyword, number, positive, sign, spanned, unexpected, variable, word,
};
use super::topic::{TOPICS, Topic};
use crate::term::{BindingOrder, Compose, Side, VariableNames, interned};
use crate::tree::RedexOrder;
use crate::words::{did_you_mean, list};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{not, opt, value, verify};
use nom::multi::{many0, many1};
use nom::sequence::{delimited, preceded, terminated};

pub const SETTINGS: [&str; 12] = [
    "compose",
    "bindings",
    "variables",
    "max-nodes",
    "bound",
    "depth",
    "arity",
    "rows",
    "reveal",
    "measure",
    "strategy",
    "search",
];
const MAX_RANDOM_SIZE: usize = 10_000;

fn side(input: &str) -> Res<'_, Side> {
    alt((value(Side::Left, keyword("left")), value(Side::Right, keyword("right")))).parse(input)
}

/// `[RULE] [N] [VARIABLE|left|right]`
pub fn choice(input: &str) -> Res<'_, Choice> {
    let is_name =
        |text: &str| !text.starts_with(|c: char| c.is_ascii_digit()) && side(text).is_err();
    let rule = opt(verify(chunk, is_name).map(String::from));
    let constraint = |input| match number(input)? {
        (rest, 0) => refuse(
            Span::between(input, rest),
            "Constraints, subterms and clauses are numbered from 1.",
        ),
        found => Ok(found),
    };
    // `Left` is a side, since commands ignore letter case.
    let named = |input| preceded(not(side), variable).parse(input);
    (rule, opt(named), opt(constraint), opt(named), opt(side))
        .map(|(rule, before, number, after, side)| Choice {
            rule,
            number,
            variable: before.or(after),
            variant: side.map(Side::name),
        })
        .parse(input)
}

/// `[RULE] [N] [VARIABLE] [WORD]…`, as in `ACFunc 1 * 3 1`. The Talk writes that rule as two words.
pub fn choice_with_words(input: &str) -> Res<'_, Choice> {
    let in_two = (alt((keyword("AC"), keyword("C"))), keyword("Func"));
    let (rest, in_two) = opt(in_two).parse(input)?;
    let (rest, mut named) = match in_two {
        Some(_) => opt(positive)
            .map(|number| Choice { rule: Some("ACFunc".into()), number, ..Choice::default() })
            .parse(rest)?,
        None => choice(rest)?,
    };
    let (rest, words) =
        many0(verify(chunk, |word: &str| !word.contains(['=', '/']))).parse(rest)?;
    let words: Vec<&str> = named.variant.into_iter().chain(words).collect();
    named.variant = if words.is_empty() { None } else { Some(interned(&words.join(" "))) };
    Ok((rest, named))
}

/// The topic of an exercise, by its level or by its name.
pub fn topic(input: &str) -> Res<'_, Topic> {
    if word(input).is_err() || keyword("seed").parse(input).is_ok() {
        return number.map(Topic::Level).parse(input);
    }
    let words = many1(verify(chunk, |word: &str| !word.eq_ignore_ascii_case("seed")));
    let (rest, (words, span)) = spanned(words).parse(input)?;
    let typed = words.join("-").to_lowercase();
    // `binder`, `fixed points` and `protected variables` will do too.
    let names = |topic: &str| {
        typed.starts_with(topic.trim_end_matches('s'))
            || (typed.len() > 3 && topic.starts_with(&typed))
    };
    match TOPICS.iter().find(|(name, _)| names(name)) {
        Some((_, topic)) => Ok((rest, *topic)),
        None => {
            let all = list(TOPICS.map(|(name, _)| name), "and");
            refuse(span, format!("There is no such exercise. They are {all}."))
        }
    }
}

/// Refuses a name for a rule or a predicate by which no move could be chosen.
pub fn choosable(name: &str, span: Span) -> Checked<()> {
    match name.to_lowercase().as_str() {
        "left" | "right" | "solution" => refuse(
            span,
            format!(
                "`{name}` has a meaning of its own after `apply` or `why`. Choose another name."
            ),
        ),
        _ => Ok(()),
    }
}

pub fn wanted(input: &str) -> Res<'_, Wanted> {
    let first = preceded(keyword("first"), opt(positive)).map(|n| Wanted::First(n.unwrap_or(1)));
    let mode = alt((
        first,
        value(Wanted::Count, keyword("count")),
        value(Wanted::Minimal, keyword("minimal")),
    ));
    opt(mode).map(|mode| mode.unwrap_or(Wanted::All)).parse(input)
}

/// `holds` or `fails`, or a word that says the same.
pub fn verdict(input: &str) -> Res<'_, bool> {
    let yes = alt(["holds", "yes", "true"].map(keyword));
    let no = alt(["fails", "no", "false"].map(keyword));
    alt((value(true, yes), value(false, no))).parse(input)
}

pub fn expectation(input: &str) -> Res<'_, Expectation> {
    let expectation = alt((
        value(Expectation::Solvable, keyword("solvable")),
        value(Expectation::Unsolvable, keyword("unsolvable")),
        preceded(keyword("answers"), expect("a number", number)).map(Expectation::Answers),
        value(Expectation::Holds(true), keyword("holds")),
        value(Expectation::Holds(false), keyword("fails")),
    ));
    expect("`solvable`, `unsolvable`, `answers N`, `holds` or `fails`", expectation).parse(input)
}

fn on_or_off(input: &str) -> Res<'_, bool> {
    let word = alt((value(true, keyword("on")), value(false, keyword("off"))));
    expect("`on` or `off`", word).parse(input)
}

/// `variables lower`. It is a declaration, since it decides how problems are read.
pub fn variable_names(input: &str) -> Res<'_, VariableNames> {
    let which = alt(VariableNames::ALL.map(|own| value(own, keyword(own.name()))));
    let name = (keyword("variables"), opt(sign("=")));
    preceded(name, expect("`lower`, `upper` or `auto`", which)).parse(input)
}

pub fn setting(input: &str) -> Res<'_, Setting> {
    let (rest, (name, span)) = terminated(spanned(chunk), opt(sign("="))).parse(input)?;
    let or_none =
        |none, wanted| expect(wanted, alt((value(None, keyword(none)), number.map(Some))));
    match name.to_lowercase().as_str() {
        "compose" => {
            let order =
                side.map(|side| if side == Side::Left { Compose::Left } else { Compose::Right });
            expect("`left` or `right`", order).map(Setting::Compose).parse(rest)
        }
        "bindings" => {
            let form = |first, second| (keyword(first), sign("/"), keyword(second));
            let order = alt((
                value(BindingOrder::VariableFirst, form("x", "t")),
                value(BindingOrder::TermFirst, form("t", "x")),
            ));
            expect("`x/t` or `t/x`", order).map(Setting::Bindings).parse(rest)
        }
        "max-nodes" => expect("a number", positive).map(Setting::MaxNodes).parse(rest),
        "bound" => or_none("auto", "a number or `auto`").map(Setting::Bound).parse(rest),
        "depth" => or_none("none", "a number or `none`").map(Setting::Depth).parse(rest),
        "arity" => or_none("none", "a number or `none`").map(Setting::Arity).parse(rest),
        "reveal" => on_or_off.map(Setting::Reveal).parse(rest),
        "measure" => on_or_off.map(Setting::Measure).parse(rest),
        "strategy" => expect(
            "`outermost`, `innermost` or `any`",
            alt((
                value(RedexOrder::Outermost, keyword("outermost")),
                value(RedexOrder::Innermost, keyword("innermost")),
                value(RedexOrder::Any, keyword("any")),
            )),
        )
        .map(Setting::Strategy)
        .parse(rest),
        "search" => expect(
            "`depth` or `deepening`",
            alt((value(false, keyword("depth")), value(true, keyword("deepening")))),
        )
        .map(Setting::Deepening)
        .parse(rest),
        "rows" => expect("a number", positive).map(Setting::Rows).parse(rest),
        _ => refuse(
            span,
            format!("There is no such setting.{} `set` lists them.", did_you_mean(name, SETTINGS)),
        ),
    }
}

pub fn seed(input: &str) -> Res<'_, u64> {
    preceded(keyword("seed"), expect("a number", number)).parse(input)
}

pub fn recipe(mut input: &str) -> Res<'_, Recipe> {
    let mut recipe = Recipe::default();
    loop {
        if let (rest, Some(seed)) = opt(seed).parse(input)? {
            input = rest;
            recipe.seed = Some(seed);
            continue;
        }
        let Ok((rest, name)) = chunk(input) else { return Ok((input, recipe)) };
        let (field, range) = match name.to_lowercase().as_str() {
            "size" => (&mut recipe.size, 1..=MAX_RANDOM_SIZE),
            "names" => (&mut recipe.names, 2..=10),
            "swaps" => (&mut recipe.swaps, 0..=100),
            "variable" => (&mut recipe.variable, 0..=100),
            "commute" => (&mut recipe.commute, 0..=100),
            "rename" => (&mut recipe.rename, 0..=100),
            "mutate" => (&mut recipe.mutate, 0..=100),
            _ => return Ok((input, recipe)),
        };
        let (rest, (amount, span)) = expect("a number", spanned(number)).parse(rest)?;
        if !range.contains(&amount) {
            return refuse(
                span,
                format!("`{name}` goes from {} to {}.", range.start(), range.end()),
            );
        }
        (input, *field) = (rest, amount);
    }
}

/// The clauses of a positive 1-in-3-SAT instance: `(p q r) (p s t)`.
pub fn clauses(input: &str) -> Res<'_, Vec<[String; 3]>> {
    fn clause(input: &str) -> Res<'_, [String; 3]> {
        let name = terminated(alt((word, digits)), opt(alt((sign(","), sign("∨")))));
        let close =
            expect("a name or `)` (the instance is positive: nothing is negated)", sign(")"));
        let (rest, (names, span)) =
            spanned(delimited(sign("("), many0(name), close)).parse(input)?;
        match <[&str; 3]>::try_from(names) {
            Ok(names) => Ok((rest, names.map(String::from))),
            Err(names) => refuse(
                span,
                format!("A clause has exactly three variables, and this one has {}.", names.len()),
            ),
        }
    }
    match many1(terminated(clause, opt(alt((sign(","), sign("∧")))))).parse(input) {
        Err(nom::Err::Error(_)) => unexpected(input, "a clause such as `(p q r)`"),
        other => other,
    }
}
