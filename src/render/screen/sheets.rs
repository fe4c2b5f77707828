//! The words for a sheet and its marks, and for the other notices of a reply.

use super::reference;
use crate::render::markup::Block;
use crate::render::standing;
use crate::syntax::quoted;
use crate::words::{clip, count};
use crate::workbench::assignment::grade::{ProblemMark, Standing};
use crate::workbench::{Method, Notice, sum};

pub fn marks(marks: &[ProblemMark]) -> Vec<Block> {
    let mut rows = Vec::new();
    for (mark, n) in marks.iter().zip(1..) {
        let ProblemMark { item, order, .. } = mark;
        let question = if mark.is_hidden {
            "your own, after `student NAME`".into()
        } else if item.rubric.method == Method::Answer && !item.question.has_tree() {
            item.question.in_words(*order)
        } else {
            format!("`{}`", clip(&item.question.written(*order), 70))
        };
        let state = match mark.standing {
            Standing::Right => "done".into(),
            _ => standing::describe(&mark.standing, mark.share),
        } + &standing::on_mistakes(mark.allowance);
        rows.push((format!("problem {n}"), format!("{question} ({}): {state}", item.rubric)));
    }
    let earned = sum(marks.iter().map(|mark| mark.points));
    let total = sum(marks.iter().map(|mark| mark.item.rubric.points));
    vec![
        reference::table(rows.iter().map(|(name, line)| (name.as_str(), line.as_str()))),
        Block::prose(format!("Points so far: {earned} of {total}.")),
    ]
}

/// Whether it goes before the body of its reply.
pub fn is_heading(notice: &Notice) -> bool {
    matches!(notice, Notice::Problem(..) | Notice::Definitions(_))
}

/// Whether the page has a way of its own to show it.
pub fn is_drawn_by_the_page(notice: &Notice) -> bool {
    !matches!(
        notice,
        Notice::Saved { has_sheet: false, .. } | Notice::NoSolution(_) | Notice::MistakesCount(_)
    )
}

pub fn sentences(notice: &Notice) -> Vec<String> {
    let sentence = match notice {
        Notice::HowToStep => {
            "`apply RULE N` makes a move, `hint` suggests one, and `explore` steps by key.".into()
        }
        Notice::Definitions(all) => return all.iter().map(|own| format!("`{own}`")).collect(),
        Notice::Exercise { topic, seed, question, form, has_tree } => {
            let steps = if *has_tree {
                " Or work it a step at a time, with `claim RULE N: …`."
            } else {
                ""
            };
            let name = topic.name();
            return vec![
                format!("{question} (`exercise {name} seed {seed}`)"),
                format!("Type {form}.{steps}"),
            ];
        }
        Notice::SheetOpened(sheet) => {
            let next = if sheet.is_personal() {
                "Some are your own: type `student` and your full name."
            } else {
                "`problem 1` opens the first."
            };
            let opened = format!(
                "A sheet of {}, which `problems` lists. {next} When you are done, `save` your \
                 work and hand in that file.",
                count(sheet.items.len(), "problem")
            );
            return [&[opened], &sheet.preface[..]].concat();
        }
        Notice::StudentNamed(name) => {
            format!(
                "The sheet is now that of {}. `problem 1` opens its first problem.",
                clip(name, 60)
            )
        }
        Notice::Problem(sheet, n) => {
            let item = &sheet.items[n - 1];
            let heading =
                format!("Problem {n} of {}: {}. {}", sheet.items.len(), item.rubric, item.words);
            heading.trim_end().into()
        }
        Notice::HowToWork(Method::Hand, end) => {
            format!("Work it {end}, and name each rule and its place yourself: `apply RULE N`.")
        }
        Notice::HowToWork(Method::Claim, end) => {
            format!("Work it {end}, and say what each move yields, with `claim RULE N: …`.")
        }
        Notice::HowToWork(_, end) => format!("Work it {end}."),
        Notice::MistakesCount(allowance) => {
            format!("A wrong move or claim counts as a mistake. So far: {allowance}.")
        }
        Notice::NoSolution(tree) => return super::verdicts::dead_ends(&**tree),
        Notice::FirstAnswerCounts(how) => format!("{how} Only your first `answer` counts."),
        Notice::Saved { path, .. } => format!(
            "Saved. `load {0}` runs it again, and `replay {0}` plays it a step at a time.",
            quoted(path)
        ),
    };
    vec![sentence]
}
