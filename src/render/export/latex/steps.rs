//! The derivation as a list of steps, which may run over many pages.

use super::node::{caption, state, verdict};
use super::{spelling, wrapped};
use crate::render::export::{Card, Document, Picture};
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
        "\\begingroup\\raggedright\n\\begin{{itemize}}\n{}\\end{{itemize}}\n{remark}\\par\\\
         endgroup\n",
        picture.cards.iter().map(step).join("")
    )
}

fn step(card: &Card) -> String {
    let how = card.page.arrival.as_ref().map(|arrival| {
        let named = if card.page.moves_count_lines() {
            arrival.mv.rule.into()
        } else {
            arrival.mv.to_string()
        };
        let (rule, which) = match arrival.label.as_deref() {
            Some(label) if let Some(mv) = label.strip_prefix("by ") => (mv, String::new()),
            Some(label) => (&*named, format!(" ({})", spelling::text(label))),
            None => (&*named, String::new()),
        };
        let (rule, explanation) =
            (spelling::text(rule), spelling::prose(&clip(&arrival.explanation, 300)));
        format!("From {} by \\nomrule{{{rule}}}{which}: {explanation}.", arrival.parent)
    });
    let lines =
        caption(card).into_iter().chain(how).chain([state(&card.page)]).chain(verdict(card));
    format!("\\item[\\textbf{{{}}}] {}\n", card.page.id, lines.format("\\newline\n"))
}
