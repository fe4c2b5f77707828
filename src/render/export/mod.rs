//! The derivation for slides, papers and browsers. Names and comments stay text in every format.

mod dot;
mod html;
mod latex;

use super::json;
use super::markup::Text;
use super::scene::{Arrival, arrival, doom, marks_taken};
use super::terms::Pen;
use crate::derivation::{Derivation, Status};
use crate::syntax::{Export, Figure, Refusal};
use crate::words::{count, number};
use crate::workbench::{Open, Workbench};
use itertools::Itertools;

/// The most constraints of one node that a picture lists.
const MAX_CONSTRAINTS: usize = 12;

pub struct Document {
    pub bytes: Vec<u8>,
    /// What it is, and what was left out of it.
    pub what: String,
    pub remark: Option<String>,
}

/// The first nodes of the active tree, as many as one format can hold.
struct Picture<'t> {
    tree: &'t Derivation,
    cards: Vec<Card<'t>>,
    left_out: usize,
}

/// One node of a picture.
struct Card<'t> {
    id: usize,
    arrival: Option<Arrival<'t>>,
    /// What the move that made it did.
    explanation: String,
    status: Status,
    /// Why it is doomed.
    doom: Option<String>,
    loops_to: Option<usize>,
    comments: Vec<&'t str>,
}

impl<'t> Picture<'t> {
    fn new(open: &'t Open, most: usize) -> Self {
        let tree = &open.tree;
        let mut comments =
            open.captions.iter().map(|(id, text)| (*id, text.as_str())).into_group_map();
        let card = |id| {
            let arrival = arrival(tree, id);
            Card {
                id,
                explanation: arrival
                    .as_ref()
                    .map(|from| tree.past_position(from.parent).explain(from.mv))
                    .unwrap_or_default(),
                arrival,
                status: tree[id].status(),
                doom: doom(tree, id).map(|(_, cause)| cause.to_string().replace('`', "")),
                loops_to: tree.loops_back(id),
                comments: comments.remove(&id).unwrap_or_default(),
            }
        };
        let cards: Vec<Card> = tree.active().take(most).map(card).collect();
        Self { tree, left_out: tree.tally().nodes - cards.len(), cards }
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

    fn pen(&self) -> Pen<'t> {
        Pen::new(Some(self.tree.problem()), 60)
    }

    /// The constraints of a node, with the redex of its move marked.
    fn constraints(&self, id: usize) -> Vec<Text> {
        let all = &self.tree[id].state.constraints;
        let shown = all
            .iter()
            .enumerate()
            .take(MAX_CONSTRAINTS)
            .map(|(index, c)| self.pen().marked(c, marks_taken(self.tree, id, index)));
        let more = (all.len() > MAX_CONSTRAINTS)
            .then(|| Text::plain(format!("… {} more", number(all.len() - MAX_CONSTRAINTS))));
        shown.chain(more).collect()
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
    Ok(match format {
        Export::Latex { figure, fragment }
            if figure == Some(Figure::Proof)
                || (figure.is_none() && bench.open().is_none() && bench.last_proof().is_some()) =>
        {
            latex::proof(
                bench.last_proof().ok_or("There is no proof to export: `prove` comes first.")?,
                fragment,
            )
        }
        Export::Latex { figure, fragment } => {
            latex::derivation(open()?, figure == Some(Figure::Steps), fragment)
        }
        Export::Dot => dot::graph(&Picture::new(open()?, 2000)),
        Export::Html => html::page(&Picture::new(open()?, 10_000)),
        Export::Json => Document {
            bytes: json::Writer::new().document(open()?),
            what: "the derivation as JSON".into(),
            remark: None,
        },
    })
}
