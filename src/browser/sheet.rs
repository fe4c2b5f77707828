//! The open sheet for the page: its problems, with what each earns so far.

use super::blocks::Setter;
use crate::render::markup::Text;
use crate::words::clip;
use crate::workbench::assignment::grade::Grade;
use crate::workbench::assignment::submission::Submission;
use crate::workbench::{Item, Method, Question, Workbench, sum};
use serde_json::{Value, json};

/// What is asked, with no command in it.
fn question(item: &Item, bench: &Workbench) -> Text {
    let typed = match (&item.question, &item.typed) {
        (Question::Problem(problem, _), Some(constraints)) => problem.around(constraints),
        _ => item.question.to_string(),
    };
    let typed = clip(&typed, 300);
    let (command, rest) = typed.split_once(' ').unwrap_or_default();
    let verb = match command {
        _ if !item.question.has_tree() && item.rubric.method == Method::Answer => {
            return Text::prose(&item.question.in_words(item.binding_order_for(bench)));
        }
        _ if !item.question.has_tree() => "Check",
        "match" => "Match",
        "derive" => "Derive or refute",
        "rewrite" => "Rewrite",
        "query" => "Find the answers to",
        _ => "Solve",
    };
    Text::plain(format!("{verb} ")).then(Text::plain(rest).into_math())
}

pub fn view(bench: &Workbench) -> Value {
    let Ok(sheet) = bench.sheet() else { return Value::Null };
    let (setter, submission) = (Setter(bench), Submission::of(bench, Vec::new()));
    let grades = submission.grades(Some(&sheet.items));
    let mut problems = Vec::new();
    for (item, grade) in sheet.items.iter().zip(&grades) {
        let is_hidden = item.rubric.personal && sheet.student.is_none();
        let question = if is_hidden {
            Text::plain("Your own exercise. Give your name first.")
        } else {
            question(item, bench)
        };
        let definitions = match &item.question {
            Question::Program(program, _) => program.written(),
            _ => Vec::new(),
        };
        problems.push(json!({
            "question": setter.text(&question),
            "words": setter.text(&Text::prose(&item.words)),
            "definitions": definitions,
            "terms": item.rubric.to_string(),
            "points": grade.points(),
            "lack": grade.standing().map(|lack| lack.replace('`', "")),
        }));
    }
    let preface: Value =
        sheet.preface.iter().skip(1).map(|own| setter.text(&Text::prose(own))).collect();
    json!({
        "title": sheet.preface.first().map_or("Problem sheet".into(), |title| title.replace('`', "")),
        "preface": preface,
        "student": sheet.student,
        "problems": problems,
        "current": bench.problem_number(),
        "points": sum(grades.iter().take(sheet.items.len()).map(Grade::points)),
        "total": sheet.total(),
    })
}
