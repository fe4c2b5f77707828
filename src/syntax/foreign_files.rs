//! Recognises a Prolog program or a rewrite system that was given in place of a session, and says
//! how it is written here.

use super::catalog;
use super::lines::lines;
use super::token::{lower_name, word};
use crate::words::{capitalised, clip};
use itertools::Itertools;

/// A term of the ARI format, `(f x (g y))`, as it is written here. `rest` is left after it.
fn ari_term<'t>(tokens: &mut impl Iterator<Item = &'t str>, symbols: &[&str]) -> Option<String> {
    let mut text = String::new();
    let mut depth = 0usize;
    let mut is_head = false;
    loop {
        let token = tokens.next()?;
        if !is_head && token != ")" && !text.is_empty() && !text.ends_with('(') {
            text += ", ";
        }
        match token {
            "(" => depth += 1,
            ")" => {
                depth = depth.checked_sub(1)?;
                text.push(')');
            }
            name if is_head => text += &format!("{name}("),
            name if name.starts_with(|c: char| c.is_ascii_digit()) => text += name,
            name if symbols.contains(&name) => text += &format!("{name}()"),
            name => text += &capitalised(name),
        }
        is_head = token == "(";
        if depth == 0 {
            return Some(text);
        }
    }
}

fn first_ari_rule(text: &str) -> Option<String> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let tokens = spaced.split_whitespace().collect_vec();
    let declared = tokens.windows(3).filter(|three| three[..2] == ["(", "fun"]);
    let symbols = declared.map(|three| three[2]).collect_vec();
    let start = tokens.windows(2).position(|two| two == ["(", "rule"])?;
    let mut rest = tokens[start + 2..].iter().copied();
    Some(format!(
        "rule r1: {} -> {}",
        ari_term(&mut rest, &symbols)?,
        ari_term(&mut rest, &symbols)?
    ))
}

/// Whether a sentence of Prolog or αProlog declares something, or asks, and so is no clause.
fn is_declaration(sentence: &str) -> bool {
    let first = word(sentence).map_or("", |(_, first)| first);
    sentence.starts_with([':', '?', '#'])
        || ["pred", "func", "type", "cnst", "infixl", "infixr", "infixn", "use"].contains(&first)
        || sentence.split('(').next().is_some_and(|start| start.replace(":-", "").contains(':'))
}

/// `text` without the comments of Prolog, αProlog and ARI, on one line.
fn without_comments(text: &str) -> String {
    let code = lines(text).filter(|line| !line.trim_start().starts_with(';'));
    let mut code = code.map(|line| line.split('%').next().unwrap_or_default()).join(" ");
    for (open, close) in [("/*", "*/"), ("(*", "*)")] {
        let mut parts = code.split(open);
        let first = parts.next().unwrap_or_default();
        let after_comments = parts.map(|part| part.split_once(close).map_or("", |(_, rest)| rest));
        code = std::iter::once(first).chain(after_comments).join(" ");
    }
    code.split_whitespace().join(" ") + " "
}

/// If a line that is no command seems to be a clause of Prolog, a sentence that says so.
pub(super) fn on_bare_clause(line: &str) -> Option<String> {
    let (after_name, _) = lower_name(line).ok()?;
    let has_a_head = after_name.starts_with('(') || after_name.trim_start().starts_with(":-");
    if !has_a_head || (line.contains(['=', '#']) && !line.contains(":-")) {
        return None;
    }
    let line = clip(&clip(line, 1000).split_whitespace().join(" "), 150);
    Some(format!(
        "This needs a command before it. For a clause of a program, type `clause {line}`, and for \
         a goal `query` and the goal."
    ))
}

/// If a file that is no session seems to be a program or a rewrite system, a sentence that says so.
pub fn on_file(text: &str) -> Option<String> {
    const LOOKED_AT: usize = 100_000;
    let code = without_comments(&clip(text, LOOKED_AT));
    let here = |first: String| format!("`{}`", clip(&first, 150));
    if code.starts_with("(format ") || code.starts_with("(meta-info") {
        let first = first_ari_rule(&code).unwrap_or("rule NAME: L -> R".into());
        return Some(format!(
            "This seems to be a rewrite system in the ARI format, and not a session. Here a rule \
             has a name and its variables have capitals, so the first is {}.",
            here(first)
        ));
    }
    if code.starts_with("(VAR") || code.starts_with("(RULES") {
        return Some(
            "This seems to be a rewrite system in the TPDB format, and not a session. Here each is \
             written `rule NAME: L -> R`, and variables have capitals."
                .into(),
        );
    }
    let sentences = code.split(". ").map(str::trim).collect_vec();
    let starts_with_a_command = catalog::named_in(&code).is_some() && !is_declaration(&code);
    let first = sentences.split_last()?.1.iter().find(|own| !is_declaration(own))?;
    let (after_name, _) = lower_name(first).ok()?;
    let is_clause = after_name.starts_with('(') || after_name.trim_start().starts_with(":-");
    if !is_clause || (starts_with_a_command && !after_name.starts_with('(')) {
        return None;
    }
    let is_alpha =
        code.contains("name_type") || sentences.iter().any(|own| own.starts_with("pred "));
    let (language, besides) = if is_alpha {
        ("an αProlog", "Leave out its declarations of types.")
    } else {
        (
            "a Prolog",
            "Declare its constants, as in `const tom bob`, for a lower-case name is an atom.",
        )
    };
    Some(format!(
        "This seems to be {language} program, and not a session. Here a clause starts with \
         `clause`, so the first is {}. {besides}",
        here(format!("clause {first}"))
    ))
}
