//! The part of a large tree that is near one node.

use super::Skeleton;
use std::collections::{BTreeSet, VecDeque};

/// Some connected nodes.
pub struct Window {
    /// The one that is an ancestor of all the others.
    pub top: usize,
    pub nodes: BTreeSet<usize>,
}

impl Skeleton {
    /// The `most` nodes nearest to `centre`. Neighbouring siblings count as one step apart, so of a
    /// wide node only the children around the way to `centre` are taken. The children of `folded` nodes are not.
    pub fn window(
        &self,
        centre: usize,
        most: usize,
        alternatives: bool,
        folded: &BTreeSet<usize>,
    ) -> Window {
        let mut window = Window { top: centre, nodes: BTreeSet::new() };
        let mut queue = VecDeque::from([centre]);
        while let Some(id) = queue.pop_front() {
            if window.nodes.len() == most {
                break;
            }
            if !window.nodes.insert(id) {
                continue;
            }
            // A parent is made before its children, so the top has the least number.
            window.top = window.top.min(id);
            if let Some((parent, step)) = self.made_by(id) {
                queue.push_back(parent);
                queue.extend(
                    [id + 1, id - 1].into_iter().filter(|sibling| step.children.contains(sibling)),
                );
            }
            let shown = if alternatives { &self[id].steps } else { self[id].active_steps() }.iter();
            let entered =
                |step: &&super::Step| window.nodes.range(step.children.clone()).next().is_some();
            queue.extend(
                shown
                    .filter(|step| !folded.contains(&id) && !entered(step))
                    .map(|step| step.children.start),
            );
        }
        window
    }
}
