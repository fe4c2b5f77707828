//! The parts of a node, for the tree, the list of steps and the slides.

use super::spelling;
use crate::render::export::Card;
use crate::render::parts;
use crate::term::Term;
use crate::tree::{Finding, NodeView, Signs, Status};
use crate::words::clip;
use itertools::Itertools;

/// What became of a node, if that is worth a line.
pub fn verdict(card: &Card) -> Option<String> {
    let view = &card.page;
    let cause = card.doom().map(|cause| spelling::text(&clip(&cause, 200)));
    Some(match (view.status, cause) {
        (Status::Success, _) if view.signs == Signs::FirstOrder => format!(
            "{{\\color{{nomsuccess}}$\\checkmark\\; {}$}}",
            spelling::bindings(&view.answer.as_ref()?.substitution()?.bindings)
        ),
        (Status::Success, _) => format!(
            "{{\\color{{nomsuccess}}$\\checkmark\\; {}$}}",
            spelling::finding(view.answer.as_ref()?)
        ),
        (Status::Failure, Some(cause)) => format!("\\textcolor{{nomfailure}}{{$\\times$ {cause}}}"),
        (_, Some(cause)) if card.is_newly_doomed => {
            format!("\\textcolor{{nomfailure}}{{doomed: {cause}}}")
        }
        (Status::Cut, _) => "\\textit{cut at the bound}".to_string(),
        (Status::Open, _) => "\\textit{open}".to_string(),
        _ => format!("\\textit{{{}}}", spelling::text(&parts::repetition(view)?)),
    })
}

pub fn caption(card: &Card) -> Option<String> {
    (!card.caption.is_empty()).then(|| {
        format!("{{\\color{{black!60}}\\small {}}}", spelling::prose(&clip(&card.caption, 600)))
    })
}

/// The lines of a node, with its redexes marked.
pub fn lines(view: &NodeView) -> impl Iterator<Item = String> {
    let shown = view
        .lines
        .iter()
        .map(|line| spelling::formula(&line.formula, &view.marks(line), view.signs));
    shown.chain((view.hidden() > 0).then(|| "\\dots".into()))
}

/// The node, with its measure and its star if it has them.
pub fn state(view: &NodeView) -> String {
    quadruple(view) + &theorems(view)
}

pub fn theorems(view: &NodeView) -> String {
    let mut text = String::new();
    if let Some((values, fell)) = &view.measure {
        let number = |(place, value)| {
            if Some(place) == *fell {
                format!("{value}{{\\downarrow}}")
            } else {
                format!("{value}")
            }
        };
        text += &format!(" \\quad$({})$", values.iter().enumerate().map(number).join(", "));
    }
    if view.keeps {
        text += " $\\star$";
    }
    text
}

/// ⟨∇, 𝒳, σ, P⟩
fn quadruple(view: &NodeView) -> String {
    if view.signs != Signs::Sought || !view.moves_count_lines() {
        let context = (!view.context.is_empty())
            .then(|| format!("{}\\vdash ", spelling::context(&view.context)));
        let sigma = view
            .sigma
            .iter()
            .filter(|sigma| !sigma.bindings.is_empty())
            .map(|sigma| spelling::bindings(&sigma.bindings));
        return format!(
            "${}{}{{}}$",
            context.unwrap_or_default(),
            lines(view).chain(sigma).format(",\\allowbreak\\;\n")
        );
    }
    let protected =
        spelling::set(view.rigid.iter().map(|x| spelling::term(&Term::var(*x))), "\\emptyset");
    let sigma = view.sigma.iter().map(|sigma| spelling::bindings(&sigma.bindings));
    let parts = [spelling::context(&view.context), protected]
        .into_iter()
        .chain(sigma)
        .chain([spelling::set(lines(view), "\\emptyset")]);
    format!("$\\langle {}\\rangle$", parts.format(",\\allowbreak\\;\n"))
}

/// What the parts of an answer are, if one of these has more than its bindings.
pub fn legend<'a>(answers: impl IntoIterator<Item = &'a Finding>) -> &'static str {
    for answer in answers.into_iter().filter_map(Finding::substitution) {
        if !answer.context.is_empty() || !answer.fixpoints.is_empty() {
            return "An answer gives its assumptions, its substitution, and the fixed-point equations that are left.";
        }
    }
    ""
}
