//! The grammar of the arguments that hold no terms: moves, settings, recipes and file names.

use super::command::{
    Choice, Expectation, Export, Figure, Recipe, Request, Setting, Target, Wanted,
};
use super::fault::{Res, Span, refuse};
use super::token::{chunk, expect, keyword, number, positive, sign, spanned};
use crate::term::{Compose, Side};
use crate::words::did_you_mean;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value, verify};
use nom::sequence::{preceded, terminated};

pub const SETTINGS: [&str; 6] = ["compose", "max-nodes", "bound", "depth", "arity", "rows"];
const MAX_RANDOM_SIZE: usize = 10_000;

fn side(input: &str) -> Res<'_, Side> {
    alt((value(Side::Left, keyword("left")), value(Side::Right, keyword("right")))).parse(input)
}

/// `[RULE] [N] [left|right]`
pub fn choice(input: &str) -> Res<'_, Choice> {
    let is_name =
        |text: &str| !text.starts_with(|c: char| c.is_ascii_digit()) && side(text).is_err();
    let rule = opt(verify(chunk, is_name).map(String::from));
    let constraint = |input| match number(input)? {
        (rest, 0) => refuse(Span::between(input, rest), "Constraints are numbered from 1."),
        found => Ok(found),
    };
    (rule, opt(constraint), opt(side))
        .map(|(rule, constraint, side)| Choice { rule, constraint, side })
        .parse(input)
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
        "max-nodes" => expect("a number", positive).map(Setting::MaxNodes).parse(rest),
        "bound" => or_none("auto", "a number or `auto`").map(Setting::Bound).parse(rest),
        "depth" => or_none("none", "a number or `none`").map(Setting::Depth).parse(rest),
        "arity" => or_none("none", "a number or `none`").map(Setting::Arity).parse(rest),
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
            (input, recipe.seed) = (rest, Some(seed));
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

/// A file's name: the rest of the line, with or without quotes.
fn path(text: &str) -> Result<String, String> {
    let text = text.trim();
    let quoted = [('"', '"'), ('\'', '\''), ('“', '”')]
        .into_iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    match quoted.unwrap_or(text) {
        "" => Err("Expected the name of a file, but the command ends here.".to_string()),
        name if name.contains(char::is_control) => {
            Err("A file's name cannot hold a control character.".to_string())
        }
        name if quoted.is_none() && name.starts_with('"') => {
            Err("This quote is never closed.".to_string())
        }
        name => Ok(name.to_string()),
    }
}

/// Takes `word` off either end of `text`, if more is left.
fn take_word(text: &mut &str, word: &str) -> bool {
    let at_start = text.trim().split_once(char::is_whitespace);
    let at_end = text.trim().rsplit_once(char::is_whitespace).map(|(rest, last)| (last, rest));
    let found = at_start.into_iter().chain(at_end).find(|(end, _)| end.eq_ignore_ascii_case(word));
    found.inspect(|(_, rest)| *text = rest).is_some()
}

/// The options among `words` that stand around a file's name, and that name.
fn with_options<'w>(mut text: &str, words: &[&'w str]) -> Result<(Vec<&'w str>, Target), String> {
    let mut found = Vec::new();
    while let Some(word) =
        words.iter().find(|word| !found.contains(*word) && take_word(&mut text, word))
    {
        found.push(*word);
    }
    let force = found.contains(&"force");
    Ok((found, Target { path: path(text)?, force }))
}

/// The arguments of a command that names a file. They are read as typed, without folding.
pub fn file_request(name: &str, text: &str) -> Result<Request, String> {
    match name {
        "save" => return Ok(Request::Save(with_options(text, &["force"])?.1)),
        "load" => return path(text).map(Request::Load),
        "replay" => return path(text).map(Request::Replay),
        _ => {}
    }
    let (format, text) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
    let format = match format.to_lowercase().as_str() {
        "dot" => Export::Dot,
        "html" => Export::Html,
        "json" => Export::Json,
        "latex" => {
            let (found, target) =
                with_options(text, &["force", "fragment", "tree", "steps", "proof"])?;
            let figures =
                [("tree", Figure::Tree), ("steps", Figure::Steps), ("proof", Figure::Proof)];
            let mut chosen = figures.into_iter().filter(|(word, _)| found.contains(word));
            let figure = chosen.next().map(|(_, figure)| figure);
            if chosen.next().is_some() {
                return Err("Choose one of `tree`, `steps` and `proof`.".to_string());
            }
            return Ok(Request::Export(
                Export::Latex { figure, fragment: found.contains(&"fragment") },
                target,
            ));
        }
        _ => {
            return Err("Expected a format, `latex`, `dot`, `html` or `json`, and then the name \
                        of a file."
                .to_string());
        }
    };
    Ok(Request::Export(format, with_options(text, &["force"])?.1))
}
