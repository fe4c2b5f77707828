//! The solutions of a demand, size by size, with none that another subsumes.
//!
//! If a part of a solution is subsumed, so is the whole. So each size is built from the kept
//! solutions of smaller sizes, and these are remembered.

use super::Materials;
use super::demand::Demand;
use super::subgroups::orbits;
use super::template::{Builder, Former, Template};
use crate::halt::{self, deep};
use crate::solve::{Comparable, Minimal, resembles};
use crate::term::{Answer, Perm, Symbol, Term, Theory, Var};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type List = Rc<[Rc<Template>]>;

/// The solutions of one demand so far.
struct Known {
    /// Those of size 1, 2, and so on.
    by_size: Vec<List>,
    all: Minimal<()>,
}

/// The arguments ρ·t of a commutative or AC symbol, for each ρ in `cosets`.
struct Group {
    cosets: Rc<[Perm]>,
    part: Rc<Template>,
    /// The size of the arguments, with an operator for each.
    weight: usize,
}

/// For each way of permuting a group of arguments: the permutations that make them from the first
/// one, and what is asked of that one.
type Orbits = Rc<[(Rc<[Perm]>, Rc<Demand>)]>;

pub struct BySize<'m> {
    materials: &'m Materials,
    /// If set, only what resembles one of these terms is of interest.
    guide: Option<Vec<Term>>,
    /// How much deeper the rules may be nested, at the place where the search is.
    depth: Option<usize>,
    known: FxHashMap<(Rc<Demand>, Option<usize>), Known>,
    orbits: FxHashMap<(Rc<Demand>, usize), Orbits>,
}

impl<'m> BySize<'m> {
    pub fn new(materials: &'m Materials, guide: Option<Vec<Term>>) -> Self {
        Self {
            materials,
            guide,
            depth: materials.depth,
            known: FxHashMap::default(),
            orbits: FxHashMap::default(),
        }
    }

    /// The solutions with exactly `size` symbols.
    pub fn of(&mut self, demand: &Rc<Demand>, size: usize) -> List {
        if size == 0 || (size > 1 && (demand.is_plain() || self.depth == Some(0))) {
            return List::default();
        }
        loop {
            let known = self
                .known
                .entry((demand.clone(), self.depth))
                .or_insert_with(|| Known { by_size: Vec::new(), all: Minimal::new() });
            if let Some(list) = known.by_size.get(size - 1) {
                return list.clone();
            }
            let next = known.by_size.len() + 1;
            let depth = self.depth;
            self.depth = depth.map(|depth| depth.saturating_sub(1));
            let candidates = deep(|| self.candidates(demand, next));
            self.depth = depth;
            self.keep(demand, candidates);
        }
    }

    fn keep(&mut self, demand: &Rc<Demand>, candidates: Vec<Template>) {
        let Some(known) = self.known.get_mut(&(demand.clone(), self.depth)) else { return };
        let x = Var::new("X");
        let mut level = Minimal::new();
        for template in candidates {
            let mut builder = Builder::new(self.materials, []);
            let term = builder.build(&template, x);
            if self.guide.as_ref().is_some_and(|guide| !guide.iter().any(|t| resembles(&term, t))) {
                continue;
            }
            let answer =
                Answer { context: builder.context, bindings: vec![(x, term)], ..Answer::default() };
            let candidate = Comparable::new(answer, &[x], !self.materials.tuples);
            if !known.all.covers(&candidate) {
                level.insert(candidate, Rc::new(template));
            }
        }
        known.by_size.push(level.kept.iter().map(|(_, template)| template.clone()).collect());
        level.kept.into_iter().for_each(|(kept, _)| known.all.push(kept, ()));
    }

    fn candidates(&mut self, demand: &Rc<Demand>, size: usize) -> Vec<Template> {
        if size == 1 {
            return vec![Template::new(demand, Former::Var, Vec::new())];
        }
        let materials = self.materials;
        let mut found = Vec::new();
        let symbols = materials.comm.iter().map(|f| (*f, Theory::Comm, 2));
        for (f, theory, most) in symbols
            .chain(materials.ac.iter().map(|f| (*f, Theory::Ac, materials.arity.unwrap_or(size))))
        {
            let groups = self.groups(demand, (f, theory), size, most);
            choose(&groups, size + 1, most, &mut Vec::new(), &mut |chosen| {
                let former = Former::Orbits(
                    f,
                    theory,
                    chosen.iter().map(|group| group.cosets.clone()).collect(),
                );
                found.push(Template::new(
                    demand,
                    former,
                    chosen.iter().map(|group| group.part.clone()).collect(),
                ));
            });
        }
        // An application of f to m arguments has one symbol for f and m - 1 for the tuple.
        let tuple = materials.tuples.then_some((Former::Tuple, 2, 1));
        for (former, arity, own) in
            materials.free.iter().map(|(f, m)| (Former::Func(*f), *m, *m)).chain(tuple)
        {
            let rows = size
                .checked_sub(own)
                .map(|size| self.rows(demand, arity, size))
                .unwrap_or_default();
            found
                .extend(rows.into_iter().map(|parts| Template::new(demand, former.clone(), parts)));
        }
        for binder in std::iter::once(None).chain(materials.binders.iter().copied().map(Some)) {
            let inner =
                binder.map_or_else(|| demand.clone(), |a| demand.under_binder(a, materials).into());
            let bodies = self.of(&inner, size - 1);
            found.extend(
                bodies
                    .iter()
                    .map(|body| Template::new(demand, Former::Abs(binder), vec![body.clone()])),
            );
        }
        found
    }

    /// Every list of `count` solutions of `demand` with `size` symbols in all.
    fn rows(&mut self, demand: &Rc<Demand>, count: usize, size: usize) -> Vec<Vec<Rc<Template>>> {
        if count == 1 {
            return self.of(demand, size).iter().map(|only| vec![only.clone()]).collect();
        }
        let mut rows = Vec::new();
        for last_size in 1..=(size + 1).saturating_sub(count) {
            let lasts = self.of(demand, last_size);
            let starts = if lasts.is_empty() {
                Vec::new()
            } else {
                deep(|| self.rows(demand, count - 1, size - last_size))
            };
            for start in starts {
                halt::poll();
                rows.extend(
                    lasts.iter().map(|last| [&start[..], std::slice::from_ref(last)].concat()),
                );
            }
        }
        rows
    }

    /// The groups of arguments from which an application of `f` of this size could be made, the
    /// lightest first. A whole orbit must fit, and a lone argument must leave room for another.
    fn groups(
        &mut self,
        demand: &Rc<Demand>,
        (f, theory): (Symbol, Theory),
        size: usize,
        most: usize,
    ) -> Vec<Group> {
        let mut groups = Vec::new();
        for length in 1..=most.min(size.div_ceil(2)) {
            let largest = if length == 1 { size - 2 } else { (size + 1) / length - 1 };
            for (cosets, inner) in self.orbits_of(demand, length).iter() {
                for part_size in 1..=largest {
                    // Under an AC symbol, its own applications would be flattened, and tuples cannot stand.
                    let fits = |part: &&Rc<Template>| match &part.former {
                        Former::Orbits(g, Theory::Ac, _) => f != *g,
                        Former::Tuple => theory != Theory::Ac,
                        _ => true,
                    };
                    let group = |part: &Rc<Template>| Group {
                        cosets: cosets.clone(),
                        part: part.clone(),
                        weight: length * (part_size + 1),
                    };
                    groups.extend(self.of(inner, part_size).iter().filter(fits).map(group));
                }
            }
        }
        groups.sort_by_key(|group| group.weight);
        groups
    }

    fn orbits_of(&mut self, demand: &Rc<Demand>, length: usize) -> Orbits {
        let materials = self.materials;
        let with_demand = |orbit: super::subgroups::Orbit| {
            (
                orbit.cosets.into(),
                Demand::new(&orbit.fixed_by, demand.fresh.iter().copied(), materials).into(),
            )
        };
        let find = || match length {
            1 => [(Rc::from([Perm::ID]), demand.clone())].into(),
            _ => orbits(&demand.fixed_by, length).into_iter().map(with_demand).collect(),
        };
        self.orbits.entry((demand.clone(), length)).or_insert_with(find).clone()
    }
}

/// Calls `visit` with each multiset of `groups` of exactly this weight and at most `most` arguments.
/// A group of bare variables comes at most once: two of them are an instance of one.
fn choose<'g>(
    groups: &'g [Group],
    weight: usize,
    most: usize,
    chosen: &mut Vec<&'g Group>,
    visit: &mut dyn FnMut(&[&Group]),
) {
    if weight == 0 {
        return visit(chosen);
    }
    let fitting = groups.partition_point(|group| group.weight <= weight);
    for (i, group) in groups[..fitting].iter().enumerate().rev() {
        // The groups that are left are no heavier than this one.
        if group.weight * most < weight {
            break;
        }
        if group.cosets.len() <= most {
            chosen.push(group);
            let rest = &groups[..if group.part.is_var() { i } else { i + 1 }];
            deep(|| choose(rest, weight - group.weight, most - group.cosets.len(), chosen, visit));
            chosen.pop();
        }
    }
}
