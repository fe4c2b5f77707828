//! What a student is told about a problem that is not right, in the prompt's own words.

use super::markup::Block;
use super::screen::View;
use crate::term::BindingOrder;
use crate::tree::{AnyTree, Finding, Lens, Outlook};
use crate::words::{clip, printable};
use crate::workbench::assignment::grade::{Grade, Standing};
use crate::workbench::assignment::part_marks;
use crate::workbench::assignment::record::{self, WrongAnswer};
use crate::workbench::assignment::wrong_steps::RefusedStep;
use crate::workbench::{Body, Detail, Item, Reply};

pub fn on_answer(WrongAnswer { written, found }: &WrongAnswer, order: BindingOrder) -> Reply {
    let written = clip(&Finding::all_written(written, order), 300);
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

/// For unfinished work, its tree with the cursor where the student left off.
pub fn left_off(grade: &Grade) -> Option<Box<dyn AnyTree>> {
    if grade.standing() != Standing::Unfinished {
        return None;
    }
    let open = grade.work.as_ref()?.open.as_ref()?;
    Some(part_marks::left_off(open, grade.item?))
}

/// The line that the next move would act on.
pub fn stopped_at(tree: &dyn AnyTree) -> Option<String> {
    let view = tree.view(tree.cursor, Lens::Row);
    Some(printable(&clip(&view.lines.first()?.formula.to_string(), 200)))
}

/// It is empty if there is nothing to add to the mark. `unfinished` is what [`left_off`] gives.
pub fn advice(grade: &Grade, unfinished: Option<Box<dyn AnyTree>>) -> Vec<Block> {
    let order = grade.item.map(Item::binding_order).unwrap_or_default();
    let reply = match (&grade.result, unfinished) {
        (Some(record::FirstResult::Wrong(wrong)), ..) => on_answer(wrong, order),
        (_, Some(tree)) => on_tree(tree),
        _ if grade.wrong_steps.is_empty() => return Vec::new(),
        _ => Reply::new(Body::Nothing),
    };
    let reply = reply.then(grade.wrong_steps.iter().take(5).map(on_wrong_step));
    View { order, ..View::new(12, true) }.reply(&reply)
}
