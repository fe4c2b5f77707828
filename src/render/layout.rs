//! Wraps text at its structure: between words, outside brackets where possible.

use super::markup::Style;
use unicode_width::UnicodeWidthChar;

pub type Cell = (char, Style);

pub fn width(cells: &[Cell]) -> usize {
    cells.iter().map(|(c, _)| c.width().unwrap_or(0)).sum()
}

/// `cells` as lines of at most `room` columns.
pub fn wrap(cells: &[Cell], room: usize) -> Vec<&[Cell]> {
    let mut lines = Vec::new();
    let mut rest = cells;
    let mut depth = 0;
    loop {
        let mut used = 0;
        let fits = rest.iter().take_while(|(c, _)| {
            used += c.width().unwrap_or(0);
            used <= room
        });
        let fitting = fits.count().max(1);
        if fitting >= rest.len() {
            lines.push(rest);
            return lines;
        }
        let end = best_break(rest, fitting, depth);
        depth = (0..end).fold(depth, |depth, i| depth + nesting(rest, i));
        let spaces_before = rest[..end].iter().rev().take_while(|(c, _)| *c == ' ').count();
        let spaces_after = rest[end..].iter().take_while(|(c, _)| *c == ' ').count();
        lines.push(&rest[..end - spaces_before]);
        rest = &rest[end + spaces_after..];
        if rest.is_empty() {
            return lines;
        }
    }
}

fn nesting(cells: &[Cell], i: usize) -> isize {
    match cells[i].0 {
        '(' | '[' | '{' | '⟨' | '<' => 1,
        '>' if i > 0 && cells[i - 1].0 == '-' => 0,
        ')' | ']' | '}' | '⟩' | '>' => -1,
        _ => 0,
    }
}

/// Where to end a line of at most `fitting` cells: at the cheapest place that leaves it a third full.
fn best_break(cells: &[Cell], fitting: usize, mut depth: isize) -> usize {
    let mut best = (isize::MAX, fitting);
    let is_operator = |c: char| {
        matches!(c, '≈' | '=' | '#' | '⊢' | '|' | '*' | '+' | '&' | '⊕' | '⊗' | '∧' | '∨')
    };
    for i in 1..=fitting {
        depth += nesting(cells, i - 1);
        let (before, (here, style)) = (cells[i - 1].0, cells[i]);
        let after = cells.get(i + 1).map_or(' ', |(c, _)| *c);
        let cost = match here {
            // A command that is suggested stays in one piece, so that it can be copied.
            ' ' if style == Style::Code => 1000,
            ' ' if after == ' ' => -2,
            ' ' if before == ',' => 0,
            ' ' if is_operator(after) => 1,
            ' ' if is_operator(before) || before == '?' => 3,
            // Inside brackets this may be a permutation, which reads badly in two pieces.
            ' ' if depth > 0 => 12,
            ' ' => 0,
            _ if matches!(before, '(' | ']' | '⟨' | '<' | '/') && here != ')' => 2000,
            _ => continue,
        };
        let cost = cost + 4 * depth.max(0) + if i < fitting / 3 { 500 } else { 0 };
        if cost <= best.0 {
            best = (cost, i);
        }
    }
    best.1
}
