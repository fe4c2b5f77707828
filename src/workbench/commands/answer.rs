//! `answer`: the verdict on a result that was worked on paper.

use crate::tree::Finding;
use crate::workbench::{Body, Outcome, Reply, Workbench};

impl Workbench {
    pub(super) fn assess(&mut self, written: &[Finding]) -> Outcome {
        let found = match self.posed() {
            Some(question) => question.assess(written)?,
            None => {
                let open = self.need_open()?;
                open.tree.assess(written, &|solution| self.is_well_sorted(open, solution))
            }
        };
        self.recent.holds = Some(found.is_right);
        let verdict = found.verdict.clone();
        Ok(Reply::new(Body::Answered(found.into())).then(verdict))
    }
}
