//! One node: its state with the redexes marked, and its moves.

use super::View;
use crate::derivation::{Derivation, Status};
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::scene::badge;
use crate::render::terms::Pen;
use crate::rules::{Standing, State};
use crate::term::{Constraint, Mark};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// `∇ = a#X   σ = {Y/b}`
pub fn context_and_substitution(pen: Pen, state: &State) -> Text {
    let sigma = state.composed();
    let text = Text::plain("∇ = ")
        .then(pen.context(&state.context))
        .and(Style::Plain, "   σ = ")
        .then(pen.bindings(&sigma.bindings));
    if sigma.triangular { text.and(Style::Quiet, " (triangular)") } else { text }
}

impl View {
    pub(super) fn node(self, tree: &Derivation, id: usize) -> Vec<Block> {
        let (state, position) = (&tree[id].state, tree.position(id));
        let problem = &state.problem;
        let pen = self.pen(Some(problem));

        let mut heading = context_and_substitution(pen, state);
        if !problem.protected.is_empty() {
            heading = heading
                .and(Style::Plain, "   protected: ")
                .then(pen.vars(problem.protected.iter().copied()));
        }
        let doomed = position.doom().is_some();
        let tag = match badge(tree[id].status(), doomed) {
            _ if !tree.is_active(id) => Text::new(Style::Quiet, "in an old alternative"),
            (_, _, style) if doomed && tree[id].status() == Status::Open => {
                Text::new(style, "! doomed")
            }
            (sign, word, style) if tree[id].status() != Status::Open && !word.is_empty() => {
                Text::new(style, format!("{sign} {word}"))
            }
            _ => Text::default(),
        };
        let mut blocks = vec![Block::Row(
            Row::new(Text::new(Style::Strong, format!("node {id}   ")), heading).tagged(tag),
        )];

        // In a long list, show the stretch where the last move was made.
        let total = state.constraints.len();
        let focus = tree.made_by(id).map_or(0, |(_, step)| step.mv.index);
        let first = focus.saturating_sub(self.rows / 2).min(total.saturating_sub(self.rows));
        let shown = state.constraints.iter().enumerate().skip(first).take(self.rows).collect_vec();
        let old: Option<FxHashSet<&Constraint>> =
            tree[id].parent.map(|parent| tree[parent].state.constraints.iter().collect());
        let digits = (first + shown.len()).to_string().len();
        let row = |&(index, constraint): &(usize, &Constraint)| {
            let (marks, tag) = match position.standing(index, constraint) {
                Standing::Movable(moves) => {
                    let names = moves.iter().map(|mv| mv.rule.name).dedup().join(", ");
                    (position.marks(moves[0]), Text::new(Style::Rule, names))
                }
                Standing::Waits(_) => ([Mark::None; 2], Text::new(Style::Quiet, "waits")),
                Standing::Solved => ([Mark::None; 2], Text::new(Style::Quiet, "fixed point")),
                Standing::Cut(_) => ([Mark::None; 2], Text::new(Style::Cut, "cut")),
                Standing::Clash(_) => ([Mark::None; 2], Text::new(Style::Failure, "clash")),
            };
            let is_new = old.as_ref().is_some_and(|old| !old.contains(constraint));
            let lead = Text::new(
                if is_new { Style::Made } else { Style::Plain },
                format!("{} {:>digits$}  ", if is_new { "+" } else { " " }, index + 1),
            );
            Row::new(lead, pen.marked(constraint, marks)).tagged(tag)
        };
        blocks.push(Block::Table(shown.iter().map(row).collect()));
        blocks.extend(self.more(total - shown.len(), "constraint"));
        blocks
    }

    pub(super) fn moves(self, tree: &Derivation, id: usize) -> Vec<Block> {
        let position = tree.position(id);
        let default = position.default_move();
        let mut moves = position.moves();
        let rows = moves.by_ref().take(self.rows).filter_map(|mv| {
            let redex = self
                .fine_pen(Some(tree.problem()))
                .marked(position.state.constraints.get(mv.index)?, position.marks(mv));
            let made = tree[id]
                .steps
                .iter()
                .find(|step| step.mv == mv)
                .map(|step| format!("made node {}", step.children.start));
            let remarks = (default == Some(mv))
                .then(|| "default".to_string())
                .into_iter()
                .chain(made)
                .join(", ");
            Some(
                Row::new(Text::new(Style::Code, format!("  apply {mv}  ")), redex)
                    .tagged(Text::new(Style::Quiet, remarks)),
            )
        });
        let table = Block::Table(rows.collect());
        std::iter::once(table).chain(self.more(moves.count(), "move")).collect()
    }
}
