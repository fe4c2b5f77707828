//! The Talk's enumeration procedure, which builds the solutions of fixed-point equations.
//!
//! A node is the Talk's triple (Γ, σ, FP). That is a state of unification whose equations all have
//! the form π.X ≈? X, so the freshness rules of PV Fig. 3 finish a branch. The other rules are in
//! rules.rs.

mod choosing;
mod commands;
mod listed;
mod marking;
mod rules;

use crate::fixpoint::{self, Materials};
use crate::rules::{Position, State};
use crate::solve::Comparable;
use crate::term::{Answer, Constraint, Perm, Problem, Signature, Symbol, Theory, Var};
use crate::tree::{Calculus, Move, Outlook, TooMany, Tree};
use rules::Construction;
use std::rc::Rc;

pub type Enumeration = Tree<Enumerator>;

#[derive(Clone)]
pub struct Enumerator {
    /// The answer of the problem whose fixed-point equations are to be solved.
    start: Rc<Answer>,
    signature: Rc<Signature>,
    materials: Rc<Materials>,
    /// The solution that the Var rule alone gives, if some other is no instance of it.
    by_freshness: Option<Rc<Comparable>>,
}

/// (Γ, σ, FP)
#[derive(Clone)]
pub struct Triple {
    state: State,
    /// Each new variable, with the one at the root that it is a part of.
    origins: rpds::HashTrieMap<Var, Var>,
    /// Those that the last move made, in order.
    newest: Vec<Var>,
    /// The variables that are arguments of an AC symbol, and so cannot be tuples (ACM Def. 2).
    summands: rpds::HashTrieSet<Var>,
}

impl Triple {
    /// The place of each fixed-point equation, with its permutation and its variable.
    fn equations(&self) -> impl Iterator<Item = (usize, &Perm, Var)> {
        let constraints = self.state.constraints.iter().enumerate();
        constraints.filter_map(|(index, c)| c.as_fixpoint().map(|(pi, x)| (index, pi, x)))
    }

    fn variable_at(&self, index: usize) -> Option<Var> {
        Some(self.state.constraints.get(index)?.as_fixpoint()?.1)
    }

    /// The permutations that must fix X. There is at least one, which may be the identity.
    fn fixing(&self, x: Var) -> Vec<Perm> {
        let mut all = Vec::new();
        for (_, pi, y) in self.equations() {
            if x == y && !pi.is_id() {
                all.push(pi.clone());
            }
        }
        if all.is_empty() { vec![Perm::ID] } else { all }
    }

    /// For the freshness rules.
    fn position(&self) -> Position<'_> {
        Position { state: &self.state, bound: None }
    }
}

impl Calculus for Enumerator {
    type State = Triple;

    /// Each choice gives other solutions.
    const INTERCHANGEABLE: bool = false;

    fn outlook(&self, triple: &Triple) -> Outlook {
        match triple.equations().next() {
            Some((index, ..)) => Outlook::Open(self.as_move(&Construction::Var, index)),
            None => triple.position().outlook(),
        }
    }

    /// There is no end to the legal moves on an equation, so these are the small ones.
    fn moves(&self, triple: &Triple) -> Vec<Move> {
        let mut moves = Vec::new();
        for (index, ..) in triple.equations() {
            moves.extend(self.small_moves(triple, index));
        }
        if moves.is_empty() {
            moves.extend(triple.position().moves().map(Move::from));
        }
        moves
    }

    /// No tree can have them all, so none is due once one has been made.
    fn rivals(&self, _: &Triple) -> Vec<Move> {
        Vec::new()
    }

    fn children(&self, triple: &Triple, mv: Move, room: usize) -> Result<Vec<Triple>, TooMany> {
        if room == 0 {
            return Err(TooMany);
        }
        let (made, mut child) = self.outcome(triple, mv);
        child.state = triple.state.after(mv.index, made);
        Ok(vec![child])
    }
}

impl Enumeration {
    /// `start` is an answer of `problem`. If neither the problem nor the declarations have a symbol
    /// that commutes, `*` is offered.
    pub fn new(problem: Rc<Problem>, start: Answer, signature: &Signature) -> Self {
        let mut signature = signature.clone();
        for (f, (theory, _)) in &problem.names.symbols {
            signature.declare(*f, *theory);
        }
        let star = Symbol::new("*");
        if !Materials::new(&problem, &signature).can_commute()
            && signature.theory(star) == Theory::Comm
        {
            signature.declare(star, Theory::Comm);
        }
        let materials = Materials::new(&problem, &signature);
        let plain = Comparable::of(&problem, start.clone().with_fixpoints_as_freshness());
        let root = Triple {
            state: State::at(problem, &start),
            origins: rpds::HashTrieMap::new(),
            newest: Vec::new(),
            summands: rules::summands_in(&start),
        };
        let enumerator = Enumerator {
            by_freshness: fixpoint::has_many_solutions(&start, &materials).then(|| plain.into()),
            start: start.into(),
            signature: signature.into(),
            materials: materials.into(),
        };
        Self::rooted(enumerator, root)
    }

    /// Opens equations of the form π.X = ρ.X.
    pub fn of_equations(problem: Rc<Problem>, signature: &Signature) -> Self {
        let fixpoints = problem.constraints.iter().filter_map(Constraint::inverted).collect();
        let start = Answer { context: problem.context.clone(), fixpoints, ..Answer::default() };
        Self::new(problem, start, signature)
    }

    /// The problem that its answers solve.
    pub fn problem(&self) -> &Rc<Problem> {
        &self.state(0).state.problem
    }

    pub fn start(&self) -> &Answer {
        &self.calculus().start
    }

    pub fn signature(&self) -> &Rc<Signature> {
        &self.calculus().signature
    }

    /// The equations of the root as a problem, with the symbols that solutions may be built from.
    pub fn question(&self) -> Problem {
        let equations = self.start().equations().collect();
        let mut problem = Problem::plain(self.start().context.clone(), equations);
        problem.names.symbols.clone_from(&self.calculus().materials.names.symbols);
        problem
    }

    /// Whether `solution` is no instance of the one that the Var rule alone gives.
    fn goes_beyond_freshness(&self, solution: &Answer) -> bool {
        let solution = Comparable::of(self.problem(), solution.clone());
        self.calculus().by_freshness.as_ref().is_some_and(|plain| !plain.subsumes(&solution))
    }
}
