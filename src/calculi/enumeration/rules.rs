//! The Talk's rules Var, Func, Abs a, Abs b and AC Func.
//!
//! A rule acts on all the equations of its variable at once, as the Talk's last slides suggest.
//! With several, the arguments of AC Func come in orbits of the group that they generate.

use super::{Enumerator, Triple};
use crate::fixpoint::{Orbit, orbits};
use crate::rules::Yield;
use crate::term::{
    Answer, Atom, Constraint, Perm, Shape, Spelling, Symbol, Term, Theory, Var, subterms,
};
use crate::tree::{Figure, Move};
use crate::words::list;
use itertools::Itertools;
use std::collections::BTreeSet;

/// For each rule its name, what `π.X = X` becomes, and its condition.
const FIGURES: [[&str; 3]; 5] = [
    ["Var", "dom(π)#X joins ∇", ""],
    ["Func", "X/g(X1, …, Xm), π.X1 = X1, …, π.Xm = Xm", "g is a free symbol"],
    [
        "Abs",
        "X/[a]X1, ρ.X1 = X1, a # π.X1",
        "ρ is π, and then the swapping of a with π.a. If π leaves a alone, ρ is π and there is no \
         freshness constraint (Abs a). Otherwise it is Abs b",
    ],
    [
        "ACFunc",
        "X/X1 * π.X1 * …, ρ.X1 = X1",
        "there are k arguments for each cycle length k, on a variable of their own, and ρ is π \
         done k times. If * is only commutative, the lengths add up to 2",
    ],
    ["Tuple", "X/<X1, X2>, π.X1 = X1, π.X2 = X2", "this is Func for the pair"],
];

pub const RULES: [&str; 5] = ["Var", "Func", "Abs", "ACFunc", "Tuple"];

pub fn figures() -> Vec<Figure> {
    let mut figures = Vec::new();
    for [name, becomes, condition] in FIGURES {
        figures.push(Figure {
            name,
            source: "Talk, appendix",
            redex: "π.X = X".into(),
            becomes: becomes.into(),
            condition: condition.into(),
            is_inference: false,
        });
    }
    figures
}

/// What a variable is to become.
#[derive(Clone)]
pub enum Construction {
    Var,
    /// With its number of arguments.
    Func(Symbol, usize),
    Abs(Atom),
    AcFunc(Symbol, Vec<Cycle>),
    Tuple,
}

/// A cycle of the arguments of a C or AC symbol.
#[derive(Clone, Copy)]
pub struct Cycle {
    pub length: usize,
    /// Several equations may have several orbits of one length. This says which, from 0.
    pub which: Option<usize>,
}

/// Every orbit of this length. For one equation that is X₁, π·X₁, …, πᵏ⁻¹·X₁ with πᵏ·X₁ ≈ X₁.
pub fn orbits_of_length(fixing: &[Perm], length: usize) -> Vec<Orbit> {
    match fixing {
        [pi] => {
            let cosets = (0..length as i64).map(|k| pi.power(k)).collect();
            vec![Orbit { cosets, fixed_by: vec![pi.power(length as i64)] }]
        }
        _ if length == 1 => vec![Orbit { cosets: vec![Perm::ID], fixed_by: fixing.to_vec() }],
        _ => orbits(fixing, length),
    }
}

pub fn summands_in(answer: &Answer) -> rpds::HashTrieSet<Var> {
    let mut found = rpds::HashTrieSet::new();
    for t in subterms(answer.bindings.iter().map(|(_, t)| t)) {
        let Shape::Sum(_, arguments) = t.shape() else { continue };
        for argument in arguments.iter() {
            if let Shape::Susp(_, x) = argument.shape() {
                found.insert_mut(*x);
            }
        }
    }
    found
}

/// One equation for each permutation. If there is none but the identity, that says `X ≈? X`.
fn equations(fixing: &[Perm], x: Var) -> Vec<Constraint> {
    let proper = fixing.iter().filter(|pi| !pi.is_id()).unique();
    let equations = proper.map(|pi| Constraint::fixpoint(pi, x)).collect_vec();
    if equations.is_empty() { vec![Constraint::fixpoint(&Perm::ID, x)] } else { equations }
}

fn moved_atoms(fixing: &[Perm]) -> BTreeSet<Atom> {
    fixing.iter().flat_map(Perm::domain).collect()
}

impl Triple {
    /// X1, X2, … for the parts of X and of its parts, as `solutions` names them.
    fn new_variable(&mut self, whole: Var) -> Var {
        let origin = *self.origins.get(&whole).unwrap_or(&whole);
        let gap = if origin.text().ends_with(char::is_alphabetic) { "" } else { "_" };
        let names = &self.state.problem.names;
        let is_taken = |y| names.has_var(y) || self.origins.contains_key(&y);
        let y = Spelling::Numbered(&format!("{origin}{gap}")).first(is_taken);
        self.origins.insert_mut(y, origin);
        self.newest.push(y);
        y
    }

    /// Func and Tuple: the tuple of `count` new variables, and their equations.
    fn components(&mut self, x: Var, count: usize) -> (Term, Vec<Constraint>) {
        let fixing = self.fixing(x);
        let parts: Vec<Var> = (0..count).map(|_| self.new_variable(x)).collect();
        let constraints = parts.iter().flat_map(|y| equations(&fixing, *y)).collect();
        (Term::tuple(parts.into_iter().map(Term::var)), constraints)
    }

    /// Abs a is the case of Abs b in which π·a is a.
    fn abstraction(&mut self, x: Var, a: Atom) -> (Term, Vec<Constraint>) {
        let body = self.new_variable(x);
        let mut fixing_the_body = Vec::new();
        let mut freshness = Vec::new();
        for pi in self.fixing(x) {
            fixing_the_body.push(Perm::swap(a, pi.apply(a)).after(&pi));
            if pi.apply(a) != a {
                freshness.push(Constraint::Fresh(a, Term::susp(pi, body)));
            }
        }
        (Term::abs(a, Term::var(body)), [equations(&fixing_the_body, body), freshness].concat())
    }

    /// AC Func: the arguments, and the equations of their variables.
    fn arguments(&mut self, x: Var, cycles: &[Cycle]) -> (Vec<Term>, Vec<Constraint>) {
        let fixing = self.fixing(x);
        let mut arguments = Vec::new();
        let mut constraints = Vec::new();
        for Cycle { length, which } in cycles {
            let orbit = orbits_of_length(&fixing, *length).swap_remove(which.unwrap_or(0));
            let y = self.new_variable(x);
            arguments.extend(orbit.cosets.into_iter().map(|rho| Term::susp(rho, y)));
            constraints.extend(equations(&orbit.fixed_by, y));
        }
        (arguments, constraints)
    }
}

impl Enumerator {
    /// What a legal move yields, and the child but for its state.
    pub(super) fn outcome(&self, triple: &Triple, mv: Move) -> (Yield, Triple) {
        let mut child = Triple { newest: Vec::new(), ..triple.clone() };
        let Some(x) = triple.variable_at(mv.index) else {
            let position = triple.position();
            let mut yields = position.yields(position.rule_at(mv), 1).unwrap_or_default();
            return (yields.pop().unwrap_or_default(), child);
        };
        let mut made = self.construct(&mut child, x, &self.construction(triple, mv));
        for (index, _, y) in triple.equations() {
            if y == x && index != mv.index {
                made.used_up.push(index);
            }
        }
        (made, child)
    }

    fn construct(&self, child: &mut Triple, x: Var, construction: &Construction) -> Yield {
        let (image, constraints) = match construction {
            Construction::Var => return Yield::assuming(moved_atoms(&child.fixing(x)), x),
            Construction::Tuple => child.components(x, 2),
            Construction::Func(g, count) => {
                let (arguments, constraints) = child.components(x, *count);
                (Term::app(*g, arguments), constraints)
            }
            Construction::Abs(a) => child.abstraction(x, *a),
            Construction::AcFunc(f, cycles) => {
                let (arguments, constraints) = child.arguments(x, cycles);
                if self.signature.theory(*f) == Theory::Comm {
                    (Term::comm(*f, arguments[0].clone(), arguments[1].clone()), constraints)
                } else {
                    child.summands =
                        child.newest.iter().fold(child.summands.clone(), |all, y| all.insert(*y));
                    (Term::sum(*f, arguments), constraints)
                }
            }
        };
        // The Talk starts with no assumptions. Any that there are must hold of the image.
        let assumed = child.state.context.fresh_for(x);
        let rechecked = assumed.map(|a| Constraint::Fresh(a, image.clone())).collect();
        Yield { binding: Some((x, image)), rechecked, ..Yield::of(constraints) }
    }

    /// Why a legal move on an equation is right, in one line.
    pub(super) fn explain(&self, triple: &Triple, mv: Move, x: Var) -> String {
        let fixing = triple.fixing(x);
        let image = self.outcome(triple, mv).0.binding.map_or(Term::var(x), |(_, t)| t);
        let reason = match self.construction(triple, mv) {
            Construction::Var if fixing[0].is_id() => {
                return format!("every term is equal to itself, so {x} stays as it is");
            }
            Construction::Var => {
                let atoms = list(moved_atoms(&fixing), "and");
                return format!("{x} stays, and the moved atoms {atoms} must be fresh for it");
            }
            Construction::Func(_, 0) => "which has no atom to move".into(),
            Construction::Func(..) | Construction::Tuple => {
                "whose arguments keep their places, so each must be fixed".into()
            }
            Construction::Abs(a) if fixing.iter().all(|pi| pi.apply(a) == a) => {
                format!("and {a} is not moved, so the body must be fixed (Abs a)")
            }
            Construction::Abs(a) => format!(
                "and {a} is moved, so the binder is swapped back and must not capture (Abs b)"
            ),
            Construction::AcFunc(_, cycles) if cycles.iter().all(|cycle| cycle.length == 1) => {
                "whose arguments keep their places, so each must be fixed".into()
            }
            Construction::AcFunc(..) if fixing.len() > 1 => {
                "whose arguments the permutations only reorder".into()
            }
            Construction::AcFunc(..) => "where each argument goes to the next of its cycle, and \
                                         the last must come back to the first"
                .into(),
        };
        format!("{x} becomes `{image}`, {reason}")
    }
}
