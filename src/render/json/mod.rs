//! JSON: one object for each command. Its types are its own, for programs depend on these fields.

mod answer;
mod judgement;
mod node;

use super::Failure;
use super::screen::View;
use super::terminal::Terminal;
use crate::calculi::rewriting::CriticalPair;
use crate::solve::Ending;
use crate::syntax::TreeView;
use crate::term::print::{IN_FULL, Printer, Token};
use crate::term::{Constraint, Context, Formula, MAX_WRITTEN, Term, Var};
use crate::words::printable;
use crate::workbench::{Body, Cue, Kept, Open, Reply};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The symbols that one reply may spend on writing large terms in full.
const BUDGET: u64 = 16 * MAX_WRITTEN;
/// A term this small is always written in full, and a shortened term keeps this much.
const SMALL: u64 = 200;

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
    Printer(|token: Token, _| text.push_str(token.plain())).term(t, room);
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
        self.formula(&constraint.into())
    }

    fn formula(&mut self, formula: &Formula) -> String {
        let mut text = String::new();
        let room = self.room_for(formula.size());
        Printer(|token: Token, _| text.push_str(token.plain())).formula(formula, &[], room);
        text
    }

    fn bindings(&mut self, bindings: &[(Var, Term)]) -> BTreeMap<&'static str, String> {
        bindings.iter().map(|(x, t)| (x.text(), plain(t, self.room_for(t.size())))).collect()
    }

    fn body(&mut self, body: &Body) {
        match body {
            Body::Answers { count, complete, counted_only, .. } => {
                return self.end_answers(*count, *complete, *counted_only);
            }
            Body::Trace(_, trace) => {
                for answer in &trace.answers {
                    self.add_answer(&answer.clone().into(), |_| {});
                }
                return self.end_answers(
                    trace.answers.len(),
                    trace.ending == Ending::Complete,
                    false,
                );
            }
            _ => self.bytes.extend(b"{\"ok\":true"),
        }
        match body {
            Body::NoNode => self.field("node", &Value::Null),
            Body::Node(tree, id, _) => {
                let node = self.node(&**tree, *id);
                self.field("node", &node);
            }
            Body::Tree(tree, view, _) => self.nodes(&**tree, *view == TreeView::All),
            Body::Proof(judged) => {
                let failure = judged.cause.as_ref().map(|(premise, reason)| json!({"premise": self.constraint(premise), "reason": reason}));
                let proof = self.proof(&judged.proof);
                self.field("holds", &judged.proof.holds);
                self.field("context", &assumptions(&judged.context));
                self.field("proof", &proof);
                self.field("failure", &failure);
                self.field("needs", &judged.needs.as_ref().map(assumptions));
            }
            Body::Verdict(found) => {
                self.verdict(&found.conditions, found.generality.as_ref());
                self.field("kept_by", &found.kept_by);
            }
            Body::Evaluated(found) => {
                let term = self.formula(&Formula::Term(found.term.clone()));
                self.field("term", &term);
                self.field("atoms", &found.free_atoms.iter().map(|a| a.text()).collect::<Vec<_>>());
                self.field(
                    "variables",
                    &found.variables.iter().map(|x| x.text()).collect::<Vec<_>>(),
                );
            }
            Body::Disagreement(pi, rho) => {
                let atoms: Vec<&str> = pi.difference(rho).iter().map(|a| a.text()).collect();
                self.field("atoms", &atoms);
            }
            Body::Composed(sigma, is_idempotent) => {
                let bindings = self.bindings(&sigma.bindings);
                self.field("substitution", &bindings);
                self.field("idempotent", is_idempotent);
            }
            Body::Answered(found) => {
                self.field("holds", &found.is_right);
                self.field(
                    "solutions",
                    &found.answers.iter().map(|(_, fault)| fault.is_none()).collect::<Vec<_>>(),
                );
                self.field("complete", &found.complete);
                let ids: Vec<&str> = found.diagnoses.iter().map(|one| one.mistake.id()).collect();
                self.field("mistakes", &ids);
                if let Some(missed) = &found.missed {
                    self.finding(",\"missed\":", missed, |_| {});
                }
            }
            Body::Rule { closed } => self.field("closed", closed),
            Body::Overlaps(pairs) => {
                let describe = |pair: &CriticalPair| {
                    let [left, right] =
                        [&pair.left, &pair.right].map(|t| self.formula(&Formula::Term(t.clone())));
                    json!({"rules": pair.rules, "problem": pair.problem.to_string(), "context": assumptions(&pair.context), "left": left, "right": right, "joinable": pair.joinable})
                };
                let pairs: Vec<Value> = pairs.iter().map(describe).collect();
                self.field("pairs", &pairs);
            }
            Body::Built(built) => {
                self.field("rules", &built.steps.iter().map(|step| step.rule).collect::<Vec<_>>());
                self.answer(",\"solution\":", &built.solution);
                built.instance.iter().for_each(|instance| self.answer(",\"instance\":", instance));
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
        let view = View::new(rows, false);
        let blocks = match reply.body {
            Body::Node(..) | Body::Tree(..) | Body::Answers { .. } | Body::Proof(_) => {
                [view.before_body(reply), view.after_body(reply)].concat()
            }
            _ => view.reply(reply),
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
        let message = printable(&failure.message);
        let mut error = json!({"message": message, "line": failure.line, "column": failure.column, "file": file});
        if let Some(mistakes) = &failure.mistakes {
            error["mistakes"] = mistakes.iter().map(|mistake| mistake.id()).collect();
        }
        self.field("error", &error);
        self.bytes.extend(b"}\n");
    }

    /// The document that `export json` writes.
    pub fn document(mut self, open: &Open) -> Vec<u8> {
        let tree = &*open.tree;
        self.put("{\"problem\":", &open.title());
        self.field("system", &tree.presentation().system);
        self.nodes(tree, false);
        self.bytes.extend(b",\"answers\":[");
        for (i, leaf) in tree.successes().enumerate() {
            let answer = tree.answer(leaf);
            self.finding(if i == 0 { "" } else { "," }, &answer, |writer| {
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
