//! The arguments of the commands that name a file. They are read as typed, without folding.

use super::build::Reader;
use super::command::{Command, Export, Figure, Request, Target};
use super::fault::{Checked, Res, Span, refuse};

/// The words that may stand before a file's name. The first five may stand after it too. There the
/// others belong to the name, and scripts may rely on that.
pub const OPTIONS: [&str; 9] =
    ["force", "fragment", "tree", "steps", "proof", "slides", "dioph", "bare", "here"];

/// The last word of a file's name, if it would have been an option before the name.
pub fn late_option(name: &str) -> Option<&str> {
    name.rsplit_once(' ').map(|(_, last)| last).filter(|last| OPTIONS[5..].contains(last))
}

/// A file's name: all of `text`, with or without quotes.
fn path(text: &str, span: Span) -> Checked<String> {
    let text = text.trim();
    let quoted = [('"', '"'), ('\'', '\''), ('“', '”')]
        .into_iter()
        .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    match quoted.unwrap_or(text) {
        "" => refuse(span, "Expected the name of a file, but the command ends here."),
        name if name.contains(char::is_control) => {
            refuse(span, "A file's name cannot hold a control character.")
        }
        name if quoted.is_none() && name.starts_with('"') => {
            refuse(span, "This quote is never closed.")
        }
        name => Ok(name.to_string()),
    }
}

/// Takes `word` off either end of `text`, if more is left.
fn take_word(text: &mut &str, word: &str) -> bool {
    let at_start = text.trim().split_once(char::is_whitespace);
    let at_end = text
        .trim()
        .rsplit_once(char::is_whitespace)
        .map(|(rest, last)| (last, rest))
        .filter(|_| OPTIONS[..5].contains(&word));
    let found = at_start.into_iter().chain(at_end).find(|(end, _)| end.eq_ignore_ascii_case(word));
    found.inspect(|(_, rest)| *text = rest).is_some()
}

/// The options among `words` that stand around a file's name, and that name.
fn with_options<'w>(mut text: &str, words: &[&'w str]) -> Checked<(Vec<&'w str>, Target)> {
    let span = Span::between(text, "");
    let mut found = Vec::new();
    while let Some(word) =
        words.iter().find(|word| !found.contains(*word) && take_word(&mut text, word))
    {
        found.push(*word);
    }
    let force = found.contains(&"force");
    Ok((found, Target { path: path(text, span)?, force }))
}

pub fn named(request: fn(String) -> Request, input: &str) -> Res<'_, Command> {
    Ok(("", request(path(input, Span::between(input, ""))?).into()))
}

pub fn tutorial<'a>(_: &Reader, input: &'a str) -> Res<'a, Command> {
    match input {
        "" => Ok(("", Request::Tutorial(None).into())),
        _ => named(|which| Request::Tutorial(Some(which)), input),
    }
}

pub fn sheet<'a>(_: &Reader, input: &'a str) -> Res<'a, Command> {
    let after_text =
        input.trim().strip_prefix("text").and_then(|rest| rest.strip_prefix(char::is_whitespace));
    let quoted = after_text.filter(|rest| rest.starts_with('"'));
    match quoted.map(serde_json::from_str::<String>) {
        Some(Ok(text)) => Ok(("", Command::Sheet(text.into()))),
        Some(Err(_)) => refuse(
            Span::between(input, ""),
            "This sheet has been damaged: it is no longer one string in quotes.",
        ),
        None => named(Request::Sheet, input),
    }
}

pub fn student<'a>(_: &Reader, input: &'a str) -> Res<'a, Command> {
    let name: String =
        input.chars().filter(|c| c.is_alphanumeric() || " -.@".contains(*c)).collect();
    match name.trim_matches(|c: char| !c.is_alphanumeric()) {
        "" => refuse(Span::between(input, ""), "Expected your name or your number."),
        name => Ok(("", Command::Student(name.into()))),
    }
}

pub fn save<'a>(_: &Reader, input: &'a str) -> Res<'a, Command> {
    Ok(("", Request::Save(with_options(input, &["force"])?.1).into()))
}

pub fn export<'a>(_: &Reader, input: &'a str) -> Res<'a, Command> {
    let whole = Span::between(input, "");
    let (format, text) = input.trim().split_once(char::is_whitespace).unwrap_or((input.trim(), ""));
    let format = match format.to_lowercase().as_str() {
        "dot" => Export::Dot,
        "html" => Export::Html,
        "json" => Export::Json,
        "latex" => {
            let (found, target) = with_options(text, &OPTIONS)?;
            let mut chosen =
                Figure::ALL.into_iter().filter(|figure| found.contains(&figure.name()));
            let figure = chosen.next();
            if chosen.next().is_some() {
                return refuse(
                    whole,
                    "Choose one of `tree`, `steps`, `slides`, `proof` and `dioph`.",
                );
            }
            let format = Export::Latex {
                figure,
                fragment: found.contains(&"fragment"),
                bare: found.contains(&"bare"),
                here: found.contains(&"here"),
            };
            return Ok(("", Request::Export(format, target).into()));
        }
        _ => {
            return refuse(
                whole,
                "Expected a format, `latex`, `dot`, `html` or `json`, and then the name of a file, as in \
                 `export html tree.html`.",
            );
        }
    };
    Ok(("", Request::Export(format, with_options(text, &["force"])?.1).into()))
}
