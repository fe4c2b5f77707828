//! `claim` accepts a true result however it is spelled, and no result with other solutions.

use super::oracle::assert_equivalent;
use super::samples::{assert_share, c_problem, problem, solved};
use crate::calculi::unification::Derivation;
use crate::calculi::unification::marking::claim;
use crate::generate::Dice;
use crate::generate::exercise::exercise;
use crate::rules::{Position, RuleAt, Yield};
use crate::syntax::Claim;
use crate::term::{Answer, Atom, Constraint, Kind, Perm, Problem, Shape, Subst, Term, Var};
use crate::tree::Growing;
use itertools::Itertools;

/// Calls `check` on each move of the default derivations of many problems, with each child's place.
fn for_each_child(mut check: impl FnMut(Position, RuleAt, &[Yield], usize, &mut Dice)) {
    let ac = ["X + X + a = Y + h([a]a) + Z", "X + W = (a b).X + (a b).Y"]
        .map(|text| problem("ac +", &format!("unify {text}")));
    let upg =
        problem("use upg", "unify a # Y |- [a]f(X, (a c).Z, <>) = [b]f(h(Y), Z, <>), Y = [c]c");
    let problems =
        (0..150).map(c_problem).chain((0..25).map(|seed| exercise(8, seed))).chain(ac).chain([upg]);
    for (problem, seed) in problems.zip(0..) {
        let (mut tree, mut dice) = (Derivation::new(problem, None), Dice::new(seed));
        tree.run(0, 40, 1000);
        for id in 1..tree.size().min(60) {
            let (parent, step) = tree.made_by(id).unwrap();
            let (position, mv) = (tree.position(parent), tree.position(parent).rule_at(step.mv));
            let children = position.yields(mv, 1000).unwrap();
            check(position, mv, &children, id - step.children.start, &mut dice);
        }
    }
}

fn claim_of(made: &Yield, mut change: impl FnMut(&Term) -> Term) -> Claim {
    let bindings = made.binding.iter().map(|(x, t)| (*x, change(t))).collect();
    Claim {
        bindings,
        formulas: made.added().map(|c| (&c.map(&mut change)).into()).collect(),
        unevaluated: false,
        fails: made.fails,
    }
}

/// An equivalent term: the binders of ground abstractions are renamed, and arguments shuffled.
pub fn respelled(t: &Term, dice: &mut Dice) -> Term {
    let t = t.map(|child| respelled(child, dice));
    let mut arguments = t.shape().children().cloned().collect_vec();
    dice.shuffle(&mut arguments);
    match t.shape() {
        Shape::Abs(a, _) if t.is_ground() => {
            t.permute(&Perm::swap(*a, Atom::new(&format!("n{}", t.depth()))))
        }
        Shape::Comm(f, ..) => Term::comm(*f, arguments[0].clone(), arguments[1].clone()),
        Shape::Sum(f, _) => Term::sum(*f, arguments),
        _ => t,
    }
}

#[test]
fn a_true_result_is_accepted_however_it_is_spelled() {
    let (mut all, mut differently) = (0, 0);
    for_each_child(|position, mv, children, place, dice| {
        let state = position.state;
        let new = (state.last_var + 1..=children[place].last_var.unwrap_or(0)).map(Var::numbered);
        let mut rename = Subst::new(new.map(|x| (x, Term::var(Var::new(&format!("N{x}"))))));
        let mut written = claim_of(&children[place], |t| respelled(&rename.apply(t), dice));
        dice.shuffle(&mut written.formulas);
        let verdict = claim::check(position, mv, children, &written);
        let accepted =
            verdict.unwrap_or_else(|slip| panic!("{mv}: {written} in {}: {slip:?}", state.problem));
        assert!(accepted.child == place || mv.rule.is("C"), "{written} in {}", state.problem);
        all += 1;
        differently += usize::from(accepted.remark.is_some());
    });
    assert_share("are spelled differently", differently, all, 10);
}

/// The answers of the node with `claim` in place of the redex, on the node's own variables.
fn meaning(position: Position, mv: RuleAt, claim: &Claim) -> (Problem, Vec<Answer>) {
    let state = position.state;
    let protected = state.problem.protected.iter().copied().collect_vec();
    let with = |constraints| {
        Problem::new(
            state.problem.system,
            Kind::Unify,
            state.context.clone(),
            constraints,
            protected.clone(),
        )
    };
    let node = with(state.constraints.iter().cloned().collect());
    let others = state.constraints.iter().enumerate().filter(|(index, _)| *index != mv.index);
    let kept = node.names.vars.iter().map(|x| (*x, Term::var(*x))).chain(claim.bindings.clone());
    let equations = kept.map(|(x, t)| Constraint::Equal(Term::var(x), t));
    let all = others.map(|(_, c)| c.clone()).chain(equations).chain(claim.constraints());
    let answers = solved(&with(all.collect())).0;
    (node, answers)
}

#[test]
fn what_is_accepted_has_the_solutions_of_the_child() {
    let (mut all, mut refused) = (0, 0);
    for_each_child(|position, mv, children, place, dice| {
        let names = &position.state.problem.names;
        let atoms = names.atoms.iter().copied().chain(["a", "b"].map(Atom::new)).collect_vec();
        let swapping = Perm::swap(dice.pick(&atoms), dice.pick(&atoms));
        let mut slip = |t: &Term| match dice.below(3) {
            0 => t.permute(&swapping),
            1 => t.map(
                |child| if dice.percent(50) { child.permute(&swapping) } else { child.clone() },
            ),
            _ => t.clone(),
        };
        let mut written = claim_of(&children[place], &mut slip);
        if dice.percent(30) {
            written.formulas.pop();
        }
        all += 1;
        let Ok(accepted) = claim::check(position, mv, children, &written) else {
            return refused += 1;
        };
        let (node, answers) = meaning(position, mv, &written);
        let own = meaning(position, mv, &claim_of(&children[accepted.child], Term::clone)).1;
        assert_equivalent(&node, &answers, &own, &format!("`{written}` and {mv}"));
    });
    assert_share("are refused", refused, all, 25);
    assert_share("are accepted", all as usize - refused, all, 25);
}
