//! Proof trees, and the verdict on a solution.

use super::{NEARBY_AFTER_RUN, View};
use crate::fixpoint::{Covers, Generality};
use crate::judge::{Condition, Proof};
use crate::render::markup::{Block, ProofFigure, Row, Style, Text};
use crate::render::terms::Pen;
use crate::term::System;
use crate::tree::Signs;
use crate::words::list;
use crate::workbench::{Evaluation, Judged, Verified};

pub(super) fn tick(holds: bool) -> Text {
    if holds { Text::new(Style::Success, "✓ ") } else { Text::new(Style::Failure, "✗ ") }
}

fn inference(pen: Pen, proof: &Proof, with_ticks: bool) -> ProofFigure {
    let pairing =
        proof.pairing.map(|name| Text::new(Style::Quiet, format!("{name}: "))).unwrap_or_default();
    let tag = match &proof.rule {
        Ok(rule) if proof.holds || proof.is_open => {
            Text::new(Style::Quiet, "by ").and(Style::Rule, *rule)
        }
        Ok(rule) => Text::new(Style::Quiet, "tried ").and(Style::Rule, *rule),
        Err(reason) => Text::new(if proof.is_open { Style::Open } else { Style::Doomed }, reason),
    };
    let sign = match (with_ticks, proof.is_open) {
        (false, _) => Text::default(),
        (true, true) => Text::new(Style::Open, "○ "),
        (true, false) => tick(proof.holds),
    };
    let row = Row::new(sign, pairing.then(pen.marked(&proof.goal, &[])));
    let mut premises: Vec<ProofFigure> =
        proof.premises.iter().map(|premise| inference(pen, premise, with_ticks)).collect();
    if proof.shortened {
        let row = Row::new(Text::default(), Text::new(Style::Quiet, "… checked, but not shown"));
        premises.push(ProofFigure { row, rule: None, premises: Vec::new() });
    }
    ProofFigure { row: row.tagged(tag), rule: proof.rule.as_ref().ok().copied(), premises }
}

impl View {
    pub(super) fn proof(self, judged: &Judged) -> Vec<Block> {
        let heading = Text::plain("∇ = ").then(self.pen(None).context(&judged.context));
        vec![heading.into(), self.figure(&judged.proof)]
    }

    pub(super) fn figure(self, proof: &Proof) -> Block {
        let pen = Pen { signs: Signs::Judged, ..self.fine_pen(None) };
        Block::Proof(inference(pen, proof, !proof.holds))
    }

    pub(super) fn evaluation(self, found: &Evaluation) -> Vec<Block> {
        let pen = self.pen(None);
        let row =
            |heading: &str, body| Row::new(Text::new(Style::Strong, format!("{heading}  ")), body);
        let names =
            |listed: String| Text::plain(if listed.is_empty() { "none".into() } else { listed });
        let stages = found.stages.iter().map(|(done, t)| row(done, pen.term(t)));
        let lists = [
            row("Free atoms", names(list(&found.free_atoms, "and"))),
            row("Variables", names(list(&found.variables, "and"))),
        ];
        vec![Block::Table(
            stages.chain(lists.into_iter().skip(usize::from(!found.is_nominal))).collect(),
        )]
    }

    /// The tree around the first node at which the paths that keep a solution end.
    pub(super) fn keeping(self, found: &Verified) -> Vec<Block> {
        let ends = match &found.kept_by {
            None => return vec![Block::prose("The tree is too large to follow it to its leaves.")],
            Some(ends) if ends.is_empty() => return Vec::new(),
            Some(_) if found.tree.size() == 1 => {
                return vec![Block::prose("As you step, ★ marks the nodes that keep it.")];
            }
            Some(ends) => ends,
        };
        let mut blocks = Vec::new();
        if !self.beside_tree {
            blocks = Self { rows: NEARBY_AFTER_RUN, ..self }.nearby(&found.tree, ends[0]);
        }
        blocks.push(Block::prose(format!(
            "★ marks the nodes that keep this solution (PV Lemmas 21–22). They lead to {} {}.",
            if ends.len() == 1 { "node" } else { "nodes" },
            list(ends, "and")
        )));
        blocks
    }

    pub(super) fn verdict(self, found: &Verified) -> Vec<Block> {
        let conditions = &found.conditions;
        let generality = found.generality.as_ref();
        let pen = Pen { signs: Signs::Judged, ..self.pen(None) };
        // A first-order solution has only its equations to meet.
        let is_nominal = found.tree.problem().system != System::Mm;
        let mut blocks = Vec::new();
        if is_nominal {
            blocks.push(Block::prose("The conditions of PV Def. 12:"));
        }
        for condition in conditions {
            let (heading, judgements): (String, &[_]) = match condition {
                Condition::Judgements(3, equations) if !is_nominal => {
                    ("the equations, under σ".into(), equations)
                }
                _ if !is_nominal && condition.holds() => continue,
                Condition::Protection(bound) if bound.is_empty() => {
                    ("σ binds no protected variable".into(), &[])
                }
                Condition::Protection(bound) => (
                    format!(
                        "σ must not bind a protected variable, but it binds {}",
                        list(bound, "and")
                    ),
                    &[],
                ),
                Condition::NoTuples(bound) if bound.is_empty() => continue,
                Condition::NoTuples(bound) => (
                    format!(
                        "with an AC symbol no variable stands for a tuple, but {} would",
                        list(bound, "and")
                    ),
                    &[],
                ),
                Condition::Judgements(number, judgements) => {
                    let what =
                        ["the problem's context", "the freshness constraints", "the equations"]
                            [usize::from(*number) - 1];
                    (
                        format!(
                            "({number}) {what}, under σ{}",
                            if judgements.is_empty() { ": nothing to check" } else { "" }
                        ),
                        judgements,
                    )
                }
            };
            blocks.push(Block::Row(Row::new(
                Text::plain("  ").then(tick(condition.holds())),
                Text::plain(heading),
            )));
            let failing_first = judgements
                .iter()
                .filter(|(_, holds)| !holds)
                .chain(judgements.iter().filter(|(_, holds)| *holds));
            let rows = failing_first.take(self.rows).map(|(judgement, holds)| {
                Row::new(Text::plain("      ").then(tick(*holds)), pen.constraint(judgement))
            });
            blocks.push(Block::Table(rows.collect()));
            blocks.extend(self.more(judgements.len().saturating_sub(self.rows), "judgement"));
        }
        if is_nominal {
            let fourth = Text::plain("(4) σ is an instance of id, as every substitution is");
            blocks.push(Block::Row(Row::new(Text::plain("  ").then(tick(true)), fourth)));
        }
        blocks.extend(match generality {
            None => {
                vec![Block::prose("It is not a solution. `prove` shows where a judgement fails.")]
            }
            Some(Generality::Most(_)) if !is_nominal => {
                vec![Block::prose(
                    "It is a solution, and most general: on the problem's variables, every solution is an instance of it.",
                )]
            }
            Some(Generality::Most(Covers::All)) => {
                vec![Block::prose(
                    "It is a solution, and most general: every solution is an instance of it.",
                )]
            }
            Some(Generality::Most(Covers::AllPlain)) => {
                vec![Block::prose(
                    "It is a solution, and most general: every solution without a commutative or \
                     AC symbol is an instance of it. `solutions` lists any others.",
                )]
            }
            Some(Generality::Most(_)) => {
                vec![Block::prose(
                    "It is a solution, and most general: no solution is strictly more general. \
                     Other solutions are not instances of it.",
                )]
            }
            Some(Generality::Unknown) => {
                vec![Block::prose(
                    "It is a solution. No more general one was found, but the search met a bound, \
                     so there may be one.",
                )]
            }
            Some(Generality::Instance { general, lambda }) => {
                let row = |lead: &str, body| Row::new(Text::plain(lead), body);
                let by = if lambda.is_empty() {
                    Text::plain("id: yours only assumes more")
                } else {
                    pen.bindings(lambda)
                };
                let rows =
                    vec![row("  more general:  ", pen.answer(general)), row("  to yours by:", by)];
                vec![
                    Block::prose("It is a solution, but not most general (CU Def. 5)."),
                    Block::Table(rows),
                ]
            }
        });
        blocks
    }
}
