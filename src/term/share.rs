//! The triangular form of a substitution that is too large to write out: each large subterm that
//! occurs twice is written once, and named by a variable.

use super::{Delayed, Shape, Supply, Term, Var, Vocabulary};
use crate::halt::{self, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// Naming a subterm smaller than this would make the answer harder to read, and little shorter.
const WORTH_A_NAME: u64 = 8;

pub fn triangular<'a>(
    names: &Vocabulary,
    image: impl Fn(Var) -> Option<&'a Delayed>,
) -> Vec<(Var, Term)> {
    let mut known: FxHashSet<Var> = names.vars.iter().copied().collect();
    let bound = |x: Var| Some((x, image(x)?.force()));
    let mut bindings: Vec<(Var, Term)> = names.vars.iter().copied().filter_map(bound).collect();

    // Count the uses of each subterm, and take in the bindings of the variables met on the way.
    let mut uses: FxHashMap<Term, u32> = FxHashMap::default();
    let mut todo: Vec<Term> = bindings.iter().map(|(_, t)| t.clone()).collect();
    while let Some(t) = todo.pop() {
        halt::tick();
        let count = uses.entry(t.clone()).or_default();
        *count = count.saturating_add(1);
        if *count == 1 {
            todo.extend(t.shape().children().cloned());
            if let Shape::Susp(_, x) = t.shape()
                && known.insert(*x)
                && let Some((x, image)) = bound(*x)
            {
                todo.push(image.clone());
                bindings.push((x, image));
            }
        }
    }
    uses.retain(|t, count| *count > 1 && t.size() > WORTH_A_NAME);

    let named = bindings.iter().rev().map(|(x, t)| (t.clone(), *x)).collect();
    let mut namer =
        Namer { shared: uses, named, known, supply: Supply::of_variables(0), extra: Vec::new() };
    let mut result: Vec<(Var, Term)> = (bindings.iter())
        .map(|(x, t)| {
            if namer.named.get(t) == Some(x) {
                (*x, t.map(|child| namer.shorten(child)))
            } else {
                (*x, namer.shorten(t))
            }
        })
        .collect();
    result.append(&mut namer.extra);
    result.sort_by_key(|(x, _)| *x);
    result
}

struct Namer {
    shared: FxHashMap<Term, u32>,
    named: FxHashMap<Term, Var>,
    known: FxHashSet<Var>,
    supply: Supply<'static>,
    extra: Vec<(Var, Term)>,
}

impl Namer {
    fn shorten(&mut self, t: &Term) -> Term {
        if t.size() <= WORTH_A_NAME {
            return t.clone();
        }
        if let Some(x) = self.named.get(t) {
            return Term::var(*x);
        }
        let short = deep(|| t.map(|child| self.shorten(child)));
        if !self.shared.contains_key(t) {
            return short;
        }
        let x = self.supply.next(|x| self.known.contains(&x));
        self.named.insert(t.clone(), x);
        self.extra.push((x, short));
        Term::var(x)
    }
}
