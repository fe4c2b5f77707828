//! Pseudo-cycles, disagreement sets, and how a solution was built.

use super::View;
use crate::fixpoint::CycleReport;
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::terms::Pen;
use crate::term::{Compose, Perm, Term};
use crate::tree::Signs;
use crate::words::{count, list, number};
use crate::workbench::Built;

impl View {
    pub(super) fn cycles(self, pi: &Perm, reports: &[CycleReport]) -> Vec<Block> {
        if pi.is_id() {
            return vec![Block::prose(
                "This is the identity: it has no cycle, its order is 1, and it fixes every term.",
            )];
        }
        let pen = self.pen(None);
        let cycles = pi.cycles();
        let order = pi.order().map_or("too large for 64 bits".to_string(), number);
        let lengths = list(cycles.iter().map(Vec::len), "and");
        let mut blocks: Vec<Block> = vec![
            pen.perm(pi)
                .and(
                    Style::Plain,
                    format!(
                        " has {} of length {lengths}, so its order is {order}.",
                        count(cycles.len(), "cycle")
                    ),
                )
                .into(),
        ];

        for report in reports {
            let length = report.atoms.len();
            let verdict = match length >> length.trailing_zeros() {
                1 => format!(
                    "{length} is a power of two, so halving reaches a unitary pseudo-cycle, whose \
                     one element the permutation fixes (CU Theorems 3 and 4)."
                ),
                odd => format!(
                    "{length} is no power of two. Each level keeps a pseudo-cycle's length or \
                     halves it, so the length never falls below {odd}. None is unitary, and no \
                     term built with commutative symbols has these atoms free and is fixed (CU \
                     Theorems 3 and 4)."
                ),
            };
            let cycle = Perm::product(std::slice::from_ref(&report.atoms), Compose::Left);
            blocks.extend([
                Block::Blank,
                Text::new(Style::Strong, "Cycle ").then(pen.perm(&cycle)).into(),
                Block::prose(verdict),
            ]);
            let mut rows = Vec::new();
            for (n, level) in report.levels.iter().enumerate() {
                for (i, cycle) in level.cycles.iter().enumerate() {
                    let element = |t: &Term| self.fine_pen(None).term(t);
                    let body = Text::plain("(")
                        .then(Text::join(cycle.iter().map(element), ", "))
                        .and(Style::Plain, ")");
                    let tag = if cycle.len() == 1 {
                        Text::new(Style::Success, "unitary")
                    } else {
                        Text::new(Style::Quiet, format!("length {}", cycle.len()))
                    };
                    rows.push(
                        Row::new(
                            Text::plain(if i == 0 {
                                format!("  level {n}  ")
                            } else {
                                String::new()
                            }),
                            body,
                        )
                        .tagged(tag),
                    );
                }
                if level.shortened {
                    rows.push(Row::new(Text::default(), Text::new(Style::Quiet, "… and more")));
                }
            }
            blocks.push(if rows.is_empty() {
                Block::prose("It is too long for its pseudo-cycles to be written out.")
            } else {
                Block::Table(rows)
            });
        }
        blocks.push(Block::Blank);
        if cycles.len() > reports.len() {
            blocks.push(Block::prose(format!(
                "… and {} more.",
                count(cycles.len() - reports.len(), "cycle")
            )));
        }
        blocks.push(Block::prose(
            "Each level joins two elements of a pseudo-cycle of the level before (CU Def. 12), \
             and the levels go on without end.",
        ));
        blocks
    }

    /// The set, and where each of its atoms is sent.
    pub(super) fn disagreement(self, pi: &Perm, rho: &Perm) -> Vec<Block> {
        let atoms = pi.difference(rho);
        let mut rows = Vec::new();
        for a in atoms.iter().take(self.rows) {
            let images = format!("{a} goes to {} and to {}", pi.apply(*a), rho.apply(*a));
            rows.push(Row::indented(2, Text::plain(images)));
        }
        let set = Text::plain(pi.difference_written(rho)).into_math();
        let mut blocks = vec![set.into(), Block::Table(rows)];
        blocks.extend(self.more(atoms.len().saturating_sub(self.rows), "atom"));
        blocks
    }

    pub(super) fn built(self, built: &Built) -> Vec<Block> {
        let pen = self.pen(None);
        let headed = |heading: &str, body| {
            Block::Row(Row::new(Text::new(Style::Strong, format!("{heading:<10}")), body))
        };
        let mut blocks = vec![headed("Answer", pen.answer(&built.source))];
        for step in built.steps.iter().take(self.rows) {
            let leaves = pen.constraints(step.leaves.iter(), step.leaves.len());
            let body = match &step.image {
                Some(image) if leaves.is_empty() => pen.bindings(&[(step.var, image.clone())]),
                Some(image) => pen
                    .bindings(&[(step.var, image.clone())])
                    .and(Style::Quiet, ", which leaves ")
                    .then(leaves),
                None if leaves.is_empty() => {
                    pen.term(&Term::var(step.var)).and(Style::Quiet, " can be any term")
                }
                None => {
                    let atoms = step
                        .leaves
                        .iter()
                        .map(|c| Pen { signs: Signs::Judged, ..pen }.constraint(c));
                    pen.term(&Term::var(step.var))
                        .and(Style::Quiet, " stays, assuming ")
                        .then(Text::join(atoms.take(self.rows), ", "))
                }
            };
            blocks.push(Block::Row(Row::new(
                Text::plain("  ".repeat(1 + step.depth.min(10)))
                    .and(Style::Rule, format!("{:<8}", step.rule)),
                body,
            )));
        }
        blocks.extend(self.more(built.steps.len().saturating_sub(self.rows), "step"));
        if built.steps.is_empty() {
            blocks.push(Block::Row(Row::indented(
                2,
                Text::plain("It has no fixed-point equation, so it is a solution as it stands."),
            )));
        }
        blocks.push(headed("Solution", pen.answer(&built.solution)));
        blocks.push(headed(
            "Instance",
            built.instance.as_ref().map_or_else(
                || Text::plain("no small one has the right sorts"),
                |instance| pen.answer(instance),
            ),
        ));
        blocks
    }
}
