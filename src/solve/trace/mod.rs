//! The papers' recursive algorithms, with a record of their calls: PV Algorithm 1, and for a problem
//! with an AC symbol ACM Algorithm 1. They differ in which equation they take, in how far they take
//! tuples apart at once, and in the AC step. Both solve freshness at once, and stop at a clash.

mod acm;
mod call;
mod fresh;

pub use acm::AcMeasure;

use super::Ending;
use crate::halt::{self, Halt, deep};
use crate::rules::ac::Table;
use crate::term::Shape::{Abs, App, Comm, Pair, Sum, Susp, Unit};
use crate::term::{Answer, Atom, Canon, Constraint, Context, Perm, Problem, Shape, Term, Var};
use call::Call;
use itertools::Itertools;

/// The algorithms share no work, so a small problem can take them very many calls.
const MAX_CALLS: usize = 2_000_000;
const MAX_EVENTS: usize = 500;
const MAX_SHOWN_EQUATIONS: usize = 12;

pub enum Event {
    /// UNIFY or ACMATCH, with Δ, σ and the fixed-point equations, the first equations, and their number.
    Call(Answer, Vec<Constraint>, usize),
    /// Of the call before it.
    Measure(AcMeasure),
    Fresh(Atom, Term),
    FreshSubs(Var, Term),
    /// What `fresh?` or `fresh_subs?` returns.
    Gives(Option<Context>),
    Branch(usize),
    Returns(Answer),
    Nil(String),
}

pub struct Trace {
    /// Each event with the depth at which it is nested.
    pub events: Vec<(usize, Event)>,
    /// How many more events there were.
    pub left_out: usize,
    pub answers: Vec<Answer>,
    pub ending: Ending,
}

/// Whether ACM's algorithm is for this problem: no variable on the right may be instantiated.
pub fn is_matching(problem: &Problem) -> bool {
    let rights =
        problem.constraints.iter().filter(|c| c.is_equation()).filter_map(|c| c.terms().last());
    rights.flat_map(Term::vars).all(|x| problem.protects(x))
}

pub fn trace(problem: &Problem) -> Trace {
    record_calls(problem, false)
}

/// With ACM's measure at each call, if the problem has an AC symbol.
pub fn trace_with_measure(problem: &Problem) -> Trace {
    record_calls(problem, problem.has_ac)
}

fn record_calls(problem: &Problem, measures: bool) -> Trace {
    let trace =
        Trace { events: Vec::new(), left_out: 0, answers: Vec::new(), ending: Ending::Complete };
    let mut tracer = Tracer { problem, trace, calls: 0, measures };
    if let Err(halt) = halt::catch(|| tracer.start()) {
        tracer.trace.ending = Ending::Halted(halt);
    }
    tracer.trace
}

struct Tracer<'p> {
    problem: &'p Problem,
    trace: Trace,
    calls: usize,
    measures: bool,
}

/// Why a call returns nil.
type Nil = String;

impl Tracer<'_> {
    fn record(&mut self, depth: usize, event: impl FnOnce(&Self) -> Event) {
        if self.trace.events.len() < MAX_EVENTS {
            let event = event(self);
            self.trace.events.push((depth, event));
        } else {
            self.trace.left_out += 1;
        }
    }

    /// The algorithms take equations only, so the freshness constraints go to `fresh?` first.
    fn start(&mut self) {
        let mut call = Call::default();
        call.context = self.problem.context.clone();
        for constraint in &self.problem.constraints {
            match constraint {
                Constraint::Equal(t, s) => call.put_last((t.clone(), s.clone())),
                Constraint::Fresh(a, t) => match self.fresh(*a, t, 0) {
                    Some(needed) => call.context.extend(needed.iter()),
                    None => {
                        return self.record(0, |_| Event::Nil(format!("{a} is not fresh for {t}")));
                    }
                },
            }
        }

        self.unify(call, 0);
    }

    fn answer(&self, call: &Call) -> Answer {
        let fixpoints = call.fixpoints.iter().filter_map(|(t, s)| match (t.shape(), s.shape()) {
            (Susp(pi, x), Susp(rho, _)) if pi != rho => Some((rho.inverse().after(pi), *x)),
            _ => None,
        });
        Answer::new(
            &self.problem.names,
            call.context.iter(),
            |x| call.bindings.get(&x),
            fixpoints.unique().collect(),
        )
    }

    /// A call that ends in one call is a turn of this loop.
    fn unify(&mut self, mut call: Call, depth: usize) {
        loop {
            halt::tick();
            self.calls += 1;
            if self.calls > MAX_CALLS {
                halt::raise(Halt::Limit("2,000,000 calls in a trace"));
            }
            self.record(depth, |tracer| {
                let first = call
                    .equations()
                    .take(MAX_SHOWN_EQUATIONS)
                    .map(|(t, s)| Constraint::Equal(t, s));
                Event::Call(tracer.answer(&call), first.collect(), call.len())
            });
            if self.measures {
                self.record(depth + 1, |_| Event::Measure(AcMeasure::of(&call)));
            }
            let Some((t, s)) = self.choose(&mut call) else {
                let answer = self.answer(&call).within(self.problem);
                self.record(depth + 1, |_| Event::Returns(answer.clone()));
                halt::report(self.trace.answers.len(), "answers");
                return self.trace.answers.push(answer);
            };
            let outcome = match (t.shape(), s.shape()) {
                (Comm(f, t1, t2), Comm(g, s1, s2)) if f == g => {
                    for (i, (s1, s2)) in [(s1, s2), (s2, s1)].into_iter().enumerate() {
                        let mut branch = call.clone();
                        branch.push([(t2.clone(), s2.clone()), (t1.clone(), s1.clone())]);
                        self.record(depth + 1, |_| Event::Branch(i + 1));
                        deep(|| self.unify(branch, depth + 2));
                    }
                    return;
                }
                (Sum(f, ts), Sum(g, ss)) if f == g => {
                    let mut canon = Canon::new(|a, x| call.context.contains(a, x));
                    let table = Table::new(*f, ts, ss, &mut canon, |x| self.problem.protects(x));
                    return self.apply_ac_step(&call, &table, depth);
                }
                _ => self.simplify(&mut call, &t, &s, depth),
            };
            if let Err(reason) = outcome {
                return self.record(depth + 1, |_| Event::Nil(reason));
            }
        }
    }

    /// PV takes the head of the list. ACM's CHOOSEEQ takes the largest equation.
    fn choose(&self, call: &mut Call) -> Option<(Term, Term)> {
        if self.problem.has_ac { call.take_largest() } else { call.take_head() }
    }

    /// The cases that do not branch. The numbers are lines of PV Algorithm 1.
    fn simplify(&mut self, call: &mut Call, t: &Term, s: &Term, depth: usize) -> Result<(), Nil> {
        let problem = self.problem;
        let instantiable = |x: &Var, other: &Term| !other.contains(*x) && !problem.protects(*x);
        match (t.shape(), s.shape()) {
            // 6–14, and 27
            (_, Susp(pi, x)) if instantiable(x, t) => self.instantiate(call, pi, *x, t, depth)?,
            (Susp(pi, x), _) if instantiable(x, s) => self.instantiate(call, pi, *x, s, depth)?,
            // 29–37
            (Susp(pi, x), Susp(rho, y)) if x == y && problem.protects(*x) => {
                call.context.extend(pi.difference(rho).into_iter().map(|a| (a, *x)));
            }
            (Susp(_, x), Susp(_, y)) if x == y => call.fixpoints.push((t.clone(), s.clone())),
            (Susp(_, x), _) if s.contains(*x) => return Err(format!("{x} occurs in {s}")),
            (_, Susp(_, x)) if t.contains(*x) => return Err(format!("{x} occurs in {t}")),
            (Susp(_, x), _) | (_, Susp(_, x)) => return Err(format!("{x} is protected")),
            // 16–18, 40–42
            (Shape::Atom(_), Shape::Atom(_)) | (Unit, Unit) if t == s => {}
            // 45–48
            (Pair(t1, t2), Pair(s1, s2)) => {
                self.decompose(call, t2, s2);
                self.decompose(call, t1, s1);
            }
            // 51–62
            (Abs(a, t1), Abs(b, s1)) if a == b => self.decompose(call, t1, s1),
            (Abs(a, t1), Abs(b, s1)) => {
                let needed = self
                    .fresh(*a, s1, depth + 1)
                    .ok_or_else(|| format!("{a} is not fresh for {s1}"))?;
                call.context.extend(needed.iter());
                self.decompose(call, t1, &s1.permute(&Perm::swap(*a, *b)));
            }
            // 65–68
            (App(f, t1), App(g, s1)) if f == g => self.decompose(call, t1, s1),
            _ => return Err(format!("{t} and {s} clash")),
        }
        Ok(())
    }

    /// Puts t ≈? s at the head of the list. ACM's DECOMPOSE takes tuples apart on the way.
    fn decompose(&self, call: &mut Call, t: &Term, s: &Term) {
        match (t.shape(), s.shape()) {
            (Pair(t1, t2), Pair(s1, s2)) if self.problem.has_ac => deep(|| {
                self.decompose(call, t2, s2);
                self.decompose(call, t1, s1);
            }),
            _ => call.push([(t.clone(), s.clone())]),
        }
    }

    fn instantiate(
        &mut self,
        call: &mut Call,
        pi: &Perm,
        x: Var,
        t: &Term,
        depth: usize,
    ) -> Result<(), Nil> {
        if self.problem.no_tuples() && t.is_pair() {
            return Err(format!("{x} cannot stand for a tuple"));
        }
        let image = t.permute(&pi.inverse());
        let assumed = call.context.fresh_for(x).collect_vec();
        if !assumed.is_empty() {
            self.record(depth + 1, |_| Event::FreshSubs(x, image.clone()));
            let needed: Option<Vec<Context>> =
                assumed.iter().map(|a| self.fresh(*a, &image, depth + 2)).collect();
            let needed: Option<Context> =
                needed.map(|all| all.iter().flat_map(Context::iter).collect());
            self.record(depth + 2, |_| Event::Gives(needed.clone()));
            call.context.extend(
                needed.ok_or_else(|| format!("{image} breaks an assumption about {x}"))?.iter(),
            );
        }
        call.bind(x, image);
        Ok(())
    }
}
