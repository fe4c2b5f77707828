//! Solves a problem as a student would who makes one mistake.

use crate::calculi::buggy_rules::{BuggyRule, Step, inside_its_own_term};
use crate::generate::Dice;
use crate::mistake::{Chances, Diagnosis, Mistake};
use crate::rules::{Position, RuleAt, State, Yield};
use crate::term::{Answer, Constraint, Problem, Side, Subst, Term, Var};
use crate::tree::Outlook;
use itertools::Itertools;
use std::rc::Rc;

/// Work on paper is short. A run that passes these is given up.
const MOST_MOVES: usize = 400;
const MOST_CHILDREN: usize = 30;
const LARGEST_TERM: u64 = 300;

/// How a run departs from the rules.
#[derive(Clone, Copy)]
pub enum Bug {
    Rule(&'static BuggyRule),
    /// A binding is written down, but not applied to the other constraints.
    BindingNotApplied,
}

impl Bug {
    pub fn mistake(self) -> Mistake {
        match self {
            Bug::Rule(rule) => rule.mistake,
            Bug::BindingNotApplied => Mistake::BindingNotApplied,
        }
    }
}

#[derive(Clone)]
struct Branch {
    state: State,
    /// The bindings that were written down but not applied.
    unapplied: Vec<(Var, Term)>,
    /// It chooses the moves. Each branch has its own, so a mistake on one changes no other.
    seed: u64,
}

pub struct Run<'r> {
    bug: Bug,
    chances: &'r mut Chances,
    /// Whether the moves and their sides are chosen at random, and are not the default ones.
    is_random: bool,
    moves: usize,
    pub answers: Vec<Answer>,
    /// The first step that went wrong.
    pub diagnosis: Option<Diagnosis>,
}

fn mirrored(constraint: &Constraint) -> Constraint {
    match constraint {
        Constraint::Equal(s, t) => Constraint::Equal(t.clone(), s.clone()),
        other => other.clone(),
    }
}

impl<'r> Run<'r> {
    /// `order` 0 makes the default moves, and each other number its own random ones. It gives
    /// nothing if the work is too long.
    pub fn of(
        problem: &Rc<Problem>,
        bug: Bug,
        order: u64,
        chances: &'r mut Chances,
    ) -> Option<Self> {
        let mut run = Self {
            bug,
            chances,
            is_random: order > 0,
            moves: 0,
            answers: Vec::new(),
            diagnosis: None,
        };
        let mut todo =
            vec![Branch { state: State::new(problem.clone()), unapplied: Vec::new(), seed: order }];
        while let Some(branch) = todo.pop() {
            run.moves += 1;
            if run.moves > MOST_MOVES
                || branch.state.constraints.iter().any(|c| c.size() > LARGEST_TERM)
            {
                return None;
            }
            todo.extend(run.children(branch)?.into_iter().rev());
        }
        Some(run)
    }

    fn children(&mut self, branch: Branch) -> Option<Vec<Branch>> {
        let position = Position { state: &branch.state, bound: None };
        let mut dice = Dice::new(branch.seed);
        if let Some((index, _)) = position.doom() {
            return Some(self.at_a_dead_end(&branch, index, None, &mut dice));
        }
        let Some(mv) = self.choose(position, &mut dice) else {
            return match position.outlook() {
                Outlook::Cut => None,
                Outlook::Success => Some(self.at_a_success(branch)),
                _ => Some(Vec::new()),
            };
        };
        let right = position.yields(mv, MOST_CHILDREN).ok()?;
        if right.iter().any(|made| made.fails) {
            return Some(self.at_a_dead_end(&branch, mv.index, Some(mv), &mut dice));
        }
        let mut branch = branch.clone();
        let redex = branch.state.constraints.get(mv.index)?.clone();
        let yields = match self.bug {
            Bug::BindingNotApplied => self.leaving_unapplied(&mut branch, mv, right),
            Bug::Rule(_) => {
                // On paper, `[a]s = [b]t` is as often read from the right.
                let is_mirrored = self.is_random && mv.rule.is("ab") && dice.percent(30);
                let read = if is_mirrored { mirrored(&redex) } else { redex.clone() };
                let step = Step { redex: &read, side: mv.side, right: &right };
                self.mistaken(step, Some(mv), &redex).unwrap_or(right)
            }
        };
        Some(branch.after(mv.index, yields, &mut dice))
    }

    fn choose(&self, position: Position, dice: &mut Dice) -> Option<RuleAt> {
        // The order of the freshness rules changes nothing.
        if !self.is_random || position.state.blocker.is_none() {
            return position.default_move();
        }
        let moves = position.moves().collect_vec();
        if moves.is_empty() { None } else { Some(dice.pick(&moves)) }
    }

    /// What the buggy rule yields, if the mistake is made at this step. `shown` is the redex as it
    /// stands in the node.
    fn mistaken(
        &mut self,
        step: Step,
        mv: Option<RuleAt>,
        shown: &Constraint,
    ) -> Option<Vec<Yield>> {
        let Bug::Rule(rule) = self.bug else { return None };
        let yields = rule.apply(step).filter(|_| self.chances.takes_next())?;
        if self.diagnosis.is_none() {
            let name = mv.filter(|_| !step.right.is_empty()).map(|mv| mv.rule.name.into());
            let mut diagnosis = Diagnosis::at(rule.mistake, name, shown);
            if let (Some(at), [right], [made]) = (&mut diagnosis.step, step.right, &yields[..])
                && rule.mistake == Mistake::FreshnessDropped
                && made.constraints[..] == right.constraints[..1]
            {
                at.left_out = right.constraints.last().map(Constraint::to_string);
            }
            self.diagnosis = Some(diagnosis);
        }
        Some(yields)
    }

    /// The constraint at `index` has no solution, but a mistake may get past it.
    fn at_a_dead_end(
        &mut self,
        branch: &Branch,
        index: usize,
        mv: Option<RuleAt>,
        dice: &mut Dice,
    ) -> Vec<Branch> {
        let Some(redex) = branch.state.constraints.get(index) else { return Vec::new() };
        let mut sides = [Side::Left, Side::Right];
        if self.is_random {
            dice.shuffle(&mut sides);
        }
        let Bug::Rule(rule) = self.bug else { return Vec::new() };
        let steps = sides.map(|side| Step { redex, side, right: &[] });
        let step = steps.into_iter().find(|step| rule.apply(*step).is_some());
        let mut yields = step.and_then(|step| self.mistaken(step, mv, redex)).unwrap_or_default();
        for made in &mut yields {
            if let Some((x, t)) = &made.binding {
                made.rechecked = branch.state.recheck(*x, t);
            }
        }
        branch.after(index, yields, dice)
    }

    fn leaving_unapplied(
        &mut self,
        branch: &mut Branch,
        mv: RuleAt,
        right: Vec<Yield>,
    ) -> Vec<Yield> {
        let Some((x, t)) = right.first().and_then(|made| made.binding.clone()) else {
            return right;
        };
        let constraints = &branch.state.constraints;
        let is_elsewhere =
            constraints.iter().filter(|c| c.terms().any(|t| t.contains(x))).count() > 1;
        if !is_elsewhere || !self.chances.takes_next() {
            return right;
        }
        if let Some(redex) = constraints.get(mv.index).filter(|_| self.diagnosis.is_none()) {
            self.diagnosis =
                Some(Diagnosis::at(self.bug.mistake(), Some(mv.rule.name.into()), redex));
        }
        branch.unapplied.push((x, t));
        vec![Yield::nothing()]
    }

    /// A fixed-point equation has no move, so a mistake on it is made here.
    fn at_a_success(&mut self, branch: Branch) -> Vec<Branch> {
        let mut answer = branch.state.composed();
        for (pi, x) in std::mem::take(&mut answer.fixpoints) {
            let redex = Constraint::fixpoint(&pi, x);
            let kept = [Yield::of([redex.clone()])];
            match self.mistaken(
                Step { redex: &redex, side: Side::Left, right: &kept },
                None,
                &redex,
            ) {
                None => answer.fixpoints.push((pi, x)),
                Some(children) if children.is_empty() => return Vec::new(),
                Some(children) => {
                    let assumed = children[0].assumptions.iter().copied();
                    answer.context = answer.context.iter().chain(assumed).collect();
                }
            }
        }
        // Of two bindings for one variable, the student keeps the first.
        let all = branch.unapplied.into_iter().chain(answer.bindings).unique_by(|(x, _)| *x);
        answer.bindings = all.sorted_by_key(|(x, _)| *x).collect();
        if self.bug.mistake() == Mistake::OccursCheckSkipped {
            let vars = &branch.state.problem.names.vars;
            let mut back =
                Subst::new(vars.iter().map(|x| (inside_its_own_term(*x), Term::var(*x))));
            for (_, t) in &mut answer.bindings {
                *t = back.apply(t);
            }
        }
        self.answers.push(answer);
        Vec::new()
    }
}

impl Branch {
    fn after(&self, index: usize, yields: Vec<Yield>, dice: &mut Dice) -> Vec<Branch> {
        let mut children = Vec::new();
        for made in yields {
            // What is not checked again when its variable is bound is forgotten for good.
            let forgotten =
                made.binding.as_ref().filter(|_| made.rechecked.is_empty()).map(|(x, _)| *x);
            let mut state = self.state.after(index, made);
            if let Some(x) = forgotten.filter(|x| state.context.fresh_for(*x).next().is_some()) {
                state.context = state.context.iter().filter(|(_, y)| x != *y).collect();
            }
            children.push(Branch {
                state,
                unapplied: self.unapplied.clone(),
                seed: dice.below(1 << 30) as u64,
            });
        }
        children
    }
}
