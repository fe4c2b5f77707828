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

/// Macros that nomstep has no spelling for.
const OTHERS: &str = "alpha beta gamma delta sigma pi rho tau theta nabla Delta Gamma circ times \
                      to rightarrow neq doteq equiv land lor forall exists quad qquad text texttt \
                      mathtt mathbf mathcal dots ldots";

/// Whether `text` starts with a macro. αProlog has backslashes too, in `a\X` and `/\`.
pub fn starts_with_macro(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('\\') else { return false };
    let name = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    match name {
        "" => rest.starts_with(['#', ',', ';', '{', '}']),
        _ => {
            OTHERS.split_whitespace().any(|other| other == name)
                || SPELLINGS.iter().any(|(known, _)| known.strip_prefix('\\') == Some(name))
        }
    }
}

/// Where `text` first looks like LaTeX, and a message that shows it in plain notation.
pub fn advice(text: &str) -> Option<(usize, String)> {
    let first_macro =
        text.match_indices('\\').map(|(at, _)| at).find(|at| starts_with_macro(&text[*at..]));
    let maths = text.find('$').filter(|_| text.matches('$').count() > 1);
    let spaced_cycle = text.find("\\ ").filter(|at| {
        text[..*at].trim_end_matches(char::is_alphanumeric).ends_with('(') && text.contains(").")
    });
    let at = [first_macro, maths, spaced_cycle, text.find("_{")].into_iter().flatten().min()?;
    let plain = SPELLINGS.iter().fold(text.to_string(), |text, (from, to)| text.replace(from, to));
    let plain = plain.split_whitespace().join(" ").replace("< ", "<").replace(" >", ">");
    let instead = if plain.contains('\\') || plain.len() > 400 {
        "Write `<s, t>`, `[a]t`, `(a b).X`, `s = t` and `a # t`.".to_string()
    } else {
        format!("Type `{}`.", plain.replace(" . ", ".").replace(". ", "."))
    };
    Some((at, format!("This looks like LaTeX source, which is not read. {instead}")))
}
