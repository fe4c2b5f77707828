//! The derivation for slides, papers and browsers. Names and comments stay text in every format.

pub mod cards;
mod dot;
mod html;
mod latex;

pub use latex::handout;

use super::json;
use super::markup::Text;
use super::parts;
use crate::syntax::{Export, Figure, Refusal};
use crate::tree::{Lens, NodeView, Skeleton};
use crate::words::{count, number};
use crate::workbench::{Open, Workbench};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The most lines of one node that a picture lists, and about how many symbols of a term.
const MAX_LINES: usize = 12;
const ROOM: u64 = 60;

pub struct Document {
    pub bytes: Vec<u8>,
    /// What it is, and what was left out of it.
    pub what: String,
    pub remark: Option<String>,
}

impl Document {
    fn remarking(self, sentence: &str) -> Self {
        let remark = self.remark.iter().map(String::as_str).chain([sentence]).join(" ");
        Self { remark: Some(remark), ..self }
    }
}

/// The first nodes of the active tree, as many as one format can hold.
pub struct Picture<'t> {
    title: String,
    tree: &'t Skeleton,
    cards: Vec<Card>,
    left_out: usize,
}

/// One node of a picture.
struct Card {
    page: NodeView,
    row: NodeView,
    /// Whether it is the first on its branch to be doomed.
    is_newly_doomed: bool,
    caption: String,
}

impl Card {
    /// Its lines, with its redexes marked.
    fn lines(&self) -> Vec<Text> {
        let shown = self.page.lines.iter().map(|line| parts::line(&self.page, line, ROOM));
        let more = (self.page.hidden() > 0)
            .then(|| Text::plain(format!("… {} more", number(self.page.hidden()))));
        shown.chain(more).collect()
    }

    fn doom(&self) -> Option<String> {
        self.page.doom.as_ref().map(|doom| doom.cause.replace('`', ""))
    }
}

impl<'t> Picture<'t> {
    fn new(open: &'t Open, most: usize) -> Self {
        Self::of(open, open.tree.active().take(most))
    }

    fn of(open: &'t Open, nodes: impl Iterator<Item = usize>) -> Self {
        let tree = &open.tree;
        let mut comments =
            open.captions.iter().map(|(id, text)| (*id, text.as_str())).into_group_map();
        let mut doomed = FxHashSet::default();
        let card = |id| {
            let page = tree.view(id, Lens::Page(MAX_LINES));
            doomed.extend(page.doom.as_ref().map(|_| id));
            Card {
                is_newly_doomed: page.doom.is_some()
                    && !tree[id].parent.is_some_and(|parent| doomed.contains(&parent)),
                page,
                row: tree.view(id, Lens::Row),
                caption: comments.remove(&id).unwrap_or_default().join(" "),
            }
        };
        let cards: Vec<Card> = nodes.map(card).collect();
        Self { title: open.title(), tree, left_out: tree.tally().nodes - cards.len(), cards }
    }

    fn remark(&self) -> Option<String> {
        (self.left_out > 0).then(|| {
            format!(
                "Only the first {} are drawn, and {} more are left out.",
                count(self.cards.len(), "node"),
                number(self.left_out)
            )
        })
    }

    fn document(&self, text: String, what: &str) -> Document {
        Document { bytes: text.into_bytes(), what: what.to_string(), remark: self.remark() }
    }
}

pub fn export(bench: &Workbench, format: Export) -> Result<Document, Refusal> {
    let open = || {
        bench.open().ok_or_else(|| {
            Refusal::from("No problem is open, so there is no derivation to export.")
        })
    };
    let document = match format {
        Export::Latex { figure: Some(Figure::Dioph), fragment, .. } => {
            latex::working(&bench.clone().run("dioph")?.reply, fragment)
        }
        Export::Latex { figure, fragment, .. }
            if figure == Some(Figure::Proof)
                || (figure.is_none() && bench.open().is_none() && bench.last_proof().is_some()) =>
        {
            latex::proof(
                bench.last_proof().ok_or("There is no proof to export: `prove` comes first.")?,
                fragment,
            )
        }
        Export::Latex { figure, fragment, bare, here } => {
            let open = open()?;
            let most =
                if figure == Some(Figure::Slides) { latex::SLIDE_NODES } else { latex::LIST_NODES };
            let top = if here { open.tree.cursor } else { 0 };
            let mut picture = Picture::of(open, open.tree.onward(top, top).take(most));
            picture.left_out = open.tree.count(top).nodes - picture.cards.len();
            picture.cards.iter_mut().filter(|_| bare).for_each(|card| card.caption.clear());
            match figure {
                Some(Figure::Slides) => latex::slides(&picture, &open.tree.figures(), fragment),
                Some(Figure::Steps) => latex::steps(&picture, fragment),
                _ => latex::tree(&picture, fragment),
            }
        }
        Export::Dot => dot::graph(&Picture::new(open()?, 2000)),
        Export::Html => html::page(&Picture::new(open()?, 10_000)),
        Export::Json => Document {
            bytes: json::Writer::new().document(open()?),
            what: "the derivation as JSON".into(),
            remark: None,
        },
    };
    Ok(if matches!(format, Export::Latex { .. }) {
        latex::with_warning(document)
    } else {
        document
    })
}
