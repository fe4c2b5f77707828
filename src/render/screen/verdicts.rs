//! The words for the verdict on an `answer`.

use super::View;
use super::judgements::tick;
use crate::render::markup::{Block, Row, Style, Text};
use crate::tree::{Assessment, Comment, Subject};
use crate::words::{capitalised, list};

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
            "Not right: what you wrote solves the problem, but it is not complete, or not general enough.".into()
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
        (_, _, Some(true)) => format!("Not right: {}. The rest is complete.", on_wrong_ones(found)),
        (_, _, Some(false)) => format!("Not right: {}, and one {noun} is missing.", on_wrong_ones(found)),
        (_, _, None) => format!("Not right: {}.", on_wrong_ones(found)),
    }
}

fn verdict(found: &Assessment) -> String {
    let start = if found.is_right { "Right" } else { "Not right" };
    match &found.subject {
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

impl View {
    pub(super) fn assessment(self, found: &Assessment) -> Vec<Block> {
        let pen = self.pen(None);
        let mut blocks = Vec::new();
        for (answer, fault) in &found.answers {
            let tag = match fault {
                Some(fault) => format!("Not {}: {fault}", with_article(found.noun)),
                None => capitalised(&with_article(found.noun)),
            };
            let row = Row::new(Text::plain("  ").then(tick(fault.is_none())), pen.finding(answer));
            blocks.push(Block::Row(row.tagged(Text::prose(&tag))));
        }
        if let Some(missed) = &found.missed {
            let lead = Text::new(Style::Failure, "  missed: ");
            blocks.push(Block::Row(Row::new(lead, pen.finding(missed))));
        }
        blocks.push(Block::prose(verdict(found)));
        blocks.extend(found.comments.iter().map(comment));
        blocks
    }
}
