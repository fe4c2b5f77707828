//! The derivation tree. A run of single steps stays in one column, and only a branching indents.

use super::View;
use super::node::context_and_substitution;
use crate::derivation::{Derivation, Status, Step, Window};
use crate::halt;
use crate::render::markup::{Block, Row, Style, Text};
use crate::render::outline::Outline;
use crate::render::scene::{arrival, badge, doom, marks_taken};
use crate::render::terms::Pen;
use crate::syntax::TreeView;
use crate::words::{count, number};
use itertools::Itertools;

/// The most nodes that are drawn, whatever `set rows` says: ptree recurses on the depth.
const MAX_DRAWN: usize = 2000;

struct Drawing<'t> {
    tree: &'t Derivation,
    view: TreeView,
    window: Window,
    pen: Pen<'t>,
    rows: usize,
    digits: usize,
}

impl View {
    pub(super) fn tree(self, tree: &Derivation, view: TreeView, centre: usize) -> Vec<Block> {
        let view = if tree.is_active(centre) { view } else { TreeView::All };
        let window = tree.window(centre, self.rows.min(MAX_DRAWN), view == TreeView::All);
        let pen = if view == TreeView::Full {
            self.pen(Some(tree.problem()))
        } else {
            self.fine_pen(Some(tree.problem()))
        };
        let digits = window.nodes.last().map_or(1, |last| last.to_string().len());
        let drawing = Drawing { tree, view, window, pen, rows: self.rows, digits };

        let mut outline = drawing.branch(drawing.window.top, false);
        if drawing.window.top != 0 {
            let above = Text::new(Style::Quiet, format!("… down to node {}", drawing.window.top));
            outline.rows.splice(0..0, [drawing.heading(0), Row::new(Text::default(), above)]);
        }
        let mut blocks = outline.blocks();

        let tally = tree.tally();
        let kinds = [
            (tally.successes, "successful"),
            (tally.failures, "failed"),
            (tally.cut, "cut"),
            (tally.open, "open"),
        ];
        let kinds = kinds
            .iter()
            .filter(|(n, _)| *n > 0)
            .map(|(n, kind)| format!("{} {kind}", number(n)))
            .join(", ");
        let mut summary = format!("{}; leaves: {kinds}.", count(tally.nodes, "node"));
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

impl Drawing<'_> {
    /// The run of single steps from node `id`, and the branches at its end.
    fn branch(&self, mut id: usize, mut doomed: bool) -> Outline {
        let mut outline = Outline::default();
        loop {
            doomed = self.node(id, doomed, &mut outline.rows);
            let node = &self.tree[id];
            if self.view == TreeView::All && node.steps.len() > 1 {
                outline.branches =
                    node.steps.iter().map(|step| self.alternative(id, step, doomed)).collect();
                return outline;
            }
            match node.active_step() {
                Some(step)
                    if step.children.len() == 1
                        && self.window.nodes.contains(&step.children.start) =>
                {
                    id = step.children.start
                }
                Some(step) => return self.followed_by(outline, step, doomed),
                None => return outline,
            }
        }
    }

    fn alternative(&self, id: usize, step: &Step, doomed: bool) -> Outline {
        let which = if step.children == self.tree[id].children() { "active" } else { "not active" };
        let word = if step.children == self.tree[id].steps[0].children { "either " } else { "or " };
        let heading = Text::new(Style::Quiet, word)
            .and(Style::Code, format!("apply {}", step.mv))
            .and(Style::Quiet, format!(" ({which})"));
        self.followed_by(
            Outline { is_alternative: true, ..Outline::leaf(Row::new(Text::default(), heading)) },
            step,
            doomed,
        )
    }

    /// `outline` with the children of `step` under it, and a line for each stretch that is folded away.
    fn followed_by(&self, mut outline: Outline, step: &Step, doomed: bool) -> Outline {
        let folded = |from: usize, to: usize| {
            let what = if to - from == 1 {
                format!("… on from node {from}")
            } else {
                format!("… {}, nodes {from} to {}", count(to - from, "more branch"), to - 1)
            };
            Outline::leaf(Row::new(Text::default(), Text::new(Style::Quiet, what)))
        };
        let mut next = step.children.start;
        for &child in self.window.nodes.range(step.children.clone()) {
            outline.branches.extend((next < child).then(|| folded(next, child)));
            outline.branches.push(halt::deep(|| self.branch(child, doomed)));
            next = child + 1;
        }
        outline
            .branches
            .extend((next < step.children.end).then(|| folded(next, step.children.end)));
        if step.children.len() == 1
            && let Some(only) = outline.branches.pop()
        {
            outline.rows.extend(only.rows);
            outline.branches = only.branches;
        }
        outline
    }

    /// A node's number, with the move that made it and the redex that the move took.
    fn heading(&self, id: usize) -> Row {
        let tree = self.tree;
        let is_cursor = id == tree.cursor;
        let number =
            Text::new(if is_cursor { Style::Cursor } else { Style::Plain }, id.to_string());
        let number = number
            .and(Style::Plain, " ".repeat(self.digits + 1 - id.to_string().len().min(self.digits)));
        let mut tags = Vec::new();
        let row = match arrival(tree, id) {
            None if self.view == TreeView::Full => Row::new(number, Text::plain("the problem")),
            None => Row::new(
                number,
                self.pen
                    .constraints(tree[0].state.constraints.iter(), tree[0].state.constraints.len()),
            ),
            Some(arrival) => {
                tags.extend(arrival.label.map(|label| Text::new(Style::Strong, label)));
                let lead = number.and(Style::Rule, format!("{:<6}", arrival.mv.rule.name));
                match self.view {
                    TreeView::Full => Row::new(
                        lead,
                        Text::plain(format!(
                            "on constraint {} of node {}",
                            arrival.mv.index + 1,
                            arrival.parent
                        )),
                    ),
                    _ => Row::new(lead, self.pen.marked(arrival.redex, arrival.marks)),
                }
            }
        };
        let alternatives = tree[id].steps.len().saturating_sub(1);
        tags.extend(
            (alternatives > 0 && self.view != TreeView::All).then(|| {
                Text::new(Style::Quiet, format!("┄ {}", count(alternatives, "alternative")))
            }),
        );
        tags.extend(is_cursor.then(|| Text::new(Style::Strong, "◀ cursor")));
        row.tagged(Text::join(tags, "  "))
    }

    /// Adds the rows of one node, and says whether it is doomed.
    fn node(&self, id: usize, was_doomed: bool, rows: &mut Vec<Row>) -> bool {
        let (tree, state, status) = (self.tree, &self.tree[id].state, self.tree[id].status());
        let under =
            |lead: Text, body| Row::new(Text::plain(" ".repeat(self.digits + 1)).then(lead), body);
        rows.push(self.heading(id));
        if self.view == TreeView::Full {
            rows.push(under(Text::default(), context_and_substitution(self.pen, state)));
            for (index, constraint) in state.constraints.iter().enumerate().take(self.rows) {
                rows.push(under(
                    Text::new(Style::Quiet, format!("{}  ", index + 1)),
                    self.pen.marked(constraint, marks_taken(tree, id, index)),
                ));
            }
            let hidden = state.constraints.len().saturating_sub(self.rows);
            rows.extend((hidden > 0).then(|| {
                under(
                    Text::default(),
                    Text::new(Style::Quiet, format!("… {} more", number(hidden))),
                )
            }));
        }
        if let Some(ancestor) = tree.loops_back(id) {
            rows.push(under(
                Text::new(Style::Cut, "↺ loop  "),
                Text::plain(format!("node {ancestor} again, renamed (ACM §5)")),
            ));
        }
        let doom = if was_doomed && status == Status::Expanded { None } else { doom(tree, id) };
        let (sign, word, style) = badge(status, doom.is_some());
        let body = match (&doom, status) {
            (Some((constraint, cause)), _) => self
                .pen
                .constraint(constraint)
                .and(Style::Plain, ": ")
                .then(Text::prose(&cause.to_string())),
            (None, Status::Success) => self.pen.answer(&state.answer()),
            (None, Status::Cut) => Text::plain("at the bound on AC steps that can loop"),
            (None, _) if self.view == TreeView::Full || id == 0 => Text::default(),
            (None, _) => self.pen.constraints(state.constraints.iter(), state.constraints.len()),
        };
        if !word.is_empty() {
            let label = if matches!(status, Status::Success | Status::Failure) {
                format!("{sign} ")
            } else {
                format!("{sign} {word}  ")
            };
            rows.push(under(Text::new(style, label), body));
        }
        was_doomed || doom.is_some()
    }
}
