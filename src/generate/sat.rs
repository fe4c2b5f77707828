//! CU Remark 6: positive 1-in-3-SAT as nominal C-unification. The atom a is true, and b is false.

use crate::term::{Answer, Atom, Constraint, Context, Kind, Problem, Symbol, System, Term, Var};
use itertools::Itertools;

/// The propositional variables of an instance, in order, each with the variable that encodes it.
pub struct Encoding(Vec<(String, Var)>);

/// Each clause p ∨ q ∨ r becomes ((Xp ⊕ Xq) ⊕ Xr) ⊕ Yi ≈? ((b ⊕ b) ⊕ a) ⊕ ((b ⊕ a) ⊕ b).
pub fn encode(clauses: &[[String; 3]], commutative: Symbol) -> (Problem, Encoding) {
    let op = |s: &Term, t: &Term| Term::comm(commutative, s.clone(), t.clone());
    let var = |p: &str| Var::new(&format!("X{p}"));
    let [a, b] = ["a", "b"].map(|name| Term::atom(Atom::new(name)));
    let right = op(&op(&op(&b, &b), &a), &op(&op(&b, &a), &b));
    let equations = clauses.iter().zip(1..).map(|(clause, i): (_, usize)| {
        let [p, q, r] = clause.each_ref().map(|p| Term::var(var(p)));
        Constraint::Equal(
            op(&op(&op(&p, &q), &r), &Term::var(Var::new(&format!("Y{i}")))),
            right.clone(),
        )
    });
    let problem =
        Problem::new(System::C, Kind::Unify, Context::default(), equations.collect(), Vec::new());
    (problem, Encoding(clauses.iter().flatten().unique().map(|p| (p.clone(), var(p))).collect()))
}

impl Encoding {
    /// The truth value that `answer` gives each propositional variable.
    pub fn valuation(&self, answer: &Answer) -> impl Iterator<Item = (&str, bool)> {
        let truth = Term::atom(Atom::new("a"));
        self.0.iter().map(move |(p, x)| (p.as_str(), answer.image(*x) == truth))
    }
}
