//! ANSWER, and lists of answers, which are written as they are found.

use super::{SMALL, Writer, assumptions, plain};
use crate::halt;
use crate::term::print::IN_FULL;
use crate::term::{Answer, Context, Formula, Term};
use crate::tree::Finding;
use crate::workbench::Listed;
use std::collections::BTreeMap;

impl Writer {
    pub(super) fn answer(&mut self, before: &str, answer: &Answer) {
        self.finding(before, &answer.clone().into(), |_| {});
    }

    /// An ANSWER, with any `more` fields.
    pub(super) fn finding(
        &mut self,
        before: &str,
        finding: &Finding,
        more: impl FnOnce(&mut Self),
    ) {
        let start = self.bytes.len();
        let written = halt::catch(|| {
            self.bytes.extend_from_slice(before.as_bytes());
            match finding {
                Finding::Substitution(answer, waiting) => self.substitution(answer, waiting),
                Finding::Term(context, t) => self.normal_form(context, t),
                Finding::Holds(holds) => self.put("{\"holds\":", holds),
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

    fn normal_form(&mut self, context: &Context, t: &Term) {
        self.put("{\"context\":", &assumptions(context));
        self.shortened = false;
        let term = self.formula(&Formula::Term(t.clone()));
        self.field("term", &term);
        if self.shortened {
            self.field("shortened", &true);
        }
        self.bytes.extend_from_slice(b",\"substitution\":{},\"fixpoints\":[]");
    }

    /// Very many are written, so it is put together from pieces that are kept. Names hold nothing
    /// that JSON would escape.
    fn substitution(&mut self, answer: &Answer, waiting: &[Formula]) {
        self.strings("{\"context\":", &assumptions(&answer.context));
        self.bytes.extend_from_slice(b",\"substitution\":{");
        for (i, (x, t)) in answer.bindings.iter().enumerate() {
            self.bytes.extend_from_slice(if i == 0 { b"\"" } else { b",\"" });
            self.bytes.extend_from_slice(x.text().as_bytes());
            self.bytes.extend_from_slice(b"\":");
            self.image(t);
        }
        let fixpoints: Vec<String> = answer.equations().map(|own| format!("{own:#}")).collect();
        self.strings("},\"fixpoints\":", &fixpoints);
        if !waiting.is_empty() {
            let waiting: Vec<String> = waiting.iter().map(|own| format!("{own:#}")).collect();
            self.field("waiting", &waiting);
        }
        if answer.triangular {
            self.field("triangular", &true);
        }
    }

    /// Most of these lists are empty.
    #[inline]
    fn strings(&mut self, before: &str, list: &[String]) {
        if list.is_empty() {
            self.bytes.extend_from_slice(before.as_bytes());
            self.bytes.extend_from_slice(b"[]");
        } else {
            self.put(before, &list);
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

    pub(super) fn add_answer(&mut self, answer: &Finding, more: impl FnOnce(&mut Self)) {
        self.finding(
            if self.answers == 0 { "{\"ok\":true,\"answers\":[" } else { "," },
            answer,
            more,
        );
        self.answers += 1;
    }

    pub fn listed(&mut self, listed: &Listed) {
        self.add_answer(&listed.answer, |writer| {
            listed.leaf.inspect(|leaf| writer.field("node", leaf));
            if let Some(valuation) = listed.valuation() {
                writer.field("valuation", &valuation.collect::<BTreeMap<_, _>>());
            }
        });
    }

    pub(super) fn end_answers(&mut self, count: usize, complete: bool, counted_only: bool) {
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
}
