//! The derivation as beamer frames: one for each step, with its rule and its caption, beside the tree.

use super::node::{legend, lines, theorems, verdict};
use super::notation::sentence;
use super::sketch::{places, sketch, width};
use super::{MACROS, notation, spelling};
use crate::render::export::{Card, Document, Picture};
use crate::syntax::catalog;
use crate::term::Term;
use crate::tree::{Figure, NodeView, Signs, Status};
use crate::words::clip;
use itertools::Itertools;

pub const SLIDE_NODES: usize = 100;
/// The most children on the slide of a step, and the most answers on the last.
const CHILDREN: usize = 3;
const LISTED: usize = 8;
/// About a line and a half of LaTeX source.
const UNBROKEN_BYTES: usize = 400;

/// A slide names no command, so a sentence that quotes one is left out.
fn without_commands(caption: &str) -> String {
    let is_command = |quoted: &str| {
        quoted.starts_with(char::is_lowercase) && catalog::named_in(quoted).is_some()
    };
    let is_kept = |sentence: &&str| !sentence.split('`').skip(1).step_by(2).any(is_command);
    caption.split_inclusive(". ").filter(is_kept).collect()
}

fn row(name: &str, part: &str) -> String {
    format!(
        "\\makebox[17mm][l]{{\\footnotesize\\color{{black!60}}{name}}}\\parbox[t]{{\\dimexpr\\linewidth-17mm}}{{\\raggedright\\leavevmode {part}}}\\par\\smallskip\n"
    )
}

/// A constraint stays on one line, unless it would have to shrink a lot.
fn unbroken(constraint: &str) -> String {
    if constraint.len() > UNBROKEN_BYTES {
        return format!("${constraint}$");
    }
    format!("\\adjustbox{{max width=.95\\linewidth}}{{${constraint}$}}")
}

/// The lines of a node under `name`, with its context, protected variables and bindings if it has any.
fn node(name: &str, view: &NodeView) -> String {
    let mut parts = Vec::new();
    if !view.context.is_empty() {
        parts.push(format!("$\\nabla = {}$", spelling::context(&view.context)));
    }
    if !view.rigid.is_empty() {
        let protected = view.rigid.iter().map(|x| spelling::term(&Term::var(*x)));
        parts.push(format!("$\\mathcal{{X}} = {}$", spelling::set(protected, "")));
    }
    if let Some(sigma) = view.sigma.as_ref().filter(|sigma| !sigma.bindings.is_empty()) {
        parts.push(format!("$\\sigma = {}$", spelling::bindings(&sigma.bindings)));
    }
    let lines = lines(view).map(|line| unbroken(&line)).join(",\\quad\n");
    let mut text = if lines.is_empty() { "nothing is left".into() } else { lines };
    if !parts.is_empty() {
        text += &format!("\\newline{{\\small {}}}", parts.join("\\quad "));
    }
    row(name, &(text + &theorems(view)))
}

/// A child of a step. Its redexes belong to the next slide, so they are not marked.
fn result(card: &Card) -> String {
    let name = card.page.arrival.as_ref().and_then(|arrival| arrival.which_child.clone());
    let name =
        spelling::text(name.as_deref().unwrap_or("gives").split(" of ").next().unwrap_or_default());
    let ending =
        verdict(card).filter(|_| card.page.status != Status::Open).map(|own| row("", &own));
    format!("{{\\let\\nomredex\\relax {}}}", node(&name, &card.page)) + &ending.unwrap_or_default()
}

fn figure(rule: &Figure, signs: Signs) -> String {
    let set = |text: &str| notation::math(&clip(text, 200), spelling::equals(signs));
    let (above, below) = rule.sides();
    let above = set(&above);
    // The parts of a long conclusion get a line each.
    let below =
        format!("\\begin{{array}}{{c}}{}\\end{{array}}", below.split("; ").map(set).join("\\\\{}"));
    let condition = if rule.condition.is_empty() {
        String::new()
    } else {
        format!(
            "\\par\\smallskip{{\\scriptsize if {}}}",
            sentence(&clip(&rule.condition, 200), signs)
        )
    };
    format!(
        "{{\\centering\\adjustbox{{max width=\\linewidth}}{{$\\dfrac{{{above}}}{{{below}}}$\\ \\nomrule{{{}}}}}{condition}\\par}}\n",
        spelling::text(rule.name)
    )
}

fn caption(text: &str) -> String {
    let text = spelling::prose(&clip(&without_commands(text), 600));
    format!("{{\\color{{black!80}}\\small {text}\\par}}")
}

/// What does not fit the slide shrinks. `beside` is a picture with its width in centimetres.
fn frame(title: &str, (beside, width): (&str, f64), body: &str) -> String {
    format!(
        "\\begin{{frame}}[t]{{{title}}}\n{beside}\\hfill\n\\begin{{adjustbox}}{{max totalheight=7.1cm, valign=T}}\\begin{{minipage}}[t]{{\\dimexpr\\linewidth-{width:.2}cm}}\\raggedright\\binoppenalty=9000\\relpenalty=10000\n{body}\n\\end{{minipage}}\\end{{adjustbox}}\n\\end{{frame}}\n"
    )
}

/// The title and the body of the slide on which `mv` leads from `card` to `children`.
fn step(card: &Card, children: &[&Card], figures: &[Figure]) -> Option<(String, String)> {
    let arrival = children.first()?.page.arrival.as_ref()?;
    let signs = card.page.signs;
    let rule = figures.iter().find(|own| own.is_of(arrival.mv));
    let mut results = children.iter().take(CHILDREN).map(|child| result(child)).join("");
    if children.len() > CHILDREN {
        results += &row("", &format!("and {} more", children.len() - CHILDREN));
    }
    let parts = [
        node(&format!("node {}", card.page.id), &card.page),
        rule.map(|own| figure(own, signs)).unwrap_or_default(),
        row("why", &format!("\\small {}", sentence(&clip(&arrival.explanation, 300), signs))),
        results,
        caption(&children.iter().map(|child| &child.caption).join(" ")),
    ];
    Some((
        format!("the rule \\textbf{{{}}}", spelling::text(&clip(arrival.mv.rule, 30))),
        parts.join("\\par\\medskip\n"),
    ))
}

fn closing(picture: &Picture) -> String {
    let successes = picture.cards.iter().filter(|card| card.page.status == Status::Success);
    let mut body = successes
        .take(LISTED)
        .filter_map(|card| Some(row(&format!("node {}", card.page.id), &verdict(card)?)))
        .join("\\medskip\n");
    let tally = picture.tree.tally();
    body += match (tally.is_complete(), tally.successes) {
        (true, 0) => "Every branch fails.",
        (true, ..=LISTED) if tally.failures > 0 => "\\medskip Every other branch fails.",
        (true, ..=LISTED) => "",
        _ => "\\medskip There may be more.",
    };
    let legend = legend(picture.cards.iter().filter_map(|card| card.page.answer.as_ref()));
    let problem = node("problem", &picture.cards[0].page);
    let body = format!(
        "\\large{{\\let\\nomredex\\relax {problem}}}\\bigskip {body}\\par\\bigskip\\small {legend}"
    );
    frame("The result", ("", 0.5), &body)
}

pub fn slides(picture: &Picture, figures: &[Figure], fragment: bool) -> Document {
    let places = places(&picture.cards);
    let root = &picture.cards[0];
    // The first sentence of a session's comments is its title.
    let (title, introduction) = root.caption.split_once(". ").unwrap_or(("", &root.caption));
    let mut frames = String::new();
    if !fragment {
        let title = if title.is_empty() {
            "A derivation, step by step".into()
        } else {
            spelling::prose(&clip(title, 200))
        };
        frames += &format!(
            "\\begin{{frame}}\\centering{{\\LARGE\\color{{nomrule}}{title}\\par}}\\end{{frame}}\n"
        );
    }
    let problem = format!(
        "{{\\Large\\let\\nomredex\\relax {}}}\\bigskip {}",
        node("", &root.page),
        caption(introduction)
    );
    frames += &frame("The problem", ("", 0.5), &problem);
    let mut steps = 0;
    for (n, card) in picture.cards.iter().enumerate() {
        let is_a_child =
            |own: &&Card| own.page.arrival.as_ref().is_some_and(|own| own.parent == card.page.id);
        let children = picture.cards.iter().filter(is_a_child);
        for (_, of_one_move) in
            &children.chunk_by(|child| child.page.arrival.as_ref().map(|own| own.mv))
        {
            let Some((title, body)) = step(card, &of_one_move.collect_vec(), figures) else {
                continue;
            };
            steps += 1;
            let tree = sketch(&picture.cards, &places, n);
            frames +=
                &frame(&format!("Step {steps}: {title}"), (&tree, width(&places) + 0.5), &body);
        }
    }
    frames += &closing(picture);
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
