//! The panes where nothing says which rule fits: the student picks a place, and then a rule.

use super::{Pane, ROOM, Selection, pointer};
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::terms::Pen;
use crate::tree::{AnyTree, Choice, Figure, NodeView};
use crate::words::clip;

/// The rules that may be tried at a node, and the one that is being looked at.
pub struct Picking {
    pub rules: Vec<Figure>,
    pub rule: Option<usize>,
}

impl Picking {
    pub(super) fn new(tree: &dyn AnyTree, id: usize, selection: &Selection) -> Self {
        let rules = tree.candidates(id);
        Self { rule: selection.rule.filter(|rule| *rule < rules.len()), rules }
    }

    /// The chosen rule at each place. A clause has its number in its name, and needs no place.
    pub(super) fn picks(&self, tree: &dyn AnyTree, view: &NodeView) -> Vec<Choice> {
        let name = self.rule.map(|rule| self.rules[rule].name);
        let (rule, own_number) = match name.and_then(|name| name.split_once(' ')) {
            Some((predicate, number)) => (Some(predicate), number.parse().ok()),
            None => (name, None),
        };
        let at = |number| Choice { rule: rule.map(String::from), number, ..Choice::default() };
        if view.moves_count_lines() {
            return view.lines.iter().map(|line| at(Some(line.index + 1))).collect();
        }
        match tree.subterms(view.id).len() {
            0 => vec![at(own_number.or(Some(1)))],
            subterms => (1..=subterms).map(|n| at(Some(n))).collect(),
        }
    }

    pub(super) fn pane(&self) -> Pane {
        match self.rule.map(|rule| &self.rules[rule]) {
            Some(rule) => Pane {
                title: format!("try {}?", rule.name),
                blocks: Vec::new(),
                rule: Some(rule.clone()),
            },
            None => Pane::new("which rule?".into(), Vec::new()),
        }
    }
}

/// A row for each subterm of the one term of a node.
pub(super) fn subterm_rows(tree: &dyn AnyTree, view: &NodeView, picked: usize) -> Block {
    let mut rows = Vec::new();
    for (place, t) in tree.subterms(view.id).iter().enumerate() {
        let lead = pointer(place == picked).and(Style::Plain, format!(" {} ", place + 1));
        let body = match place {
            0 => Pen::of(view, ROOM).term(t),
            _ => Text::plain(clip(&t.to_string(), 30)).into_math(),
        };
        rows.push(Row { about: Some(place), ..Row::new(lead, body) });
    }
    Block::Table(rows)
}
