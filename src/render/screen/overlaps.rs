//! The critical pairs of the rewrite rules.

use super::View;
use crate::calculi::rewriting::CriticalPair;
use crate::render::markup::{Block, Row, Style, Text};
use crate::words::clip;

impl View {
    pub(super) fn overlaps(self, pairs: &[CriticalPair]) -> Vec<Block> {
        let pen = self.pen(None);
        let row = |heading: &str, body| {
            Row::new(Text::new(Style::Quiet, format!("     {heading}  ")), body)
        };
        let one = |(pair, number): (&CriticalPair, usize)| {
            let [outer, inner] = pair.rules;
            let verdict = match pair.joinable {
                Some(true) => Text::new(Style::Success, "✓ joinable"),
                Some(false) => Text::new(Style::Failure, "✗ not joinable"),
                None => Text::new(Style::Cut, "⊘ not joined within the bound"),
            };
            let heading = Row::new(
                Text::new(Style::Quiet, format!("{number:>3}  ")),
                Text::new(Style::Rule, format!("{outer} and {inner}")),
            );
            let from = row("from", Text::new(Style::Code, clip(&pair.problem.to_string(), 400)));
            let under =
                (!pair.context.is_empty()).then(|| row("under", pen.context(&pair.context)));
            let terms = [
                ("overlap", &pair.peak),
                (&format!("by {outer}"), &pair.left),
                (&format!("by {inner}"), &pair.right),
            ]
            .map(|(how, t)| row(how, pen.term(t)));
            [
                Block::Row(heading.tagged(verdict)),
                Block::Table([from].into_iter().chain(under).chain(terms).collect()),
            ]
        };
        let shown = pairs.iter().zip(1..).take(self.rows).flat_map(one);
        shown.chain(self.more(pairs.len().saturating_sub(self.rows), "pair")).collect()
    }
}
