//! The derivation tree. A run of single steps stays in one column, and only a branching indents.

use super::View;
use crate::halt;
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::outline::Outline;
use crate::render::parts;
use crate::syntax::TreeView;
use crate::tree::{AnyTree, Lens, NodeView, Status, Step, Window};
use crate::words::{count, number};
use itertools::Itertools;
use std::collections::BTreeSet;

/// The most nodes that are drawn, whatever `set rows` says: ptree recurses on the depth.
const MAX_DRAWN: usize = 2000;

struct Drawing<'t> {
    tree: &'t dyn AnyTree,
    view: TreeView,
    window: Window,
    lens: Lens,
    /// About how many symbols of a term are shown.
    room: u64,
    digits: usize,
    /// The nodes whose children are not drawn.
    folded: &'t BTreeSet<usize>,
    /// Whether it is for a pane, which has no room for words that a sign can say.
    is_narrow: bool,
}

/// For the explorer: the rows of the `most` nodes around `centre`, and one for each stretch that is left out.
pub fn rows(tree: &dyn AnyTree, centre: usize, most: usize, folded: &BTreeSet<usize>) -> Vec<Row> {
    let drawing = Drawing::new(
        tree,
        TreeView::Compact,
        centre,
        View { order: tree.binding_order, ..View::new(most, true) },
        folded,
    );
    let blocks = Drawing { is_narrow: true, ..drawing }.blocks().into_iter();
    blocks.filter_map(|block| if let Block::Row(row) = block { Some(row) } else { None }).collect()
}

impl View {
    pub(super) fn nearby(self, tree: &dyn AnyTree, centre: usize) -> Vec<Block> {
        Drawing::new(tree, TreeView::Compact, centre, self, &BTreeSet::new()).blocks()
    }

    pub(super) fn tree(self, tree: &dyn AnyTree, view: TreeView, centre: usize) -> Vec<Block> {
        let view = if tree.is_active(centre) { view } else { TreeView::All };
        let folded = BTreeSet::new();
        let drawing = Drawing::new(tree, view, centre, self, &folded);
        let mut blocks = drawing.blocks();
        let tally = tree.tally();
        let kinds = [
            (tally.successes, "successful"),
            (tally.failures, "failed"),
            (tally.cut, "cut"),
            (tally.open, "open"),
            (tally.links, "met before"),
        ];
        let kinds = kinds
            .iter()
            .filter(|(n, _)| *n > 0)
            .map(|(n, kind)| format!("{} {kind}", number(n)))
            .join(", ");
        let mut summary = format!("{}; leaves: {kinds}.", count(tally.nodes, "node"));
        if view == TreeView::All && tree.size() > tally.nodes {
            summary += &format!(
                " Not active, and not counted: {}.",
                count(tree.size() - tally.nodes, "node")
            );
        }
        if drawing.window.nodes.len()
            < if view == TreeView::All { tree.size() } else { tally.nodes }
        {
            summary += &format!(
                " Folded around node {centre}: `tree NODE` looks elsewhere, `set rows N` shows \
                 more, and `export html FILE` draws more still."
            );
        }
        if view != TreeView::All && tree.size() > tally.nodes {
            summary += " `tree all` shows the alternatives.";
        }
        blocks.push(Block::prose(summary));
        blocks
    }
}

/// What sets a node apart from its siblings.
fn label(view: &NodeView) -> Option<Text> {
    Some(Text::new(Style::Strong, view.arrival.as_ref()?.label()?))
}

impl<'t> Drawing<'t> {
    fn new(
        tree: &'t dyn AnyTree,
        view: TreeView,
        centre: usize,
        screen: View,
        folded: &'t BTreeSet<usize>,
    ) -> Self {
        let window = tree.window(centre, screen.rows.min(MAX_DRAWN), view == TreeView::All, folded);
        let (lens, pen) = if view == TreeView::Full {
            (Lens::Page(screen.rows), screen.pen(None))
        } else {
            (Lens::Row, screen.fine_pen(None))
        };
        let digits = window.nodes.last().map_or(1, |last| last.to_string().len());
        Self { tree, view, window, lens, room: pen.room, digits, folded, is_narrow: false }
    }

    fn blocks(&self) -> Vec<Block> {
        let mut outline = self.branch(self.window.top, false);
        if self.window.top != 0 {
            let above = Text::new(Style::Quiet, format!("… down to node {}", self.window.top));
            outline.rows.splice(
                0..0,
                [self.heading(&self.tree.view(0, self.lens)), Row::new(Text::default(), above)],
            );
        }
        outline.blocks()
    }
    /// The run of single steps from node `id`, and the branches at its end.
    fn branch(&self, mut id: usize, mut doomed: bool) -> Outline {
        let mut outline = Outline::default();
        loop {
            doomed = self.node(id, doomed, &mut outline.rows);
            let node = &self.tree[id];
            if self.folded.contains(&id) {
                outline
                    .rows
                    .push(Row::indented(self.digits + 1, Text::new(Style::Quiet, "▸ folded")));
                return outline;
            }
            if self.view == TreeView::All && node.steps.len() > node.active_steps().len() {
                outline.branches =
                    node.steps.iter().map(|step| self.alternative(id, step, doomed)).collect();
                return outline;
            }
            match node.active_steps() {
                [step]
                    if step.children.len() == 1
                        && self.window.nodes.contains(&step.children.start) =>
                {
                    id = step.children.start
                }
                steps => return self.followed_by(outline, steps, doomed),
            }
        }
    }

    fn alternative(&self, id: usize, step: &Step, doomed: bool) -> Outline {
        let which =
            if self.tree[id].has_child(step.children.start) { "active" } else { "not active" };
        let word = if step.children == self.tree[id].steps[0].children { "either " } else { "or " };
        let heading = Text::new(Style::Quiet, word)
            .and(Style::Code, format!("apply {}", step.mv))
            .and(Style::Quiet, format!(" ({which})"));
        self.followed_by(
            Outline { is_alternative: true, ..Outline::leaf(Row::new(Text::default(), heading)) },
            std::slice::from_ref(step),
            doomed,
        )
    }

    /// `outline` with the children of `steps` under it, and a line for each stretch that is folded away.
    fn followed_by(&self, mut outline: Outline, steps: &[Step], doomed: bool) -> Outline {
        let folded = |from: usize, to: usize| {
            let what = if to - from == 1 {
                format!("… on from node {from}")
            } else {
                format!("… {}, nodes {from} to {}", count(to - from, "more branch"), to - 1)
            };
            Outline::leaf(Row::new(Text::default(), Text::new(Style::Quiet, what)))
        };
        for step in steps {
            let mut next = step.children.start;
            for &child in self.window.nodes.range(step.children.clone()) {
                outline.branches.extend((next < child).then(|| folded(next, child)));
                outline.branches.push(halt::deep(|| self.branch(child, doomed)));
                next = child + 1;
            }
            outline
                .branches
                .extend((next < step.children.end).then(|| folded(next, step.children.end)));
        }
        if matches!(steps, [step] if step.children.len() == 1)
            && let Some(only) = outline.branches.pop()
        {
            outline.rows.extend(only.rows);
            outline.branches = only.branches;
        }
        outline
    }

    /// A node's number, what is at it, and the rule that leaves it.
    fn heading(&self, view: &NodeView) -> Row {
        let is_cursor = view.id == self.tree.cursor;
        let number = view.id.to_string();
        let padding = " ".repeat(self.digits + 1 - number.len().min(self.digits));
        let mut lead = Text::new(if is_cursor { Style::Cursor } else { Style::Plain }, number)
            .and(Style::Plain, padding);
        if view.status != Status::Expanded {
            let (sign, _, style) = parts::badge(view);
            lead = lead.and(style, format!("{sign} "));
        }
        let body = if self.view == TreeView::Full {
            parts::state(view, self.room)
        } else {
            parts::contents(view, self.room)
        };
        let about = Some(view.id);
        let may_be_cut = view.status != Status::Success;
        Row { about, may_be_cut, ..Row::new(lead, body) }.tagged(Text::join(self.tags(view), "  "))
    }

    /// The move in, if it sets the node apart, and the move out. A narrow drawing has only the latter here.
    fn moves(&self, view: &NodeView) -> Text {
        let leaving = Text::new(Style::Rule, parts::leaving(view));
        match label(view) {
            Some(_) if self.is_narrow => leaving,
            Some(label) if leaving.is_empty() => label,
            Some(label) => label.and(Style::Quiet, ", then ").then(leaving),
            None => leaving,
        }
    }

    fn tags(&self, view: &NodeView) -> Vec<Text> {
        let (_, word, style) = parts::badge(view);
        let mut tags = vec![self.moves(view)];
        if self.view != TreeView::Full {
            tags.insert(0, parts::theorems(view));
        }
        match (view.status, view.repeats) {
            (Status::Link, Some((first, _))) => {
                tags.push(Text::new(style, format!("as node {first}")))
            }
            (Status::Open | Status::Cut, _) if !self.is_narrow => tags.push(Text::new(style, word)),
            _ => {}
        }
        let node = &self.tree[view.id];
        let alternatives = node.steps.len() - node.active_steps().len();
        if alternatives > 0 && self.view != TreeView::All {
            let many = if self.is_narrow {
                number(alternatives)
            } else {
                count(alternatives, "alternative")
            };
            tags.push(Text::new(Style::Quiet, format!("┄ {many}")));
        }
        if view.id == self.tree.cursor {
            tags.push(Text::new(Style::Strong, if self.is_narrow { "◀" } else { "◀ cursor" }));
        }
        tags.retain(|tag| !tag.is_empty());
        tags
    }

    /// Adds the rows of one node, and says whether it is doomed.
    fn node(&self, id: usize, was_doomed: bool, rows: &mut Vec<Row>) -> bool {
        let view = self.tree.view(id, self.lens);
        let under = |style, lead: String, body| {
            Row::new(Text::plain(" ".repeat(self.digits + 1)).and(style, lead), body)
        };
        // The label is that of the edge, and stands on it.
        if self.is_narrow
            && let Some(label) = label(&view)
        {
            rows.push(Row::new(Text::default(), label));
        }
        rows.push(self.heading(&view));
        if self.view == TreeView::Full {
            rows.extend(view.lines.iter().map(|line| {
                under(
                    Style::Quiet,
                    format!("{}  ", line.index + 1),
                    parts::line(&view, line, self.room),
                )
            }));
            let more = Text::new(Style::Quiet, format!("… {} more", number(view.hidden())));
            if view.hidden() > 0 {
                rows.push(under(Style::Quiet, String::new(), more));
            }
            let (sign, _, style) = parts::badge(&view);
            let has_ended = matches!(view.status, Status::Success | Status::Failure);
            if has_ended {
                rows.push(under(style, format!("{sign} "), parts::contents(&view, self.room)));
            }
        }
        rows.extend(
            parts::repetition(&view)
                .filter(|_| view.status != Status::Link)
                .map(|again| under(Style::Cut, "↺ ".into(), Text::plain(again))),
        );
        let doom =
            parts::doom(&view, self.room).filter(|_| !was_doomed && view.status != Status::Failure);
        rows.extend(doom.map(|doom| Row {
            may_be_cut: true,
            ..under(Style::Doomed, "! doomed  ".into(), doom)
        }));
        was_doomed || view.doom.is_some()
    }
}
