//! What the student sees: each kind of reply as marked-up text.

mod dioph;
mod fixpoints;
mod judgements;
mod lessons;
mod node;
mod orbits;
mod overlaps;
mod reference;
mod sheets;
mod trace;
pub mod tree;
mod verdicts;

use super::markup::{Block, Row, RowKind, Style, Text};
use super::terms::Pen;
use crate::term::print::IN_FULL;
use crate::term::{BindingOrder, MAX_WRITTEN, Var};
use crate::words::{clip, count, number};
use crate::workbench::{Body, Detail, Kept, Listed, Reply, Settings};
use std::collections::BTreeSet;

/// How much is shown.
#[derive(Clone, Copy)]
pub struct View {
    /// `set rows`
    pub rows: usize,
    /// Whether a person is watching. Into a pipe or a file, lists of answers go whole.
    pub live: bool,
    /// Whether the tree, the node and the task are on the screen already, as in the explorer.
    pub beside_tree: bool,
    /// Whether it is the web page, which draws a sheet itself.
    pub is_page: bool,
    pub is_in_lesson: bool,
    pub order: BindingOrder,
}

/// How many nodes are drawn unasked: few enough to leave the node on a small screen.
const NEARBY: usize = 6;
const NEARBY_AFTER_RUN: usize = 14;

impl View {
    pub fn new(rows: usize, live: bool) -> Self {
        Self {
            rows,
            live,
            beside_tree: false,
            is_page: false,
            is_in_lesson: false,
            order: BindingOrder::default(),
        }
    }

    pub fn of(settings: &Settings, live: bool) -> Self {
        Self { order: settings.binding_order(), ..Self::new(settings.rows, live) }
    }

    fn pen(self, protected: Option<&BTreeSet<Var>>) -> Pen<'_> {
        Pen { order: self.order, ..Pen::new(protected, if self.live { 200 } else { 2000 }) }
    }

    /// For the many terms of a tree or a trace.
    fn fine_pen(self, protected: Option<&BTreeSet<Var>>) -> Pen<'_> {
        Pen { room: 40, ..self.pen(protected) }
    }

    fn more(self, hidden: usize, noun: &str) -> Option<Block> {
        (hidden > 0).then(|| {
            Block::prose(format!(
                "… and {} more; `set rows N` shows more than {}.",
                count(hidden, noun),
                self.rows
            ))
        })
    }

    pub fn reply(self, reply: &Reply) -> Vec<Block> {
        let note = |note: &String| Text::new(Style::Quiet, "note: ").then(Text::prose(note)).into();
        let mut blocks: Vec<Block> = reply.notes.iter().map(note).collect();
        blocks.extend(self.before_body(reply));
        blocks.extend(self.body(&reply.body));
        blocks.extend(self.after_body(reply));
        blocks
    }

    fn notices(self, reply: &Reply, headings: bool) -> Vec<String> {
        let mut sentences = Vec::new();
        for notice in &reply.notices {
            let is_drawn = self.is_page && sheets::is_drawn_by_the_page(notice);
            if sheets::is_heading(notice) == headings && !is_drawn {
                sentences.extend(sheets::sentences(notice));
            }
        }
        sentences
    }

    pub fn before_body(self, reply: &Reply) -> Vec<Block> {
        reply.said.iter().chain(&self.notices(reply, true)).map(Block::prose).collect()
    }

    pub fn after_body(self, reply: &Reply) -> Vec<Block> {
        let notices = self.notices(reply, false);
        reply.remarks.iter().chain(&notices).chain(&reply.after).map(Block::prose).collect()
    }

    fn body(self, body: &Body) -> Vec<Block> {
        match body {
            Body::Nothing | Body::Node(_, _, Detail::None) => Vec::new(),
            Body::Node(_, _, Detail::State | Detail::InTree | Detail::Tree) if self.beside_tree => {
                Vec::new()
            }
            Body::Node(tree, id, Detail::Tree) => {
                Self { rows: NEARBY_AFTER_RUN, ..self }.nearby(&**tree, *id)
            }
            Body::Node(tree, id, Detail::InTree) => {
                let nearby = Self { rows: NEARBY, ..self }.nearby(&**tree, *id);
                [Block::Blank]
                    .into_iter()
                    .chain(nearby)
                    .chain([Block::Blank])
                    .chain(self.node(&**tree, *id))
                    .collect()
            }
            Body::NoNode => Vec::new(),
            Body::Node(tree, id, Detail::State) => self.node(&**tree, *id),
            Body::Node(tree, id, Detail::Moves) => self.moves(&**tree, *id),
            Body::Tree(tree, view, centre) => self.tree(&**tree, *view, *centre),
            Body::Answers { count, first_few: Some(few), .. }
                if self.live && *count > *few && *few < self.rows =>
            {
                let rest = number(count - few);
                let more = (*count).min(2 * few);
                vec![Block::prose(format!("… and {rest} more. `solve first {more}` shows {more}."))]
            }
            Body::Answers { count, counted_only, .. }
                if self.live && !counted_only && *count > self.rows =>
            {
                let rest = format!(
                    "… and {} more. `set rows {count}` shows them all, and so does sending the \
                     output to a file.",
                    number(count - self.rows)
                );
                vec![Block::prose(rest)]
            }
            Body::Answers { .. } => Vec::new(),
            Body::Trace(problem, trace) => self.trace(problem, trace),
            Body::Proof(judged) => self.proof(judged),
            Body::Verdict(found) => {
                let comment = found.comment.iter().map(verdicts::comment).collect();
                [self.verdict(found), comment, self.keeping(found)].concat()
            }
            Body::Dioph(working) => self.dioph(working),
            Body::Orbits(equation, working) => self.orbits(equation, working),
            Body::Rule { .. } => Vec::new(),
            Body::Overlaps(pairs) => self.overlaps(pairs),
            Body::Cycles(pi, reports) => self.cycles(pi, reports),
            Body::Built(built) => self.built(built),
            Body::Rules(rules) => reference::rules(rules),
            Body::RuleList(rules) => reference::rule_list(rules),
            Body::Evaluated(found) => self.evaluation(found),
            Body::Disagreement(pi, rho) => self.disagreement(pi, rho),
            Body::Composed(sigma, _) => vec![self.pen(None).bindings(&sigma.bindings).into()],
            Body::Answered(found) => self.assessment(found),
            Body::Marks(marks) => sheets::marks(marks),
            Body::Commands => reference::commands(),
            Body::Help(entry) => reference::help(entry),
            Body::Table(rows) => vec![reference::table(
                rows.iter().map(|(term, meaning)| (term.as_str(), meaning.as_str())),
            )],
            Body::Lesson(cues) => self.cues(cues),
        }
    }

    /// One of a list of answers, unless it is past the end of the screen.
    pub fn listed(self, listed: &Listed) -> Vec<Block> {
        if self.live && listed.number > self.rows.min(listed.first_few.unwrap_or(usize::MAX)) {
            return Vec::new();
        }
        let size = listed.answer.size();
        let pen = if self.live || size > 16 * MAX_WRITTEN {
            self.pen(None)
        } else {
            Pen { room: IN_FULL, ..self.pen(None) }
        };
        let body = match listed.valuation() {
            Some(valuation) => Text::join(
                valuation.map(|(p, value)| {
                    Text::new(
                        if value { Style::Strong } else { Style::Plain },
                        format!("{p}={value}"),
                    )
                }),
                ", ",
            ),
            None => pen.finding(&listed.answer),
        };
        let leaf = listed
            .leaf
            .map(|leaf| Text::new(Style::Quiet, format!("node {leaf}")))
            .unwrap_or_default();
        vec![Block::Row(
            Row::new(Text::new(Style::Quiet, format!("{:>3}  ", listed.number)), body).tagged(leaf),
        )]
    }

    pub fn kept(self, kept: &Kept) -> Vec<Block> {
        kept.answers
            .iter()
            .flat_map(|listed| self.listed(listed))
            .chain(self.reply(&kept.reply))
            .collect()
    }
}

/// The prompt, with the number of the node at the cursor.
pub fn prompt(cursor: Option<usize>) -> String {
    format!("{}> ", cursor.map(|id| id.to_string()).unwrap_or_default())
}

/// A command that the student did not type, as if they had.
pub fn echo(cursor: Option<usize>, command: &str) -> Block {
    let mut text = Text::default();
    text.push(Style::Strong, &clip(command, 400).replace('…', "..."), true);
    Block::Row(Row {
        kind: RowKind::Echo,
        ..Row::new(Text::new(Style::Quiet, prompt(cursor)), text)
    })
}
