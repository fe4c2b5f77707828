//! AC-matching of several equations at once, for comparing answers. Their variables stand in many
//! equations each, so nearly every way to share out one subject fails on another.
//!
//! A *bundle* is one argument for one variable, with all that this uses up in every subject. A match
//! is a choice of bundles that uses up each subject exactly, and leaves no variable empty.

use super::assumptions::Assumptions;
use super::multiset_matching::add_use;
use super::search::{Found, Solver};
use super::store::Equation;
use crate::halt::{self, deep};
use crate::rules::ac::Table;
use crate::term::{Atom, Canon, Delayed, Freshness, Perm, Shape, Side, Symbol, Term, Var};
use crate::test_hooks;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Continue};

/// A longer subject is matched by itself, since each choice here reads all the bundles.
const MAX_ARGUMENTS: usize = 500;

/// The equation in which a variable stands, under which permutation, and how often.
type Occurrence<'t> = (usize, &'t Perm, usize);

struct Bundle {
    /// The number of its variable.
    taker: usize,
    /// The argument, and all that the variable's fixed-point equations make of it.
    terms: Vec<Term>,
    /// The numbers of the subjects' arguments that it uses up, with how many of each.
    uses: Vec<(usize, usize)>,
}

/// The arguments of the subjects, numbered by their equation and their normal form.
struct Subjects<F> {
    numbers: FxHashMap<(usize, Term), usize>,
    counts: Vec<usize>,
    canon: Canon<F>,
}

impl<F: Fn(Atom, Var) -> bool> Subjects<F> {
    fn new(tables: &[Table], mut canon: Canon<F>) -> Self {
        let (mut numbers, mut counts) = (FxHashMap::default(), Vec::new());
        for (equation, table) in tables.iter().enumerate() {
            for column in table.on(Side::Right) {
                numbers.insert((equation, canon.of(&Perm::ID, &column.term)), counts.len());
                counts.push(column.coefficient);
            }
        }
        Self { numbers, counts, canon }
    }

    /// What a variable uses up if it has π·t for each π of `orbit`, unless a subject lacks some of that.
    fn used_up(
        &mut self,
        t: &Term,
        orbit: &[Perm],
        occurrences: &[Occurrence],
    ) -> Option<Vec<(usize, usize)>> {
        let mut uses: Vec<(usize, usize)> = Vec::new();
        for (equation, rho, times) in occurrences {
            for pi in orbit {
                let number = *self.numbers.get(&(*equation, self.canon.of(&rho.after(pi), t)))?;
                add_use(&mut uses, number, *times);
            }
        }
        Some(uses)
    }

    /// For each term that the `generators` make of π·t, a permutation that makes it of t.
    fn orbit(&mut self, pi: &Perm, t: &Term, generators: &[Perm]) -> Vec<Perm> {
        let mut orbit = vec![pi.clone()];
        if generators.is_empty() {
            return orbit;
        }
        let (mut forms, mut next) = (vec![self.canon.of(pi, t)], 0);
        // No subject has a longer orbit, so what has been found of one will not fit either.
        while next < orbit.len() && orbit.len() <= MAX_ARGUMENTS {
            for h in generators {
                let moved = h.after(&orbit[next]);
                let form = self.canon.of(&moved, t);
                if !forms.contains(&form) {
                    forms.push(form);
                    orbit.push(moved);
                }
            }
            next += 1;
        }
        orbit
    }
}

/// The search for a choice of bundles.
struct Choice<'b> {
    symbol: Symbol,
    takers: Vec<Var>,
    bundles: &'b [Bundle],
    /// How many of each argument are left.
    left: Vec<usize>,
    chosen: Vec<&'b Bundle>,
}

impl Choice<'_> {
    fn fits(&self, bundle: &Bundle) -> bool {
        bundle.uses.iter().all(|(argument, count)| self.left[*argument] >= *count)
    }

    /// Of the arguments that are left and the variables that are empty, takes the one that the fewest
    /// of the `open` bundles serve, and gives those bundles. `None` if nothing is left or empty.
    fn scarcest(&self, open: &[usize]) -> Option<Vec<usize>> {
        let arguments = self.left.len();
        let mut is_wanting: Vec<bool> = self.left.iter().map(|left| *left > 0).collect();
        is_wanting.resize(arguments + self.takers.len(), true);
        for bundle in &self.chosen {
            is_wanting[arguments + bundle.taker] = false;
        }
        let served = |b: usize| {
            let Bundle { taker, uses, .. } = &self.bundles[b];
            uses.iter().map(|(argument, _)| *argument).chain([arguments + taker])
        };
        let mut ways = vec![0usize; is_wanting.len()];
        for want in open.iter().flat_map(|b| served(*b)) {
            ways[want] += 1;
        }
        let want =
            (0..ways.len()).filter(|want| is_wanting[*want]).min_by_key(|want| ways[*want])?;
        Some(open.iter().copied().filter(|b| served(*b).any(|own| own == want)).collect())
    }

    fn values(&self) -> Vec<(Var, Term)> {
        let mut parts = vec![Vec::new(); self.takers.len()];
        for bundle in &self.chosen {
            parts[bundle.taker].extend(bundle.terms.iter().cloned());
        }
        let sums = parts.into_iter().map(|own| Term::sum(self.symbol, own));
        self.takers.iter().copied().zip(sums).collect()
    }
}

impl Solver<'_> {
    /// Whether `table` has only variables to instantiate on its left, and none on its right.
    fn is_flat_matching(&self, table: &Table) -> bool {
        table.on(Side::Left).all(|column| !column.rigid)
            && table.on(Side::Right).all(|column| column.term.vars().all(self.regime.protects))
    }

    /// Whether the equation of `table` is to be matched together with the others.
    pub(super) fn goes_together(&self, table: &Table) -> bool {
        let is_fixed = |x: Var| !self.store.fixing(x).is_empty();
        self.regime.assumed.is_some_and(Assumptions::has_normal_forms)
            && table.weight(Side::Right) <= MAX_ARGUMENTS
            && self.is_flat_matching(table)
            && (!self.store.postponed.is_empty()
                || table.on(Side::Left).any(|column| column.term.vars().any(is_fixed)))
    }

    /// Matches the equation of `first` and all others that are flat and have its symbol. Before that
    /// it takes apart what is not flat.
    pub(super) fn match_together(
        &mut self,
        equation: Equation,
        first: Table,
        found: &mut Found,
    ) -> ControlFlow<()> {
        let (symbol, mut tables, mut places) = (first.symbol, vec![first], Vec::new());
        for (index, (s, t)) in self.store.postponed.clone().iter().enumerate() {
            let Shape::Sum(f, _) = s.term.shape() else { continue };
            let table = self.table(*f, s, t);
            if table.is_rigid(Side::Right) && table.on(Side::Left).any(|column| column.rigid) {
                let other = self.store.take(index);
                self.store.postpone(equation);
                return self.branch_on_table(other, table, found);
            }
            if *f == symbol
                && table.weight(Side::Right) <= MAX_ARGUMENTS
                && self.is_flat_matching(&table)
            {
                tables.push(table);
                places.push(index);
            }
        }
        test_hooks::note_engine("matching together");
        for index in places.into_iter().rev() {
            self.store.take(index);
        }
        let mut occurrences: BTreeMap<Var, Vec<Occurrence>> = BTreeMap::new();
        for (equation, table) in tables.iter().enumerate() {
            for column in table.on(Side::Left) {
                let Shape::Susp(pi, x) = column.term.shape() else { continue };
                occurrences.entry(*x).or_default().push((equation, pi, column.coefficient));
            }
        }
        let (bundles, left) = self.bundles(&tables, &occurrences);
        let takers = occurrences.into_keys().collect();
        let mut choice = Choice { symbol, takers, bundles: &bundles, left, chosen: Vec::new() };
        self.choose_bundles(&mut choice, (0..bundles.len()).collect(), found)
    }

    /// The bundles of all the variables, and how many of each argument there are.
    fn bundles(
        &self,
        tables: &[Table],
        occurrences: &BTreeMap<Var, Vec<Occurrence>>,
    ) -> (Vec<Bundle>, Vec<usize>) {
        let mut subjects = Subjects::new(tables, self.canon_here());
        let mut bundles: Vec<Bundle> = Vec::new();
        for (taker, (x, occurrences)) in occurrences.iter().enumerate() {
            let (equation, pi, _) = occurrences[0];
            let (undo, own) = (pi.inverse(), bundles.len());
            let mut in_orbits = Vec::new();
            for column in tables[equation].on(Side::Right) {
                let orbit = subjects.orbit(&undo, &column.term, self.store.fixing(*x));
                let Some(uses) = subjects.used_up(&column.term, &orbit, occurrences) else {
                    continue;
                };
                // Each member of an orbit gives the same bundle.
                if in_orbits.contains(&subjects.canon.of(&undo, &column.term)) {
                    continue;
                }
                if orbit.len() > 1 {
                    in_orbits.extend(orbit.iter().map(|rho| subjects.canon.of(rho, &column.term)));
                }
                let terms: Vec<Term> = orbit.iter().map(|rho| column.term.permute(rho)).collect();
                if terms.iter().all(|t| self.has_what_is_fresh_for(*x, t)) {
                    bundles.push(Bundle { taker, terms, uses });
                }
            }
            // This variable would stay empty, so there is no match.
            if bundles.len() == own {
                break;
            }
        }
        (bundles, subjects.counts)
    }

    fn has_what_is_fresh_for(&self, x: Var, t: &Term) -> bool {
        let holds = |a: &Atom| Freshness::default().holds(*a, t, &mut |b, y| self.is_fresh(b, y));
        self.store.fresh_for(x).iter().all(holds)
    }

    /// Adds some of the `open` bundles to the choice, in each way that makes it a match.
    fn choose_bundles(
        &mut self,
        choice: &mut Choice,
        mut open: Vec<usize>,
        found: &mut Found,
    ) -> ControlFlow<()> {
        halt::spend(4 * open.len());
        open.retain(|b| choice.fits(&choice.bundles[*b]));
        let Some(ways) = choice.scarcest(&open) else {
            let bind = |solver: &mut Self| {
                for (x, value) in choice.values() {
                    solver.store.bind(x, Delayed::from(value));
                }
            };
            return self.branch_after(bind, found);
        };
        for b in ways {
            let bundle = &choice.bundles[b];
            for (argument, count) in &bundle.uses {
                choice.left[*argument] -= count;
            }
            choice.chosen.push(bundle);
            deep(|| self.choose_bundles(choice, open.clone(), found))?;
            choice.chosen.pop();
            for (argument, count) in &bundle.uses {
                choice.left[*argument] += count;
            }
            // Every match with one more of this bundle has been tried.
            open.retain(|other| *other != b);
        }
        Continue(())
    }
}
