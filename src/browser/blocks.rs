//! Marked-up text as the page takes it. Every text is a list of spans, and none is markup.

use super::{dollars, protocol};
use crate::calculi::judgement::figure_called;
use crate::render::export::cards::{Span, span};
use crate::render::markup::{Block, Piece, ProofFigure, Row, RowKind, Style, Text};
use crate::rules;
use crate::syntax::{Command, Request, catalog};
use crate::term::System;
use crate::tree::Figure;
use crate::workbench::Workbench;

/// Knows which commands can be run now.
pub struct Setter<'b>(pub &'b Workbench);

pub fn figure(rule: &Figure) -> protocol::Figure {
    let (above, below) = rule.sides();
    let condition = rule.condition.replace('`', "");
    protocol::Figure { above, below, name: rule.name.into(), condition }
}

/// A word such as `FILE` or `N`, for which the student must put something.
fn has_a_gap(text: &str) -> bool {
    let is_gap =
        |word: &str| word == "N" || word.len() > 2 && word.chars().all(|c| c.is_ascii_uppercase());
    text.contains('…') || text.split(|c: char| !c.is_alphanumeric()).any(is_gap)
}

fn starts_a_command(text: &str) -> bool {
    let first = text.split(' ').next().unwrap_or_default();
    first.starts_with(char::is_lowercase)
        && first.len() > 1
        && first.chars().all(char::is_alphabetic)
        && catalog::named_in(text).is_some()
}

/// A name, and no formula.
fn is_a_word(text: &str) -> bool {
    text.len() > 2
        && text.chars().all(|c| c.is_alphabetic() || "#-. ".contains(c))
        && !text.contains(" # ")
}

/// One of unification or of the judgements. `ac` is a command, and `AC` a rule.
fn is_a_rule(text: &str) -> bool {
    let is_of = |system| rules::of(system).iter().any(|rule| rule.name == text);
    System::ALL.into_iter().any(is_of) || (text.starts_with('≈') && figure_called(text).is_some())
}

impl Setter<'_> {
    fn can_run(&self, text: &str) -> bool {
        let Ok(parsed) = self.0.parse(text) else { return false };
        !matches!(parsed.command, Command::Outside(Request::Quit | Request::Explore))
    }

    /// What stood between backquotes: a whole command, some notation, or else a word to type.
    fn quoted(&self, piece: &Piece) -> Span {
        let text = piece.text.trim_matches('`');
        let class = if has_a_gap(text) || text.starts_with('%') {
            "code"
        } else if is_a_rule(text) {
            "rule"
        } else if starts_a_command(text) {
            if self.can_run(text) { "command" } else { "code" }
        } else if is_a_word(text) {
            "code"
        } else {
            "math"
        };
        Span::Plain(text.into(), class.into())
    }

    pub fn text(&self, text: &Text) -> Vec<Span> {
        let mut spans = Vec::new();
        for piece in &text.0 {
            match piece.style {
                Style::Code => spans.push(self.quoted(piece)),
                Style::Plain if !piece.is_math && piece.text.contains('$') => {
                    spans.extend(dollars::typeset(&piece.text).0.iter().map(span));
                }
                _ => spans.push(span(piece)),
            }
        }
        spans
    }

    /// The same with no command to click, for text that is not about this session.
    pub fn inert(&self, text: &Text) -> Vec<Span> {
        let mut spans = self.text(text);
        for span in &mut spans {
            if let Span::Plain(_, class) = span
                && class == "command"
            {
                *class = "code".into();
            }
        }
        spans
    }

    fn row(&self, row: &Row) -> protocol::Row {
        protocol::Row {
            lead: self.text(&row.lead),
            body: self.text(&row.body),
            tag: self.text(&row.tag),
            about: row.about,
        }
    }

    fn rows(&self, rows: &[Row]) -> Vec<protocol::Row> {
        rows.iter().map(|row| self.row(row)).collect()
    }

    fn proof(&self, proof: &ProofFigure) -> protocol::Proof {
        let premises = proof.premises.iter().map(|premise| self.proof(premise)).collect();
        protocol::Proof { row: self.row(&proof.row), rule: proof.rule, premises }
    }

    fn single_row(&self, row: &Row) -> protocol::Block {
        match row.kind {
            RowKind::Plain => protocol::Block::Rows(vec![self.row(row)]),
            RowKind::Caption => protocol::Block::Caption(self.text(&row.body)),
            RowKind::Echo => protocol::Block::Typed(row.body.bare()),
            RowKind::Excerpt => protocol::Block::Excerpt(row.lead.bare() + &row.body.bare()),
            RowKind::Carets => protocol::Block::Carets(row.lead.bare() + &row.body.bare()),
        }
    }

    pub fn blocks(&self, blocks: &[Block]) -> Vec<protocol::Block> {
        let mut all = Vec::new();
        for block in blocks {
            all.push(match block {
                Block::Blank => continue,
                Block::Row(row) => self.single_row(row),
                Block::Table(table) => protocol::Block::Rows(self.rows(table)),
                Block::Grid(grid) => protocol::Block::Grid(self.rows(grid)),
                Block::Proof(proof) => protocol::Block::Proof(self.proof(proof)),
                Block::Figure { above, below, name } => protocol::Block::Figure(protocol::Figure {
                    above: above.clone(),
                    below: below.clone(),
                    name: name.clone(),
                    condition: String::new(),
                }),
            });
        }
        all
    }
}
