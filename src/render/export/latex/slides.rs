//! The derivation as beamer frames, which unfold a step at a time.

use super::node::state;
use super::steps::step;
use super::{MACROS, spelling};
use crate::render::export::{Card, Document, Picture};
use crate::render::parts;
use crate::words::clip;
use itertools::Itertools;

pub const SLIDE_NODES: usize = 100;
/// About how many lines a frame holds, and how many characters a line.
const LINES: usize = 20;
const WIDTH: usize = 85;

/// A frame shrinks only if its lines were reckoned too few.
const OPENING: &str = r"
\begin{adjustbox}{max totalheight=0.84\textheight}\begin{minipage}{\linewidth}\small\raggedright
\begin{itemize}
";
const CLOSING: &str = r"\end{itemize}
\end{minipage}\end{adjustbox}
\end{frame}
";

fn state_lines(card: &Card) -> usize {
    let formulas: usize = card.lines().iter().map(|line| line.bare().chars().count() + 2).sum();
    (formulas + parts::state(&card.page, 40).bare().chars().count()).div_ceil(WIDTH)
}

fn height(card: &Card) -> usize {
    let arrival = card
        .page
        .arrival
        .as_ref()
        .map_or(0, |arrival| (arrival.explanation.len().min(300) + 25).div_ceil(WIDTH));
    let verdict =
        usize::from(card.page.status != crate::tree::Status::Expanded || card.is_newly_doomed);
    state_lines(card) + arrival + card.caption.len().min(600).div_ceil(WIDTH) + verdict
}

pub fn slides(picture: &Picture, fragment: bool) -> Document {
    let (mut cards, mut frames) = (picture.cards.iter().peekable(), String::new());
    while let Some(first) = cards.next() {
        // Every step is on one frame with the node that it leaves.
        let parent =
            first.page.arrival.as_ref().and_then(|arrival| {
                picture.cards.iter().find(|card| card.page.id == arrival.parent)
            });
        let mut used = height(first) + parent.map_or(0, state_lines);
        let mut shown: Vec<usize> =
            parent.into_iter().chain([first]).map(|card| card.page.id).collect();
        let more = cards.peeking_take_while(|card| {
            used += height(card) + 1;
            let follows =
                card.page.arrival.as_ref().is_some_and(|arrival| shown.contains(&arrival.parent));
            shown.push(card.page.id);
            follows && used <= LINES
        });
        let recalled = parent
            .map(|card| format!("\\item[\\textbf{{{}}}] {}\n", card.page.id, state(&card.page)));
        let items = recalled.into_iter().chain(std::iter::once(first).chain(more).map(step));
        let items = items
            .zip(1..)
            .map(|(item, n): (_, usize)| item.replacen("\\item", &format!("\\item<{n}->"), 1))
            .join("");
        let title = spelling::text(&clip(&picture.title, 75));
        frames += &format!("\\begin{{frame}}[t]{{\\small {title}}}{OPENING}{items}{CLOSING}");
    }
    frames
        .extend(picture.remark().map(|remark| format!("\\begin{{frame}}{remark}\\end{{frame}}\n")));
    let packages = "\\usepackage{amsmath,amssymb,adjustbox}";
    let text = match fragment {
        true => format!("% Needs beamer, and {packages}\n{MACROS}{frames}"),
        false => format!(
            "\\documentclass[aspectratio=169]{{beamer}}\n{packages}\n\\\
             usefonttheme[onlymath]{{serif}}\n\\setbeamertemplate{{navigation \
             symbols}}{{}}\n{MACROS}\\begin{{document}}\n{frames}\\end{{document}}\n"
        ),
    };
    picture.document(text, "the derivation as slides")
}
