//! `answer`: the verdict on a result that was worked on paper.

use crate::halt;
use crate::term::Answer;
use crate::tree::Finding;
use crate::workbench::{Body, Item, Outcome, Reply, Workbench};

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

/// For all the searches behind one share.
const EFFORT: u64 = 50_000_000;

impl Item {
    /// How many of its minimal answers `written` covers, and how many there are.
    pub fn coverage(&self, written: &[Finding]) -> Option<(usize, usize)> {
        let open = self.open()?;
        let bench = Workbench { desk: self.desk.clone(), ..Workbench::default() };
        let well_sorted = |solution: &Answer| bench.is_well_sorted(open, solution);
        let mut tree = open.tree.copy();
        tree.set_bound(None);
        halt::within(EFFORT, || {
            let (mut minimal, ending) = tree.solve_minimal();
            ending.heeded();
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
