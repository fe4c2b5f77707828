//! Random problems, and the answers that each part of nomstep gives them.

use crate::calculi::unification::Derivation;
use crate::generate::{Dice, Former, Generator};
use crate::rules::RuleAt;
use crate::solve::{self, Ending};
use crate::syntax::{Command, Recipe};
use crate::term::{
    Answer, Constraint, Context, Kind, Problem, Shape, Symbol, System, Term, Theory,
};
use crate::tree::{Chooser, Growing, Status};
use crate::workbench::Workbench;
use itertools::Itertools;
use std::ops::ControlFlow;
use std::rc::Rc;

pub const MAX_NODES: usize = 20_000;

/// A workbench on which `commands` have been run.
pub fn after(commands: &str) -> Workbench {
    let mut bench = Workbench::default();
    for command in commands.lines() {
        bench.run(command).unwrap();
    }
    bench
}

/// The problem that `text` opens after the commands in `declarations`.
pub fn problem(declarations: &str, text: &str) -> Rc<Problem> {
    let bench = after(declarations);
    match bench.parse(text).unwrap_or_else(|refusal| panic!("{text}: {refusal}")).command {
        Command::Open(problem, _) => problem,
        _ => panic!("{text} opens no problem"),
    }
}

/// A generator over few names, so that they meet often.
pub fn generator(seed: u64, recipe: Recipe, infix: &[(&str, Theory)]) -> Generator {
    let infix = infix.iter().map(|(f, theory)| (Symbol::new(f), *theory)).collect_vec();
    let mut generator = Generator::new(seed, recipe, infix.clone());
    generator.formers.push(Former::Suspension);
    generator.formers.extend(infix.iter().flat_map(|_| [Former::Infix; 2]));
    generator
}

/// One or two equations as in PV §5, with a context, protected variables and a freshness constraint
/// at random. Three in four have commutative symbols.
pub fn c_problem(seed: u64) -> Rc<Problem> {
    let recipe = Recipe {
        size: 3 + seed as usize % 7,
        names: 4,
        swaps: 2,
        variable: 15,
        ..Recipe::default()
    };
    let infix = [("*", Theory::Comm), ("+", Theory::Comm)];
    let mut generator = generator(seed, recipe, &infix[..[0, 1, 1, 2][seed as usize % 4]]);
    let mut constraints = vec![generator.equation()];
    if seed.is_multiple_of(3) {
        let t = generator.term(recipe.size);
        let copy = generator.modified(&t);
        constraints[0] = Constraint::Equal(t, stirred(&mut generator, &copy));
    }
    if generator.dice.percent(30) {
        generator.recipe.size = 3;
        constraints.push(generator.equation());
    }
    dressed(&mut generator, constraints)
}

/// `t` with new permutations on its variables, which leads to fixed-point equations.
fn stirred(generator: &mut Generator, t: &Term) -> Term {
    match (t.shape(), generator.suspension().shape()) {
        (Shape::Susp(_, x), Shape::Susp(pi, _)) => Term::susp(pi.clone(), *x),
        _ => t.map(|child| stirred(generator, child)),
    }
}

/// `constraints`, with random assumptions, protected variables and a freshness constraint.
pub fn dressed(generator: &mut Generator, mut constraints: Vec<Constraint>) -> Rc<Problem> {
    if generator.dice.percent(20) {
        constraints
            .push(Constraint::Fresh(generator.dice.pick(&generator.atoms), generator.term(3)));
    }
    let Generator { dice, atoms, vars, .. } = generator;
    let assumptions = atoms.iter().copied().cartesian_product(vars.iter().copied());
    let context: Context = assumptions.filter(|_| dice.percent(8)).collect();
    let protected = vars.iter().copied().filter(|_| dice.percent(20)).collect();
    Problem::new(System::C, Kind::Unify, context, constraints, protected).into()
}

/// The same problem under UPG's rules, if they can take it.
pub fn under_upg(problem: &Problem) -> Option<Rc<Problem>> {
    let mut plain = problem.clone();
    plain.system = System::Upg;
    (!problem.names.has(Theory::Comm) && !problem.has_ac).then(|| plain.into())
}

/// The whole tree, with a legal move at random at each node.
pub fn random_tree(problem: &Rc<Problem>, dice: &mut Dice) -> Derivation {
    let mut tree = Derivation::new(problem.clone(), None);
    let mut id = 0;
    while id < tree.size() {
        if tree[id].status() == Status::Open {
            let moves: Vec<RuleAt> = tree.position(id).moves().collect();
            let made = tree.expand(id, dice.pick(&moves).into(), Chooser::Hand, MAX_NODES);
            assert!(made.is_ok(), "the tree does not end for {problem}");
        }
        id += 1;
    }
    tree
}

pub fn default_tree(problem: &Rc<Problem>) -> Derivation {
    let mut tree = Derivation::new(problem.clone(), None);
    tree.run(0, usize::MAX, MAX_NODES);
    tree
}

pub fn leaves(tree: &Derivation) -> Vec<Answer> {
    tree.answers().map(|(_, answer)| answer).collect()
}

pub fn solved(problem: &Problem) -> (Vec<Answer>, Ending) {
    let mut answers = Vec::new();
    let ending = solve::answers(problem, |answer| {
        answers.push(answer);
        ControlFlow::Continue(())
    });
    (answers, ending)
}

/// Asserts that a property was not met only because its cases were dull.
#[track_caller]
pub fn assert_share(what: &str, count: usize, of: u64, percent: u64) {
    assert!(count as u64 * 100 >= of * percent, "only {count} of {of} problems {what}");
}
