//! A simulated student, who picks moves and sides at random and makes one mistake.
//!
//! It has its own rules, and shares no code with the buggy rules or with the rules of the tree.

use crate::generate::Dice;
use crate::term::Shape::{Abs, App, Atom, Comm, Pair, Susp};
use crate::term::{self, Answer, Constraint, Perm, Problem, Subst, System, Term, Var};

#[derive(Clone)]
struct Paper {
    todo: Vec<Constraint>,
    context: Vec<(term::Atom, Var)>,
    bindings: Vec<(Var, Term)>,
    fixpoints: Vec<(Perm, Var)>,
}

pub struct Student<'p> {
    pub problem: &'p Problem,
    /// The id of their mistake.
    pub flaw: &'static str,
    /// The one chance at which it is made, or none for all.
    pub once: Option<usize>,
    pub chances: usize,
    pub dice: Dice,
}

fn swap_badly(pi: &Perm, t: &Term, flaw: &str) -> Term {
    match t.shape() {
        Susp(..) if flaw == "swap-not-suspended" => t.clone(),
        Abs(a, body) if flaw == "binder-not-swapped" => Term::abs(*a, swap_badly(pi, body, flaw)),
        Abs(a, body) => Term::abs(pi.apply(*a), swap_badly(pi, body, flaw)),
        Atom(_) | Susp(..) => t.permute(pi),
        _ => t.map(|child| swap_badly(pi, child, flaw)),
    }
}

impl Student<'_> {
    fn errs(&mut self, flaw: &str) -> bool {
        if flaw != self.flaw {
            return false;
        }
        self.chances += 1;
        self.once.is_none_or(|n| n + 1 == self.chances)
    }

    fn permute(&mut self, pi: &Perm, t: &Term) -> Term {
        let (right, wrong) = (t.permute(pi), swap_badly(pi, t, self.flaw));
        if wrong != right && self.errs(self.flaw) { wrong } else { right }
    }

    fn undoing(&mut self, pi: &Perm) -> Perm {
        if *pi != pi.inverse() && self.errs("inverse-forgotten") {
            pi.clone()
        } else {
            pi.inverse()
        }
    }

    fn bind(&mut self, mut paper: Paper, pi: &Perm, x: Var, t: &Term) -> Paper {
        let undo = self.undoing(pi);
        let image = self.permute(&undo, t);
        let mut sigma = Subst::new([(x, image.clone())]);
        paper.todo.extend(paper.fixpoints.drain(..).map(|(pi, y)| Constraint::fixpoint(&pi, y)));
        let is_elsewhere = paper.todo.iter().any(|c| c.terms().any(|t| t.contains(x)));
        if !(is_elsewhere && self.errs("binding-not-applied")) {
            paper.todo = paper.todo.iter().map(|c| c.map(|t| sigma.apply(t))).collect();
        }
        let is_in_earlier = paper.bindings.iter().any(|(_, t)| t.contains(x));
        if !(is_in_earlier && self.errs("not-composed")) {
            for (_, t) in &mut paper.bindings {
                *t = sigma.apply(t);
            }
        }
        let assumed: Vec<_> = paper.context.extract_if(.., |(_, y)| *y == x).collect();
        if !assumed.is_empty() && !self.errs("context-not-rechecked") {
            paper.todo.extend(assumed.iter().map(|(a, _)| Constraint::Fresh(*a, image.clone())));
        }
        if paper.bindings.iter().all(|(y, _)| x != *y) {
            paper.bindings.push((x, image));
        }
        paper
    }

    fn equation(&mut self, mut paper: Paper, s: &Term, t: &Term) -> Vec<Paper> {
        let equal = |s: &Term, t: &Term| Constraint::Equal(s.clone(), t.clone());
        match (s.shape(), t.shape()) {
            _ if s == t => {}
            (Pair(s0, s1), Pair(t0, t1)) => paper.todo.extend([equal(s0, t0), equal(s1, t1)]),
            (App(f, s), App(g, t)) if f == g => paper.todo.push(equal(s, t)),
            (Comm(f, s0, s1), Comm(g, t0, t1)) if f == g => {
                let mut crossed = paper.clone();
                paper.todo.extend([equal(s0, t0), equal(s1, t1)]);
                crossed.todo.extend([equal(s0, t1), equal(s1, t0)]);
                if !self.errs("crossed-forgotten") {
                    return vec![paper, crossed];
                }
            }
            (Abs(a, s), Abs(b, t)) if a == b => paper.todo.push(equal(s, t)),
            (Abs(a, s), Abs(b, t)) => {
                let body = if self.errs("no-swap") {
                    t.clone()
                } else {
                    self.permute(&Perm::swap(*a, *b), t)
                };
                paper.todo.push(equal(s, &body));
                let fresh = if self.errs("wrong-fresh-atom") { *b } else { *a };
                if !self.errs("freshness-dropped") {
                    paper.todo.push(Constraint::Fresh(fresh, t.clone()));
                }
            }
            (Susp(pi, x), Susp(rho, y)) if x == y => {
                if self.errs("fixed-point-refused") {
                    return Vec::new();
                }
                if self.errs("fixed-point-dropped") {
                } else if self.problem.protects(*x) || self.problem.system == System::Upg {
                    paper.context.extend(pi.difference(rho).into_iter().map(|a| (a, *x)));
                } else {
                    paper.fixpoints.push((self.undoing(rho).after(pi), *x));
                }
            }
            (Atom(_), Atom(_)) if self.errs("clash-ignored") => {}
            (App(..), App(..)) if self.errs("clash-ignored") => {
                paper
                    .todo
                    .extend(s.arguments().into_iter().zip(t.arguments()).map(|(s, t)| equal(s, t)));
            }
            _ => return self.instantiation(paper, s, t),
        }
        vec![paper]
    }

    fn instantiation(&mut self, paper: Paper, s: &Term, t: &Term) -> Vec<Paper> {
        let mut ways = [(s, t), (t, s)];
        self.dice.shuffle(&mut ways);
        for (one, other) in ways {
            let Susp(pi, x) = one.shape() else { continue };
            if (!self.problem.protects(*x) || self.errs("protected-bound"))
                && (!other.contains(*x) || self.errs("occurs-check-skipped"))
            {
                return vec![self.bind(paper, pi, *x, other)];
            }
        }
        Vec::new()
    }

    fn freshness(&mut self, mut paper: Paper, a: term::Atom, t: &Term) -> Vec<Paper> {
        match t.shape() {
            Atom(b) if a == *b => return Vec::new(),
            Abs(b, _) if a == *b && !self.errs("bound-atom-counted") => {}
            Susp(..) if self.errs("assumption-dropped") => {}
            Susp(pi, x) => paper.context.push((self.undoing(pi).apply(a), *x)),
            shape => paper.todo.extend(shape.children().map(|t| Constraint::Fresh(a, t.clone()))),
        }
        vec![paper]
    }

    fn written(&mut self, mut paper: Paper) -> Answer {
        let left = paper.bindings.iter().flat_map(|(_, t)| t.vars()).next();
        if let Some(y) = left.filter(|y| !self.problem.protects(*y) && paper.fixpoints.is_empty())
            && self.errs("not-most-general")
        {
            let constant = Term::app(term::Symbol::new("0"), Term::unit());
            paper = self.bind(paper, &Perm::ID, y, &constant);
        }
        paper.bindings.sort_by_key(|(x, _)| *x);
        let is_free = |x: &Var| paper.bindings.iter().all(|(y, _)| x != y);
        paper.fixpoints.retain(|(_, x)| is_free(x));
        let Paper { context, bindings, fixpoints, .. } = paper;
        Answer { context: context.into_iter().collect(), bindings, fixpoints, triangular: false }
    }

    /// Their answers, unless they go round in circles.
    pub fn solve(&mut self) -> Option<Vec<Answer>> {
        let context = self.problem.context.iter().collect();
        let todo = self.problem.constraints.clone();
        let mut papers = vec![Paper { todo, context, bindings: Vec::new(), fixpoints: Vec::new() }];
        let mut answers = Vec::new();
        for _ in 0..200 {
            let Some(mut paper) = papers.pop() else { return Some(answers) };
            // Equations come first, as in the papers.
            self.dice.shuffle(&mut paper.todo);
            paper.todo.sort_by_key(Constraint::is_equation);
            match paper.todo.pop() {
                None => answers.push(self.written(paper)),
                Some(large) if large.size() > 100 => return None,
                Some(Constraint::Equal(s, t)) => papers.extend(self.equation(paper, &s, &t)),
                Some(Constraint::Fresh(a, t)) => papers.extend(self.freshness(paper, a, &t)),
            }
        }
        None
    }
}
