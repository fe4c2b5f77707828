//! What the explorer shows: a function of the session and of what is selected in it.
//! The terminal and the browser only lay these panes out.

mod picking;

pub use picking::Picking;

use super::markup::{Block, Row, Style, Text};
use super::parts;
use super::screen::tree;
use super::terms::Pen;
use crate::halt;
use crate::tree::{
    AnyTree, Choice, Figure, Lens, Line, Made, Move, NodeView, Outlook, Search, Status,
};
use crate::words::{count, number};
use crate::workbench::{Method, Workbench};
use std::collections::BTreeSet;

/// About how many symbols of a term, and how many lines of a node, are shown.
const ROOM: u64 = 80;
const LINES: usize = 40;
/// A preview is drawn at every key, so it may take only this much effort and this many children.
const EFFORT: u64 = 50_000;
const CHILDREN: usize = 500;

#[derive(Clone, Default)]
pub struct Selection {
    /// The node that is being looked at, if it is not the cursor's.
    pub node: Option<usize>,
    /// Which of [`Panes::picks`] the student has chosen, if they have.
    pub pick: Option<usize>,
    /// Which of the rules of [`Panes::picking`] they are looking at, if any.
    pub rule: Option<usize>,
    pub folded: BTreeSet<usize>,
}

pub struct Pane {
    pub title: String,
    pub blocks: Vec<Block>,
    /// The rule that it is about.
    pub rule: Option<Figure>,
}

impl Pane {
    fn new(title: String, blocks: Vec<Block>) -> Self {
        Self { title, blocks, rule: None }
    }

    /// With its rule in a few lines at the end, since a small pane may have room for no more.
    pub fn in_lines(&self) -> Vec<Block> {
        self.blocks.iter().cloned().chain(self.rule.iter().flat_map(figure)).collect()
    }
}

pub struct Panes {
    /// Each row is about its node.
    pub tree: Vec<Row>,
    pub tally: String,
    /// Each row is about its pick.
    pub node: Pane,
    pub preview: Pane,
    /// What can be chosen at the node: its moves or, while `picking`, the places for a rule.
    pub picks: Vec<Choice>,
    pub picked: usize,
    /// Present where nothing may say which rule fits.
    pub picking: Option<Picking>,
}

/// `nodes` is about how many rows of the tree are wanted.
/// Where redexes can be clicked, `marks_all` marks those of the other moves too.
pub fn panes(
    bench: &Workbench,
    selection: &Selection,
    nodes: usize,
    marks_all: bool,
) -> Option<Panes> {
    let tree = &*bench.open()?.tree;
    let id = selection.node.unwrap_or(tree.cursor);
    let view = tree.view(id, Lens::Page(LINES));
    let moves: Vec<Move> =
        view.lines.iter().flat_map(|line| &line.offers).map(|offer| offer.mv).collect();
    let wants_answer = bench.method() == Method::Answer;
    let has_moves = matches!(tree[id].outlook, Outlook::Open(_));
    let picking = if has_moves && !tree.reveals && !wants_answer {
        Some(Picking::new(tree, id, selection))
    } else {
        None
    };
    let picks: Vec<Choice> = match &picking {
        Some(picking) => picking.picks(tree, &view),
        None => moves.iter().map(|mv| Choice::from(*mv)).collect(),
    };
    // A search that has come back to a node goes on with the move that is left there.
    let due = tree[id].unmade.filter(|_| tree.search == Search::Backtrack).or(view.taken().next());
    let is_default =
        |mv: &Move| due.map_or(tree[id].outlook == Outlook::Open(*mv), |due| due == *mv);
    let picked = selection.pick.or_else(|| moves.iter().position(is_default)).unwrap_or(0);
    let picked = picked.min(picks.len().saturating_sub(1));

    let chosen = moves.get(picked).copied();
    let preview = match (&picking, chosen) {
        _ if wants_answer => {
            Pane::new("your answer".into(), vec![Block::prose("Work it out on paper.")])
        }
        (Some(picking), _) => picking.pane(),
        (_, Some(mv)) => move_pane(tree, &view, mv, bench.previews()),
        _ => outcome(tree, &view),
    };
    let mut node = node(&view, chosen, picking.as_ref().map(|_| picked), marks_all);
    if picking.is_some() && view.is_one_term() {
        node.blocks.truncate(1);
        node.blocks.push(picking::subterm_rows(tree, &view, picked));
    }
    let tally = tree.tally();
    Some(Panes {
        tree: tree::rows(tree, id, nodes, &selection.folded),
        tally: if tree.hides_result {
            String::new()
        } else {
            format!(
                "{} open, {}",
                number(tally.open + tally.partial),
                count(tally.successes, tree.presentation().answer)
            )
        },
        node,
        preview,
        picks,
        picked,
        picking,
    })
}

/// What a move yields, and its rule.
fn move_pane(tree: &dyn AnyTree, view: &NodeView, mv: Move, previews: bool) -> Pane {
    let rule = tree.figures().into_iter().find(|rule| rule.is_of(mv));
    let blocks = if previews {
        preview(tree, view, mv)
    } else {
        vec![headed("here", Text::prose(&format!("yours to say: `claim {mv}: …`")))]
    };
    let title =
        rule.as_ref().map_or(mv.rule.into(), |rule| format!("{}, {}", rule.name, rule.source));
    Pane { title, blocks, rule }
}

fn pointer(is_picked: bool) -> Text {
    Text::new(Style::Strong, if is_picked { "▸" } else { " " })
}

/// While picking, a line is `tried`, and otherwise a move is `chosen`.
fn node(view: &NodeView, chosen: Option<Move>, tried: Option<usize>, marks_all: bool) -> Pane {
    let pen = Pen::of(view, ROOM);
    let mut rows = Vec::new();
    let mut pick = 0;
    for (line, place) in view.lines.iter().zip(0..) {
        let Line { offers, formula, .. } = line;
        let own = offers.iter().find(|offer| Some(offer.mv) == chosen);
        // Where two moves have one redex, it stands for the chosen one.
        let (first, others): (Vec<_>, Vec<_>) =
            offers.iter().zip(pick..).partition(|(offer, _)| Some(offer.mv) == chosen);
        let shown =
            first.into_iter().chain(others.into_iter().filter(|_| marks_all || own.is_none()));
        let (marks, picks): (Vec<_>, Vec<usize>) = shown
            .flat_map(|(offer, pick)| offer.marks.iter().map(move |mark| (mark.clone(), pick)))
            .unzip();
        let mut body = pen.marked(formula, &marks);
        body.0.iter_mut().for_each(|piece| piece.about = piece.about.map(|mark| picks[mark]));
        let number = Text::new(
            if line.is_new { Style::Made } else { Style::Plain },
            if view.is_one_term() { " ".into() } else { format!(" {} ", line.index + 1) },
        );
        let row = Row::new(
            pointer(tried == Some(place) || (own.is_some() && offers.len() == 1)).then(number),
            body,
        );
        let is_a_place = view.moves_count_lines() || place == 0;
        // Where a click can tell the moves apart by their redexes, they need no rows of their own.
        let has_rows = offers.len() > 1
            && !(marks_all
                && offers.len() == 2
                && offers[0].mv.rule == offers[1].mv.rule
                && view.moves_count_lines());
        let about = tried
            .filter(|_| is_a_place)
            .map(|_| place)
            .or((!has_rows && !offers.is_empty()).then_some(pick));
        rows.push(if has_rows {
            row
        } else {
            Row { about, ..row.tagged(parts::standing(view, line)) }
        });
        rows.extend(offers.iter().zip(pick..).filter(|_| has_rows).map(|(offer, pick)| Row {
            about: Some(pick),
            ..Row::new(
                pointer(Some(offer.mv) == chosen),
                Text::new(Style::Rule, format!("  {}", offer.mv)),
            )
        }));
        pick += offers.len();
    }
    let mut blocks: Vec<Block> = vec![parts::state(view, ROOM).into()];
    if !view.rigid.is_empty() {
        blocks.push(Text::plain("protected: ").then(pen.vars(view.rigid.iter().copied())).into());
    }
    blocks.push(Block::Table(rows));
    if view.hidden() > 0 {
        blocks.push(Text::new(Style::Quiet, format!("… {} more", number(view.hidden()))).into());
    }
    let label = view.arrival.as_ref().and_then(|arrival| arrival.label());
    let is_plain = view.status == Status::Open && view.doom.is_none();
    let status = Some(parts::badge(view).1).filter(|word| !word.is_empty() && !is_plain);
    Pane {
        title: label
            .as_deref()
            .into_iter()
            .chain(status)
            .fold(format!("node {}", view.id), |title, word| format!("{title}, {word}")),
        blocks,
        rule: None,
    }
}

fn headed(heading: &str, body: Text) -> Block {
    Block::Row(Row::new(Text::new(Style::Quiet, format!("{heading:<6}")), body))
}

fn figure(figure: &Figure) -> Vec<Block> {
    let condition =
        (!figure.condition.is_empty()).then(|| headed("if", Text::prose(&figure.condition)));
    [headed("takes", Text::plain(&figure.redex)), headed("gives", Text::plain(&figure.becomes))]
        .into_iter()
        .chain(condition)
        .collect()
}

fn made(made: &Made, pen: Pen) -> Text {
    let parts = [
        (!made.bindings.is_empty()).then(|| pen.bindings(&made.bindings)),
        (!made.formulas.is_empty()).then(|| {
            pen.list(
                made.formulas.iter(),
                made.formulas.len(),
                |own| own.size(),
                |pen, own| pen.marked(own, &[]),
            )
        }),
        (!made.assumptions.is_empty())
            .then(|| pen.context(&made.assumptions).and(Style::Quiet, " joins ∇")),
    ];
    Some(Text::join(parts.into_iter().flatten(), ", "))
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| Text::plain(if made.fails { "failure" } else { "nothing" }))
}

/// What the move would yield.
fn preview(tree: &dyn AnyTree, view: &NodeView, mv: Move) -> Vec<Block> {
    let id = view.id;
    let pen = Pen { protected: None, ..Pen::of(view, ROOM) };
    let children = halt::catch(|| halt::within(EFFORT, || tree.preview(id, mv, CHILDREN)));
    match children.ok().flatten().flatten() {
        Some(children) => {
            let shown = children
                .iter()
                .take(3)
                .zip(["here", "or", "or"])
                .map(|(child, word)| headed(word, made(child, pen)));
            shown
                .chain((children.len() > 3).then(|| {
                    headed("or", Text::plain(format!("… {} more", number(children.len() - 3))))
                }))
                .collect()
        }
        None => vec![headed("here", Text::plain("too much to show"))],
    }
}

/// For a node with no move.
fn outcome(tree: &dyn AnyTree, view: &NodeView) -> Pane {
    let (sign, word, style) = parts::badge(view);
    let mut blocks = vec![Block::Row(Row::new(
        Text::new(style, format!("{sign} ")),
        parts::contents(view, ROOM),
    ))];
    blocks.extend(parts::repetition(view).map(Block::prose));
    blocks.push(Block::prose(match tree.next_open() {
        Some(open) => format!("Enter goes on to node {open}."),
        None if tree.tally().partial > 0 => {
            "Enter lists the answers so far. `:run all` makes the other moves.".into()
        }
        None => "No node is open. Enter lists the answers.".into(),
    }));
    Pane::new(if view.status == Status::Success { "answer" } else { word }.into(), blocks)
}
