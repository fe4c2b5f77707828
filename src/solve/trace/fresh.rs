//! The freshness sub-calls of both algorithms.

use super::{Event, Tracer};
use crate::halt::deep;
use crate::term::Shape::{Abs, App, Susp};
use crate::term::{Atom, Context, Shape, Term};
use rustc_hash::FxHashSet;

impl Tracer<'_> {
    /// `fresh?`: the least context in which a # t holds, if there is one.
    pub(super) fn fresh(&mut self, a: Atom, t: &Term, depth: usize) -> Option<Context> {
        self.fresh_once(a, t, depth, &mut FxHashSet::default())
    }

    fn fresh_once(
        &mut self,
        a: Atom,
        t: &Term,
        depth: usize,
        seen: &mut FxHashSet<Term>,
    ) -> Option<Context> {
        self.record(depth, |_| Event::Fresh(a, t.clone()));
        let recording = self.trace.left_out == 0;
        let needed = match t.shape() {
            // What a shared term needs has been gathered already, and nobody is watching.
            _ if !recording && t.is_shared() && !seen.insert(t.clone()) => Some(Context::default()),
            Shape::Atom(b) if a == *b => None,
            Susp(pi, x) => Some(Context::from_iter([(pi.unapply(a), *x)])),
            Abs(b, _) if a == *b => Some(Context::default()),
            Abs(_, body) | App(_, body) => return deep(|| self.fresh_once(a, body, depth, seen)),
            shape => {
                shape.children().enumerate().try_fold(Context::default(), |all, (i, child)| {
                    self.record(depth + 1, |_| Event::Branch(i + 1));
                    let needed = deep(|| self.fresh_once(a, child, depth + 2, seen))?;
                    let (mut larger, smaller) =
                        if all.len() < needed.len() { (needed, all) } else { (all, needed) };
                    larger.extend(smaller.iter());
                    Some(larger)
                })
            }
        };
        self.record(depth + usize::from(t.depth() == 0 || matches!(t.shape(), Abs(..))), |_| {
            Event::Gives(needed.clone())
        });
        needed
    }
}
