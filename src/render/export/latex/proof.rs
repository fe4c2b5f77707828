//! A proof as inference figures.

use super::{fitted, spelling, wrapped};
use crate::judge::Proof;
use crate::render::export::Document;
use crate::tree::Signs;
use crate::workbench::Judged;

/// About how wide a figure can be, in symbols, before TeX cannot measure it.
const PROOF_WIDTH: u64 = 1200;

/// The inference figures, and whether some premises are left out.
pub fn inferences(judged: &Judged, is_fitted: bool) -> (String, bool) {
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
    let turnstile = if proof.holds || proof.is_open { "\\vdash" } else { "\\nvdash" };
    let goal =
        format!("{context}{turnstile} {}", spelling::formula(&proof.goal, &[], Signs::Judged));
    let rule = match proof.rule {
        Ok(rule) => rule,
        Err(_) if proof.is_open => return goal,
        Err(_) => return format!("{{\\color{{nomfailure}}{goal}}}"),
    };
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
