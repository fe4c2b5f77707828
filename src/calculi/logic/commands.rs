//! What the commands get from a query.

use super::{Logic, Resolution, view};
use crate::judge::Proof;
use crate::mistake::Diagnosis;
use crate::term::{Answer, Context, Formula, Problem};
use crate::tree::{
    Accepted, AnyTree, Assessment, Calculus, Choice, Claim, DeadEnd, Ending, Figure, Finding,
    Layout, Lens, Made, Move, NodeView, Notation, Objection, Outlook, Presentation, Strategy, Take,
};
use crate::words::{clip, count};
use itertools::Itertools;
use std::hash::BuildHasher;

impl AnyTree for Resolution {
    fn presentation(&self) -> Presentation {
        Presentation {
            system: "logic",
            line: "goal",
            answer: "answer",
            layout: Layout::Listed,
            notation: Notation::Goals,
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
        view::figures(self.program())
    }

    /// The clauses for the predicate of the first goal.
    fn candidates(&self, id: usize) -> Vec<Figure> {
        let goal = self.state(id).goals.first();
        let attempts = goal.map(|goal| self.program().attempts(goal)).unwrap_or_default();
        let mut figures = self.figures();
        figures.retain(|figure| attempts.first().is_some_and(|mv| figure.is_called(mv.rule)));
        figures
    }

    fn describe(&self, id: usize, lens: Lens) -> NodeView {
        view::of(self, id, lens)
    }

    fn preview(&self, id: usize, mv: Move, room: usize) -> Option<Vec<Made>> {
        let state = self.state(id);
        let children = self.calculus().children(state, mv, room).ok()?;
        Some(children.into_iter().map(|child| view::made(state, child)).collect())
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
        match (self.program().renamed_clause(state, mv.index), &state.goals[0]) {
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
                clip(&self.answer(id).written(self.binding_order), 300)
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

    fn proof(&self, n: Option<usize>) -> Result<(Context, Proof), String> {
        let leaf = match n {
            None if self[self.cursor].outlook == Outlook::Success => self.cursor,
            _ => self.nth_success(n.unwrap_or(1))?,
        };
        Ok(self.proof_at(leaf).expect("a query has a goal, so a success has a step"))
    }

    fn caveat(&self) -> Option<&'static str> {
        self.active().find_map(|id| self.program().doubt(self.state(id).goals.first()?))
    }

    fn check(&self, choice: &Choice, claims: &[Claim], room: usize) -> Result<Accepted, Objection> {
        self.check_claims(self.choose(choice)?, claims, room)
    }

    fn assess(&self, written: &[Finding], _: &dyn Fn(&Answer) -> bool) -> Assessment {
        self.assess_answers(written)
    }

    fn diagnose(&self, written: &[Finding]) -> Vec<Diagnosis> {
        self.diagnose_answers(written)
    }

    fn dead_ends(&self) -> Option<Vec<DeadEnd>> {
        self.failing_goals()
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
        self.problem_behind(choice)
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
