//! Rewriting with no tree: by a strategy to one normal form, or to every term that can be reached.

use super::facts::{REMEMBERED, remember};
use super::rule_set::RuleSet;
use crate::halt::{self, deep};
use crate::solve::resembles;
use crate::term::Term;
use crate::tree::Ending;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::ops::ControlFlow;

/// A term on the way down, with its children as they are now, and which of them is being worked on.
struct Frame {
    term: Term,
    children: Vec<Term>,
    at: usize,
}

impl Frame {
    fn with(mut self, child: Term) -> Term {
        self.children[self.at] = child;
        self.term.with_children(self.children)
    }
}

/// Puts `t` back into the terms above it, until only `kept` of them are left.
fn climb(above: &mut Vec<Frame>, kept: usize, mut t: Term) -> Term {
    for frame in above.drain(kept..).rev() {
        t = frame.with(t);
    }
    t
}

impl RuleSet {
    fn step_at_root(&self, t: &Term) -> Option<Term> {
        self.candidates(t).find_map(|rule| self.first(rule, t)).map(|rewrite| rewrite.result)
    }

    fn nearly_fits_deep_rule(&self, t: &Term) -> bool {
        self.candidates(t).any(|rule| rule.looks_deep && resembles(&rule.written.left, t))
    }

    /// The leftmost-outermost normal form, or else the term that `steps` steps lead to.
    ///
    /// After a step the search goes back up only as far as a new redex can have appeared: by the
    /// depth of a left side, or to the outermost term at which a rule that looks deeper nearly fits.
    pub fn outermost(&self, mut t: Term, mut steps: usize) -> Result<Term, Term> {
        let reach =
            self.rules.iter().map(|rule| rule.written.left.depth() as usize).max().unwrap_or(0);
        let mut above: Vec<Frame> = Vec::new();
        let mut normal = FxHashSet::default();
        // How far down the outermost term is at which such a rule nearly fits.
        let mut watched = usize::MAX;
        loop {
            halt::tick();
            if !normal.contains(&t) {
                if let Some(result) = self.step_at_root(&t) {
                    if steps == 0 {
                        return Err(climb(&mut above, 0, t));
                    }
                    steps -= 1;
                    let kept = above.len().saturating_sub(reach).min(watched);
                    t = climb(&mut above, kept, result);
                    watched = usize::MAX;
                    continue;
                }
                let children: Vec<Term> = t.shape().children().cloned().collect();
                if let Some(first) = children.first().cloned() {
                    if self.nearly_fits_deep_rule(&t) {
                        watched = watched.min(above.len());
                    }
                    above.push(Frame { term: std::mem::replace(&mut t, first), children, at: 0 });
                    continue;
                }
            }
            // `t` is normal, and so is each term above of which it is the last child.
            loop {
                if normal.len() >= REMEMBERED {
                    normal.clear();
                }
                normal.insert(t.clone());
                let Some(mut frame) = above.pop() else { return Ok(t) };
                if let Some(next) = frame.children.get(frame.at + 1).cloned() {
                    frame.children[frame.at] = std::mem::replace(&mut t, next);
                    frame.at += 1;
                    above.push(frame);
                    break;
                }
                t = frame.with(t);
                if watched >= above.len() {
                    watched = usize::MAX;
                }
            }
        }
    }

    /// The leftmost-innermost normal form, if at most `steps` reach it. A term that comes up again
    /// is not rewritten again.
    pub fn innermost(
        &self,
        start: &Term,
        steps: &mut usize,
        done: &mut FxHashMap<Term, Term>,
    ) -> Option<Term> {
        if let Some(normal) = done.get(start) {
            return Some(normal.clone());
        }
        let mut t = start.clone();
        loop {
            let mut children = Vec::new();
            for child in t.shape().children() {
                children.push(deep(|| self.innermost(child, steps, done))?);
            }
            t = t.with_children(children);
            let Some(result) = self.step_at_root(&t) else { break };
            (t, *steps) = (result, steps.checked_sub(1)?);
        }
        remember(done, t.clone(), t.clone());
        Some(remember(done, start.clone(), t))
    }

    /// Visits each term that `start` reduces to once, with its form and whether it is normal, the
    /// nearest first. It goes `steps` deep, and takes in at most `most` terms.
    pub fn reach(
        &self,
        start: &Term,
        steps: usize,
        most: usize,
        visit: &mut dyn FnMut(&Term, Term, bool) -> ControlFlow<()>,
    ) -> Ending {
        let mut queue = VecDeque::from([(start.clone(), self.form(start), 0)]);
        let mut seen = FxHashSet::from_iter([self.form(start)]);
        let mut ending = Ending::Complete;
        while let Some((t, form, depth)) = queue.pop_front() {
            let is_normal = self.survey(&t).is_normal;
            halt::report(seen.len(), "terms");
            if visit(&t, form, is_normal).is_break() {
                return Ending::Enough;
            }
            if !is_normal && (depth >= steps || seen.len() >= most) {
                ending = Ending::Cut;
                continue;
            }
            for reduct in self.reducts(&t) {
                let form = self.form(&reduct);
                if seen.insert(form.clone()) {
                    queue.push_back((reduct, form, depth + 1));
                }
            }
        }
        ending
    }
}
