//! The words for how a student stands on a problem.

use crate::words::count;
use crate::workbench::assignment::grade::Standing;
use crate::workbench::assignment::part_marks::Share;
use crate::workbench::assignment::wrong_steps::Allowance;

/// What follows the standing on a problem with `%= mistakes`.
pub fn on_mistakes(allowance: Option<Allowance>) -> String {
    match allowance {
        Some(allowance) if allowance.made > 0 => format!("; {allowance}"),
        _ => String::new(),
    }
}

/// Part of a sentence. `share` is what counts under `%= partial`.
pub fn describe(standing: &Standing, share: Option<Share>) -> String {
    match (standing, share.filter(|share| share.done > 0)) {
        (Standing::Right, _) => "right".into(),
        (Standing::NotStarted, _) => "not started".into(),
        (Standing::OtherProblem(why), _) => format!("another problem stands in its place: {why}"),
        (Standing::RefusedStep { line, message }, _) => {
            format!("the step on line {line} was refused: {}", message.trim_end_matches('.'))
        }
        (Standing::Helped(moves), _) => {
            format!("{} came from `step`, `run` or `hint`", count(*moves, "move"))
        }
        (Standing::Unclaimed(moves), _) => {
            format!("{} came from `apply`, not `claim`", count(*moves, "move"))
        }
        (Standing::Unfinished, None) => "not finished".into(),
        (Standing::Unfinished, Some(Share { done, all })) => {
            format!("not finished, with {done} of {all} moves")
        }
        (Standing::NoAnswerYet, _) => "no `answer` yet".into(),
        (Standing::WrongAnswer, None) => "the first `answer` was not right".into(),
        (Standing::WrongAnswer, Some(Share { done, all })) => {
            format!("the first `answer` has only {done} of {all} answers")
        }
        (Standing::ResultShown, _) => "nomstep was asked for the result before any `answer`".into(),
    }
}
