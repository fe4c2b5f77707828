//! `answer`: the verdict on a result that was worked on paper.

use crate::halt;
use crate::mistake::Mistake;
use crate::syntax::{Parsed, Query, Refusal};
use crate::term::Answer;
use crate::tree::{Assessment, Comment, Finding, Notation, Subject};
use crate::workbench::{Body, Item, Method, Notice, Outcome, Reply, Workbench};

impl Workbench {
    fn assess(&self, written: &[Finding]) -> Result<Assessment, Refusal> {
        if let Some(question) = self.posed() {
            return Ok(question.assess(written)?);
        }
        let open = self.need_open()?;
        Ok(open.tree.assess(written, &|solution| self.is_well_sorted(open, solution)))
    }

    /// `yes` stands for the substitution that binds nothing. Where more must be said, it is no
    /// attempt yet. Outside a sheet, a script of queries may rely on getting a verdict.
    fn spell_out(&self, written: &[Finding], attended: bool) -> Result<Vec<Finding>, Refusal> {
        if written != [Finding::Holds(true)] || self.notation() == Notation::Judgements {
            return Ok(written.to_vec());
        }
        let identity = vec![Answer::default().into()];
        let may_ask = attended
            || matches!(self.notation(), Notation::Constraints | Notation::Enumeration)
            || self.method() == Method::Answer;
        if may_ask && self.assess(&identity)?.is_refuted() && self.assess(&[])?.is_refuted() {
            return Err(format!(
                "`yes` alone is not enough here, and does not count as an attempt. Say what the \
                 variables must be. {}",
                self.how_to_answer()
            )
            .into());
        }
        Ok(identity)
    }

    pub(super) fn answer(&mut self, written: &[Finding], parsed: &Parsed) -> Outcome {
        let mut written = self.spell_out(written, parsed.attended)?;
        let mut found = self.assess(&written)?;
        if let Some(Query::Answer(other)) = parsed.simultaneous.as_ref().filter(|_| !found.is_right)
        {
            let other_found = self.assess(other)?;
            if !other_found.is_refuted() {
                written = other.clone();
                found = other_found;
            }
        }
        self.recent.holds = Some(found.is_right);
        if found.is_refuted() && !parsed.is_trial {
            found.diagnoses = halt::or_default(|| match (self.posed(), self.open()) {
                (Some(question), _) => question.diagnose(&written),
                (None, Some(open)) => open.tree.diagnose(&written),
                (None, None) => Vec::new(),
            });
        }
        if found.diagnoses.first().is_some_and(|first| first.mistake == Mistake::OccursCheckSkipped)
        {
            found.comments.retain(|comment| !matches!(comment, Comment::BindingsActAtOnce));
        }
        let did = Query::Answer(written);
        if found.is_refuted() {
            found.comments.extend(self.on_other_readings(&did, parsed));
        }
        // Of `holds` and `fails`, the other one is no second try.
        let can_try_again =
            found.is_refuted() && !matches!(found.subject, Subject::Statement { .. });
        let another_try = self.another_try(parsed.attended).filter(|_| can_try_again);
        let shows_why = found.has_no_result() && another_try.is_none() && self.posed().is_none();
        found.comments.extend(another_try.map(Comment::TryAgain));
        let mut reply = Reply::new(Body::Answered(found.into())).doing(did);
        if shows_why {
            reply.notices.extend(self.why_no_solution());
        }
        Ok(reply)
    }

    /// In a lesson, and at the first `answer` to an exercise, the right answer comes only on
    /// request. This is the command that asks for it.
    fn another_try(&self, attended: bool) -> Option<&'static str> {
        if self.task != Method::Any {
            return Some("solution");
        }
        if !attended || !self.is_practising() {
            return None;
        }
        let result = match self.posed() {
            Some(question) => self.record.first_result(question),
            None => self.record.openings[self.record.place(self.open()?)?]
                .result
                .clone()
                .map(|own| own.1),
        };
        if result.is_none() { Some("solve") } else { None }
    }

    /// Rewriting has no dead ends, and the verdict on a judgement has its reason already.
    pub(super) fn why_no_solution(&self) -> Option<Notice> {
        let has_dead_ends = matches!(self.notation(), Notation::Constraints | Notation::Goals);
        Some(Notice::NoSolution(self.tree().ok().filter(|_| has_dead_ends)?.copy()))
    }
}

/// For all the searches behind one share.
const EFFORT: u64 = 50_000_000;

impl Item {
    /// How many of its minimal answers `written` covers, and how many there are.
    pub fn coverage(&self, written: &[Finding]) -> Option<(usize, usize)> {
        let open = self.open()?;
        let bench = self.bench();
        let well_sorted = |solution: &Answer| bench.is_well_sorted(open, solution);
        let mut tree = open.tree.copy();
        tree.set_bound(None);
        halt::within(EFFORT, || {
            let (mut minimal, ending) = tree.solve_minimal();
            ending.for_verdict();
            minimal.retain(|answer| answer.substitution().is_none_or(well_sorted));
            // No other minimal answer covers one, so it is missed unless the student's do.
            let mut covered = 0;
            for left_out in 0..minimal.len() {
                let mut all = minimal.clone();
                all.remove(left_out);
                all.extend_from_slice(written);
                covered += usize::from(tree.assess(&all, &well_sorted).missed.is_none());
            }
            (covered, minimal.len())
        })
    }
}
