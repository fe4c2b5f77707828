//! LaTeX figures: the derivation as a tree or as a list of steps, and a proof as inferences.

mod sheet;
mod slides;
mod spelling;

pub use sheet::handout;
pub use slides::{SLIDE_NODES, slides};

use super::{Card, Document, Picture};
use crate::judge::Proof;
use crate::render::markup::{Block, Row};
use crate::render::parts;
use crate::render::screen::View;
use crate::term::Term;
use crate::tree::{NodeView, Status};
use crate::words::clip;
use crate::workbench::{Judged, Reply};
use itertools::Itertools;

/// TeX has no length over 5.7 m, which bounds what fits in one figure.
const TREE_NODES: usize = 150;
const TREE_LEAVES: usize = 16;
const TREE_LINES: u64 = 600;
const PROOF_WIDTH: u64 = 1200;
pub const LIST_NODES: usize = 1000;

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
    match fragment {
        true => format!("% Needs {packages}\n{MACROS}{body}"),
        false => {
            format!("{class}\n{packages}\n{MACROS}\\begin{{document}}\n{body}\\end{{document}}\n")
        }
    }
}

/// A figure that shrinks to the line, where graphicx is loaded.
fn fitted(figure: String, fragment: bool) -> String {
    match fragment {
        true => format!(
            "{{\\providecommand{{\\resizebox}}[3]{{#3}}\\noindent\\resizebox{{\\ifdim\\width>\\\
             linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{}}}}}%\n",
            figure.trim_end()
        ),
        false => figure,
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
    let warning = (!lost.is_empty()).then(|| {
        format!(
            "pdflatex has no plain way to print these, so their code points stand for them: {lost}"
        )
    });
    Document {
        remark: document
            .remark
            .iter()
            .cloned()
            .chain(warning)
            .reduce(|one, other| format!("{one} {other}")),
        ..document
    }
}

/// What `dioph` shows, line by line, so that its columns stay under each other.
pub fn working(reply: &Reply, fragment: bool) -> Document {
    let lines = |rows: &[Row]| {
        let width = rows.iter().map(|row| row.lead.bare().chars().count()).max().unwrap_or(0);
        let line = |row: &Row| {
            let text = format!("{:width$}{}  {}", row.lead.bare(), row.body.bare(), row.tag.bare());
            format!(
                "\\hangindent={}em\\mbox{{}}{}\\par\n",
                width as f32 * 0.525,
                spelling::text(text.trim_end()).replace(' ', "\\ ").replace("\\ }", " }")
            )
        };
        rows.iter().map(line).join("")
    };
    let block = |block: Block| match block {
        Block::Row(row) if row.lead.is_empty() => {
            format!("\\smallskip{{\\rmfamily {}\\par}}\n", spelling::text(&row.body.bare()))
        }
        Block::Row(row) => lines(&[row]),
        Block::Table(rows) => lines(&rows),
        _ => String::new(),
    };
    let body = format!(
        "\\begingroup\\raggedright\\small\\ttfamily\n{}\\endgroup\n",
        View::new(200, false).reply(reply).into_iter().map(block).join("")
    );
    Document {
        bytes: wrapped(&body, "", true, fragment).into_bytes(),
        what: "the working of the AC step".into(),
        remark: None,
    }
}

fn steps(picture: &Picture) -> String {
    let remark =
        picture.remark().map(|remark| format!("\\par\\medskip {remark}\n")).unwrap_or_default();
    format!(
        "\\begingroup\\raggedright\n\\begin{{itemize}}\n{}\\end{{itemize}}\n{remark}\\par\\\
         endgroup\n",
        picture.cards.iter().map(step).join("")
    )
}

pub fn derivation(picture: &Picture, as_steps: bool, fragment: bool) -> Document {
    let leaves = picture.cards.iter().filter(|card| card.page.status != Status::Expanded).count();
    let lines = |card: &Card| {
        2 + card.row.lines.iter().map(|line| line.formula.size().min(80)).sum::<u64>() / 12
            + card.caption.len().min(600) as u64 / 60
    };
    let fits = picture.cards.len() <= TREE_NODES
        && leaves <= TREE_LEAVES
        && picture.cards.iter().map(lines).sum::<u64>() <= TREE_LINES;
    if fits && !as_steps {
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
    let mut document = picture.document(
        wrapped(&steps(picture), "", true, fragment),
        "the derivation as a list of steps",
    );
    if !as_steps {
        document.remark = Some(
            format!(
                "The tree is too large for one TeX figure. {}",
                document.remark.unwrap_or_default()
            )
            .trim_end()
            .to_string(),
        );
    }
    document
}

/// What became of a node, if that is worth a line.
fn verdict(card: &Card) -> Option<String> {
    let view = &card.page;
    let cause = card.doom().map(|cause| spelling::text(&clip(&cause, 200)));
    Some(match (view.status, cause) {
        (Status::Success, _) => format!(
            "{{\\color{{nomsuccess}}$\\checkmark\\; {}$}}",
            spelling::answer(view.answer.as_ref()?)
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

fn caption(card: &Card) -> Option<String> {
    (!card.caption.is_empty()).then(|| {
        format!("{{\\color{{black!60}}\\small {}}}", spelling::text(&clip(&card.caption, 600)))
    })
}

/// The lines of a node, with its redexes marked.
fn lines(view: &NodeView) -> impl Iterator<Item = String> {
    let shown =
        view.lines.iter().map(|line| spelling::formula(&line.formula, &view.marks(line), false));
    shown.chain((view.hidden() > 0).then(|| "\\dots".into()))
}

/// ⟨∇, 𝒳, σ, P⟩
fn state(view: &NodeView) -> String {
    if !view.moves_count_lines {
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
        spelling::set(view.protected.iter().map(|x| spelling::term(&Term::var(*x))), "\\emptyset");
    let sigma = view.sigma.iter().map(|sigma| spelling::bindings(&sigma.bindings));
    let parts = [spelling::context(&view.context), protected]
        .into_iter()
        .chain(sigma)
        .chain([spelling::set(lines(view), "\\emptyset")]);
    format!("$\\langle {}\\rangle$", parts.format(",\\allowbreak\\;\n"))
}

fn step(card: &Card) -> String {
    let how = card.page.arrival.as_ref().map(|arrival| {
        let which = arrival
            .label
            .as_ref()
            .map(|label| format!(" ({})", spelling::text(label)))
            .unwrap_or_default();
        let explanation = spelling::text(&clip(&arrival.explanation, 300));
        format!(
            "From {} by \\nomrule{{{}}}{which}: {explanation}.",
            arrival.parent,
            spelling::text(arrival.mv.rule)
        )
    });
    let lines =
        caption(card).into_iter().chain(how).chain([state(&card.page)]).chain(verdict(card));
    format!("\\item[\\textbf{{{}}}] {}\n", card.page.id, lines.format("\\newline\n"))
}

/// The run of single steps that starts at the next card, in one box, and the branches at its end.
fn branch<'c>(
    picture: &Picture,
    cards: &mut std::iter::Peekable<impl Iterator<Item = &'c Card>>,
) -> String {
    let cell = |text: String| {
        format!("\\begin{{varwidth}}[t]{{12cm}}\\raggedright {text}\\strut\\end{{varwidth}}")
    };
    let across = |text: String| format!("\\multicolumn{{3}}{{@{{}}l@{{}}}}{{{}}}", cell(text));
    let mut rows = Vec::new();
    let mut branches = String::new();
    while let Some(card) = cards.next() {
        let view = &card.page;
        let label =
            view.arrival.as_ref().and_then(|arrival| arrival.label.as_deref()).map(spelling::text);
        rows.extend(label.map(|label| format!("\\multicolumn{{3}}{{c}}{{\\textit{{{label}}}}}")));
        rows.extend(caption(card).map(across));
        let (contents, verdict) = match view.status {
            _ if view.id == picture.cards[0].page.id => (state(view), verdict(card)),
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

/// The inference figures, and whether some premises are left out.
fn inferences(judged: &Judged, is_fitted: bool) -> (String, bool) {
    let mut room = PROOF_WIDTH;
    let figure =
        inference(&judged.proof, if judged.context.is_empty() { "" } else { "\\nabla" }, &mut room);
    let context = if judged.context.is_empty() {
        String::new()
    } else {
        format!("\\\\[2ex]\n\\nabla = {}", spelling::context(&judged.context))
    };
    let infer = "\\providecommand{\\nominfer}[3]{\\begin{array}[b]{@{}c@{}}#2\\\\\\hline\\\
                 rule{0pt}{2.4ex}#3\\end{array}\\raisebox{2.1ex}{\\,\\scriptsize\\\
                 textcolor{nomrule}{#1}}}%\n";
    let figure = format!("$\\begin{{array}}{{@{{}}c@{{}}}}\n{figure}{context}\n\\end{{array}}$\n");
    (format!("{infer}{}", fitted(figure, is_fitted)), room == 0)
}

pub fn proof(judged: &Judged, fragment: bool) -> Document {
    let (body, is_shortened) = inferences(judged, fragment);
    let remark = is_shortened.then(|| {
        "The proof is too large for one TeX figure, so dots stand for some premises.".to_string()
    });
    Document {
        bytes: wrapped(&body, ",graphicx", false, fragment).into_bytes(),
        what: "the proof as inference figures".into(),
        remark,
    }
}

fn inference(proof: &Proof, context: &str, room: &mut u64) -> String {
    *room = room.saturating_sub(8 + 3 * proof.goal.size().min(80));
    let turnstile = if proof.holds { "\\vdash" } else { "\\nvdash" };
    let goal = format!("{context}{turnstile} {}", spelling::formula(&proof.goal, &[], true));
    let Ok(rule) = proof.rule else { return format!("{{\\color{{nomfailure}}{goal}}}") };
    let mut premises: Vec<String> = proof
        .premises
        .iter()
        .map_while(|premise| (*room > 0).then(|| inference(premise, context, room)))
        .collect();
    if proof.shortened || premises.len() < proof.premises.len() {
        premises.push("\\vdots".to_string());
    }
    format!("\\nominfer{{({})}}{{{}}}{{{goal}}}", spelling::text(rule), premises.join("\\quad\n"))
}
