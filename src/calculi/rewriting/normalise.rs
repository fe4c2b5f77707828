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
        let mut children = self.children.into_iter();
        self.term.map(|old| children.next().unwrap_or_else(|| old.clone()))
    }
}

impl RuleSet {
    fn step_at_root(&self, t: &Term) -> Option<Term> {
        self.rules.iter().find_map(|rule| self.first(rule, t)).map(|rewrite| rewrite.result)
    }

    /// The leftmost-outermost normal form, or else the term that `steps` steps lead to.
    ///
    /// After a step the search goes back up only as far as a new redex can have appeared: by the
    /// depth of a left side, or to the outermost term at which a rule that looks deeper nearly fits.
    pub fn outermost(&self, mut t: Term, mut steps: usize) -> Result<Term, Term> {
        let reach =
            self.rules.iter().map(|rule| rule.written.left.depth() as usize).max().unwrap_or(0);
        let (mut above, mut watched, mut normal) =
            (Vec::<Frame>::new(), usize::MAX, FxHashSet::default());
        loop {
            halt::tick();
            if !normal.contains(&t) {
                if let Some(result) = self.step_at_root(&t) {
                    if steps == 0 {
                        return Err(above
                            .into_iter()
                            .rev()
                            .fold(t, |child, frame| frame.with(child)));
                    }
                    steps -= 1;
                    let kept = above.len().saturating_sub(reach).min(watched);
                    t = above.drain(kept..).rev().fold(result, |child, frame| frame.with(child));
                    watched = usize::MAX;
                    continue;
                }
                let children: Vec<Term> = t.shape().children().cloned().collect();
                if let Some(first) = children.first().cloned() {
                    let nearly_fits = self
                        .rules
                        .iter()
                        .any(|rule| rule.looks_deep && resembles(&rule.written.left, &t));
                    watched = if nearly_fits { watched.min(above.len()) } else { watched };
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
                watched = if watched >= above.len() { usize::MAX } else { watched };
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
            let children: Option<Vec<Term>> = deep(|| {
                t.shape().children().map(|child| self.innermost(child, steps, done)).collect()
            });
            let mut children = children?.into_iter();
            t = t.map(|old| children.next().unwrap_or_else(|| old.clone()));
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
        let (mut queue, mut seen) = (
            VecDeque::from([(start.clone(), self.form(start), 0)]),
            FxHashSet::from_iter([self.form(start)]),
        );
        let mut ending = Ending::Complete;
        while let Some((t, form, depth)) = queue.pop_front() {
            let is_normal = self.survey(&t).1;
            halt::report(seen.len(), "terms");
            if visit(&t, form, is_normal).is_break() {
                return Ending::Enough;
            }
            if !is_normal && (depth >= steps || seen.len() >= most) {
                ending = Ending::Cut;
                continue;
            }
            let reducts = self.reducts(&t).into_iter().map(|reduct| (self.form(&reduct), reduct));
            queue.extend(
                reducts
                    .filter(|(form, _)| seen.insert(form.clone()))
                    .map(|(form, reduct)| (reduct, form, depth + 1)),
            );
        }
        ending
    }
}
