//! Problems for `use mm`: the generator's, with constants for its atoms and textbook names.

use super::Former::{Atom, Binary, Suspension, Unary};
use super::Generator;
use crate::calculi::unification::Derivation;
use crate::halt::{self, deep};
use crate::syntax::Recipe;
use crate::term::{Constraint, Context, Kind, Problem, Shape, Symbol, System, Term, Var};
use crate::tree::{Growing, Stop};
use std::rc::Rc;

pub fn generator(seed: u64, recipe: Recipe) -> Generator {
    let mut generator = Generator::new(seed, Recipe { swaps: 0, ..recipe }, Vec::new());
    generator.formers = vec![Atom, Suspension, Suspension, Unary, Binary, Binary];
    for (a, name) in generator.atoms.iter_mut().zip("a b c d e i j k m n".split(' ')) {
        *a = crate::term::Atom::new(name);
    }
    for (x, name) in generator.vars.iter_mut().zip("x y z w u v x1 y1 z1 w1".split(' ')) {
        *x = Var::new(name);
    }
    generator
}

fn as_textbook(t: &Term) -> Term {
    deep(|| match t.shape() {
        Shape::Atom(a) => Term::app(Symbol::new(a.text()).taking(0), Term::unit()),
        Shape::App(f, arguments) => {
            Term::app(f.taking(t.arguments().len()), as_textbook(arguments))
        }
        _ => t.map(as_textbook),
    })
}

/// `equations` must come from [`generator`].
pub fn problem(equations: &[Constraint]) -> Rc<Problem> {
    let equations = equations.iter().map(|equation| equation.map(as_textbook)).collect();
    Problem::new(System::Mm, Kind::Unify, Context::default(), equations, Vec::new()).into()
}

/// It needs `orient`, and a binding that changes another equation. About one in four has no solution.
pub fn exercise(seed: u64) -> Rc<Problem> {
    let recipe = Recipe { size: 7, names: 3, variable: 22, mutate: 15, ..Recipe::default() };
    let mut generator = generator(seed, recipe);
    let solvable = generator.dice.percent(75);
    loop {
        let t = generator.term(recipe.size);
        let problem = problem(&[Constraint::Equal(generator.modified(&t), generator.modified(&t))]);
        let mut tree = Derivation::new(problem.clone(), None);
        let stop = tree.run(0, usize::MAX, 10).stop;
        let uses = |rule| tree.steps().filter(|(_, step)| step.mv.rule == rule).count();
        let shows_idea = uses("orient") > 0
            && uses("eliminate") > usize::from(solvable)
            && uses("decompose") > 1;
        match stop {
            Stop::Halted(halt) => halt::raise(halt),
            Stop::Finished if (tree.tally().successes > 0) == solvable && shows_idea => {
                return problem;
            }
            _ => {}
        }
    }
}
