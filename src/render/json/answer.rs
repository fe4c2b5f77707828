//! ANSWER, and lists of answers, which are written as they are found.

use super::{SMALL, Writer, assumptions, plain};
use crate::halt;
use crate::term::print::IN_FULL;
use crate::term::{Answer, Formula, Term};
use crate::workbench::Listed;
use std::collections::BTreeMap;

impl Writer {
    /// An ANSWER, with any `more` fields. Very many are written, so it is put together from pieces
    /// that are kept. Names hold nothing that JSON would escape.
    pub(super) fn answer(&mut self, before: &str, answer: &Answer, more: impl FnOnce(&mut Self)) {
        let start = self.bytes.len();
        let written = halt::catch(|| {
            self.bytes.extend_from_slice(before.as_bytes());
            self.put("{\"context\":", &assumptions(&answer.context));
            if let Some(t) = &answer.term {
                self.shortened = false;
                let term = self.formula(&Formula::Term(t.clone()));
                self.field("term", &term);
                self.shortened.then(|| self.field("shortened", &true));
            }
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
            if !answer.waiting.is_empty() {
                self.field(
                    "waiting",
                    &answer
                        .waiting
                        .iter()
                        .map(|(s, t)| format!("{s:#} # {t:#}"))
                        .collect::<Vec<_>>(),
                );
            }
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

    pub(super) fn add_answer(&mut self, answer: &Answer, more: impl FnOnce(&mut Self)) {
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
