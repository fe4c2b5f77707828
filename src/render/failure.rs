//! A refusal with its place.

use super::markup::{Block, Row, RowKind, Style, Text};
use crate::mistake::Mistake;
use crate::syntax::{Refusal, Source};
use crate::words::printable;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// A command that was refused.
#[derive(Clone, Debug)]
pub struct Failure {
    pub message: String,
    pub file: Option<String>,
    /// Both from 1. The column counts characters.
    pub line: usize,
    pub column: usize,
    /// For a wrong move or claim, the mistakes that fit.
    pub mistakes: Option<Vec<Mistake>>,
    /// The line's text before the fault, in it, and after it.
    excerpt: [String; 3],
    /// Whether the fault is in the text of the command, and not in what it asks for.
    in_text: bool,
}

/// The most characters that are kept of each part of the excerpt.
const EXCERPT: usize = 200;

impl Failure {
    /// `arguments` is the place to point at if the refusal names none.
    pub fn new(
        refusal: Refusal,
        source: &Source,
        arguments: Option<Range<usize>>,
        file: Option<&str>,
    ) -> Self {
        let in_text = refusal.span.is_some();
        let span = refusal.span.or(arguments).unwrap_or(0..0);
        let (line, column, text) = source.locate(span.start);
        let start = text.char_indices().nth(column - 1).map_or(text.len(), |(at, _)| at);
        let (before, rest) = text.split_at(start);
        let (fault, after) = rest.split_at_checked(span.len()).unwrap_or((rest, ""));
        let before: String = before.chars().skip((column - 1).saturating_sub(EXCERPT)).collect();
        let cut = fault.chars().count() > EXCERPT;
        let excerpt = [before.as_str(), fault, if cut { "" } else { after }]
            .map(|part| printable(&part.chars().take(EXCERPT).collect::<String>()));
        Self {
            message: refusal.message,
            mistakes: refusal.wrong_work.map(|work| work.mistakes),
            file: file.map(String::from),
            line,
            column,
            excerpt,
            in_text,
        }
    }

    /// A fault of a file as a whole.
    pub fn of_file(message: String, file: &str) -> Self {
        Self {
            message,
            file: Some(file.to_string()),
            line: 1,
            column: 1,
            mistakes: None,
            excerpt: Default::default(),
            in_text: false,
        }
    }

    /// On the page, what the user has just typed or clicked needs no place.
    pub fn blocks_for_the_page(&self) -> Vec<Block> {
        if self.file.is_some() || self.line > 1 {
            return self.blocks(60);
        }
        let mut blocks = vec![Block::prose(&self.message)];
        if self.in_text {
            blocks.extend(self.pointer(40));
        }
        blocks
    }

    /// At the prompt, a command that was understood needs no place: it has just been typed.
    pub fn blocks(&self, width: usize) -> Vec<Block> {
        let place = match &self.file {
            Some(file) => format!("{file}:{}:{}: ", self.line, self.column),
            None if self.in_text => format!("line {}, column {}: ", self.line, self.column),
            None if self.mistakes.is_some() => return vec![Block::prose(&self.message)],
            None => {
                return vec![
                    Text::new(Style::Failure, "refused: ").then(Text::prose(&self.message)).into(),
                ];
            }
        };
        let mut blocks = vec![
            Text::new(Style::Strong, place)
                .and(Style::Failure, "error: ")
                .then(Text::prose(&self.message))
                .into(),
        ];
        if self.excerpt.iter().any(|part| !part.is_empty()) {
            blocks.extend(self.pointer(width.saturating_sub(10).max(12)));
        }
        blocks
    }

    /// The line, cut to about `room` columns around the fault, and carets under the fault.
    fn pointer(&self, room: usize) -> [Block; 2] {
        let [before, fault, after] = &self.excerpt;
        let mut before = before.clone();
        let keep = (room / 2).max(room.saturating_sub(fault.width() + after.width()));
        if before.width() > keep {
            while before.width() > keep {
                before.remove(0);
            }
            before.insert_str(0, "...");
        }
        let mut rest = format!("{fault}{after}");
        let room = room.saturating_sub(before.width()).max(4);
        if rest.width() > room {
            while rest.width() > room {
                rest.pop();
            }
            rest.push_str("...");
        }
        let mut line = Text::default();
        line.push(Style::Plain, &format!("{before}{rest}"), true);
        let carets = Text::plain(" ".repeat(before.width()))
            .and(Style::Failure, "^".repeat(fault.width().clamp(1, room)));
        [
            Block::Row(Row { kind: RowKind::Excerpt, ..Row::indented(2, line) }),
            Block::Row(Row { kind: RowKind::Carets, ..Row::indented(2, carets) }),
        ]
    }
}
