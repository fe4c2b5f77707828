//! One node: its state with the redexes marked, and its moves.

use super::View;
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::parts;
use crate::render::terms::Pen;
use crate::tree::{AnyTree, Lens, Line, Notation, Offer, Outlook, Status};
use itertools::Itertools;

impl View {
    pub(super) fn node(self, tree: &dyn AnyTree, id: usize) -> Vec<Block> {
        let view = tree.view(id, Lens::Page(self.rows));
        let pen = Pen::of(&view, self.pen(None).room);
        let mut heading = parts::state(&view, pen.room);
        if !view.rigid.is_empty() {
            heading = heading
                .and(Style::Plain, "   protected: ")
                .then(pen.vars(view.rigid.iter().copied()));
        }
        let tag = match parts::badge(&view) {
            _ if !tree.is_active(id) => Text::new(Style::Quiet, "in an old alternative"),
            (_, _, style) if view.doom.is_some() && view.status == Status::Open => {
                Text::new(style, "! doomed")
            }
            (sign, word, style) if view.status != Status::Open && !word.is_empty() => {
                Text::new(style, format!("{sign} {word}"))
            }
            _ => Text::default(),
        };
        let heading =
            Row::new(Text::new(Style::Strong, format!("node {id}   ")), heading).tagged(tag);

        let digits = view.lines.last().map_or(1, |last| (last.index + 1).to_string().len());
        let row = |line: &Line| {
            let (style, sign) = if line.is_new { (Style::Made, "+") } else { (Style::Plain, " ") };
            let lead = Text::new(
                style,
                if view.is_one_term() {
                    "  ".into()
                } else {
                    format!("{sign} {:>digits$}  ", line.index + 1)
                },
            );
            Row::new(lead, pen.marked(&line.formula, &Offer::all_marks(&line.offers)))
                .tagged(parts::standing(&view, line))
        };
        let lines = Block::Table(view.lines.iter().map(row).collect());
        [Block::Row(heading), lines]
            .into_iter()
            .chain(self.more(view.hidden(), view.noun))
            .collect()
    }

    pub(super) fn moves(self, tree: &dyn AnyTree, id: usize) -> Vec<Block> {
        let view = tree.listed(id);
        let has_words = tree.presentation().notation == Notation::Enumeration;
        let mut moves =
            view.lines.iter().flat_map(|line| line.offers.iter().map(move |offer| (line, offer)));
        let rows = moves.by_ref().take(self.rows).map(|(line, Offer { mv, marks })| {
            let made = tree[id]
                .steps
                .iter()
                .find(|step| step.mv == *mv)
                .map(|step| format!("made node {}", step.children.start));
            let is_default =
                (tree[id].outlook == Outlook::Open(*mv)).then(|| "default".to_string());
            let pen = Pen::of(&view, self.fine_pen(None).room);
            // Where many moves have one redex, what they put for its variable tells them apart.
            let children = if has_words { tree.preview(id, *mv, 1) } else { None };
            let redex = match children.as_deref() {
                Some([made]) if !made.bindings.is_empty() => {
                    let left = made.formulas.iter().map(|formula| pen.marked(formula, &[]));
                    Text::join(std::iter::once(pen.bindings(&made.bindings)).chain(left), ", ")
                }
                _ => pen.marked(&line.formula, marks),
            };
            Row::new(Text::new(Style::Code, format!("  apply {mv}  ")), redex)
                .tagged(Text::new(Style::Quiet, is_default.into_iter().chain(made).join(", ")))
        });
        let table = Block::Table(rows.collect());
        std::iter::once(table).chain(self.more(moves.count(), "move")).collect()
    }
}
