//! `derive` against the judge, whose rules are written apart from its own.

use super::claims::respelled;
use super::samples::{MAX_NODES, assert_share, generator};
use crate::calculi::judgement::Deduction;
use crate::generate::Dice;
use crate::judge::Judge;
use crate::syntax::Recipe;
use crate::term::{Atom, Constraint, Context, Formula, Perm, Theory};
use crate::tree::{AnyTree, Calculus, Chooser, Claim, Growing, Status};
use itertools::Itertools;

const JUDGEMENTS: u64 = 1500;

/// A term against a copy with other binders and orders, or an atom against a term.
fn judgement(seed: u64) -> (Context, Constraint) {
    let size = 2 + seed as usize % 8;
    let recipe = Recipe { size, names: 4, swaps: 2, variable: 0, mutate: 3, ..Recipe::default() };
    let mut generator = generator(seed, recipe, &[("*", Theory::Comm), ("+", Theory::Ac)]);
    let t = generator.term(size);
    let goal = match seed % 4 {
        0 => Constraint::Fresh(generator.dice.pick(&generator.atoms), t),
        _ => Constraint::Equal(generator.modified(&t), t),
    };
    let all = generator.atoms.iter().copied().cartesian_product(generator.vars.clone());
    (all.filter(|_| generator.dice.percent(70)).collect(), goal)
}

/// The whole tree, with a move on a goal at random at each node.
fn derived(context: &Context, goal: &Constraint, dice: &mut Dice) -> Deduction {
    let (mut tree, mut id) = (Deduction::new(context, goal), 0);
    while id < tree.size() {
        if tree[id].status() == Status::Open {
            let mv = dice.pick(&tree.calculus().moves(tree.state(id)));
            tree.expand(id, mv, Chooser::Hand, MAX_NODES).unwrap();
        }
        id += 1;
    }
    tree
}

#[test]
fn derive_closes_exactly_when_the_judge_accepts() {
    let (mut holding, mut rules) = (0, Vec::new());
    for seed in 0..JUDGEMENTS {
        let (context, goal) = judgement(seed);
        let (tree, holds) =
            (derived(&context, &goal, &mut Dice::new(seed)), Judge::new(&context).holds(&goal));
        assert_eq!(tree.tally().successes > 0, holds, "derive {context} |- {goal}");
        holding += usize::from(holds);
        rules.extend(tree.steps().map(|(_, step)| step.mv.rule));
    }
    assert_share("hold", holding, JUDGEMENTS, 30);
    assert_share("fail", JUDGEMENTS as usize - holding, JUDGEMENTS, 15);
    assert_eq!(rules.iter().unique().count(), 16, "each rule is used");
}

/// Whether the judge finds that two judgements say the same.
fn agree(one: &Formula, other: &Formula, context: &Context) -> bool {
    let [one, other] = [one, other].map(|goal| goal.terms().cloned().collect_vec());
    let same = |i: usize, j: usize| {
        Judge::new(context).holds(&Constraint::Equal(one[i].clone(), other[j].clone()))
    };
    (same(0, 0) && same(1, 1)) || (same(0, 1) && same(1, 0))
}

#[test]
fn true_premises_are_accepted_however_they_are_spelled_and_false_ones_never() {
    let (mut all, mut false_ones) = (0, 0);
    for seed in 0..JUDGEMENTS {
        let ((context, goal), dice) = (judgement(seed), &mut Dice::new(seed));
        let tree = Deduction::new(&context, &goal);
        let Some(&mv) = tree.calculus().moves(tree.state(0)).first() else { continue };
        let children = tree.preview(0, mv, MAX_NODES).unwrap();
        let check = |formulas: Vec<Formula>| {
            tree.check(&mv.into(), &[Claim { formulas, ..Claim::default() }], MAX_NODES).is_ok()
        };
        let mut premises = children[dice.below(children.len())].formulas.clone();
        for premise in &mut premises {
            // To spell both sides alike would be to assume the premise.
            let other = premise.map(|t| respelled(t, dice));
            if !other.terms().all_equal() {
                *premise = other;
            }
        }
        dice.shuffle(&mut premises);
        assert!(check(premises.clone()), "derive {context} |- {goal}");
        all += 1;

        let Some(Formula::Equal(_, t) | Formula::Fresh(_, t)) = premises.first_mut() else {
            continue;
        };
        let Some(&a) = t.free_atoms().first() else { continue };
        *t = t.permute(&Perm::swap(a, Atom::new("other")));
        let is_true = |made: &[Formula]| made.iter().any(|own| agree(own, &premises[0], &context));
        assert!(!children.iter().any(|made| is_true(&made.formulas)));
        assert!(!check(premises), "derive {context} |- {goal}");
        false_ones += 1;
    }
    assert_share("are made false", false_ones, all, 15);
}
