//! The open sheet for the page: its problems, with what each earns so far.

use super::blocks::Setter;
use super::protocol::{Block, Problem, Progress, Sheet};
use crate::render::feedback::on_answer;
use crate::render::markup::Text;
use crate::render::screen::View;
use crate::render::standing;
use crate::words::clip;
use crate::workbench::assignment::Phrase;
use crate::workbench::assignment::grade::{ProblemMark, Standing};
use crate::workbench::assignment::record::FirstResult;
use crate::workbench::{Method, Question, Workbench, sum};

fn question(mark: &ProblemMark) -> Text {
    if mark.is_hidden {
        return Text::plain("Your own exercise. Give your name first.");
    }
    let mut text = Text::default();
    for phrase in mark.item.question.statement(mark.item.typed.as_deref(), mark.order) {
        text = text.then(match phrase {
            Phrase::Words(words) => Text::plain(words),
            Phrase::Notation(notation) => Text::plain(clip(&notation, 300)).into_math(),
        });
    }
    text
}

fn progress(standing: &Standing) -> Progress {
    match standing {
        Standing::Right => Progress::Done,
        Standing::NotStarted | Standing::Unfinished | Standing::NoAnswerYet => Progress::Open,
        Standing::OtherProblem(_)
        | Standing::RefusedStep { .. }
        | Standing::Helped(_)
        | Standing::Unclaimed(_)
        | Standing::WrongAnswer
        | Standing::ResultShown => Progress::Lost,
    }
}

/// The verdict on a first answer that was wrong.
fn feedback(mark: &ProblemMark, bench: &Workbench) -> Vec<Block> {
    let question = &mark.item.question;
    let Some(FirstResult::Wrong(wrong)) = bench.record.first_result(question) else {
        return Vec::new();
    };
    let mut reply = on_answer(&wrong, mark.order);
    if let Question::Eval(_) = question {
        reply.after.push(format!("The answer is `{}`.", question.result().written(mark.order)));
    }
    Setter(bench).blocks(&View { is_page: true, ..View::of(&bench.settings, true) }.reply(&reply))
}

fn problem(mark: &ProblemMark, setter: &Setter) -> Problem {
    let item = &mark.item;
    Problem {
        question: setter.text(&question(mark)),
        words: setter.text(&Text::prose(&item.words)),
        rubric: item.rubric.to_string(),
        is_on_paper: item.rubric.method == Method::Answer,
        command: (!item.question.has_tree() && item.rubric.method == Method::Any)
            .then(|| item.question.written(mark.order)),
        feedback: Vec::new(),
        points: mark.points,
        progress: progress(&mark.standing),
        standing: standing::describe(&mark.standing, mark.share).replace('`', "")
            + &standing::on_mistakes(mark.allowance),
    }
}

pub fn view(bench: &Workbench) -> Option<Sheet> {
    let sheet = bench.sheet().ok()?;
    let marks = bench.marks().ok()?;
    let setter = Setter(bench);
    let current = bench.problem_in_hand();
    let is_done = current.is_some_and(|n| marks[n - 1].standing == Standing::Right);
    let mut problems: Vec<Problem> = marks.iter().map(|mark| problem(mark, &setter)).collect();
    if let Some(n) = current {
        problems[n - 1].feedback = feedback(&marks[n - 1], bench);
    }
    Some(Sheet {
        title: sheet.preface.first().map_or("Problem sheet".into(), |title| title.replace('`', "")),
        preface: sheet.preface.iter().skip(1).map(|text| setter.text(&Text::prose(text))).collect(),
        student: sheet.student.clone(),
        problems,
        current,
        points: sum(marks.iter().map(|mark| mark.points)),
        total: sheet.total(),
        has_personal_work: marks
            .iter()
            .any(|mark| mark.item.rubric.personal && mark.standing != Standing::NotStarted),
        may_undo: !is_done && bench.would_undo_a_step(),
    })
}
