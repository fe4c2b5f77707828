//! `answer`: the verdict on a result that was worked on paper.

use crate::fixpoint::Materials;
use crate::practice::assess::assess;
use crate::term::{Answer, Signature};
use crate::workbench::{Body, Outcome, Reply, Workbench};

impl Workbench {
    pub(super) fn assess(&mut self, answers: &[Answer]) -> Outcome {
        let (open, problem) = (self.need_open()?, self.derivation()?.problem());
        // A symbol that is only declared is not one that the student had to think of.
        let materials = Materials::new(problem, &Signature::default());
        let found =
            assess(problem, &materials, answers, &|solution| self.is_well_sorted(open, solution));
        let wrong = found.answers.iter().filter(|(_, fault)| fault.is_some()).count();
        let verdict = match (answers.len(), wrong, found.complete) {
            (0, _, Some(true)) => "Right: the problem has no solution.",
            (0, _, Some(false)) => "Not right: the problem has a solution.",
            (_, 0, Some(true)) => "Right: every solution is an instance of what you wrote.",
            (_, 0, Some(false)) => "Not yet: all that you wrote is right, but it is not complete.",
            (_, 0, None) => {
                "Nothing that you wrote is wrong, and no solution was found that it misses. The \
                 search met a bound, so there may be one."
            }
            (all, _, Some(true)) if all == wrong => {
                "Not right: the problem has no solution. The answer that says so is `none`."
            }
            (_, _, Some(true)) => {
                "Not right: take out what is no solution, and what is left is complete."
            }
            (_, _, Some(false)) => {
                "Not right: some of it is no solution, and a solution is missed."
            }
            (_, _, None) => "Not right: some of it is no solution.",
        };
        self.recent.holds = Some(found.is_right());
        let is_chained = |(answer, fault): &(Answer, Option<String>)| {
            let mut mentioned = answer.bindings.iter().flat_map(|(_, t)| t.vars());
            fault.is_some() && mentioned.any(|x| answer.bindings.iter().any(|(y, _)| x == *y))
        };
        let remark = found.answers.iter().any(is_chained).then(|| {
            "The bindings of an answer are made all at once: none is applied to the term of \
             another."
                .into()
        });
        Ok(Reply::new(Body::Answered(found.into()))
            .then(std::iter::once(verdict.into()).chain(remark)))
    }
}
