//! Marked-up text as the page takes it. Every text is a list of spans, and none is markup.

use crate::render::export::html::spans;
use crate::render::markup::{Block, Piece, ProofFigure, Row, Style, Text};
use crate::syntax::{Command, Request, catalog};
use crate::tree::Figure;
use crate::workbench::Workbench;
use serde_json::{Value, json};

/// Knows which commands can be run now.
pub struct Setter<'b>(pub &'b Workbench);

pub fn figure(rule: &Figure) -> Value {
    let (above, below) = rule.sides();
    json!({"above": above, "below": below, "name": rule.name, "condition": rule.condition.replace('`', "")})
}

/// A word such as `FILE` or `N`, for which the student must put something.
fn has_a_gap(text: &str) -> bool {
    let is_gap =
        |word: &str| word == "N" || word.len() > 2 && word.chars().all(|c| c.is_ascii_uppercase());
    text.contains('…') || text.split(|c: char| !c.is_alphanumeric()).any(is_gap)
}

impl Setter<'_> {
    /// What stood between backquotes: a whole command, some notation, or else a word to type.
    fn quoted(&self, piece: &Piece) -> Value {
        let text = piece.text.trim_matches('`');
        let is_offered = |command: &Command| {
            !matches!(command, Command::Outside(Request::Quit | Request::Explore))
        };
        let starts_a_command = text.starts_with(char::is_lowercase)
            && text
                .split(' ')
                .next()
                .is_some_and(|word| word.len() > 1 && word.chars().all(char::is_alphabetic))
            && catalog::named_in(text).is_some();
        let is_word = text.len() > 2
            && text.chars().all(|c| c.is_alphabetic() || "#-. ".contains(c))
            && !text.contains(" # ");
        let class = match starts_a_command {
            true if !has_a_gap(text)
                && self.0.parse(text).is_ok_and(|own| is_offered(&own.command)) =>
            {
                "command"
            }
            false if !is_word && !has_a_gap(text) => "math",
            _ => "code",
        };
        json!([text, class])
    }

    pub fn text(&self, text: &Text) -> Value {
        let mut all = spans(text);
        for (place, piece) in text.0.iter().enumerate().filter(|(_, own)| own.style == Style::Code)
        {
            all[place] = self.quoted(piece);
        }
        all
    }

    fn row(&self, Row { lead, body, tag, about, .. }: &Row) -> Value {
        json!({"lead": self.text(lead), "body": self.text(body), "tag": self.text(tag), "about": about})
    }

    fn proof(&self, ProofFigure { row, rule, premises }: &ProofFigure) -> Value {
        let premises: Value = premises.iter().map(|own| self.proof(own)).collect();
        json!({"row": self.row(row), "rule": rule, "premises": premises})
    }

    pub fn blocks(&self, blocks: &[Block]) -> Value {
        let rows = |rows: &[Row]| rows.iter().map(|row| self.row(row)).collect::<Value>();
        let mut all = Vec::new();
        for block in blocks {
            all.push(match block {
                Block::Blank => continue,
                // The page is the explorer.
                Block::Row(row) if row.body.bare().contains("`explore` steps by key") => continue,
                Block::Row(row) if row.hang == "% " => json!({"caption": self.text(&row.body)}),
                Block::Row(row) if row.lead.bare().ends_with("> ") => {
                    json!({"typed": row.body.bare()})
                }
                Block::Row(row) => json!({"rows": [self.row(row)]}),
                Block::Table(table) => json!({"rows": rows(table)}),
                Block::Grid(grid) => json!({"grid": rows(grid)}),
                Block::Proof(proof) => json!({"proof": self.proof(proof)}),
                Block::Figure { above, below, name } => {
                    json!({"above": above, "below": below, "name": name})
                }
            });
        }
        all.into()
    }
}
