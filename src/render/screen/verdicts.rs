//! The words for the verdict on an `answer`, and for its reasons.

use super::View;
use super::judgements::tick;
use crate::halt;
use crate::mistake::{Diagnosis, Mistake, WrongStep};
use crate::render::markup::{Block, Row, Style, Text};
use crate::tree::{AnyTree, Assessment, Comment, DeadEnd, Subject};
use crate::words::{capitalised, clip, list};
use itertools::Itertools;

fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}

/// "answer 2 is not a solution"
fn on_wrong_ones(found: &Assessment) -> String {
    let mut wrong = Vec::new();
    for ((_, fault), n) in found.answers.iter().zip(1..) {
        if fault.is_some() {
            wrong.push(n);
        }
    }
    match wrong[..] {
        [_] if found.answers.len() == 1 => format!("that is not {}", with_article(found.noun)),
        [n] => format!("number {n} is not {}", with_article(found.noun)),
        _ => format!("numbers {} are not {}s", list(wrong, "and"), found.noun),
    }
}

fn on_a_list(found: &Assessment) -> String {
    let noun = found.noun;
    let is_unifiers = matches!(found.subject, Subject::Unifiers);
    let has = if is_unifiers { "the problem has" } else { "there is" };
    match (found.answers.len(), found.wrong(), found.complete) {
        (0, _, Some(true)) => format!("Right: {has} no {noun}."),
        (0, _, Some(false)) => format!("Not right: {has} {}.", with_article(noun)),
        (_, 0, Some(true)) if is_unifiers => "Right: every solution is an instance of what you wrote.".into(),
        (_, 0, Some(true)) => format!("Right: there is no other {noun}."),
        (_, 0, Some(false)) if is_unifiers => {
            "Not right: what you wrote solves the problem, but misses other solutions. A branch is missing, or you have bound or assumed more than you must.".into()
        }
        (_, 0, Some(false)) => format!("Not right: what you wrote is true, but one {noun} is missing."),
        (_, 0, None) if is_unifiers => {
            "Nothing that you wrote is wrong, and no solution was found that it misses. The \
             search met a bound, so there may be one.".into()
        }
        (_, 0, None) => format!("Right, as far as the search went. It found no {noun} that you missed."),
        (all, wrong, Some(true)) if all == wrong => {
            format!("Not right: {has} no {noun}. The answer that says so is `none`.")
        }
        (all, wrong, Some(false)) if all == wrong => format!("Not right: {}.", on_wrong_ones(found)),
        (_, _, Some(true)) => format!("Not right: {}. The rest is complete.", on_wrong_ones(found)),
        (_, _, Some(false)) => format!("Not right: {}, and one {noun} is missing.", on_wrong_ones(found)),
        (_, _, None) => format!("Not right: {}.", on_wrong_ones(found)),
    }
}

fn verdict(found: &Assessment, is_in_lesson: bool) -> String {
    let start = if found.is_right { "Right" } else { "Not right" };
    match &found.subject {
        Subject::Unifiers if is_in_lesson && found.is_right => "Right.".into(),
        Subject::Unifiers | Subject::Results => on_a_list(found),
        Subject::Statement { flaw: None } => format!("{start}: it holds."),
        Subject::Statement { flaw: Some(flaw) } => format!("{start}: it fails, {flaw}."),
        Subject::Value { slip: None } => format!("{start}."),
        Subject::Value { slip: Some(slip) } => format!("{start}: {slip}."),
    }
}

pub(super) fn comment(comment: &Comment) -> Block {
    Block::prose(match comment {
        Comment::Unsure(reason) => reason.to_string(),
        Comment::TryAgain(command) => format!("Try again, or type `{command}` to see the answer."),
        Comment::BindingsActAtOnce => {
            "The bindings of an answer are made all at once: none is applied to the term of another.".into()
        }
        Comment::RightWithOrder(order) => format!(
            "It would be right if each binding were read as `{0}`. If your course writes them so, \
             type `set bindings {0}`.",
            order.name()
        ),
        Comment::RightWithVariables(names) => format!(
            "It would be right in a course where {}. For that, type `set variables {}` before you \
             open the problem.",
            names.meaning(),
            names.name()
        ),
    })
}

/// How many mistakes a screen names.
const NAMED: usize = 3;

/// "left out `a # X` when you applied `ab` to `[a]Y = [b]X`"
fn what_happened(Diagnosis { mistake, step }: &Diagnosis) -> String {
    let did = mistake.entry().did;
    let Some(WrongStep { rule, redex, left_out }) = step else { return did.into() };
    let did = left_out.as_ref().map_or(did.into(), |constraint| format!("left out `{constraint}`"));
    match rule {
        Some(rule) if *mistake == Mistake::ClauseMissed => {
            format!("{did}: `{rule}` fits `{redex}`")
        }
        Some(rule) => format!("{did} when you applied `{rule}` to `{redex}`"),
        None => format!("{did}, at `{redex}`"),
    }
}

fn diagnoses(all: &[Diagnosis], is_in_lesson: bool) -> Vec<Block> {
    let Some((likeliest, others)) = all.split_first() else { return Vec::new() };
    let entry = likeliest.mistake.entry();
    if is_in_lesson {
        return vec![Block::prose(format!("You may have {}. {}", entry.did, entry.advice))];
    }
    let mut sentences =
        vec![format!("You may have {}. {}", what_happened(likeliest), entry.advice)];
    for other in others.iter().take(NAMED - 1) {
        sentences.push(format!("You would get the same if you had {}.", what_happened(other)));
    }
    let practice = entry.exercise.map(|level| format!(", and `exercise {level}` practises it"));
    sentences.push(format!(
        "`tutorial {}` teaches this{}.",
        entry.lesson,
        practice.unwrap_or_default()
    ));
    sentences.into_iter().map(Block::prose).collect()
}

/// The most branches whose failure is explained, and the most steps that are shown of each.
const BRANCHES: usize = 4;
const STEPS: usize = 6;
const EFFORT: u64 = 200_000;

/// "`ab` on `[a]X = [b]a` leads to `a # a`: …"
fn dead_end(DeadEnd { steps, clash, cause }: &DeadEnd) -> String {
    let mut shown = Vec::new();
    for (rule, redex) in steps {
        shown.push(format!("`{rule}` on `{}`", clip(redex, 80)));
    }
    if shown.len() > STEPS {
        let hidden = shown.len() - STEPS + 1;
        shown.splice(2..2 + hidden, [format!("{hidden} more steps")]);
    }
    let clash = clip(clash, 120);
    if shown.is_empty() {
        return format!("`{clash}` fails: {}.", clip(cause, 200));
    }
    format!("After {}, `{clash}` fails: {}.", shown.join(", then "), clip(cause, 200))
}

/// Why the root of `tree` has no solution.
pub(super) fn dead_ends(tree: &dyn AnyTree) -> Vec<String> {
    let found = halt::catch(|| halt::within(EFFORT, || tree.dead_ends()));
    let Ok(Some(Some(ends))) = found else {
        return vec!["The search is too long to explain here. `run` and `tree` show where its branches fail.".into()];
    };
    let ends = ends.into_iter().unique().collect_vec();
    if let [only] = &ends[..] {
        return vec![dead_end(only)];
    }
    let mut sentences = Vec::new();
    for (end, n) in ends.iter().zip(1..=BRANCHES) {
        sentences.push(format!("Branch {n}: {}", dead_end(end)));
    }
    if ends.len() > BRANCHES {
        sentences.push(format!("There are {} in all, and each fails.", ends.len()));
    }
    sentences
}

impl View {
    pub(super) fn assessment(self, found: &Assessment) -> Vec<Block> {
        let pen = self.pen(None);
        let is_withheld = found.comments.iter().any(|own| matches!(own, Comment::TryAgain(_)));
        // The full verdict would say that there is no solution.
        let would_tell = is_withheld && found.has_no_result();
        let mut blocks = vec![Block::prose(if would_tell {
            "Not right.".into()
        } else {
            verdict(found, self.is_in_lesson)
        })];
        for (answer, fault) in found.answers.iter().filter(|_| !found.is_right) {
            let tag = match fault {
                Some(fault) => format!("Not {}: {fault}", with_article(found.noun)),
                None => capitalised(&with_article(found.noun)),
            };
            let row = Row::new(Text::plain("  ").then(tick(fault.is_none())), pen.finding(answer));
            blocks.push(Block::Row(row.tagged(Text::prose(&tag))));
        }
        if let Some(missed) = found.missed.as_ref().filter(|_| !is_withheld) {
            let lead = Text::new(Style::Failure, "  missed: ");
            blocks.push(Block::Row(Row::new(lead, pen.finding(missed))));
        }
        blocks.extend(diagnoses(&found.diagnoses, self.is_in_lesson));
        blocks.extend(found.comments.iter().map(|own| match own {
            Comment::TryAgain(_) if self.is_page => Block::prose("Try again."),
            _ => comment(own),
        }));
        blocks
    }
}
