//! NODE, and lists of nodes.

use super::{Writer, assumptions};
use crate::derivation::Derivation;
use crate::rules::Move;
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
    constraints: Vec<String>,
    moves: Vec<MoveJson>,
    /// The children of the active move.
    children: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    active: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    doomed: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    loops_to: Option<usize>,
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
}

impl Writer {
    pub fn node(&mut self, tree: &Derivation, id: usize) -> NodeJson {
        let (state, position) = (&tree[id].state, tree.position(id));
        let sigma = state.composed();
        let describe = |mv: Move| MoveJson {
            rule: mv.rule.name,
            constraint: mv.index + 1,
            side: mv.rule.instantiates().then(|| mv.side.name()),
        };
        self.shortened = false;
        NodeJson {
            id,
            parent: tree[id].parent,
            rule: tree.made_by(id).map(|(_, step)| step.mv.rule.name),
            status: tree[id].status().name(),
            context: assumptions(&state.context),
            protected: state.problem.all_protected().iter().map(|x| x.text()).collect(),
            substitution: self.bindings(&sigma.bindings),
            constraints: state.constraints.iter().map(|c| self.constraint(c)).collect(),
            moves: position.moves().map(describe).collect(),
            children: tree[id].children().collect(),
            active: None,
            doomed: position
                .doom()
                .map(|(index, cause)| json!({"constraint": index + 1, "cause": cause.to_string()})),
            loops_to: tree.loops_back(id),
            triangular: sigma.triangular,
            shortened: self.shortened,
        }
    }

    /// `"nodes":[…]`, with the alternatives too if `all`.
    pub fn nodes(&mut self, tree: &Derivation, all: bool) {
        let active: FxHashSet<usize> =
            if all { tree.active().collect() } else { Default::default() };
        let mut ids: Vec<usize> = if all { tree.all().collect() } else { tree.active().collect() };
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
