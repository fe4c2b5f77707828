//! The working of an AC step, in the order of the Talk's slides.

use super::View;
use crate::render::markup::{Block, Row, Style, Text};
use crate::rules::ac::{self, Table};
use crate::term::Side;
use crate::words::{count, number};
use crate::workbench::Working;
use itertools::Itertools;
use num_bigint::BigUint;

/// With more columns than this, a row of the basis lists only those in which it is not zero.
const GRID_COLUMNS: usize = 12;

/// U1, U2, … on the left and V1, V2, … on the right, as in ACM §3.4.
fn unknowns(table: &Table) -> Vec<String> {
    let side = |side, letter| (1..=table.on(side).count()).map(move |n| format!("{letter}{n}"));
    side(Side::Left, 'U').chain(side(Side::Right, 'V')).collect()
}

fn large(n: &BigUint) -> String {
    if n.bits() > 100 { format!("about 2^{}", n.bits() - 1) } else { number(n) }
}

/// One row of the table that a working starts with.
pub(super) fn row(heading: &str, body: Text) -> Row {
    let body = if body.is_empty() { Text::plain("none") } else { body };
    Row::new(Text::new(Style::Strong, format!("{heading} ")), body)
}

impl View {
    pub(super) fn dioph(self, working: &Working) -> Vec<Block> {
        let Working { equation, table, basis, whole, census } = working;
        let pen = self.fine_pen(None);
        let names = unknowns(table);
        let times = |n: usize| if n > 1 { format!(" ({n} times)") } else { String::new() };
        let cancelled = table
            .cancelled
            .iter()
            .take(self.rows)
            .map(|(t, n)| pen.term(t).and(Style::Plain, times(*n)));
        let columns = || table.columns.iter().zip(&names);
        let sum = |side| {
            let terms = columns().filter(|(column, _)| column.side == side).take(self.rows);
            let sum = terms
                .map(|(column, name)| {
                    if column.coefficient > 1 {
                        format!("{}{name}", column.coefficient)
                    } else {
                        name.clone()
                    }
                })
                .join(" + ");
            let more = if table.on(side).count() > self.rows { " + …" } else { "" };
            if sum.is_empty() { "0".to_string() } else { sum + more }
        };
        let meaning = columns()
            .take(self.rows)
            .map(|(column, name)| Text::plain(format!("{name}:")).then(pen.term(&column.term)));
        let rigid = columns()
            .filter(|(column, _)| column.rigid)
            .take(self.rows)
            .map(|(_, name)| name)
            .join(", ");

        let mut blocks = vec![Block::Table(vec![
            row("Constraint", self.pen(None).constraint(equation)),
            row("Cancelled", Text::join(cancelled, ", ")),
            row("Equation", Text::plain(format!("{} = {}", sum(Side::Left), sum(Side::Right)))),
            row("Columns", Text::join(meaning, ", ")),
            row(
                "Rigid",
                Text::plain(if rigid.is_empty() {
                    rigid
                } else {
                    rigid + ": each takes exactly one new variable"
                }),
            ),
        ])];
        if table.columns.is_empty() {
            blocks.push(Block::prose(
                "Everything cancels, so the AC rule makes one child, without this equation.",
            ));
            return blocks;
        }

        let left_out =
            if *whole { "" } else { ", leaving out those that give a rigid column more than 1" };
        blocks
            .push(Block::prose(format!("The basis has {}{left_out}:", count(basis.len(), "row"))));
        let entries = |row: &ac::BasisRow| match names.len() {
            ..=GRID_COLUMNS => {
                let value = |column| row.iter().find(|(c, _)| *c == column).map_or(0, |(_, n)| *n);
                (0..names.len()).map(|column| format!("{:>3}", value(column))).join("")
            }
            _ => row.iter().map(|(column, n)| format!("{}={n}", names[*column])).join(", "),
        };
        let header = (names.len() <= GRID_COLUMNS && !basis.is_empty()).then(|| {
            Row::new(
                Text::default(),
                Text::new(Style::Strong, names.iter().map(|name| format!("{name:>3}")).join("")),
            )
        });
        let rows = basis.iter().take(self.rows).map(|(row, x)| {
            let remark = if table.allows(row) { "" } else { "too much for a rigid column" };
            Row::new(Text::plain(format!("  {x} ")), Text::plain(entries(row)))
                .tagged(Text::new(Style::Quiet, remark))
        });
        blocks.push(Block::Grid(header.into_iter().chain(rows).collect()));
        blocks.extend(self.more(basis.len().saturating_sub(self.rows), "row"));

        let Some(census) = census else {
            blocks.push(Block::prose(
                "There are too many columns to count the subsets of the basis quickly.",
            ));
            return blocks;
        };
        let row = |n: &BigUint, what: &str| {
            Row::new(Text::plain(format!("  {}  ", large(n))), Text::plain(what))
        };
        blocks.push(Block::prose(format!("Of its {} subsets:", large(&census.subsets))));
        blocks.push(Block::Table(vec![
            row(
                &(&census.subsets - &census.covering),
                &format!(
                    "are dropped for leaving a column at zero, and {} remain",
                    large(&census.covering)
                ),
            ),
            row(
                &(&census.covering - &census.admissible),
                "are dropped for giving a rigid column more than one variable",
            ),
            row(&census.admissible, "are admissible: the AC rule makes a child for each"),
        ]));
        blocks
    }
}
