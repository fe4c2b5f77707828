//! `solve`: the normal form that the strategy reaches, and the search for all the others.

use super::machine::Arguments;
use super::{BRANCH, Rewriting, Rule, machine, overlaps};
use crate::halt::{self, Halt};
use crate::term::{Signature, Term, Theory};
use crate::test_hooks;
use crate::tree::{Ending, RedexOrder, Take};
use rustc_hash::FxHashSet;
use std::ops::ControlFlow::{self, Continue};

/// Unless `set bound` says otherwise: the most steps of a strategy, in general and on the machine,
/// and the most terms in a search for all normal forms.
const STEPS: usize = 2_000_000;
const MACHINE_STEPS: usize = 200_000_000;
const TERMS: usize = 20_000;
/// The steps of the outermost strategy before the machine gets its first turn.
const FIRST_TURN: usize = 1000;
/// About how many steps the machine makes in the time of one general step.
const MACHINE_PACE: usize = 64;
/// How many of the nearest terms are looked at before the strategy is followed, so that a small
/// search lists its normal forms by their distance. And what following it may then take.
const NEAR: usize = 1000;
const STRATEGY_EFFORT: u64 = 30_000_000;
/// For a verdict: what the outermost strategy may take, and each of the others.
const OUTERMOST_EFFORT: u64 = 60_000_000;
const OTHERS_EFFORT: u64 = 5_000_000;

const TOO_MANY_TERMS: &str = "The search for all normal forms stopped after 20,000 terms, so there \
                              may be others. `solve first 1` follows only the strategy, and goes \
                              much further.";

impl Rewriting {
    pub(super) fn solve(&self, t: &Term, just_one: bool, take: &mut Take) -> Ending {
        let search = || {
            if !just_one {
                return self.all_normal_forms(t, STRATEGY_EFFORT, take);
            }
            let Some(normal) = self.by_strategy(t) else { return Ending::Cut };
            let _ = take(self.answer(&normal));
            Ending::Enough
        };
        halt::catch(search).unwrap_or_else(Ending::Halted)
    }

    /// The normal forms by which a student's are judged. No bound or strategy of theirs can hide one.
    /// If the search does not end, each strategy may still reach one that it has not found.
    pub(super) fn forms_for_a_verdict(&self, t: &Term, take: &mut Take) -> Ending {
        let unbounded = |order| Rewriting { bound: None, order, ..self.clone() };
        let search =
            || unbounded(RedexOrder::Outermost).all_normal_forms(t, OUTERMOST_EFFORT, take);
        let ending = halt::catch(search).unwrap_or_else(Ending::Halted).for_verdict();
        if ending == Ending::Complete {
            return ending;
        }
        for order in [RedexOrder::Innermost, RedexOrder::Any] {
            if let Some(normal) = unbounded(order).by_strategy_if_soon(t, OTHERS_EFFORT) {
                let _ = take(self.answer(&normal));
            }
        }
        ending
    }

    fn by_strategy(&self, t: &Term) -> Option<Term> {
        match self.order {
            RedexOrder::Outermost => self.by_outermost(t),
            RedexOrder::Innermost => self.by_innermost(t, Arguments::InOrder),
            RedexOrder::Any => self.by_innermost(t, Arguments::Sorted),
        }
    }

    fn by_innermost(&self, t: &Term, arguments: Arguments) -> Option<Term> {
        if self.bound.is_none()
            && let Some(normal) = machine::normal_form(&self.set.rules, t, MACHINE_STEPS, arguments)
        {
            return Some(normal);
        }
        let mut steps = self.bound.unwrap_or(STEPS);
        self.set.innermost(t, &mut steps, &mut Default::default())
    }

    /// Where a term has at most one normal form, the machine's innermost way to it is the faster if
    /// it ends. It may not, so the two take turns, each eight times as long as the last.
    fn by_outermost(&self, start: &Term) -> Option<Term> {
        if let Some(steps) = self.bound {
            return self.set.outermost(start.clone(), steps).ok();
        }
        let mut t = start.clone();
        let mut turn = FIRST_TURN;
        let mut steps_left = STEPS;
        let mut is_orthogonal = None;
        while steps_left > 0 {
            let steps = turn.min(steps_left);
            t = match self.set.outermost(t, steps) {
                Ok(normal) => return Some(normal),
                Err(so_far) => so_far,
            };
            steps_left -= steps;
            let machine_steps = if steps_left == 0 { MACHINE_STEPS } else { turn * MACHINE_PACE };
            if *is_orthogonal.get_or_insert_with(|| self.is_orthogonal())
                && let Some(normal) =
                    machine::normal_form(&self.set.rules, start, machine_steps, Arguments::InOrder)
            {
                return Some(normal);
            }
            turn *= 8;
        }
        None
    }

    /// Whether the rules are first-order and linear, have only free symbols, and do not overlap.
    fn is_orthogonal(&self) -> bool {
        let rules = &self.set.rules;
        let is_plain = |rule: &Rule| rule.names.atoms.is_empty() && !rule.names.has(Theory::Comm);
        rules.iter().all(|rule| !rule.looks_deep && is_plain(rule))
            && overlaps::critical_pairs(rules, &Signature::default()).is_empty()
    }

    /// The strategy's normal form, as a small part of a search: a limit on it ends only this part.
    fn by_strategy_if_soon(&self, t: &Term, effort: u64) -> Option<Term> {
        match halt::catch(|| halt::within(effort, || self.by_strategy(t))) {
            Ok(found) => found.flatten(),
            Err(Halt::Limit(_)) => None,
            Err(halt) => halt::raise(halt),
        }
    }

    /// The nearest first. Terms may multiply long before the first normal form, so once the search
    /// has shown itself to be large, the strategy goes ahead of it.
    fn all_normal_forms(&self, start: &Term, strategy_effort: u64, take: &mut Take) -> Ending {
        let mut given = FxHashSet::default();
        let mut give = |t: &Term| -> ControlFlow<()> {
            if given.insert(self.set.form(t)) { take(self.answer(t)) } else { Continue(()) }
        };
        let follow_strategy = |give: &mut dyn FnMut(&Term) -> ControlFlow<()>| {
            test_hooks::note_engine("the strategy, ahead of the search");
            self.by_strategy_if_soon(start, strategy_effort)
                .map_or(Continue(()), |normal| give(&normal))
        };
        let (depth, most) = match self.bound {
            Some(bound) => (bound, usize::MAX),
            None => (BRANCH, TERMS),
        };
        let mut visited = 0;
        let ending = self.set.reach(start, depth, most, &mut |t, _, is_normal| {
            visited += 1;
            if visited == NEAR {
                follow_strategy(&mut give)?;
            }
            if is_normal { give(t) } else { Continue(()) }
        });
        if ending != Ending::Cut {
            return ending;
        }
        if visited < NEAR && follow_strategy(&mut give).is_break() {
            return Ending::Enough;
        }
        if visited >= most { Ending::Unsure(TOO_MANY_TERMS) } else { Ending::Cut }
    }
}
