//! `solutions`: the explicit solutions of a problem, from all its answers, smallest first.

use super::Materials;
use super::by_size::BySize;
use super::demand::Demand;
use super::template::{BuildStep, Builder, Template};
use crate::halt::{self, Halt, deep};
use crate::solve::{self, Comparable, Ending, Minimal};
use crate::term::{Answer, Atom, Problem, Resolver, Subst, Term, Var};
use itertools::Itertools;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// The most answers whose solutions are listed.
const MAX_ANSWERS: usize = 100_000;
/// The effort that the solutions of one size from one answer may take.
const EFFORT: u64 = 60_000_000;

pub struct Solution {
    pub answer: Answer,
    /// The answer that it came from, and how the variables of its fixed-point equations were filled.
    pub seed: Rc<Seed>,
    choices: Vec<Rc<Template>>,
}

/// An answer, with what it asks of each variable that has a fixed-point equation.
pub struct Seed {
    pub comparable: Comparable,
    unknowns: Vec<Unknown>,
}

struct Unknown {
    var: Var,
    demand: Rc<Demand>,
    /// How often it occurs in the answer, so how much a larger value adds to the size.
    occurrences: u64,
}

/// How much of the truth a list of solutions is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Every solution is an instance of one in the list.
    Whole,
    GoesOn,
    /// No more were found within `set depth` and `set arity`.
    Bounded,
    /// The search for answers was cut short, so some of them gave no solutions.
    Answers(Ending),
    Halted(Halt),
}

pub struct Listing {
    pub solutions: Vec<Solution>,
    pub extent: Extent,
    /// Whether any answer had a fixed-point equation.
    pub had_fixpoints: bool,
}

impl Seed {
    pub(super) fn new(comparable: Comparable, materials: &Materials) -> Self {
        let answer = &comparable.answer;
        let unknown = |x: Var| {
            let perms = answer
                .fixpoints
                .iter()
                .filter(|(_, y)| x == *y)
                .map(|(pi, _)| pi.clone())
                .collect_vec();
            let larger = Term::abs(Atom::new("a"), Term::unit()).into();
            let mut grow = Resolver::new(|y| (x == y).then_some(&larger));
            let occurrences = comparable
                .images()
                .iter()
                .map(|t| grow.size(t) - t.size())
                .fold(0, u64::saturating_add);
            Unknown {
                var: x,
                demand: Demand::new(&perms, answer.context.fresh_for(x), materials).into(),
                occurrences: occurrences.max(1),
            }
        };
        let unknowns =
            answer.fixpoints.iter().map(|(_, x)| *x).sorted().dedup().map(unknown).collect();
        Self { comparable, unknowns }
    }

    fn is_infinite(&self) -> bool {
        self.unknowns.iter().any(|unknown| !unknown.demand.is_plain())
    }

    /// Calls `visit` with each way to fill the unknowns that gives a solution of exactly this size.
    pub(super) fn for_each(
        self: &Rc<Self>,
        size: u64,
        by_size: &mut BySize,
        materials: &Materials,
        visit: &mut dyn FnMut(Solution) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some(extra) = size.checked_sub(self.comparable.size()) else { return Continue(()) };
        self.fill(extra, by_size, &mut Vec::new(), &mut |choices| {
            let answer = self.build(choices, &mut self.builder(materials), materials);
            visit(Solution { answer, seed: self.clone(), choices: choices.to_vec() })
        })
    }

    fn fill(
        &self,
        extra: u64,
        by_size: &mut BySize,
        choices: &mut Vec<Rc<Template>>,
        visit: &mut dyn FnMut(&[Rc<Template>]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some((unknown, later)) = self.unknowns[choices.len()..].split_first() else {
            return if extra == 0 { visit(choices) } else { Continue(()) };
        };
        let most = if unknown.demand.is_plain() { 0 } else { extra / unknown.occurrences };
        let least = if later.iter().all(|other| other.demand.is_plain()) { most } else { 0 };
        for growth in (least..=most).rev() {
            for template in by_size.of(&unknown.demand, growth as usize + 1).iter() {
                choices.push(template.clone());
                deep(|| self.fill(extra - growth * unknown.occurrences, by_size, choices, visit))?;
                choices.pop();
            }
        }
        Continue(())
    }

    fn builder<'m>(&self, materials: &'m Materials) -> Builder<'m> {
        Builder::new(materials, self.comparable.images().iter().flat_map(Term::vars))
    }

    fn build(
        &self,
        choices: &[Rc<Template>],
        builder: &mut Builder,
        materials: &Materials,
    ) -> Answer {
        let is_unknown = |x: Var| self.unknowns.iter().any(|unknown| unknown.var == x);
        builder
            .context
            .extend(self.comparable.answer.context.iter().filter(|(_, x)| !is_unknown(*x)));
        let filled = self
            .unknowns
            .iter()
            .zip(choices)
            .map(|(unknown, choice)| (unknown.var, builder.build(choice, unknown.var)));
        let mut filled = Subst::new(filled);
        let images = materials
            .names
            .vars
            .iter()
            .zip(self.comparable.images())
            .map(|(x, t)| (*x, filled.apply(t)));
        let bindings = images.filter(|(x, t)| *t != Term::var(*x)).collect();
        Answer { context: builder.context.clone(), bindings, ..Answer::default() }
    }
}

impl Solution {
    /// How each variable with a fixed-point equation was filled.
    pub fn templates(&self) -> impl Iterator<Item = (Var, &Template)> {
        self.seed.unknowns.iter().zip(&self.choices).map(|(unknown, how)| (unknown.var, &**how))
    }

    /// The rules that built it, in the order in which they were used.
    pub fn steps(&self, materials: &Materials) -> Vec<BuildStep> {
        let mut builder = self.seed.builder(materials);
        builder.steps = Some(Vec::new());
        self.seed.build(&self.choices, &mut builder, materials);
        builder.steps.unwrap_or_default()
    }
}

/// The first `wanted` solutions that are `acceptable` and that no earlier one subsumes.
pub fn solutions(
    problem: &Problem,
    materials: &Materials,
    wanted: usize,
    acceptable: &dyn Fn(&Answer) -> bool,
) -> Listing {
    solutions_from(problem, &|_| true, materials, wanted, acceptable)
}

/// The same, from only those answers of the problem that pass `is_source`.
pub fn solutions_from(
    problem: &Problem,
    is_source: &dyn Fn(&Answer) -> bool,
    materials: &Materials,
    wanted: usize,
    acceptable: &dyn Fn(&Answer) -> bool,
) -> Listing {
    let comparable = |answer| Comparable::of(problem, answer);
    let mut answers = Vec::new();
    let ending = solve::answers(problem, |answer| {
        if is_source(&answer) {
            answers.push(comparable(answer));
        }
        halt::report(answers.len(), "answers");
        if answers.len() < MAX_ANSWERS { Continue(()) } else { Break(()) }
    });
    list(problem, (answers, ending), materials, wanted, acceptable)
}

/// The same, from one answer of the problem.
pub fn solutions_of(
    problem: &Problem,
    answer: &Answer,
    materials: &Materials,
    wanted: usize,
    acceptable: &dyn Fn(&Answer) -> bool,
) -> Listing {
    let answers = vec![Comparable::of(problem, answer.clone())];
    list(problem, (answers, Ending::Complete), materials, wanted, acceptable)
}

/// Whether `answer` has a solution that is no instance of the one that the Var rule gives.
pub fn has_many_solutions(answer: &Answer, materials: &Materials) -> bool {
    Seed::new(Comparable::new(answer.clone(), &[], false), materials).is_infinite()
}

/// The solutions of some answers, whose search came to this ending.
fn list(
    problem: &Problem,
    (answers, ending): (Vec<Comparable>, Ending),
    materials: &Materials,
    wanted: usize,
    acceptable: &dyn Fn(&Answer) -> bool,
) -> Listing {
    let comparable = |answer| Comparable::of(problem, answer);
    let had_fixpoints = answers.iter().any(|a| !a.answer.fixpoints.is_empty());
    if ending == Ending::Halted(Halt::Interrupted) {
        return Listing {
            solutions: Vec::new(),
            extent: Extent::Halted(Halt::Interrupted),
            had_fixpoints,
        };
    }
    let mut listed = Minimal::new();
    let searched = halt::catch(|| {
        // One solution more than is wanted shows that the list goes on.
        search(seeds(answers, materials), materials, &mut |solution| {
            let candidate = comparable(solution.answer.clone());
            let is_new = !listed.covers(&candidate) && acceptable(&solution.answer);
            if is_new {
                listed.push(candidate, solution);
                halt::report(listed.kept.len(), "solutions");
            }
            if listed.kept.len() > wanted { Break(()) } else { Continue(is_new) }
        })
    });
    let extent = match searched {
        Err(halt) => Extent::Halted(halt),
        Ok(Extent::Whole) if ending != Ending::Complete => Extent::Answers(ending),
        Ok(extent) => extent,
    };
    Listing {
        solutions: listed.kept.into_iter().take(wanted).map(|(_, solution)| solution).collect(),
        extent,
        had_fixpoints,
    }
}

/// The answers, smallest first. One with infinitely many solutions is dropped if another answer
/// subsumes it, for the search would look among them for a new one without end.
fn seeds(answers: Vec<Comparable>, materials: &Materials) -> Vec<Rc<Seed>> {
    let mut seeds =
        answers.into_iter().map(|answer| Rc::new(Seed::new(answer, materials))).collect_vec();
    seeds.sort_by_key(|seed| (seed.comparable.size(), seed.comparable.answer.context.len()));
    for i in (0..seeds.len()).rev() {
        let covers = |(j, other): (usize, &Rc<Seed>)| {
            i != j && other.comparable.subsumes(&seeds[i].comparable)
        };
        if seeds[i].is_infinite() && seeds.iter().enumerate().any(covers) {
            seeds.remove(i);
        }
    }
    seeds
}

/// Offers every solution in order of size. `offer` says whether it was new.
fn search(
    seeds: Vec<Rc<Seed>>,
    materials: &Materials,
    offer: &mut dyn FnMut(Solution) -> ControlFlow<(), bool>,
) -> Extent {
    let mut by_size = BySize::new(materials, None);
    let mut waiting = seeds.into_iter().peekable();
    let mut active: Vec<Rc<Seed>> = Vec::new();
    let (mut size, mut last_new, mut patience) = (0, 0, 0);
    let mut extent = Extent::Whole;
    loop {
        if active.is_empty() {
            let Some(next) = waiting.peek() else { return extent };
            size = next.comparable.size();
        }
        for seed in waiting.peeking_take_while(|seed| seed.comparable.size() <= size) {
            // An orbit of n atoms first occurs in a term of 2n - 1 symbols. From there on an
            // abstraction makes a new solution of each size, unless a bound forbids it.
            let gaps = seed
                .unknowns
                .iter()
                .map(|u| u.occurrences.saturating_mul(2 * u.demand.all_atoms().len() as u64 + 8));
            patience = gaps.fold(patience, u64::max);
            last_new = size;
            active.push(seed);
        }
        for seed in &active {
            let mut visit = |solution| {
                last_new = if offer(solution)? { size } else { last_new };
                Continue(())
            };
            match halt::within(EFFORT, || seed.for_each(size, &mut by_size, materials, &mut visit))
            {
                None => return Extent::Halted(Halt::Effort),
                Some(Break(())) => return Extent::GoesOn,
                Some(Continue(())) => {}
            }
        }
        active.retain(|seed| seed.is_infinite());
        let first = active.first().map_or(last_new, |seed| seed.comparable.size());
        if !active.is_empty()
            && size - last_new > patience.saturating_add(last_new - first.min(last_new))
        {
            let is_bounded = materials.depth.is_some() || materials.arity.is_some();
            extent = if is_bounded { Extent::Bounded } else { Extent::Halted(Halt::Effort) };
            active.clear();
        }
        size = size.saturating_add(1);
    }
}
