//! NODE, and lists of nodes.

use super::{Writer, assumptions};
use crate::tree::{AnyTree, Move, Notation};
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

#[derive(Serialize)]
pub struct NodeJson {
    id: usize,
    parent: Option<usize>,
    rule: Option<&'static str>,
    status: &'static str,
    context: Vec<String>,
    protected: Vec<&'static str>,
    substitution: BTreeMap<&'static str, String>,
    /// The lines, under the name that the calculus has for them.
    #[serde(flatten)]
    lines: BTreeMap<String, Value>,
    moves: Vec<MoveJson>,
    /// The children of the active move.
    children: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    active: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    doomed: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    loops_to: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    measure: Option<Vec<u64>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    triangular: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    shortened: bool,
}

#[derive(Serialize)]
struct MoveJson {
    rule: &'static str,
    constraint: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    side: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<&'static str>,
}

impl Writer {
    pub fn node(&mut self, tree: &dyn AnyTree, id: usize) -> NodeJson {
        let view = tree.listed(id);
        self.shortened = false;
        let lines: Vec<String> =
            view.lines.iter().map(|line| self.formula(&line.formula)).collect();
        let lines = if view.is_one_term() {
            (view.noun.into(), json!(lines[0]))
        } else {
            (format!("{}s", view.noun), json!(lines))
        };
        let sigma = view.sigma.unwrap_or_default();
        let has_words = tree.presentation().notation == Notation::Enumeration;
        let describe = |mv: Move| MoveJson {
            rule: mv.rule,
            constraint: mv.index + 1,
            side: mv.variant.filter(|_| !has_words),
            words: mv.variant.filter(|_| has_words),
        };
        NodeJson {
            id,
            parent: view.arrival.as_ref().map(|arrival| arrival.parent),
            rule: view.arrival.map(|arrival| arrival.mv.rule),
            status: view.status.name(),
            context: assumptions(&view.context),
            protected: view.rigid.iter().map(|x| x.text()).collect(),
            substitution: self.bindings(&sigma.bindings),
            lines: [lines].into(),
            moves: view
                .lines
                .iter()
                .flat_map(|line| &line.offers)
                .map(|offer| describe(offer.mv))
                .collect(),
            children: tree[id].children().collect(),
            active: None,
            doomed: view
                .doom
                .map(|doom| json!({"constraint": doom.index + 1, "cause": doom.cause})),
            loops_to: view.repeats.map(|(earlier, _)| earlier),
            measure: view.measure.map(|(values, _)| values),
            triangular: sigma.triangular,
            shortened: self.shortened,
        }
    }

    /// `"nodes":[…]`, with the alternatives too if `all`.
    pub fn nodes(&mut self, tree: &dyn AnyTree, all: bool) {
        let active: FxHashSet<usize> =
            if all { tree.active().collect() } else { Default::default() };
        let mut ids: Vec<usize> =
            if all { (0..tree.size()).collect() } else { tree.active().collect() };
        ids.sort_unstable();
        for (i, id) in ids.into_iter().enumerate() {
            let node =
                NodeJson { active: all.then(|| active.contains(&id)), ..self.node(tree, id) };
            self.put(if i == 0 { ",\"nodes\":[" } else { "," }, &node);
        }
        self.bytes.push(b']');
        self.field("cursor", &tree.cursor);
    }
}
