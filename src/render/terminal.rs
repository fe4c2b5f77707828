//! The writer for terminals: width, colour and character set.

use super::layout::{Cell, width, wrap};
use super::look::look;
use super::markup::{Block, Row, Style, Text};
use super::outline::Outline;
use crate::words::printable;
use owo_colors::OwoColorize;

/// The least room that a body is given, however deep it is indented.
const NARROWEST: usize = 16;
/// With no limit on the width, tags still line up no further out than this.
const TAG_COLUMN: usize = 72;

#[derive(Clone, Copy)]
pub struct Terminal {
    /// `None` for a pipe or a file, where no line is wrapped.
    pub width: Option<usize>,
    pub colour: bool,
    pub ascii: bool,
}

#[derive(Clone, Default)]
pub struct ScreenLine {
    pub cells: Vec<Cell>,
    /// What the row that it is part of is about.
    pub about: Option<usize>,
}

fn ink(style: Style) -> owo_colors::Style {
    let (colour, effects) = look(style);
    let plain = owo_colors::Style::new().effects(effects);
    colour.map_or(plain, |colour| plain.color(colour))
}

const ASCII: &[(&str, &str)] = &[
    ("≈?", "="),
    ("#?", "#"),
    ("≈", "="),
    ("⟨", "<"),
    ("⟩", ">"),
    ("⊢", "|-"),
    ("∅", "{}"),
    ("…", "..."),
    ("∇", "context"),
    ("σ", "subst"),
    ("π", "pi"),
    ("ρ", "rho"),
    ("λ", "lambda"),
    ("Δ", "Delta"),
    ("⁻¹", "^-1"),
    ("∘", " o "),
    ("§", "sec. "),
    ("–", "-"),
    ("·", "."),
    ("α", "alpha"),
    ("├", "|"),
    ("└", "`"),
    ("│", "|"),
    ("─", "-"),
    ("┄", ":"),
    ("✓", "ok"),
    ("✗", "x"),
    ("○", "o"),
    ("◀", "<"),
    ("↺", "@"),
    ("⊘", "/"),
    ("▸", ">"),
    ("↑↓", "Up/Down"),
    ("↓", "v"),
    ("★", "*"),
    ("←→", "Left/Right"),
    ("→", "->"),
];

impl Terminal {
    pub fn cells(self, text: &Text) -> Vec<Cell> {
        let mut cells = Vec::new();
        for span in &text.0 {
            let mut spelled = printable(&span.text);
            if self.ascii && !span.is_name && (!spelled.is_ascii() || spelled.contains("#?")) {
                spelled =
                    ASCII.iter().fold(spelled, |text, (sign, plain)| text.replace(sign, plain));
            }
            cells.extend(spelled.chars().map(|c| (c, span.style)));
        }
        cells
    }

    /// `text` on one line, as for a prompt.
    pub fn inline(self, text: &Text) -> String {
        let mut out = String::new();
        self.paint(&self.cells(text), &mut out);
        out
    }

    fn paint(self, cells: &[Cell], out: &mut String) {
        for run in cells.chunk_by(|(_, one), (_, other)| one == other) {
            let text: String = run.iter().map(|(c, _)| c).collect();
            match run[0].1 {
                style if self.colour && style != Style::Plain => {
                    out.push_str(&text.style(ink(style)).to_string())
                }
                _ => out.push_str(&text),
            }
        }
    }

    fn line(self, parts: &[&[Cell]], out: &mut Vec<ScreenLine>) {
        let mut cells = parts.concat();
        cells.truncate(cells.iter().rposition(|(c, _)| *c != ' ').map_or(0, |last| last + 1));
        out.push(ScreenLine { cells, about: None });
    }

    pub fn write(self, blocks: &[Block]) -> String {
        let mut out = String::new();
        for line in self.lines(blocks) {
            self.paint(&line.cells, &mut out);
            out.push('\n');
        }
        out
    }

    /// The blocks, wrapped to the width.
    pub fn lines(self, blocks: &[Block]) -> Vec<ScreenLine> {
        let mut out = Vec::new();
        for block in blocks {
            match block {
                Block::Blank => out.push(ScreenLine::default()),
                Block::Row(row) => self.rows(std::slice::from_ref(row), &mut out),
                Block::Table(rows) | Block::Grid(rows) => self.rows(rows, &mut out),
                Block::Proof(proof) => out.extend(self.lines(&Outline::of(proof).blocks())),
                Block::Figure { above, below, name } => self.figure([above, below], name, &mut out),
            }
        }
        out
    }

    fn figure(self, [above, below]: [&str; 2], name: &str, out: &mut Vec<ScreenLine>) {
        let widths = [above, below].map(|text| width(&self.cells(&Text::plain(text))));
        let bar = widths[0]
            .max(widths[1])
            .min(self.width.map_or(usize::MAX, |room| room.saturating_sub(name.len() + 4)));
        let centred =
            |text: &str, wide| Row::indented(2 + bar.saturating_sub(wide) / 2, Text::plain(text));
        let line =
            Row::indented(2, Text::plain("─".repeat(bar)).and(Style::Rule, format!(" {name}")));
        for row in [centred(above, widths[0]), line, centred(below, widths[1])] {
            self.rows(&[row], out);
        }
    }

    fn rows(self, rows: &[Row], out: &mut Vec<ScreenLine>) {
        let room = self.width.unwrap_or(usize::MAX).max(NARROWEST + 4);
        let cells: Vec<[Vec<Cell>; 3]> = rows
            .iter()
            .map(|row| [&row.lead, &row.body, &row.tag].map(|text| self.cells(text)))
            .collect();
        let widest = |column: usize| cells.iter().map(move |row| width(&row[column]));
        let indent = widest(0).max().unwrap_or(0);
        let longest_tag = widest(2).max().unwrap_or(0);
        let tag_column = widest(1)
            .filter(|wide| *wide <= TAG_COLUMN && indent + wide + 3 + longest_tag <= room)
            .max()
            .unwrap_or(0);
        let spaces = |count: usize| vec![(' ', Style::Plain); count];

        for (row, [mut lead, body, tag]) in rows.iter().zip(cells) {
            let first = out.len();
            let mut hang = self.cells(&Text::new(Style::Quiet, &row.hang));
            // Where the leads of a table leave too little room, each gets a line to itself.
            let stacked = rows.len() > 1 && indent + 2 * NARROWEST > room && indent > NARROWEST;
            if stacked {
                for line in wrap(&lead, room) {
                    self.line(&[line], out);
                }
                lead = spaces(6);
                hang = spaces(6);
            } else {
                lead.extend(spaces(indent - width(&lead)));
                hang.extend(spaces(indent.saturating_sub(width(&hang))));
            }
            // Of an indentation that is too deep, the outer part is dropped.
            let excess = width(&lead).saturating_sub(room - NARROWEST);
            let [lead, hang] = [&lead, &hang].map(|cells| &cells[excess.min(cells.len())..]);
            let left = room - width(lead).min(room - NARROWEST);

            let lines = if body.len() * 2 < left { vec![&body[..]] } else { wrap(&body, left) };
            let gap = |line: &[Cell]| tag_column.saturating_sub(width(line)) + 3;
            let fits = |line: &[Cell], gap: usize| width(line) + gap + width(&tag) <= left;
            let last = lines[lines.len() - 1];
            let tag_gap = [gap(last), 2].into_iter().find(|gap| fits(last, *gap));
            for (i, line) in lines.iter().enumerate() {
                let start = if i == 0 { lead } else { hang };
                match tag_gap.filter(|_| i + 1 == lines.len() && !tag.is_empty()) {
                    Some(gap) => self.line(&[start, line, &spaces(gap), &tag], out),
                    None => self.line(&[start, line], out),
                }
                if !self.colour && line.iter().any(|(_, style)| *style == Style::Redex) {
                    let under = |cell: &Cell| {
                        vec![
                            (if cell.1 == Style::Redex { '^' } else { ' ' }, Style::Plain);
                            width(&[*cell])
                        ]
                    };
                    self.line(&[hang, &line.iter().flat_map(under).collect::<Vec<_>>()], out);
                }
            }
            if tag_gap.is_none() && !tag.is_empty() {
                for line in wrap(&tag, left) {
                    self.line(&[hang, line], out);
                }
            }
            out[first..].iter_mut().for_each(|line| line.about = row.about);
        }
    }
}
