//! Matching on the machine. It tries the ways in the order of ../matching.rs and stops at the first,
//! so that even rules with several normal forms reach the one that stepping does.

use super::bag::{Bag, Index, Leftovers};
use super::compile::{Code, Number, Pattern, Summand};
use super::heap::{Address, Heap, List};
use crate::halt::{self, deep};

pub struct Matcher<'p> {
    pub heap: Heap<'p>,
    /// What is in the slots so far.
    pub values: Vec<Address>,
    index: Index,
}

/// The rest of the match. If it fails, the caller tries its next way.
type Then<'a, 'p> = dyn FnMut(&mut Matcher<'p>) -> bool + 'a;

impl<'p> Matcher<'p> {
    pub fn new(heap: Heap<'p>) -> Self {
        Self { heap, values: Vec::new(), index: Index::default() }
    }

    /// The first of the `rules` of a free or commutative symbol that fits it on these `arguments`.
    #[inline]
    pub fn first<'r>(&mut self, rules: &'r [Code], arguments: &[Address]) -> Option<&'r Code> {
        for rule in rules {
            self.values.clear();
            let fits = match &rule.left {
                Pattern::Free(_, patterns) if rule.is_free => {
                    patterns.iter().zip(arguments).all(|(own, t)| self.fits(own, *t))
                }
                left => self.applied(left, arguments, &mut |_| true),
            };
            if fits {
                return Some(rule);
            }
        }
        None
    }

    /// The first of the `rules` of an AC symbol that fits a part of its sum, with the other parts.
    pub fn first_in_sum<'r>(
        &mut self,
        rules: &'r [Code],
        head: Number,
        arguments: &[Address],
    ) -> Option<(&'r Code, Leftovers)> {
        if rules.is_empty() {
            return None;
        }
        let mut bag = Bag::new(head, arguments, &self.heap, &mut self.index);
        bag.may_leave_some = true;
        for rule in rules {
            self.values.clear();
            if let Pattern::Sum(_, summands) = &rule.left
                && self.share(summands, &mut bag, &mut |_| true)
            {
                return Some((rule, bag.rest(arguments, &self.heap, &mut self.index)));
            }
        }
        None
    }

    /// For a pattern with no C or AC symbol, which needs no way back.
    #[inline]
    fn fits(&mut self, pattern: &Pattern, t: Address) -> bool {
        match pattern {
            Pattern::New => {
                self.values.push(t);
                true
            }
            Pattern::Known(slot) => self.heap.are_equivalent(self.values[*slot], t),
            Pattern::Free(head, patterns) => {
                self.heap.head(t) == *head && self.arguments_fit(patterns, t)
            }
            Pattern::Comm(..) | Pattern::Sum(..) => false,
        }
    }

    fn arguments_fit(&mut self, patterns: &[Pattern], t: Address) -> bool {
        patterns.iter().enumerate().all(|(n, own)| self.fits(own, self.heap.argument(t, n)))
    }

    fn term(&mut self, pattern: &Pattern, t: Address, then: &mut Then<'_, 'p>) -> bool {
        let slots = self.values.len();
        let holds = match pattern.head() {
            None => self.fits(pattern, t) && then(self),
            Some(head) if head == self.heap.head(t) => {
                let arguments = List::from_slice(self.heap.arguments(t));
                deep(|| self.applied(pattern, &arguments, then))
            }
            Some(_) => false,
        };
        if !holds {
            self.values.truncate(slots);
        }
        holds
    }

    /// Matches the head of `pattern` on these `arguments`.
    fn applied(
        &mut self,
        pattern: &Pattern,
        arguments: &[Address],
        then: &mut Then<'_, 'p>,
    ) -> bool {
        match pattern {
            Pattern::Free(_, patterns) => self.all(patterns, arguments, then),
            Pattern::Comm(_, patterns) => {
                self.all(patterns, arguments, then)
                    || self.all(patterns, &[arguments[1], arguments[0]], then)
            }
            Pattern::Sum(head, summands) => {
                let mut bag = Bag::new(*head, arguments, &self.heap, &mut self.index);
                self.share(summands, &mut bag, then)
            }
            Pattern::New | Pattern::Known(_) => false,
        }
    }

    fn all(&mut self, patterns: &[Pattern], terms: &[Address], then: &mut Then<'_, 'p>) -> bool {
        let Some((first, later)) = patterns.split_first() else { return then(self) };
        self.term(first, terms[0], &mut |matcher| matcher.all(later, &terms[1..], then))
    }

    /// Gives each of the summands its arguments from what is left in the bag.
    fn share(&mut self, summands: &[Summand], bag: &mut Bag, then: &mut Then<'_, 'p>) -> bool {
        let Some((summand, later)) = summands.split_first() else {
            return (bag.may_leave_some || bag.left.iter().all(|left| *left == 0)) && then(self);
        };
        deep(|| match summand {
            Summand::One(pattern) => self.one(pattern, later, bag, then),
            Summand::New(1) if self.heap.is_sorted && matches!(later, [Summand::New(1)]) => {
                self.halve(later, bag, then) || self.choose(1, later, bag, then)
            }
            Summand::New(times) => self.choose(*times, later, bag, then),
            Summand::Known(slot) => {
                let before = List::from_slice(&bag.left);
                halt::spend(before.len());
                let holds = bag.take(self.values[*slot], &self.heap, &mut self.index)
                    && self.share(later, bag, then);
                if !holds {
                    bag.left = before;
                }
                holds
            }
        })
    }

    fn one(
        &mut self,
        pattern: &Pattern,
        later: &[Summand],
        bag: &mut Bag,
        then: &mut Then<'_, 'p>,
    ) -> bool {
        let head = pattern.head();
        halt::spend(bag.firsts.len());
        let mut from = 0;
        while let Some(ahead) =
            bag.firsts[from..].iter().position(|t| Some(self.heap.head(*t)) == head)
        {
            let class = from + ahead;
            from = class + 1;
            if bag.left[class] > 0 {
                bag.left[class] -= 1;
                let argument = bag.firsts[class];
                if self.term(pattern, argument, &mut |matcher| matcher.share(later, bag, then)) {
                    return true;
                }
                bag.left[class] += 1;
            }
        }
        false
    }

    /// Gives a new variable the first half of what is left. A rule that takes a sum apart, such as
    /// a distributive law, then needs n log n work for n arguments, and not n².
    fn halve(&mut self, later: &[Summand], bag: &mut Bag, then: &mut Then<'_, 'p>) -> bool {
        let before = List::from_slice(&bag.left);
        let mut wanted = before.iter().sum::<u32>() / 2;
        if wanted == 0 {
            return false;
        }
        let mut counts = List::new();
        for left in &mut bag.left {
            let count = wanted.min(*left);
            counts.push(count);
            *left -= count;
            wanted -= count;
        }
        let value = bag.sum(&counts, &mut self.heap);
        let holds = self.term(&Pattern::New, value, &mut |matcher| matcher.share(later, bag, then));
        if !holds {
            bag.left = before;
        }
        holds
    }

    /// Tries each value for a new variable that stands in the sum so many `times`. It takes all that
    /// it can at first, and the counts of the classes then run down like the digits of a number.
    fn choose(
        &mut self,
        times: u32,
        later: &[Summand],
        bag: &mut Bag,
        then: &mut Then<'_, 'p>,
    ) -> bool {
        let before = List::from_slice(&bag.left);
        let most = divided(&before, times);
        let room = before.iter().sum::<u32>().saturating_sub(later.len() as u32) / times;
        let mut counts = List::from_slice(&most);
        while let Some(last) = counts.iter().rposition(|count| *count > 0) {
            halt::spend(counts.len());
            // The machine then gives up, so it does not matter that a match is missed.
            if self.heap.is_full() {
                break;
            }
            if counts.iter().sum::<u32>() <= room {
                for ((left, had), count) in bag.left.iter_mut().zip(&before).zip(&counts) {
                    *left = had - times * count;
                }
                let value = bag.sum(&counts, &mut self.heap);
                if self.term(&Pattern::New, value, &mut |matcher| matcher.share(later, bag, then)) {
                    return true;
                }
            }
            if later.is_empty() && !bag.may_leave_some {
                break;
            }
            counts[last] -= 1;
            counts[last + 1..].copy_from_slice(&most[last + 1..]);
        }
        bag.left = before;
        false
    }
}

/// Dividing by a number that is not known in advance is slow, and this one is nearly always 1 or 2.
fn divided(counts: &[u32], by: u32) -> List {
    match by {
        1 => List::from_slice(counts),
        2 => counts.iter().map(|count| count / 2).collect(),
        _ => counts.iter().map(|count| count / by).collect(),
    }
}
