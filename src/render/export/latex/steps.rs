//! The derivation as a list of steps, which may run over many pages.

use super::node::{caption, state, verdict};
use super::{spelling, wrapped};
use crate::render::export::{Card, Document, Picture};
use crate::tree::NodeView;
use crate::words::clip;
use itertools::Itertools;

pub const LIST_NODES: usize = 1000;

pub fn steps(picture: &Picture, fragment: bool) -> Document {
    picture
        .document(wrapped(&list(picture), "", true, fragment), "the derivation as a list of steps")
}

pub fn list(picture: &Picture) -> String {
    let remark =
        picture.remark().map(|remark| format!("\\par\\medskip {remark}\n")).unwrap_or_default();
    format!(
        "\\begingroup\\raggedright\\relpenalty=10000\n\\begin{{itemize}}\n{}\\end{{itemize}}\n{remark}\\par\\\
         endgroup\n",
        picture.cards.iter().map(step).join("")
    )
}

/// The move that made a node, and what it did.
fn how_made(view: &NodeView) -> Option<String> {
    let arrival = view.arrival.as_ref()?;
    let rule = if view.moves_count_lines() && !arrival.has_rivals {
        spelling::text(arrival.mv.rule)
    } else {
        spelling::text(&arrival.mv.to_string())
    };
    let which = match &arrival.which_child {
        Some(which) => format!(" ({})", spelling::text(which)),
        None => String::new(),
    };
    let explanation = spelling::prose(&clip(&arrival.explanation, 300));
    Some(format!("From {} by \\nomrule{{{rule}}}{which}: {explanation}.", arrival.parent))
}

fn step(card: &Card) -> String {
    let mut lines = Vec::from_iter(caption(card));
    lines.extend(how_made(&card.page));
    lines.push(state(&card.page));
    lines.extend(verdict(card));
    format!("\\item[\\textbf{{{}}}] {}\n", card.page.id, lines.join("\\newline\n"))
}
