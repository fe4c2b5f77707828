//! The arguments of a sum on the machine, by their classes.

use super::compile::Number;
use super::heap::{Address, Heap, List};

/// Its classes are numbered in the order in which they first occur.
pub struct Bag {
    pub head: Number,
    /// The first argument of each class, and how many of the class no pattern has taken.
    pub firsts: List,
    pub left: List,
    /// Whether the patterns may match only a part of the sum.
    pub may_leave_some: bool,
}

/// The number that each class of the heap has in one bag. It is never cleared: an entry counts only
/// if the bag has that class there.
#[derive(Default)]
pub struct Index(Vec<u32>);

impl Index {
    /// Makes the entries those of `bag`.
    fn turn_to(&mut self, bag: &Bag, heap: &Heap) {
        self.0.resize(heap.classes(), 0);
        for (place, first) in bag.firsts.iter().enumerate() {
            self.0[heap.class(*first) as usize] = place as u32;
        }
    }

    fn find(&self, t: Address, firsts: &[Address], heap: &Heap) -> Option<usize> {
        let class = heap.class(t);
        let place = self.0[class as usize] as usize;
        if heap.class(*firsts.get(place)?) == class { Some(place) } else { None }
    }
}

impl Bag {
    pub fn new(head: Number, arguments: &[Address], heap: &Heap, index: &mut Index) -> Self {
        crate::halt::spend(arguments.len());
        index.0.resize(heap.classes(), 0);
        let mut bag = Self {
            head,
            firsts: List::from_slice(arguments),
            left: List::from_elem(1, arguments.len()),
            may_leave_some: false,
        };
        let (firsts, left, mut classes) = (&mut bag.firsts[..], &mut bag.left[..], 0);
        for &argument in arguments {
            if let Some(place) = index.find(argument, &firsts[..classes], heap) {
                left[place] += 1;
            } else {
                index.0[heap.class(argument) as usize] = classes as u32;
                firsts[classes] = argument;
                classes += 1;
            }
        }
        bag.firsts.truncate(classes);
        bag.left.truncate(classes);
        bag
    }

    /// Takes the arguments of `t`, and says whether all were there.
    pub fn take(&mut self, t: Address, heap: &Heap, index: &mut Index) -> bool {
        index.turn_to(self, heap);
        for summand in heap.summands(self.head, &t) {
            match index.find(*summand, &self.firsts, heap) {
                Some(place) if self.left[place] > 0 => self.left[place] -= 1,
                _ => return false,
            }
        }
        true
    }

    /// The sum of so many of each class. The sum of one term is that term.
    pub fn sum(&self, counts: &[u32], heap: &mut Heap) -> Address {
        let mut summands = List::from_elem(0, counts.iter().sum::<u32>() as usize);
        let mut places = summands.iter_mut();
        for (first, count) in self.firsts.iter().zip(counts) {
            for place in places.by_ref().take(*count as usize) {
                *place = *first;
            }
        }
        if let [only] = summands[..] { only } else { heap.add(self.head, &summands) }
    }

    /// Those of its `arguments` that are left: before the first that was taken, and the others.
    pub fn rest(&mut self, arguments: &[Address], heap: &Heap, index: &mut Index) -> Leftovers {
        let mut rest = Leftovers::default();
        if self.left.iter().all(|left| *left == 0) {
            return rest;
        }
        index.turn_to(self, heap);
        let mut side = 0;
        for &argument in arguments {
            let left = &mut self.left[index.0[heap.class(argument) as usize] as usize];
            if *left == 0 {
                side = 1;
            } else {
                *left -= 1;
                rest[side].push(argument);
            }
        }
        rest
    }
}

pub type Leftovers = [List; 2];
