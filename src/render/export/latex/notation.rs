//! Notation that is only text, such as a rule's figure or a problem as it was typed, for math mode.

use super::spelling::{equals, math_sign, name, text};
use crate::tree::Signs;

/// The signs of several characters, and those that TeX spells otherwise.
const SIGNS: [(&str, &str); 17] = [
    ("⁻¹", "^{-1}"),
    ("|-", r"\vdash "),
    ("->", r"\to "),
    (":-", r"\leftarrow "),
    ("::", r"\mathbin{::}"),
    ("#?", r"\mathrel{\#}"),
    ("#", r"\mathrel{\#}"),
    ("<", r"\langle "),
    (">", r"\rangle "),
    ("[", "{[}"),
    ("]", "{]}"),
    ("{", r"\{"),
    ("}", r"\}"),
    (",", r",\allowbreak "),
    (":", r"\colon "),
    ("|", r"\mid "),
    ("·", r"{\cdot}"),
];

fn is_of_a_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_' || c == '\''
}

/// `equals` is how an equation's sign is set.
pub fn math(written: &str, equals: &str) -> String {
    let mut out = String::new();
    let mut rest = written;
    while let Some(first) = rest.chars().next() {
        let before = &written[..written.len() - rest.len()];
        let word = &rest[..rest.find(|c| !is_of_a_name(c)).unwrap_or(rest.len())];
        let after = &rest[word.len().max(first.len_utf8())..];
        let is_prose = [
            "or", "on", "and", "for", "in", "joins", "nothing", "each", "failure", "with", "bound",
        ]
        .contains(&word);
        let (taken, spelled) = match first {
            _ if let Some((sign, spelled)) =
                SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) =>
            {
                (sign.len(), spelled.to_string())
            }
            '^' if after.starts_with(|c: char| c.is_ascii_digit() || c == '-') => {
                let digits = after[1..].trim_start_matches(|c: char| c.is_ascii_digit());
                let power = &after[..after.len() - digits.len()];
                (1 + power.len(), format!("{{}}^{{{power}}}"))
            }
            _ if is_prose && !after.starts_with('(') => {
                (word.len(), format!(r"\;\mbox{{{word}}}\;\allowbreak "))
            }
            _ if !word.is_empty() => (word.len(), format!("{{{}}}", name(word))),
            '=' | '≈' => {
                (first.len_utf8() + usize::from(after.starts_with('?')), equals.to_string())
            }
            '.' if before.ends_with([')', 'π', 'ρ', '¹']) => (1, r"{\cdot}".into()),
            ' ' if before.ends_with(is_of_a_name) && after.starts_with(is_of_a_name) => {
                (1, r"\,\allowbreak ".into())
            }
            ' ' | '(' | ')' | '+' | '/' | ';' | '.' | '-' => (1, first.to_string()),
            _ => {
                let as_text = || format!(r"\mbox{{{}}}", text(&first.to_string()));
                (first.len_utf8(), math_sign(first).unwrap_or_else(as_text))
            }
        };
        out += &spelled;
        rest = &rest[taken..];
    }
    out
}

/// What stands between backquotes in nomstep's own sentences is notation.
pub fn sentence(sentence: &str, signs: Signs) -> String {
    let part = |(n, part): (usize, &str)| match n % 2 {
        0 => text(part),
        _ => format!("${}$", math(part, equals(signs))),
    };
    sentence.split('`').enumerate().map(part).collect()
}
