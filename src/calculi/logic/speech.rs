//! What a query says and shows to the student.

use super::{Logic, Program, Resolution};
use crate::calculi::unification::Derivation;
use crate::term::{Answer, Constraint, Formula, Mark, Problem, Shape, Term};
use crate::tree::{
    AnyTree, Calculus, Choice, Doom, Ending, Figure, Finding, Layout, Lens, Line, Made, Manner,
    Move, NodeView, Offer, Outlook, Remark, Strategy, Take,
};
use crate::words::{clip, count, list};
use itertools::Itertools;
use std::hash::BuildHasher;

impl Resolution {
    fn program(&self) -> &Program {
        &self.calculus().program
    }

    /// The moves on the first goal at the cursor that `choice` may mean, whether or not they fit.
    fn meant(&self, choice: &Choice) -> Result<Vec<Move>, String> {
        let goal = self
            .state(self.cursor)
            .goals
            .first()
            .ok_or_else(|| self.remarks(self.cursor).join(" "))?;
        let all = self.program().attempts(goal);
        let Some(Move { rule, .. }) = all.first() else {
            return Err(format!("`{goal}` fails: {}.", self.cause(self.cursor)));
        };
        match (&choice.rule, choice.number) {
            _ if choice.variant.is_some() || choice.variable.is_some() => Err(
                "A clause takes no side and no variable. Name it by its predicate and its number."
                    .into(),
            ),
            (Some(name), _) if !name.eq_ignore_ascii_case(rule) => Err(format!(
                "A step works on the first goal, `{goal}`, and that is for `{rule}`, not `{}`.",
                clip(name, 30)
            )),
            (_, Some(n)) if n > all.len() && goal.predicate().is_none() => {
                Err(format!("The first goal is `{goal}`, and its one move is `apply {rule} 1`."))
            }
            (_, Some(n)) if n > all.len() => Err(format!(
                "`{rule}` has {}. The number counts clauses, not goals.",
                count(all.len(), "clause")
            )),
            (_, Some(n)) => Ok(vec![all[n - 1]]),
            (_, None) => Ok(all),
        }
    }

    /// If the clause of a move has another number of arguments than the goal, a phrase that says so.
    fn miscount(&self, id: usize, mv: Move) -> Option<String> {
        let state = self.state(id);
        let own = self.program().copy(state, mv.index)?.head.argument_count()?;
        let given = state.goals[0].argument_count().filter(|given| *given != own)?;
        Some(format!("it has {}, and the goal has {given}", count(own, "argument")))
    }

    /// Why a move fails.
    fn misfit(&self, id: usize, mv: Move) -> String {
        if let Some(phrase) = self.miscount(id, mv) {
            return phrase;
        }
        let state = self.state(id);
        let problem = self.program().problem(state, self.program().copy(state, mv.index).as_ref());
        match (problem, &state.goals[0]) {
            (None, Formula::Fresh(s, _)) if matches!(s.shape(), Shape::Susp(..)) => {
                format!("whatever atom {s} is, it is free on the right")
            }
            (None, _) => "only an atom can be fresh for a term".into(),
            (Some(problem), _) => {
                let is_solvable =
                    crate::solve::within(1_000_000, &problem, |_| std::ops::ControlFlow::Break(()))
                        == Ending::Enough;
                if is_solvable {
                    format!(
                        "its unifier breaks {}, which was waiting",
                        list(state.waiting.iter().map(|(s, t)| format!("`{s} # {t}`")), "or")
                    )
                } else {
                    Derivation::clash_in(problem).unwrap_or("the two do not unify".into())
                }
            }
        }
    }

    /// Why the first goal of a node has no move.
    fn cause(&self, id: usize) -> String {
        let goal = &self.state(id).goals[0];
        match (goal.predicate(), &self.program().attempts(goal)[..]) {
            (Some(p), []) => format!("there is no clause for `{p}`"),
            (None, [only]) => self.misfit(id, *only),
            (Some(p), all) if all.iter().all(|mv| self.miscount(id, *mv).is_some()) => {
                let given = goal.argument_count().unwrap_or_default();
                format!("no clause for `{p}` has {}", count(given, "argument"))
            }
            _ => "no clause's head unifies with it".into(),
        }
    }

    fn verdict(&self, mv: Move) -> String {
        let state = self.state(self.cursor);
        match self.program().fitting(state).contains(&mv) {
            true => self.says_fits(mv),
            false => {
                let head = self
                    .program()
                    .copy(state, mv.index)
                    .map(|clause| format!(", with the head `{}`,", clause.head));
                let name = if head.is_some() { mv.to_string() } else { mv.rule.into() };
                format!(
                    "`{name}`{} fails: {}.",
                    head.unwrap_or_default(),
                    self.misfit(self.cursor, mv)
                )
            }
        }
    }
}

impl AnyTree for Resolution {
    fn manner(&self) -> Manner {
        Manner {
            system: "logic",
            line: "goal",
            answer: "answer",
            layout: Layout::Listed,
            task: "Find the answers of",
            until: "until no node is open",
            tree_may_be_endless: true,
            answers_may_be_endless: true,
            one_success_is_enough: false,
            no_answer: "No answer: the query does not follow from the clauses.",
            bounded: "steps. It may never end, so answers may be missing. `set search deepening` \
                      makes `solve` try short branches first",
        }
    }

    fn figures(&self) -> Vec<Figure> {
        let predicates =
            self.program().clauses.iter().filter_map(|clause| clause.head.predicate()).unique();
        let figures = predicates.flat_map(|p| {
            self.program().clauses_of(p).zip(1..).map(move |(clause, n)| Figure {
                name: ustr::ustr(&format!("{p} {n}")).as_str(),
                source: "clause",
                redex: clause.head.to_string(),
                becomes: if clause.body.is_empty() {
                    "nothing".into()
                } else {
                    clause.body.iter().join(", ")
                },
                condition: String::new(),
            })
        });
        let built_in = [
            ("eq", "s = t", "s and t unify"),
            ("fresh", "a # t", "a can be fresh for t; X # t waits until X is an atom"),
        ];
        figures
            .chain(built_in.map(|(name, redex, condition)| Figure {
                name,
                source: "built in",
                redex: redex.into(),
                becomes: "nothing".into(),
                condition: condition.into(),
            }))
            .collect()
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        let (state, outlook) = (self.state(id), self[id].outlook);
        let offer = |mv| Offer { mv, marks: vec![Mark::whole(&[])] };
        let made = self[id].parent.map_or(0, |parent| {
            (state.goals.len() + 1).saturating_sub(self.state(parent).goals.len())
        });
        let waiting = state.waiting.iter().map(|(s, t)| Formula::Fresh(s.clone(), t.clone()));
        let fixpoints =
            state.fixpoints.iter().map(|(pi, x)| Formula::from(&Constraint::fixpoint(pi, *x)));
        let most = match lens {
            Lens::Row => 4,
            Lens::Page(most) => most,
            Lens::Whole => usize::MAX,
        };
        let line = |(index, formula)| Line {
            index,
            formula,
            offers: Vec::new(),
            taken: Vec::new(),
            remark: index
                .checked_sub(state.goals.len())
                .map(|n| if n < state.waiting.len() { Remark::Waits } else { Remark::Solved }),
            is_new: index < made && matches!(lens, Lens::Page(_)),
        };
        let mut lines = state
            .goals
            .iter()
            .cloned()
            .chain(waiting)
            .chain(fixpoints)
            .take(most)
            .enumerate()
            .map(line)
            .collect_vec();
        if let Some(first) = lines.first_mut() {
            first.taken = self[id].steps.iter().map(|step| offer(step.mv)).collect();
            match outlook {
                Outlook::Open(_) => {
                    first.offers = self.program().fitting(state).map(offer).collect()
                }
                Outlook::Failure => first.remark = Some(Remark::Clash),
                Outlook::Cut => first.remark = Some(Remark::Cut),
                _ => {}
            }
        }
        let bindings = self
            .program()
            .asked()
            .zip(state.images.iter().cloned())
            .filter(|(x, t)| *t != Term::var(*x));
        NodeView {
            context: state.context.clone(),
            sigma: (lens != Lens::Row)
                .then(|| Answer { bindings: bindings.collect(), ..Answer::default() }),
            lines,
            total: state.goals.len() + state.waiting.len() + state.fixpoints.len(),
            doom: (outlook == Outlook::Failure).then(|| Doom {
                index: 0,
                formula: state.goals[0].clone(),
                cause: self.cause(id),
            }),
            ..NodeView::outline(self, id, lens)
        }
    }

    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>> {
        let state = self.state(id);
        let made = |mut child: super::Resolvent| {
            child.goals.truncate(child.goals.len() + 1 - state.goals.len());
            child.unifier.retain(|(x, _)| state.goals[0].terms().any(|t| t.contains(*x)));
            let assumptions =
                child.context.iter().filter(|(a, x)| !state.context.contains(*a, *x)).collect();
            Made { bindings: child.unifier, formulas: child.goals, assumptions }
        };
        Some(self.calculus().children(state, mv, room).ok()?.into_iter().map(made).collect())
    }

    fn choose(&self, choice: &Choice) -> Result<Move, String> {
        let meant = self.meant(choice)?;
        let why_none = || meant.iter().take(3).map(|mv| self.verdict(*mv)).join(" ");
        self.the_only(&|mv| meant.contains(mv), &why_none)
    }

    fn why(&self, choice: &Choice, most: usize) -> Result<Vec<String>, String> {
        let meant = self.meant(choice)?;
        let more = meant.get(most).map(|mv| format!("`why {mv}` goes on from there."));
        Ok(meant.iter().take(most).map(|mv| self.verdict(*mv)).chain(more).collect())
    }

    fn explain(&self, id: usize, mv: Move) -> String {
        let state = self.state(id);
        match (self.program().copy(state, mv.index), &state.goals[0]) {
            (Some(clause), _) => format!("the head `{}` unifies with the goal", clause.head),
            (_, Formula::Fresh(s, _)) if !s.is_ground() => format!("it waits until {s} is an atom"),
            (_, Formula::Fresh(..)) => "what it asks of variables joins the context".into(),
            _ => "the two sides unify".into(),
        }
    }

    fn remarks(&self, id: usize) -> Vec<String> {
        let verdict = match self[id].outlook {
            Outlook::Success => format!(
                "No goal is left, so this is an answer: {}. `proof` shows its derivation.",
                clip(&self.answer(id).to_string(), 300)
            ),
            Outlook::Failure => {
                format!("This branch fails at `{}`: {}.", self.state(id).goals[0], self.cause(id))
            }
            Outlook::Cut => format!(
                "This branch is cut after {}, and may never end. `set bound N` allows more.",
                count(self.state(id).steps, "step")
            ),
            _ => return Vec::new(),
        };
        vec![verdict, self.whats_left()]
    }

    fn answer(&self, leaf: usize) -> Finding {
        self.program().readable(self.state(leaf)).0.into()
    }

    fn caveat(&self) -> Option<&'static str> {
        self.active().find_map(|id| self.program().doubt(self.state(id).goals.first()?))
    }

    fn fingerprint(&self, id: usize) -> u64 {
        let state = self.state(id);
        rustc_hash::FxBuildHasher.hash_one(
            state.goals.iter().flat_map(Formula::terms).chain(&state.images).collect_vec(),
        )
    }

    fn solve(&self, _just_one: bool, take: &mut Take) -> Ending {
        self.calculus().solve(self.state(0), &mut |answer| take(answer.into()))
    }

    fn solve_minimal(&self) -> (Vec<Finding>, Ending) {
        let mut answers = Vec::new();
        let ending = self.calculus().solve(self.state(0), &mut |answer| {
            answers.push(answer);
            std::ops::ControlFlow::Continue(())
        });
        (self.program().minimal(answers).into_iter().map(Finding::from).collect(), ending)
    }

    fn inspect(&self, choice: &Choice) -> Result<(Problem, String), String> {
        let (id, mv) = match self.made_by(self.cursor).filter(|_| *choice == Choice::default()) {
            Some((parent, step)) => (parent, step.mv),
            None => match self.meant(choice)?[..] {
                [only] => (self.cursor, only),
                ref several => {
                    return Err(format!(
                        "Choose {}.",
                        list(several.iter().map(|mv| format!("`inspect {mv}`")), "or")
                    ));
                }
            },
        };
        if let Some(phrase) = self.miscount(id, mv) {
            return Err(format!("`{mv}` is for another predicate: {phrase}."));
        }
        let state = self.state(id);
        let clause = self.program().copy(state, mv.index);
        let problem = self.program().problem(state, clause.as_ref()).ok_or_else(|| {
            format!("`{}` has no atom on its left, so there is no problem to open.", state.goals[0])
        })?;
        let sides = if clause.is_some() { ": its head with new names, and the goal" } else { "" };
        Ok((problem, format!("This is the problem of `{mv}`{sides}.")))
    }

    fn set_bound(&mut self, bound: Option<usize>) {
        if bound != self.calculus().bound {
            self.change_calculus(Logic { bound, ..self.calculus().clone() });
        }
    }

    fn set_strategy(&mut self, Strategy { deepening, .. }: Strategy) {
        if deepening != self.calculus().deepening {
            self.change_calculus(Logic { deepening, ..self.calculus().clone() });
        }
    }
}
