//! The derivation as a tree, drawn by the package forest.

use super::node::{caption, lines, state, verdict};
use super::{fitted, spelling, steps, wrapped};
use crate::render::export::{Card, Document, Picture};
use crate::render::parts;
use crate::tree::Status;
use itertools::Itertools;

/// TeX has no length over 5.7 m, which bounds what fits in one figure.
const TREE_NODES: usize = 150;
const TREE_LEAVES: usize = 16;
const TREE_LINES: u64 = 600;

/// One that TeX cannot hold comes as a list of steps.
pub fn tree(picture: &Picture, fragment: bool) -> Document {
    let leaves = picture.cards.iter().filter(|card| card.page.status != Status::Expanded).count();
    let lines = |card: &Card| {
        2 + card.row.lines.iter().map(|line| line.formula.size().min(80)).sum::<u64>() / 12
            + card.caption.len().min(600) as u64 / 60
    };
    let fits = picture.cards.len() <= TREE_NODES
        && leaves <= TREE_LEAVES
        && picture.cards.iter().map(lines).sum::<u64>() <= TREE_LINES;
    if fits {
        // More leaves than this would not fit across a slide, so the tree then grows sideways.
        let direction = match leaves {
            ..=3 => "anchor=north, parent anchor=south, child anchor=north",
            _ => "grow'=east, anchor=west, parent anchor=east, child anchor=west",
        };
        let body = format!(
            "\\begin{{forest}}\nfor tree={{draw=black!40, rounded corners=3pt, {direction}, l \
             sep=18pt, s sep=12pt, edge={{black!60, thick}}}}\n{}\\end{{forest}}\n",
            branch(picture, &mut picture.cards.iter().peekable())
        );
        return picture.document(
            wrapped(&fitted(body, fragment), ",array,varwidth,forest", false, fragment),
            "the derivation as a tree",
        );
    }
    steps(picture, fragment).remarking("The tree is too large for one TeX figure.")
}

/// The run of single steps that starts at the next card, in one box, and the branches at its end.
fn branch<'c>(
    picture: &Picture,
    cards: &mut std::iter::Peekable<impl Iterator<Item = &'c Card>>,
) -> String {
    let cell = |text: String| {
        format!(
            "\\begin{{varwidth}}[t]{{12cm}}\\raggedright\\relpenalty=10000 {text}\\strut\\end{{varwidth}}"
        )
    };
    let across = |text: String| format!("\\multicolumn{{3}}{{@{{}}l@{{}}}}{{{}}}", cell(text));
    let mut rows = Vec::new();
    let mut branches = String::new();
    while let Some(card) = cards.next() {
        let view = &card.page;
        let label = view
            .arrival
            .as_ref()
            .and_then(|arrival| arrival.label())
            .map(|label| spelling::text(&label));
        rows.extend(label.map(|label| format!("\\multicolumn{{3}}{{c}}{{\\textit{{{label}}}}}")));
        // A caption is about the move that made its node, so it stands above the row of that move.
        let is_root = view.id == picture.cards[0].page.id;
        let children =
            picture.cards.iter().filter(|own| picture.tree[view.id].has_child(own.page.id));
        rows.extend(
            is_root.then_some(card).into_iter().chain(children).filter_map(caption).map(across),
        );
        let (contents, verdict) = match view.status {
            _ if is_root => (state(view), verdict(card)),
            Status::Success => (verdict(card).unwrap_or_default(), None),
            _ => (format!("${}$", lines(&card.row).format(",\\allowbreak\\;\n")), verdict(card)),
        };
        let rule = spelling::text(&parts::leaving(view));
        rows.push(format!(
            "\\textcolor{{black!55}}{{\\small {}}} & {} & \\nomrule{{{rule}}}",
            view.id,
            cell(contents)
        ));
        rows.extend(verdict.map(across));
        let children = picture.tree[view.id].children().count();
        if children != 1 {
            branches.extend((0..children).map(|_| branch(picture, cards)));
            break;
        }
    }
    format!(
        "[{{\\begin{{tabular}}{{@{{}}r@{{\\ \\ }}l@{{\\ \\ \
         }}l@{{}}}}\n{}\n\\end{{tabular}}}}\n{branches}]\n",
        rows.join("\\\\\n")
    )
}
