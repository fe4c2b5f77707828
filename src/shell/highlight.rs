//! Colours a command as it is typed. It looks at each word alone, since the command is seldom complete.

use crate::render::markup::{Style, Text};
use crate::syntax::catalog;

/// A longer line is left plain, for it is drawn again at every key.
pub const LONGEST: usize = 1000;

const OPENING: &str = "([{<⟨";
const CLOSING: &str = ")]}>⟩";

/// The places of each pair of brackets.
fn brackets(line: &str) -> Vec<[usize; 2]> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for (at, c) in line.char_indices() {
        if OPENING.contains(c) {
            open.push(at);
        } else if CLOSING.contains(c) && !line[..at].ends_with('-') {
            pairs.extend(open.pop().map(|start| [start, at]));
        }
    }
    pairs
}

/// Each line of `typed`. If a bracket is at or before the `cursor`, its partner is marked.
pub fn coloured(typed: &str, cursor: Option<usize>) -> Option<Vec<Text>> {
    if typed.len() > LONGEST || typed.contains(|c: char| c.is_control() && c != '\n') {
        return None;
    }
    let pairs = brackets(typed);
    let partner = |at: usize| {
        pairs
            .iter()
            .find_map(|&[one, other]| {
                [(one, other), (other, one)].into_iter().find(|(own, _)| *own == at)
            })
            .map(|(_, partner)| partner)
    };
    let marked = cursor
        .and_then(|at| partner(at).or_else(|| partner(typed[..at].char_indices().next_back()?.0)));
    let has_terms = catalog::named_in(typed).is_some_and(catalog::Spec::holds_terms);
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';

    let mut lines = vec![Text::default()];
    let mut style = Style::Plain;
    let mut last = ' ';
    for (at, c) in typed.char_indices() {
        style = match c {
            '\n' => {
                lines.push(Text::default());
                style = Style::Plain;
                last = ' ';
                continue;
            }
            _ if c == '%' || style == Style::Quiet => Style::Quiet,
            _ if marked == Some(at) => Style::Cursor,
            _ if is_letter(c) && is_letter(last) => style,
            _ if is_letter(c)
                && typed[..at].trim().is_empty()
                && catalog::named_in(typed).is_some() =>
            {
                Style::Strong
            }
            _ if has_terms && (c.is_uppercase() || c == '_') => Style::Variable,
            '=' | '#' | '≈' | '⊢' | '/' if has_terms => Style::Rule,
            _ => Style::Plain,
        };
        last = c;
        lines.last_mut()?.push(style, c.encode_utf8(&mut [0; 4]), true);
    }
    Some(lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_coloured_by_their_kind_and_a_bracket_finds_its_partner() {
        let lines = coloured("unify f([a]X1) = b % Y", Some("unify f([a]X1)".len())).unwrap();
        let styled = lines[0].0.iter().filter(|piece| piece.style != Style::Plain);
        let expected = [
            ("unify", Style::Strong),
            ("(", Style::Cursor),
            ("X1", Style::Variable),
            ("=", Style::Rule),
            ("% Y", Style::Quiet),
        ];
        assert_eq!(
            styled.map(|piece| (piece.text.as_str(), piece.style)).collect::<Vec<_>>(),
            expected
        );
    }
}
