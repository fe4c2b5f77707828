//! What a student is told about a problem that is not right, in the prompt's own words.

use super::markup::Block;
use super::screen::View;
use super::terminal::Terminal;
use crate::syntax::{Command, Query};
use crate::term::BindingOrder;
use crate::tree::{AnyTree, Outlook};
use crate::words::clip;
use crate::workbench::assignment::grade::{Grade, Standing};
use crate::workbench::assignment::part_marks;
use crate::workbench::assignment::record::{self, WrongAnswer};
use crate::workbench::assignment::wrong_steps::RefusedStep;
use crate::workbench::{Body, Detail, Item, Reply};

fn on_answer(WrongAnswer { written, found }: &WrongAnswer, order: BindingOrder) -> Reply {
    let written = clip(&Command::Ask(Query::Answer(written.clone())).written(order), 300);
    Reply::new(Body::Answered(found.clone().into())).saying(format!("You wrote `{written}`."))
}

fn on_tree(tree: Box<dyn AnyTree>) -> Reply {
    let at = tree.cursor;
    let next = match tree[at].outlook {
        Outlook::Open(default) => {
            let mv = tree[at].unmade.unwrap_or(default);
            vec![format!("A next move is `apply {mv}`: {}.", tree.explain(at, mv))]
        }
        _ => Vec::new(),
    };
    Reply::new(Body::Node(tree, at, Detail::State)).saying("You stopped here.").then(next)
}

fn on_wrong_step(RefusedStep { node, command, mistakes, .. }: &RefusedStep) -> String {
    let refused = format!("At node {node}, `{command}` was wrong.");
    match mistakes.first().map(|mistake| mistake.entry()) {
        Some(entry) => format!("{refused} You may have {}. {}", entry.did, entry.advice),
        None => refused,
    }
}

/// Plain text, which is empty if there is nothing to add to the mark.
pub fn advice(grade: &Grade) -> String {
    let open = grade.work.as_ref().and_then(|work| work.open.as_ref());
    let order = grade.item.map(Item::binding_order).unwrap_or_default();
    let reply = match (&grade.result, open, grade.item) {
        (Some(record::FirstResult::Wrong(wrong)), ..) => on_answer(wrong, order),
        (_, Some(open), Some(item)) if grade.standing() == Standing::Unfinished => {
            on_tree(part_marks::left_off(open, item))
        }
        _ if grade.wrong_steps.is_empty() => return String::new(),
        _ => Reply::new(Body::Nothing),
    };
    let reply = reply.then(grade.wrong_steps.iter().take(5).map(on_wrong_step));
    let blocks: Vec<Block> = View { order, ..View::new(12, true) }.reply(&reply);
    Terminal { width: Some(76), colour: false, ascii: false }.write(&blocks)
}
