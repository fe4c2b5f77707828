//! LaTeX for pdflatex: a file for each kind of figure, and here the document around them.

mod node;
mod notation;
mod proof;
mod sheet;
mod sketch;
mod slides;
mod solution;
mod spelling;
mod steps;
mod tree;
mod working;

pub use proof::proof;
pub use sheet::handout;
pub use slides::{SLIDE_NODES, slides};
pub use steps::{LIST_NODES, steps};
pub use tree::tree;
pub use working::working;

use super::Document;
use itertools::Itertools;

/// A document that has its own idea of these can define them first.
const MACROS: &str = r"\providecolor{nomredex}{HTML}{A3128D}
\providecolor{nomrule}{HTML}{1F5FBF}
\providecolor{nomsuccess}{HTML}{146C2E}
\providecolor{nomfailure}{HTML}{B91C24}
\providecommand{\nomredex}[1]{{\setlength{\fboxsep}{1pt}\colorbox{nomredex!14}{\color{nomredex}$\mathstrut#1$}}}%
\providecommand{\nomrule}[1]{\textcolor{nomrule}{\textsf{\textbf{#1}}}}%
";

/// A standalone document around `body`, or `body` with a line on what it needs.
fn wrapped(body: &str, packages: &str, paged: bool, fragment: bool) -> String {
    let packages = format!("\\usepackage{{amsmath,amssymb,xcolor{packages}}}");
    let class = if paged {
        "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}"
    } else {
        "\\documentclass[border=8pt]{standalone}"
    };
    if fragment {
        format!("% Needs {packages}\n{MACROS}{body}")
    } else {
        format!("{class}\n{packages}\n{MACROS}\\begin{{document}}\n{body}\\end{{document}}\n")
    }
}

/// A figure that shrinks to the line, where graphicx is loaded.
fn fitted(figure: String, fragment: bool) -> String {
    if fragment {
        format!(
            "{{\\providecommand{{\\resizebox}}[3]{{#3}}\\noindent\\resizebox{{\\ifdim\\width>\\\
         linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{}}}}}%\n",
            figure.trim_end()
        )
    } else {
        figure
    }
}

/// Says which characters could be written only as their code points.
pub fn with_warning(document: Document) -> Document {
    let text = String::from_utf8_lossy(&document.bytes);
    let codes = text
        .split("{[}U+")
        .skip(1)
        .filter_map(|rest| char::from_u32(u32::from_str_radix(rest.split_once('{')?.0, 16).ok()?));
    let lost = codes.filter(|c| !c.is_control()).unique().take(20).join(" ");
    if lost.is_empty() {
        return document;
    }
    document.remarking(&format!(
        "pdflatex has no plain way to print these, so their code points stand for them: {lost}"
    ))
}
