//! AC-matching by counting: the ways in which the variables of a pattern can share out the multiset
//! of a subject's arguments, each taking at least one.

use crate::halt::{deep, tick};
use crate::rules::ac::{Column, Table};
use crate::term::{Atom, Canon, Perm, Shape, Side, Symbol, Term, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// One argument that one variable can take. If the variable occurs again, perhaps under another
/// permutation, taking it uses up more of the subject.
struct Bundle {
    argument: usize,
    /// The arguments that it uses up, with how many of each.
    uses: Vec<(usize, usize)>,
    /// The arguments that no later bundle can use, so that none of them may be left over.
    last_for: Vec<usize>,
}

struct Taker {
    /// The variable, as it first occurs.
    term: Term,
    bundles: Vec<Bundle>,
    /// How many arguments one bundle uses up.
    weight: usize,
    /// The least number of arguments that the later variables need.
    reserved: usize,
}

pub struct Sharing {
    symbol: Symbol,
    arguments: Vec<(Term, usize)>,
    takers: Vec<Taker>,
}

/// Called with each variable and what it takes.
type Visit<'a> = dyn FnMut(&[(Term, Term)]) -> ControlFlow<()> + 'a;

/// Counts so many more uses of the argument with this number.
pub fn add_use(uses: &mut Vec<(usize, usize)>, argument: usize, times: usize) {
    match uses.iter_mut().find(|(other, _)| *other == argument) {
        Some((_, count)) => *count += times,
        None => uses.push((argument, times)),
    }
}

/// What a variable with these `occurrences` uses up if its first takes `t`. `None` if the subject
/// has no argument for one of them.
fn used_up(
    t: &Term,
    occurrences: &[(&Perm, &Column)],
    places: &FxHashMap<Term, usize>,
    canon: &mut Canon<impl Fn(Atom, Var) -> bool>,
) -> Option<Vec<(usize, usize)>> {
    let undo_first = occurrences[0].0.inverse();
    let mut uses: Vec<(usize, usize)> = Vec::new();
    for (pi, column) in occurrences {
        let place = *places.get(&canon.of(&pi.after(&undo_first), t))?;
        add_use(&mut uses, place, column.coefficient);
    }
    Some(uses)
}

impl Sharing {
    /// Every column of `pattern` is a variable that may be instantiated.
    pub fn new(
        table: &Table,
        pattern: Side,
        subject: Side,
        canon: &mut Canon<impl Fn(Atom, Var) -> bool>,
    ) -> Self {
        let arguments =
            table.on(subject).map(|column| (column.term.clone(), column.coefficient)).collect_vec();
        let places: FxHashMap<Term, usize> =
            arguments.iter().enumerate().map(|(i, (t, _))| (canon.of(&Perm::ID, t), i)).collect();

        let mut occurrences: Vec<Vec<(&Perm, &Column)>> = Vec::new();
        let mut taker_of: FxHashMap<Var, usize> = FxHashMap::default();
        for column in table.on(pattern) {
            let Shape::Susp(pi, x) = column.term.shape() else { continue };
            let taker = *taker_of.entry(*x).or_insert(occurrences.len());
            occurrences.resize_with(occurrences.len().max(taker + 1), Vec::new);
            occurrences[taker].push((pi, column));
        }
        let mut takers = Vec::new();
        for columns in occurrences {
            let mut bundles = Vec::new();
            for (argument, (t, _)) in arguments.iter().enumerate() {
                if let Some(uses) = used_up(t, &columns, &places, canon) {
                    bundles.push(Bundle { argument, uses, last_for: Vec::new() });
                }
            }
            let weight = columns.iter().map(|(_, column)| column.coefficient).sum();
            takers.push(Taker { term: columns[0].1.term.clone(), bundles, weight, reserved: 0 });
        }
        // The variables that occur most have the least choice, so they go first.
        takers.sort_by_key(|taker| std::cmp::Reverse(taker.weight));

        let (mut reserved, mut used_later) = (0, vec![false; arguments.len()]);
        for taker in takers.iter_mut().rev() {
            taker.reserved = reserved;
            reserved += taker.weight;
            for bundle in taker.bundles.iter_mut().rev() {
                for (place, _) in &bundle.uses {
                    if !used_later[*place] {
                        used_later[*place] = true;
                        bundle.last_for.push(*place);
                    }
                }
            }
        }
        // If no variable can take some argument, there is no way at all.
        if used_later.contains(&false) {
            for taker in &mut takers {
                taker.bundles.clear();
            }
        }
        Self { symbol: table.symbol, arguments, takers }
    }

    pub fn for_each(&self, visit: &mut Visit) -> ControlFlow<()> {
        let left: Vec<usize> = self.arguments.iter().map(|(_, count)| *count).collect();
        let mut state = SoFar {
            sharing: self,
            total: left.iter().sum(),
            left,
            taken: Vec::new(),
            values: Vec::new(),
            visit,
        };
        state.next_taker()
    }
}

struct SoFar<'a, 'v> {
    sharing: &'a Sharing,
    /// How many of each argument are left, and of all together.
    left: Vec<usize>,
    total: usize,
    /// The arguments taken so far, by one variable after another.
    taken: Vec<&'a Term>,
    values: Vec<(Term, Term)>,
    visit: &'a mut Visit<'v>,
}

impl SoFar<'_, '_> {
    /// Goes on to the next variable, if there is one.
    fn next_taker(&mut self) -> ControlFlow<()> {
        let (sharing, start) = (self.sharing, self.taken.len());
        let Some(taker) = sharing.takers.get(self.values.len()) else {
            return (self.visit)(&self.values);
        };
        let is_last = self.values.len() + 1 == sharing.takers.len();
        if !is_last || taker.weight > 1 || taker.bundles.is_empty() {
            return self.share(taker, &taker.bundles, start);
        }
        // The last variable takes all that is left.
        for ((argument, _), left) in sharing.arguments.iter().zip(&self.left) {
            for _ in 0..*left {
                self.taken.push(argument);
            }
        }
        self.close(taker, start)?;
        self.taken.truncate(start);
        ControlFlow::Continue(())
    }

    /// Gives `taker` what has been taken from `start` on, unless that is nothing, and goes on to the next.
    fn close(&mut self, taker: &Taker, start: usize) -> ControlFlow<()> {
        if self.taken.len() > start {
            let value = Term::sum_of(self.sharing.symbol, &self.taken[start..]);
            self.values.push((taker.term.clone(), value));
            deep(|| self.next_taker())?;
            self.values.pop();
        }
        ControlFlow::Continue(())
    }

    /// How often `taker` can take `bundle` and leave enough for the later variables.
    fn most(&self, taker: &Taker, bundle: &Bundle) -> usize {
        // Dividing is slow, and the divisor is nearly always 1.
        let divided = |n: usize, by: usize| if by == 1 { n } else { n / by };
        let mut most = divided(self.total.saturating_sub(taker.reserved), taker.weight);
        for (place, count) in &bundle.uses {
            most = most.min(divided(self.left[*place], *count));
        }
        most
    }

    fn is_left_over(&self, bundle: &Bundle) -> bool {
        bundle.last_for.iter().any(|place| self.left[*place] > 0)
    }

    /// Decides how often `taker` takes each of the `bundles`, the most times first.
    /// What it has taken so far starts at `start`.
    fn share(&mut self, taker: &Taker, bundles: &[Bundle], start: usize) -> ControlFlow<()> {
        for (index, bundle) in bundles.iter().enumerate() {
            let most = self.most(taker, bundle);
            let least = if bundle.last_for.is_empty() { 0 } else { most };
            for times in (least.max(1)..most + 1).rev() {
                for (place, count) in &bundle.uses {
                    self.left[*place] -= times * count;
                }
                self.total -= times * taker.weight;
                for _ in 0..times {
                    self.taken.push(&self.sharing.arguments[bundle.argument].0);
                }
                if !self.is_left_over(bundle) {
                    deep(|| self.share(taker, &bundles[index + 1..], start))?;
                }
                self.taken.truncate(self.taken.len() - times);
                self.total += times * taker.weight;
                for (place, count) in &bundle.uses {
                    self.left[*place] += times * count;
                }
            }
            // The loop goes on with this bundle not taken at all.
            if least > 0 || self.is_left_over(bundle) {
                return ControlFlow::Continue(());
            }
            tick();
        }
        self.close(taker, start)
    }
}
