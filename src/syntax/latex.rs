//! LaTeX source is not read, but the refusal shows what to type for it.

use itertools::Itertools;

const SPELLINGS: &[(&str, &str)] = &[
    ("_{\\alpha}", ""),
    ("_\\alpha", ""),
    ("_{?}", ""),
    ("_?", ""),
    ("^{?}", ""),
    ("^?", ""),
    ("\\approx", " = "),
    ("\\langle", "<"),
    ("\\rangle", ">"),
    ("\\cdot", "."),
    ("\\vdash", " |- "),
    ("\\emptyset", ""),
    ("\\varnothing", ""),
    ("\\mapsto", "/"),
    ("\\ast", "*"),
    ("\\oplus", "⊕"),
    ("\\otimes", "⊗"),
    ("\\wedge", "∧"),
    ("\\vee", "∨"),
    ("\\lambda", "lam "),
    ("\\overline", ""),
    ("\\bar", ""),
    ("\\mathit", ""),
    ("\\mathrm", ""),
    ("\\mathsf", ""),
    ("\\left", ""),
    ("\\right", ""),
    ("\\#", " # "),
    ("\\,", " "),
    ("\\;", " "),
    ("\\ ", " "),
    ("~", " "),
    ("$", ""),
    ("_{", ""),
    ("\\{", "\u{1}"),
    ("\\}", "\u{2}"),
    ("{", ""),
    ("}", ""),
    ("\u{1}", "{"),
    ("\u{2}", "}"),
];

/// Where `text` first looks like LaTeX, and a message that shows it in plain notation.
pub fn advice(text: &str) -> Option<(usize, String)> {
    let at = ["\\", "$", "_{"].iter().filter_map(|sign| text.find(sign)).min()?;
    if text.matches('$').count() == 1 && !text.contains(['\\', '{']) {
        return None;
    }
    let plain = SPELLINGS.iter().fold(text.to_string(), |text, (from, to)| text.replace(from, to));
    let plain = plain.split_whitespace().join(" ").replace("< ", "<").replace(" >", ">");
    let instead = match plain.contains('\\') || plain.len() > 400 {
        true => "Write `<s, t>`, `[a]t`, `(a b).X`, `s = t` and `a # t`.".to_string(),
        false => format!("Type `{}`.", plain.replace(" . ", ".").replace(". ", ".")),
    };
    Some((at, format!("This looks like LaTeX source, which is not read. {instead}")))
}
