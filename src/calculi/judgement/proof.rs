//! `proof`: the moves from the root to one node, as an inference figure.

use super::Deduction;
use crate::judge::Proof;
use crate::term::Constraint;
use itertools::Itertools;

/// How much of it is unfolded.
const MAX_STEPS: usize = 400;
const MAX_DEPTH: usize = 40;

/// One goal of the figure. Its premises come later in the list of all.
struct Entry<'t> {
    goal: &'t Constraint,
    rule: Result<&'static str, String>,
    premises: Vec<usize>,
    /// Whether the rule could have had other premises.
    had_choice: bool,
    /// `None` while that is not decided.
    holds: Option<bool>,
}

impl<'t> Entry<'t> {
    fn open(goal: &'t Constraint) -> Self {
        let rule = Err("still to be shown".into());
        Self { goal, rule, premises: Vec::new(), had_choice: false, holds: None }
    }
}

/// A goal holds if its premises do. It fails if one does, unless other premises might do instead.
fn decide(entries: &mut [Entry]) {
    for n in (0..entries.len()).rev() {
        if entries[n].rule.is_err() {
            continue;
        }
        let premises =
            entries[n].premises.iter().map(|premise| entries[*premise].holds).collect_vec();
        if premises.iter().all(|holds| *holds == Some(true)) {
            entries[n].holds = Some(true);
        } else if premises.contains(&Some(false)) && !entries[n].had_choice {
            entries[n].holds = Some(false);
        }
    }
}

fn unfold(entries: &[Entry], n: usize, depth: usize, steps: &mut usize) -> Proof {
    let entry = &entries[n];
    let mut premises = Vec::new();
    for &premise in &entry.premises {
        if *steps > 0 && depth < MAX_DEPTH {
            *steps -= 1;
            premises.push(unfold(entries, premise, depth + 1, steps));
        }
    }
    Proof {
        goal: entry.goal.into(),
        holds: entry.holds == Some(true),
        is_open: entry.holds.is_none(),
        rule: entry.rule.clone(),
        shortened: premises.len() < entry.premises.len(),
        premises,
        pairing: None,
    }
}

impl Deduction {
    pub(super) fn first_leaf_under(&self, mut id: usize) -> usize {
        while let Some(child) = self[id].children().next() {
            id = child;
        }
        id
    }

    pub(super) fn figure_at(&self, node: usize) -> Proof {
        let mut entries = vec![Entry::open(self.state(0).get(0))];
        // The entry of each goal of the node in hand.
        let mut goals = vec![0];
        let path = std::iter::once(node).chain(self.ancestors(node)).collect_vec();
        for &id in path.iter().rev() {
            let Some((_, step)) = self.made_by(id) else { continue };
            let index = step.mv.index;
            let all = &self.state(id).all;
            let first = entries.len();
            entries
                .extend(all.iter().skip(index).take(all.len() + 1 - goals.len()).map(Entry::open));
            let premises = (first..entries.len()).collect_vec();
            let conclusion = &mut entries[goals[index]];
            conclusion.rule = Ok(step.mv.rule);
            conclusion.had_choice = step.children.len() > 1;
            conclusion.premises.clone_from(&premises);
            goals.splice(index..=index, premises);
        }
        if let Some((index, cause)) = &self.state(node).stuck {
            let entry = &mut entries[goals[*index]];
            entry.rule = Err(cause.clone());
            entry.holds = Some(false);
        }
        decide(&mut entries);
        unfold(&entries, 0, 0, &mut { MAX_STEPS })
    }
}
