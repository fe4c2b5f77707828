//! Whether a question that the student asks, such as `prove` or `verify`, is the one that a task wants.

use crate::fixpoint::Generality;
use crate::judge::Judge;
use crate::rules;
use crate::solve::{self, Comparable};
use crate::syntax::{Choice, Judgement, Query};
use crate::term::{Answer, Constraint, Problem, Term};
use crate::tree::Lens;
use crate::workbench::{Body, Open};
use std::ops::ControlFlow::{Break, Continue};

/// How a question differs from the one that the task asks for.
pub enum Shortfall {
    AnotherQuestion,
    MissingAssumption,
    PermutationApplied,
    IsASolution,
    IsNotASolution,
    IsMostGeneral,
    IsNotMostGeneral,
    LeavesFixedPoint,
    OnlyByFreshness,
}

impl Shortfall {
    pub fn sentence(self) -> String {
        let why = match self {
            Self::AnotherQuestion => "",
            Self::MissingAssumption => ": an assumption is missing",
            Self::PermutationApplied => ": one side should have the permutation still in front",
            Self::IsASolution => ": it is a solution",
            Self::IsNotASolution => ": it is not a solution",
            Self::IsMostGeneral => ": it is most general",
            Self::IsNotMostGeneral => ": it is not most general",
            Self::LeavesFixedPoint => ": it leaves a fixed-point equation unsolved",
            Self::OnlyByFreshness => {
                ": it is a solution only because the atoms that are swapped are not free in it"
            }
        };
        format!("That is not yet what the task asks for{why}.")
    }
}

/// `expected` and `found` are the results of the two questions, on the problem that is `open`.
pub fn check_question(
    open: Option<&Open>,
    [wanted, asked]: [&Query; 2],
    [expected, found]: [&Body; 2],
) -> Result<(), Shortfall> {
    let Some(open) = open.filter(|_| matches!(wanted, Query::Verify(_) | Query::Why(_))) else {
        return check_result(wanted, asked, expected, found);
    };
    match (wanted, asked, expected, found) {
        (Query::Verify(wanted), Query::Verify(asked), Body::Verdict(one), Body::Verdict(other))
            if let Some(problem) = open.problem() =>
        {
            check_solution(problem, [wanted, asked], [&one.generality, &other.generality])
        }
        (Query::Why(wanted), Query::Why(asked), ..) if asks_why(open, wanted, asked) => Ok(()),
        _ => Err(Shortfall::AnotherQuestion),
    }
}

/// Compares two questions of one kind by their results: the lesson's, and the student's.
fn check_result(
    wanted: &Query,
    asked: &Query,
    expected: &Body,
    found: &Body,
) -> Result<(), Shortfall> {
    if let (Query::Prove(wanted), Query::Prove(asked)) = (wanted, asked) {
        check_judgement(wanted, asked)?;
    }
    let is_same = match (wanted, expected, found) {
        (Query::Proof(_), Body::Proof(one), Body::Proof(other)) => {
            one.proof.goal.terms().eq(other.proof.goal.terms())
        }
        (_, Body::Proof(one), Body::Proof(other)) => one.proof.holds == other.proof.holds,
        (_, Body::Dioph(one), Body::Dioph(other)) => one.equation == other.equation,
        (_, Body::Orbits(one, _), Body::Orbits(other, _)) => one == other,
        (_, Body::Node(_, one, _), Body::Node(_, other, _)) => one == other,
        (
            _,
            Body::Answers { count, complete, counted_only, .. },
            Body::Answers { count: listed, complete: is_whole, counted_only: is_bare, .. },
        ) => (*is_whole || (!complete && listed >= count)) && (*counted_only || !is_bare),
        (_, Body::Answered(one), Body::Answered(other)) => one.is_refuted() == other.is_refuted(),
        (Query::Tree(..), ..) => true,
        (Query::Help(_) | Query::Rules(_), ..) => {
            wanted.to_string().eq_ignore_ascii_case(&asked.to_string())
        }
        _ => wanted.to_string() == asked.to_string(),
    };
    if is_same { Ok(()) } else { Err(Shortfall::AnotherQuestion) }
}

/// One side of a judgement, and whether its permutation was left for nomstep to apply.
struct Side {
    term: Term,
    is_unevaluated: bool,
}

/// A side that the task writes with a permutation is the question, and the other is its answer.
fn check_judgement(wanted: &Judgement, asked: &Judgement) -> Result<(), Shortfall> {
    let [s, t] = sides(wanted);
    let [left, right] = sides(asked);
    let matches = |set: &Side, opposite: &Side, given: &Side| {
        let is_the_answer = opposite.is_unevaluated && !set.is_unevaluated;
        let equation = Constraint::Equal(set.term.clone(), given.term.clone());
        set.is_unevaluated == given.is_unevaluated
            && (set.term == given.term
                || (is_the_answer && Judge::new(&wanted.context).holds(&equation)))
    };
    let is_straight = matches(&s, &t, &left) && matches(&t, &s, &right);
    let is_turned = wanted.goal.is_equation() && matches(&s, &t, &right) && matches(&t, &s, &left);
    if wanted.goal.is_equation() == asked.goal.is_equation() && (is_straight || is_turned) {
        let has_all = wanted.context.iter().all(|(a, x)| asked.context.contains(a, x));
        return if has_all { Ok(()) } else { Err(Shortfall::MissingAssumption) };
    }
    if s.is_unevaluated != t.is_unevaluated && asked.unevaluated == [false; 2] {
        return Err(Shortfall::PermutationApplied);
    }
    Err(Shortfall::AnotherQuestion)
}

fn sides(judgement: &Judgement) -> [Side; 2] {
    let (left, right) = match &judgement.goal {
        Constraint::Equal(s, t) => (s.clone(), t.clone()),
        Constraint::Fresh(a, t) => (Term::atom(*a), t.clone()),
    };
    [
        Side { term: left, is_unevaluated: judgement.unevaluated[0] },
        Side { term: right, is_unevaluated: judgement.unevaluated[1] },
    ]
}

/// Any solution of the same kind as the lesson's is accepted.
fn check_solution(
    problem: &Problem,
    [wanted, asked]: [&Answer; 2],
    verdicts: [&Option<Generality>; 2],
) -> Result<(), Shortfall> {
    let [wants_most_general, is_most_general] = match verdicts {
        [None, None] => return Ok(()),
        [None, Some(_)] => return Err(Shortfall::IsASolution),
        [Some(_), None] => return Err(Shortfall::IsNotASolution),
        [Some(one), Some(other)] => [one, other].map(|found| matches!(found, Generality::Most(_))),
    };
    if wants_most_general && !is_most_general {
        return Err(Shortfall::IsNotMostGeneral);
    }
    if is_by_freshness(problem, wanted) {
        return if is_most_general == wants_most_general {
            Ok(())
        } else {
            Err(Shortfall::IsMostGeneral)
        };
    }
    if !asked.fixpoints.is_empty() {
        return Err(Shortfall::LeavesFixedPoint);
    }
    if is_by_freshness(problem, asked) {
        return Err(Shortfall::OnlyByFreshness);
    }
    Ok(())
}

/// Whether `solution` meets the problem's fixed-point equations by freshness alone.
fn is_by_freshness(problem: &Problem, solution: &Answer) -> bool {
    let comparable = |answer| Comparable::of(problem, answer);
    let solution = comparable(solution.clone());
    let mut found = false;
    solve::within(10_000_000, problem, |answer| {
        found = comparable(answer.expanded(&problem.names).with_fixpoints_as_freshness())
            .subsumes(&solution);
        if found { Break(()) } else { Continue(()) }
    });
    found
}

/// Asking about the constraint alone also says why the rule does not fit it.
fn asks_why(open: &Open, wanted: &Choice, asked: &Choice) -> bool {
    let only = (open.tree.view(open.tree.cursor, Lens::Row).total == 1).then_some(1);
    let system = open.problem().map(|problem| problem.system);
    let rule = |name: &str| {
        system
            .and_then(|system| rules::find(system, name))
            .map_or(name, |rule| rule.name)
            .to_string()
    };
    let same_rule = wanted
        .rule
        .as_deref()
        .zip(asked.rule.as_deref())
        .is_none_or(|(one, other)| rule(one) == rule(other));
    same_rule && (wanted.number.is_none() || wanted.number == asked.number.or(only))
}
