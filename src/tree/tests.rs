//! The tree on a calculus that has nothing to do with terms: take one or two from a heap.

use super::*;

#[derive(Clone)]
struct Heap<const ANY_MOVE_DOES: bool>;

fn take(count: usize) -> Move {
    Move { rule: "take", index: count - 1, variant: None }
}

impl<const ANY_MOVE_DOES: bool> Calculus for Heap<ANY_MOVE_DOES> {
    type State = usize;
    const INTERCHANGEABLE: bool = ANY_MOVE_DOES;

    fn outlook(&self, heap: &usize) -> Outlook {
        self.moves(heap).first().map_or(Outlook::Success, |first| Outlook::Open(*first))
    }

    fn moves(&self, heap: &usize) -> Vec<Move> {
        (1..=2.min(*heap)).map(take).collect()
    }

    fn children(&self, heap: &usize, mv: Move, _: usize) -> Result<Vec<usize>, TooMany> {
        Ok(vec![heap - mv.index - 1])
    }
}

/// The heaps of the active tree after taking two from three and then, at the root again, one.
fn after_both<C: Calculus<State = usize>>(calculus: C) -> (Tally, Vec<usize>) {
    let mut tree = Tree::rooted(calculus, 3);
    tree.expand(0, take(2), Chooser::Hand, 99).unwrap();
    assert_eq!(tree[0].unmade, (!C::INTERCHANGEABLE).then(|| take(1)));
    tree.expand(0, take(1), Chooser::Hand, 99).unwrap();
    tree.run(0, 99, 99);
    assert_eq!(tree.tally(), tree.count(0));
    (tree.tally(), tree.active().map(|id| *tree.state(id)).collect())
}

#[test]
fn a_second_move_replaces_the_first_if_either_does() {
    let (tally, heaps) = after_both(Heap::<true>);
    assert_eq!((heaps, tally.is_complete()), (vec![3, 2, 1, 0], true));
}

#[test]
fn a_second_move_stands_beside_the_first_if_both_matter() {
    let (tally, heaps) = after_both(Heap::<false>);
    assert_eq!((heaps, tally.partial), (vec![3, 2, 1, 0, 1, 0], 1));
}
