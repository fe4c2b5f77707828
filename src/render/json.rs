//! JSON: one object for each command. Its types are its own, for programs depend on these fields.

use super::Failure;
use super::markup::Block;
use super::screen::View;
use super::terminal::Terminal;
use crate::derivation::Derivation;
use crate::fixpoint::Generality;
use crate::halt;
use crate::judge::{Condition, Proof};
use crate::syntax::TreeView;
use crate::term::print::{IN_FULL, Printer, Token};
use crate::term::{Answer, Constraint, Context, MAX_WRITTEN, Mark, Term, Var};
use crate::words::printable;
use crate::workbench::{Body, Cue, Kept, Listed, Reply};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The symbols that one reply may spend on writing large terms in full.
const BUDGET: u64 = 16 * MAX_WRITTEN;
/// A term this small is always written in full, and a shortened term keeps this much.
const SMALL: u64 = 200;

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

/// Builds the object for one command. Answers can be taken out and sent before the object ends.
#[derive(Clone)]
pub struct Writer {
    pub bytes: Vec<u8>,
    answers: usize,
    budget: u64,
    shortened: bool,
    /// The text of small terms, which the answers to one problem use again and again.
    texts: FxHashMap<Term, Vec<u8>>,
}

fn assumptions(context: &Context) -> Vec<String> {
    if context.is_empty() {
        Vec::new()
    } else {
        context.iter().map(|(a, x)| format!("{a} # {x}")).collect()
    }
}

fn plain(t: &Term, room: u64) -> String {
    let mut text = String::new();
    Printer(|token: Token, _| text.push_str(token.plain())).term(t, Mark::None, room);
    text
}

impl Writer {
    pub fn new() -> Self {
        Self {
            bytes: Vec::new(),
            answers: 0,
            budget: BUDGET,
            shortened: false,
            texts: FxHashMap::default(),
        }
    }

    fn put(&mut self, before: &str, value: &impl Serialize) {
        self.bytes.extend(before.as_bytes());
        // These values have only strings for keys, and writing to memory cannot fail.
        let _ = serde_json::to_writer(&mut self.bytes, value);
    }

    fn field(&mut self, name: &str, value: &impl Serialize) {
        self.put(&format!(",\"{name}\":"), value);
    }

    fn room_for(&mut self, size: u64) -> u64 {
        match self.budget.checked_sub(size) {
            _ if size <= SMALL => {}
            Some(left) if size <= 2 * MAX_WRITTEN => self.budget = left,
            _ => {
                self.shortened = true;
                return SMALL;
            }
        }
        IN_FULL
    }

    fn constraint(&mut self, constraint: &Constraint) -> String {
        let mut text = String::new();
        let room = self.room_for(constraint.size());
        Printer(|token: Token, _| text.push_str(token.plain())).constraint(
            constraint,
            [Mark::None; 2],
            room,
        );
        text
    }

    fn bindings(&mut self, bindings: &[(Var, Term)]) -> BTreeMap<&'static str, String> {
        bindings.iter().map(|(x, t)| (x.text(), plain(t, self.room_for(t.size())))).collect()
    }

    pub fn node(&mut self, tree: &Derivation, id: usize) -> NodeJson {
        let (state, position) = (&tree[id].state, tree.position(id));
        let sigma = state.composed();
        let describe = |the: crate::rules::Move| MoveJson {
            rule: the.rule.name,
            constraint: the.index + 1,
            side: the.rule.instantiates().then(|| the.side.name()),
        };
        self.shortened = false;
        NodeJson {
            id,
            parent: tree[id].parent,
            rule: tree.made_by(id).map(|(_, step)| step.the.rule.name),
            status: tree[id].status().name(),
            context: assumptions(&state.context),
            protected: state.problem.protected.iter().map(|x| x.text()).collect(),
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

    /// An ANSWER, with any `more` fields. Very many are written, so it is put together from pieces
    /// that are kept. Names hold nothing that JSON would escape.
    fn answer(&mut self, before: &str, answer: &Answer, more: impl FnOnce(&mut Self)) {
        let start = self.bytes.len();
        let written = halt::catch(|| {
            self.bytes.extend_from_slice(before.as_bytes());
            self.put("{\"context\":", &assumptions(&answer.context));
            self.bytes.extend_from_slice(b",\"substitution\":{");
            for (i, (x, t)) in answer.bindings.iter().enumerate() {
                self.bytes.extend_from_slice(if i == 0 { b"\"" } else { b",\"" });
                self.bytes.extend_from_slice(x.text().as_bytes());
                self.bytes.extend_from_slice(b"\":");
                self.image(t);
            }
            self.put(
                "},\"fixpoints\":",
                &answer.equations().map(|equation| format!("{equation:#}")).collect::<Vec<_>>(),
            );
            if answer.triangular {
                self.field("triangular", &true);
            }
            more(self);
            self.bytes.push(b'}');
        });
        // If Ctrl-C comes in the middle of an answer, none of it goes out.
        if let Err(halt) = written {
            self.bytes.truncate(start);
            halt::raise(halt);
        }
    }

    fn image(&mut self, t: &Term) {
        if let Some(text) = self.texts.get(t) {
            return self.bytes.extend_from_slice(text);
        }
        let start = self.bytes.len();
        self.put("", &plain(t, IN_FULL));
        if t.size() <= SMALL && self.texts.len() < 1 << 16 {
            self.texts.insert(t.clone(), self.bytes[start..].to_vec());
        }
    }

    pub fn has_answers(&self) -> bool {
        self.answers > 0
    }

    fn add_answer(&mut self, answer: &Answer, more: impl FnOnce(&mut Self)) {
        self.answer(
            if self.answers == 0 { "{\"ok\":true,\"answers\":[" } else { "," },
            answer,
            more,
        );
        self.answers += 1;
    }

    pub fn listed(&mut self, listed: &Listed) {
        self.add_answer(&listed.answer, |writer| {
            listed.leaf.inspect(|leaf| writer.field("node", leaf));
            if let Some(encoding) = &listed.encoding {
                writer.field(
                    "valuation",
                    &encoding.valuation(&listed.answer).collect::<BTreeMap<_, _>>(),
                );
            }
        });
    }

    fn end_answers(&mut self, count: usize, complete: bool, counted_only: bool) {
        self.bytes.extend(
            match self.answers {
                0 if counted_only => "{\"ok\":true",
                0 => "{\"ok\":true,\"answers\":[]",
                _ => "]",
            }
            .as_bytes(),
        );
        self.field("count", &count);
        self.field("complete", &complete);
    }

    /// `"nodes":[…]`, with the alternatives too if `all`.
    pub fn nodes(&mut self, tree: &Derivation, all: bool) {
        let active: rustc_hash::FxHashSet<usize> =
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

    fn proof(&mut self, proof: &Proof) -> Value {
        let premises: Vec<Value> =
            proof.premises.iter().map(|premise| self.proof(premise)).collect();
        json!({"goal": self.constraint(&proof.goal), "holds": proof.holds, "rule": proof.rule.as_ref().ok(), "premises": premises, "shortened": proof.shortened})
    }

    fn verdict(&mut self, conditions: &[Condition], generality: Option<&Generality>) {
        let describe = |condition: &Condition| {
            let name = match condition {
                Condition::Protection(_) => "protected",
                Condition::NoTuples(_) => "tuples",
                Condition::Judgements(number, _) => {
                    ["context", "freshness", "equations"][usize::from(*number) - 1]
                }
            };
            json!({"name": name, "holds": condition.holds()})
        };
        self.field("holds", &generality.is_some());
        self.field("most_general", &matches!(generality, Some(Generality::Most { .. })));
        self.field("complete", &!matches!(generality, Some(Generality::Unknown)));
        self.field("conditions", &conditions.iter().map(describe).collect::<Vec<_>>());
        if let Some(Generality::Instance { general, lambda }) = generality {
            let lambda = self.bindings(lambda);
            self.answer(",\"more_general\":", general, |_| {});
            self.field("instantiation", &lambda);
        }
    }

    fn body(&mut self, body: &Body) {
        match body {
            Body::Answers { count, complete, counted_only } => {
                return self.end_answers(*count, *complete, *counted_only);
            }
            Body::Trace(_, trace) => {
                trace.answers.iter().for_each(|answer| self.add_answer(answer, |_| {}));
                return self.end_answers(
                    trace.answers.len(),
                    trace.ending == crate::solve::Ending::Complete,
                    false,
                );
            }
            _ => self.bytes.extend(b"{\"ok\":true"),
        }
        match body {
            Body::NoNode => self.field("node", &Value::Null),
            Body::Node(tree, id, _) => {
                let node = self.node(tree, *id);
                self.field("node", &node);
            }
            Body::Tree(tree, view, _) => self.nodes(tree, *view == TreeView::All),
            Body::Proof(judged) => {
                let failure = judged.cause.as_ref().map(|(premise, reason)| json!({"premise": self.constraint(premise), "reason": reason}));
                let proof = self.proof(&judged.proof);
                self.field("holds", &judged.proof.holds);
                self.field("proof", &proof);
                self.field("failure", &failure);
                self.field("needs", &judged.needs.as_ref().map(assumptions));
            }
            Body::Verdict(conditions, generality) => self.verdict(conditions, generality.as_ref()),
            Body::Built(built) => {
                self.field("rules", &built.steps.iter().map(|step| step.rule).collect::<Vec<_>>());
                self.answer(",\"solution\":", &built.solution, |_| {});
                built
                    .instance
                    .iter()
                    .for_each(|instance| self.answer(",\"instance\":", instance, |_| {}));
            }
            Body::Lesson(cues) => self.field(
                "task",
                &cues.iter().find_map(|cue| {
                    if let Cue::Question(question) = cue { Some(printable(question)) } else { None }
                }),
            ),
            _ => {}
        }
    }

    /// Ends the object. Its `text` is what the screen would say beyond the data.
    pub fn reply(&mut self, reply: &Reply, rows: usize) {
        self.body(&reply.body);
        let sentences = reply.said.iter().chain(&reply.after).map(Block::prose);
        let blocks = match reply.body {
            Body::Node(..) | Body::Tree(..) | Body::Answers { .. } | Body::Proof(_) => {
                sentences.collect()
            }
            _ => View { rows, live: false }.reply(reply),
        };
        let text = Terminal { width: None, colour: false, ascii: false }.write(&blocks);
        if !text.is_empty() {
            self.field("text", &text.trim());
        }
        if !reply.notes.is_empty() {
            self.field(
                "notes",
                &reply.notes.iter().map(|note| printable(note)).collect::<Vec<_>>(),
            );
        }
        self.bytes.extend(b"}\n");
    }

    pub fn kept(mut self, kept: &Kept, rows: usize) -> Vec<u8> {
        kept.answers.iter().for_each(|listed| self.listed(listed));
        self.reply(&kept.reply, rows);
        self.bytes
    }

    /// The object for a refused command. If answers have been sent already, it ends their list.
    pub fn failure(&mut self, failure: &Failure) {
        match self.answers {
            0 => self.bytes.extend(b"{\"ok\":false"),
            sent => self.end_answers(sent, false, false),
        }
        let file = failure.file.as_deref().map(printable);
        self.field("error", &json!({"message": printable(&failure.message), "line": failure.line, "column": failure.column, "file": file}));
        self.bytes.extend(b"}\n");
    }

    /// The document that `export json` writes.
    pub fn document(mut self, open: &crate::workbench::Open) -> Vec<u8> {
        let tree = &open.tree;
        self.put("{\"problem\":", &tree.problem().to_string());
        self.field("system", &tree.problem().system.name());
        self.nodes(tree, false);
        self.bytes.extend(b",\"answers\":[");
        for (i, (leaf, answer)) in tree.answers().enumerate() {
            self.answer(if i == 0 { "" } else { "," }, &answer, |writer| {
                writer.field("node", &leaf)
            });
        }
        self.bytes.push(b']');
        self.field("complete", &tree.tally().is_complete());
        self.field(
            "comments",
            &open
                .captions
                .iter()
                .map(|(node, text)| json!({"node": node, "text": text}))
                .collect::<Vec<_>>(),
        );
        self.bytes.extend(b"}\n");
        self.bytes
    }
}
