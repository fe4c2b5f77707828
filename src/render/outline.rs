//! Trees of rows, joined up by ptree.
//!
//! ptree draws one line for an item. So each item here is a whole branch, ptree draws the lines that
//! join the branches, and a branch's other rows continue the lines that pass it.

use super::markup::{Block, ProofFigure, Row, Style, Text};
use ptree::print_config::{StyleWhen, UTF_CHARS};
use ptree::{PrintConfig, TreeItem};
use std::borrow::Cow;
use std::io;

#[derive(Clone, Default)]
pub struct Outline {
    pub rows: Vec<Row>,
    pub branches: Vec<Outline>,
    /// Whether it is one of several alternatives, and not one of several branches that all matter.
    pub is_alternative: bool,
}

impl<'a> TreeItem for &'a Outline {
    type Child = &'a Outline;

    fn write_self<W: io::Write>(&self, _: &mut W, _: &ptree::Style) -> io::Result<()> {
        Ok(())
    }

    fn children(&self) -> Cow<'_, [Self::Child]> {
        self.branches.iter().collect()
    }
}

impl Outline {
    pub fn leaf(row: Row) -> Self {
        Self { rows: vec![row], ..Self::default() }
    }

    pub fn of(proof: &ProofFigure) -> Self {
        Self {
            branches: proof.premises.iter().map(Self::of).collect(),
            ..Self::leaf(proof.row.clone())
        }
    }

    pub fn blocks(self) -> Vec<Block> {
        let config = PrintConfig {
            indent: 3,
            styled: StyleWhen::Never,
            characters: UTF_CHARS.into(),
            ..PrintConfig::default()
        };
        let mut drawing = Vec::new();
        // Writing to memory cannot fail.
        let _ = ptree::write_tree_with(&&self, &mut drawing, &config);

        let mut blocks = Vec::new();
        let mut todo = vec![self];
        for joint in String::from_utf8_lossy(&drawing).lines() {
            let Some(branch) = todo.pop() else { break };
            let passing = joint.replace('├', "│").replace(['└', '─'], " ");
            let joint =
                if branch.is_alternative { joint.replace('─', "┄") } else { joint.to_string() };
            let last = branch.rows.len().saturating_sub(1);
            for (i, row) in branch.rows.into_iter().enumerate() {
                let goes_on = if i == last && !branch.branches.is_empty() && !row.lead.is_empty() {
                    "│"
                } else {
                    ""
                };
                let lead =
                    Text::new(Style::Quiet, if i == 0 { &joint } else { &passing }).then(row.lead);
                blocks.push(Block::Row(Row { lead, hang: format!("{passing}{goes_on}"), ..row }));
            }
            todo.extend(branch.branches.into_iter().rev());
        }
        blocks
    }
}
