//! The tree for Graphviz: a box for each state, and an arrow for each move.

use super::{Card, Document, Picture, ROOM};
use crate::render::layout::wrap;
use crate::render::markup::{Style, Text};
use crate::render::parts;
use crate::tree::Status;
use crate::words::{clip, printable};
use itertools::Itertools;

const LINE: usize = 70;

/// `text` as the lines of an HTML-like label. A backslash would start an escape even there.
fn label(text: &Text) -> String {
    let cells = text
        .0
        .iter()
        .flat_map(|span| printable(&span.text).chars().map(|c| (c, span.style)).collect_vec())
        .collect_vec();
    let run = |run: &[(char, Style)]| {
        let escaped = run.iter().map(|(c, _)| match c {
            '&' | '<' | '>' | '"' | ']' => format!("&#{};", *c as u32),
            '\\' => "&#92;&#92;".to_string(),
            '\u{fffe}' | '\u{ffff}' => "?".to_string(),
            _ => c.to_string(),
        });
        let escaped: String = escaped.collect();
        match run[0].1 {
            Style::Redex => format!("<font color=\"#b0179a\"><b><u>{escaped}</u></b></font>"),
            Style::Protected => format!("<font color=\"#00707a\"><i>{escaped}</i></font>"),
            Style::Quiet => format!("<font color=\"#666666\">{escaped}</font>"),
            Style::Plain => escaped,
            _ => format!("<b>{escaped}</b>"),
        }
    };
    wrap(&cells, LINE)
        .into_iter()
        .map(|line| {
            line.chunk_by(|one, other| one.1 == other.1).map(run).join("") + "<br align=\"left\"/>"
        })
        .join("")
}

fn node(card: &Card) -> String {
    let view = &card.page;
    let mut lines =
        vec![Text::new(Style::Strong, format!("{}   ", view.id)).then(parts::state(view, ROOM))];
    lines.extend(card.lines());
    let (_, word, _) = parts::badge(view);
    let cause = card.doom().map(|cause| format!(": {cause}")).unwrap_or_default();
    lines.extend(
        (!word.is_empty()).then(|| Text::new(Style::Strong, word).and(Style::Plain, cause)),
    );
    lines.extend(parts::repetition(view).map(|again| Text::new(Style::Strong, again)));
    lines.extend(
        (!card.caption.is_empty()).then(|| Text::new(Style::Quiet, clip(&card.caption, 1000))),
    );
    let (fill, border) = match view.status {
        Status::Success => ("#e3f5e6", "#1a7f37"),
        Status::Failure => ("#fde7e7", "#c0262d"),
        Status::Cut | Status::Link => ("#fff3d6", "#9a6700"),
        _ if view.doom.is_some() => ("#ffffff", "#c0262d"),
        Status::Open => ("#e6effd", "#1f5fbf"),
        Status::Expanded => ("#ffffff", "#999999"),
    };
    format!(
        "  n{} [fillcolor=\"{fill}\", color=\"{border}\", label=<{}>];\n",
        view.id,
        lines.iter().map(label).join("")
    )
}

pub fn graph(picture: &Picture) -> Document {
    let mut text = String::from(
        "digraph derivation {\n  graph [ordering=out, ranksep=0.25, fontname=\"DejaVu Sans\"];\n",
    );
    text += "  node [shape=box, style=\"rounded,filled\", margin=\"0.2,0.06\", fontname=\"DejaVu \
             Sans\", fontsize=12];\n";
    text += "  edge [color=\"#666666\", fontcolor=\"#1f5fbf\", fontname=\"DejaVu Sans\", \
             fontsize=12];\n";
    text.extend(picture.remark().map(|remark| format!("  label=\"{remark}\";\n")));
    for card in &picture.cards {
        text += &node(card);
        if let Some(arrival) = &card.page.arrival {
            let which = arrival.label().map(|label| format!(", {label}")).unwrap_or_default();
            text += &format!(
                "  n{} -> n{} [label=< {} >];\n",
                arrival.parent,
                card.page.id,
                label(&Text::plain(format!("{}{which}", arrival.mv.rule)))
                    .replace("<br align=\"left\"/>", "")
            );
        }
    }
    picture.document(text + "}\n", "the tree for Graphviz")
}
