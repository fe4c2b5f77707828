//! Terms and text in LaTeX's spelling, for pdflatex. Every character that is not a plain letter or
//! digit is spelled by a macro, so nothing that the user wrote can become a command.

use crate::term::print::{Marked, Printer, Token};
use crate::term::{Context, Formula, Mark, Problem, Term, Var};
use crate::tree::{Finding, Signs};
use crate::words::clip;
use itertools::Itertools;
use unicode_normalization::UnicodeNormalization;

/// About how many symbols of a term, and how many items of a list, are written.
const ROOM: u64 = 40;
const ITEMS: usize = 12;

pub(super) const SIGNS: &str = "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
                     μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φphi χchi ψpsi ωomega ΓGamma \
                     ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega ∇nabla ≈approx ⊢vdash \
                     ⟨langle ⟩rangle ⊕oplus ⊗otimes ∧wedge ∨vee ∅emptyset ∘circ ·cdot ×times →to \
                     …dots *ast ≠neq ∈in ∉notin ↦mapsto ⇒Rightarrow ⇔Leftrightarrow ←leftarrow ↔leftrightarrow ∀forall ∃exists ≤leq ≥geq ⊆subseteq ⊂subset ∪cup ∩cap ¬neg ≡equiv ⊥bot ⊤top ⊨models";

const LETTERS: &str = "ßss øo ØO łl ŁL æae ÆAE œoe ŒOE ıi ¿textquestiondown ¡textexclamdown €texteuro £pounds “textquotedblleft ”textquotedblright ‘textquoteleft";

/// The math macro for a Greek letter or a sign.
pub(super) fn math_sign(c: char) -> Option<String> {
    SIGNS
        .split_whitespace()
        .find_map(|entry| entry.strip_prefix(c))
        .map(|name| format!("\\{name} "))
}

/// TeX's default encoding lacks some signs.
fn in_t1(text: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{text}}}")
}

/// Any text, for text mode.
pub fn text(text: &str) -> String {
    let spell = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_string(),
        '^' => "\\textasciicircum{}".to_string(),
        '~' => "\\textasciitilde{}".to_string(),
        '<' | '>' | '|' => format!("\\ensuremath{{{c}}}"),
        // After a line break, TeX would read these as its options.
        '[' | ']' | '*' => format!("{{{c}}}"),
        '`' | '"' | '’' => "'".to_string(),
        '«' => in_t1("\\guillemotleft"),
        '»' => in_t1("\\guillemotright"),
        '⁻' => "\\ensuremath{{}^{-}}".to_string(),
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' | 'ⁿ' => {
            format!("\\ensuremath{{{{}}^{{{}}}}}", c.nfkc())
        }
        '₀'..='₉' | 'ᵢ' | 'ⱼ' | 'ₖ' | 'ₘ' | 'ₙ' => {
            format!("\\ensuremath{{{{}}_{{{}}}}}", c.nfkc())
        }
        '–' | '—' => "--".to_string(),
        '§' => "\\S{}".to_string(),
        _ if let Some(name) = LETTERS.split(' ').find_map(|entry| entry.strip_prefix(c)) => {
            format!("\\{name}{{}}")
        }
        _ if c.is_ascii_graphic() || c == ' ' => c.to_string(),
        _ => (math_sign(c).map(|sign| format!("\\ensuremath{{{sign}}}")).or_else(|| accented(c)))
            .unwrap_or_else(|| format!("{{[}}U+{:04X}{{]}}", c as u32)),
    };
    text.nfc().map(spell).collect()
}

/// A sentence, with what stands between backticks as if typed, and between dollars as mathematics.
pub fn prose(sentence: &str) -> String {
    let parts = sentence.split('`').enumerate();
    parts.map(|(n, part)| if n % 2 == 1 { typed(part) } else { with_formulas(part) }).collect()
}

/// The commands that a comment's mathematics may have, besides the signs.
const COMMANDS: &str = "mathit mathrm mathsf mathbf mathcal mathbb overline vec bar hat le ge ne \
                        rightarrow ldots cdots land lor lnot nvdash varnothing varepsilon varphi \
                        setminus mid quad sim prime infty";

/// Whether TeX can do nothing with it but set it.
fn is_harmless(formula: &str) -> bool {
    let is_known = |after: &str| {
        let word = after.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let signs = SIGNS.split_whitespace().map(|entry| &entry[entry.ceil_char_boundary(1)..]);
        after.starts_with(['#', '{', '}', ',', ';', ' '])
            || signs.chain(COMMANDS.split(' ')).any(|own| own == word)
    };
    let bare = formula.replace("\\#", "x").replace("\\{", "x").replace("\\}", "x");
    let mut depth = 0;
    for c in bare.chars() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        if depth < 0 || !c.is_ascii() || c.is_control() || "#%&~".contains(c) {
            return false;
        }
    }
    let is_trimmed =
        !formula.is_empty() && formula.trim() == formula && !formula.ends_with(['^', '_']);
    depth == 0 && is_trimmed && !formula.contains("^^") && formula.split('\\').skip(1).all(is_known)
}

fn with_formulas(mut rest: &str) -> String {
    let mut out = String::new();
    while let Some((before, after)) = rest.split_once('$') {
        out += &text(before);
        rest = after;
        match after.split_once('$').filter(|(formula, _)| is_harmless(formula)) {
            Some((formula, after)) => {
                out += &format!("${formula}$");
                rest = after;
            }
            None => out += "\\$",
        }
    }
    out + &text(rest)
}

pub fn typed(command: &str) -> String {
    format!("\\texttt{{{}}}", text(command))
}

/// Whether a problem can be written with nothing left out.
pub fn fits(problem: &Problem) -> bool {
    [problem.constraints.len(), problem.context.len(), problem.protected.len()]
        .iter()
        .all(|n| *n <= ITEMS)
        && problem.constraints.iter().all(|constraint| Formula::from(constraint).size() <= ROOM)
}

fn accented(c: char) -> Option<String> {
    let (letter, mark) = c
        .nfd()
        .collect_tuple()
        .filter(|(letter, _): &(char, char)| letter.is_ascii_alphabetic())?;
    if mark == '\u{328}' {
        return Some(in_t1(&format!("\\k{{{letter}}}")));
    }
    let accents = [
        ('\u{300}', '`'),
        ('\u{301}', '\''),
        ('\u{302}', '^'),
        ('\u{303}', '~'),
        ('\u{304}', '='),
        ('\u{306}', 'u'),
        ('\u{307}', '.'),
        ('\u{30b}', 'H'),
        ('\u{308}', '"'),
        ('\u{30a}', 'r'),
        ('\u{30c}', 'v'),
        ('\u{327}', 'c'),
    ];
    accents
        .iter()
        .find(|(other, _)| *other == mark)
        .map(|(_, accent)| format!("\\{accent}{{{letter}}}"))
}

/// `X1'` as X₁′.
pub(super) fn name(name: &str) -> String {
    let name = clip(name, 40);
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &unprimed[stem.len()..];
    let primes = &name[unprimed.len()..];
    // `X_3`, as a step names a clause's variable, has the index 3 too.
    let stem = stem
        .strip_suffix('_')
        .filter(|rest| !index.is_empty() && rest.ends_with(char::is_alphanumeric))
        .unwrap_or(stem);
    let stem = match stem.chars().exactly_one() {
        _ if stem.is_empty() => return name.to_string(),
        _ if stem == "__" => return "\\_".into(),
        Ok('_') => return format!("\\_{index}{primes}"),
        Ok(c) if c.is_ascii() => c.to_string(),
        Ok(c) if math_sign(c).is_some() => math_sign(c).unwrap_or_default(),
        _ => format!("\\textit{{{}}}", text(stem)),
    };
    if index.is_empty() { format!("{stem}{primes}") } else { format!("{stem}_{{{index}}}{primes}") }
}

pub fn equals(signs: Signs) -> &'static str {
    match signs {
        Signs::Judged => "\\approx ",
        Signs::FirstOrder => "=^{?}",
        Signs::Sought => "\\approx_{?}",
    }
}

/// For math mode.
fn math(signs: Signs, print: impl FnOnce(&mut Printer<&mut dyn FnMut(Token, Marked)>)) -> String {
    let mut pieces: Vec<(String, bool)> = Vec::new();
    let mut last = Token::Punct(",");
    print(&mut Printer(&mut |token, marked| {
        let spelled = match token {
            Token::Atom(_) | Token::Var(_) | Token::Symbol(_) => name(token.plain()),
            Token::Infix(f) if f.text() == crate::term::ARROW => "\\mathbin{\\to}".into(),
            Token::Infix(f) => format!(
                "\\mathbin{{{}}}",
                f.text().chars().next().and_then(math_sign).unwrap_or_else(|| text(f.text()))
            ),
            // Between the atoms of a cycle. Elsewhere TeX spaces by itself, and may break the line.
            Token::Punct(" ") if matches!(last, Token::Atom(_)) => "\\,".into(),
            Token::Punct(" ") => "\\allowbreak ".into(),
            Token::Punct(bracket @ ("[" | "]")) => format!("{{{bracket}}}"),
            Token::Punct(".") => "{\\cdot}".into(),
            Token::Punct(other) => other.into(),
            Token::OpenTuple => "\\langle ".into(),
            Token::CloseTuple => "\\rangle ".into(),
            Token::Equals => equals(signs).into(),
            Token::Fresh if signs == Signs::Judged => "\\mathrel{\\#}".into(),
            Token::Fresh => "\\mathrel{\\#_{?}}".into(),
            Token::Ellipsis => "\\dots ".into(),
        };
        if matches!(token, Token::Infix(_) | Token::Equals | Token::Fresh) {
            pieces.pop_if(|(piece, _)| piece == "\\,");
        }
        last = token;
        pieces.push((spelled, marked.is_some()));
    }));
    let run = |run: &[(String, bool)]| match (run.iter().map(|(piece, _)| piece).join(""), run[0].1)
    {
        (text, true) if text.starts_with("\\mathbin") && run.len() == 1 => {
            format!("\\mathbin{{\\nomredex{{{text}}}}}")
        }
        (text, true) if text == "," => "\\mathpunct{\\nomredex{,}}".to_string(),
        (text, true) => format!("\\nomredex{{{text}}}"),
        (text, false) => text,
    };
    pieces.chunk_by(|one, other| one.1 == other.1).map(run).join("")
}

pub fn term(t: &Term) -> String {
    math(Signs::Sought, |printer| printer.term(t, ROOM))
}

pub fn formula(formula: &Formula, marks: &[Mark], signs: Signs) -> String {
    math(signs, |printer| printer.formula(formula, marks, ROOM))
}

/// The items in braces, or `empty`.
pub fn set(items: impl Iterator<Item = String>, empty: &str) -> String {
    let mut items: Vec<String> = items.take(ITEMS + 1).collect();
    if let Some(extra) = items.get_mut(ITEMS) {
        *extra = "\\dots".to_string();
    }
    if items.is_empty() {
        empty.to_string()
    } else {
        format!("\\{{{}\\}}", items.join(",\\allowbreak\\;\n"))
    }
}

pub fn context(context: &Context) -> String {
    set(
        context.iter().map(|(a, x)| format!("{}\\#{}", name(a.text()), name(x.text()))),
        "\\emptyset",
    )
}

pub fn bindings(bindings: &[(Var, Term)]) -> String {
    set(bindings.iter().map(|(x, t)| format!("{}/{}", name(x.text()), term(t))), "\\mathit{id}")
}

pub fn finding(finding: &Finding) -> String {
    match finding {
        Finding::Term(assumed, t) if assumed.is_empty() => term(t),
        Finding::Term(assumed, t) => format!("{}\\vdash {}", context(assumed), term(t)),
        Finding::Holds(_) => format!("\\mbox{{{finding}}}"),
        Finding::Substitution(answer, _)
            if answer.context.is_empty() && finding.conditions().is_empty() =>
        {
            bindings(&answer.bindings)
        }
        // ⟨∇, σ, P⟩
        Finding::Substitution(answer, _) => {
            let conditions =
                finding.conditions().into_iter().map(|own| formula(&own, &[], Signs::Sought));
            format!(
                "\\langle {},\\allowbreak\\; {},\\allowbreak\\; {}\\rangle",
                context(&answer.context),
                bindings(&answer.bindings),
                set(conditions, "\\emptyset")
            )
        }
    }
}
