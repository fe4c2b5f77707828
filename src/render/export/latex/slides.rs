//! The derivation as beamer frames. The tree grows by a node on each, and that node stands beside it.

use super::node::{lines, theorems, verdict};
use super::sketch::{places, sketch, width};
use super::{MACROS, notation, spelling};
use crate::render::export::{Card, Document, Picture};
use crate::syntax::catalog;
use crate::term::Term;
use crate::tree::{Figure, NodeView, Signs};
use crate::words::clip;
use itertools::Itertools;

pub const SLIDE_NODES: usize = 100;

/// A slide names no command, so a sentence that quotes one is left out.
fn without_commands(caption: &str) -> String {
    let is_command = |quoted: &str| {
        quoted.starts_with(char::is_lowercase) && catalog::named_in(quoted).is_some()
    };
    let is_kept = |sentence: &&str| !sentence.split('`').skip(1).step_by(2).any(is_command);
    caption.split_inclusive(". ").filter(is_kept).collect()
}

/// What stands between backquotes in nomstep's own sentences is notation.
fn sentence(text: &str, signs: Signs) -> String {
    let part = |(n, part): (usize, &str)| match n % 2 {
        0 => spelling::text(part),
        _ => format!("${}$", notation::math(part, spelling::equals(signs))),
    };
    text.split('`').enumerate().map(part).collect()
}

/// The parts of a node, each after its name.
fn node(view: &NodeView) -> String {
    let mut rows = Vec::new();
    if view.signs == Signs::Sought && view.moves_count_lines() || !view.context.is_empty() {
        rows.push((
            "assumptions".into(),
            format!("$\\nabla = {}$", spelling::context(&view.context)),
        ));
    }
    if !view.rigid.is_empty() {
        let protected = view.rigid.iter().map(|x| spelling::term(&Term::var(*x)));
        rows.push((
            "protected".into(),
            format!("$\\mathcal{{X}} = {}$", spelling::set(protected, "")),
        ));
    }
    if let Some(sigma) = &view.sigma {
        rows.push((
            "substitution".into(),
            format!("$\\sigma = {}$", spelling::bindings(&sigma.bindings)),
        ));
    }
    let lines = lines(view).map(|line| format!("${line}$")).join("\\newline\n");
    let noun = format!("{}{}", view.noun, if view.is_one_term() { "" } else { "s" });
    rows.push((
        noun,
        format!("{{\\large {}\\par}}", if lines.is_empty() { "none" } else { &lines }),
    ));
    let row = |(name, part): &(String, String)| {
        format!(
            "\\makebox[19mm][l]{{\\scriptsize\\color{{black!60}}{name}}}\\parbox[t]{{\\dimexpr\\linewidth-19mm}}{{\\raggedright {part}}}\\par\\smallskip\n"
        )
    };
    rows.iter().map(row).join("") + &theorems(view)
}

fn figure(rule: &Figure, signs: Signs) -> String {
    let set = |text: &str| notation::math(&clip(text, 200), spelling::equals(signs));
    let (above, below) = rule.sides();
    let above = set(&above);
    let below = set(&below);
    let condition = if rule.condition.is_empty() {
        String::new()
    } else {
        format!(
            "\\par\\smallskip{{\\scriptsize if {}}}",
            sentence(&clip(&rule.condition, 200), signs)
        )
    };
    format!(
        "\\begin{{center}}\\adjustbox{{max width=\\linewidth}}{{$\\dfrac{{{above}}}{{{below}}}$\\ \\nomrule{{{}}}}}{condition}\\end{{center}}\n",
        spelling::text(rule.name)
    )
}

/// The rule that leaves a node, and what it does there.
fn leaving(picture: &Picture, card: &Card, figures: &[Figure]) -> Option<String> {
    let mut arrivals = picture.cards.iter().filter_map(|own| own.page.arrival.as_ref());
    let arrival = arrivals.find(|own| own.parent == card.page.id)?;
    let signs = card.page.signs;
    let rule = figures.iter().find(|own| own.is_of(arrival.mv));
    let explanation = sentence(&clip(&arrival.explanation, 300), signs);
    Some(format!(
        "{}{{\\small Here {explanation}.}}",
        rule.map(|own| figure(own, signs)).unwrap_or_default()
    ))
}

fn title(view: &NodeView) -> String {
    let Some(arrival) = &view.arrival else { return "The problem".into() };
    let label = arrival.which_child.as_ref().map(|which| format!(" ({which})")).unwrap_or_default();
    spelling::text(&format!(
        "Node {}, from {} by {}{label}",
        view.id,
        arrival.parent,
        clip(arrival.mv.rule, 30)
    ))
}

pub fn slides(picture: &Picture, figures: &[Figure], fragment: bool) -> Document {
    let places = places(&picture.cards);
    let mut frames = String::new();
    let width = width(&places) + 0.5;
    for (n, card) in picture.cards.iter().enumerate() {
        let caption = spelling::prose(&clip(&without_commands(&card.caption), 600));
        let parts = [
            Some(node(&card.page)),
            verdict(card),
            leaving(picture, card, figures),
            Some(format!("{{\\color{{black!65}}\\footnotesize {caption}\\par}}")),
        ];
        // The right side shrinks if it must.
        frames += &format!(
            "\\begin{{frame}}[t]{{{}}}\n{}\\hfill\n\\begin{{adjustbox}}{{max totalheight=7.1cm, valign=T}}\\begin{{minipage}}[t]{{\\dimexpr\\linewidth-{width:.2}cm}}\\raggedright\\binoppenalty=9000\n{}\n\\end{{minipage}}\\end{{adjustbox}}\n\\end{{frame}}\n",
            title(&card.page),
            sketch(&picture.cards, &places, n),
            parts.into_iter().flatten().join("\\par\\medskip\n")
        );
    }
    if let Some(remark) = picture.remark() {
        frames += &format!("\\begin{{frame}}{remark}\\end{{frame}}\n");
    }
    let packages = "\\usepackage{amsmath,amssymb,adjustbox,tikz}";
    let text = if fragment {
        format!("% Needs beamer, and {packages}\n{MACROS}{frames}")
    } else {
        format!(
            "\\documentclass[aspectratio=169]{{beamer}}\n{packages}\n\\usefonttheme[onlymath]{{serif}}\n\
         \\setbeamertemplate{{navigation symbols}}{{}}\n\\setbeamersize{{text margin left=6mm, text margin right=6mm}}\n\
         {MACROS}\\begin{{document}}\n{frames}\\end{{document}}\n"
        )
    };
    picture.document(text, "the derivation as slides")
}
