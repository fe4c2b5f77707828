//! Small helpers for English sentences.

use itertools::Itertools;
use std::fmt::Display;

/// A number with its thousands grouped: `41,503`.
pub fn number(n: impl Display) -> String {
    let digits: Vec<char> = n.to_string().chars().collect();
    digits.rchunks(3).rev().map(String::from_iter).join(",")
}

/// `1 node`, `2 nodes`.
pub fn count(n: usize, noun: &str) -> String {
    let ending = match n {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", number(n))
}

/// `a`, `a and b`, `a, b and c`, with a long list cut short.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    const MOST: usize = 10;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST).map(|item| item.to_string()).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{} more", number(more))),
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// At most `most` characters of `text`, with `…` for the rest.
pub fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_string(),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// ` Did you mean …?` with the candidate nearest to `typed`, or nothing if none is near.
pub fn did_you_mean<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let typed = clip(typed, 40).to_lowercase();
    let scored = candidates.into_iter().map(|name| {
        let lower = name.to_lowercase();
        let abbreviates = typed.len() >= 3
            && (lower.starts_with(&typed) || (lower.len() >= 4 && typed.starts_with(&lower)));
        (if abbreviates { 1 } else { strsim::damerau_levenshtein(&typed, &lower) }, name)
    });
    match scored.min_by_key(|(distance, _)| *distance) {
        Some((distance, name)) if distance <= (typed.chars().count() / 3).clamp(1, 2) => {
            format!(" Did you mean `{name}`?")
        }
        _ => String::new(),
    }
}

/// `text` with each character that could steer a terminal spelled out instead.
pub fn printable(text: &str) -> String {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{2028}' | '\u{2029}')
    };
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' | '\n' => safe.push(' '),
            _ if steers(c) => safe.push_str(&format!("<U+{:04X}>", c as u32)),
            _ => safe.push(c),
        }
    }
    safe
}
