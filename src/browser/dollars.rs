//! Mathematics between dollar signs, which a sheet has for its handout.

use crate::render::markup::{Style, Text};

/// The commands of TeX that the page sets. Any other stays as it is.
const SIGNS: &str = "alpha α beta β gamma γ delta δ epsilon ε eta η theta θ lambda λ mu μ nu ν pi π \
    rho ρ sigma σ tau τ phi φ psi ψ Gamma Γ Delta Δ Sigma Σ nabla ∇ approx ≈ vdash ⊢ circ ∘ cdot · \
    ast ∗ times × mapsto ↦ to → rightarrow → neq ≠ ne ≠ leq ≤ le ≤ geq ≥ ge ≥ in ∈ notin ∉ cup ∪ \
    cap ∩ emptyset ∅ forall ∀ exists ∃ land ∧ lor ∨ neg ¬ langle ⟨ rangle ⟩ dots … ldots …";

fn spelled(tex: &str) -> String {
    let tex = tex.replace("^{-1}", "⁻¹").replace("\\,", " ").replace("\\#", "#");
    let tex = tex.replace("\\{", "{").replace("\\}", "}");
    let mut parts = tex.split('\\');
    let mut text = parts.next().unwrap_or_default().to_string();
    let signs: Vec<&str> = SIGNS.split_whitespace().collect();
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &part[..part.len() - rest.len()];
        match signs.chunks(2).find(|pair| pair[0] == name) {
            Some(pair) => text += &format!("{}{rest}", pair[1]),
            None => text += &format!("\\{part}"),
        }
    }
    text
}

/// A sentence with what stands between each two dollar signs as mathematics.
pub fn typeset(sentence: &str) -> Text {
    let parts: Vec<&str> = sentence.split('$').collect();
    if parts.len().is_multiple_of(2) {
        return Text::plain(sentence);
    }
    let mut text = Text::default();
    for (place, part) in parts.into_iter().enumerate() {
        text = match place % 2 {
            0 => text.and(Style::Plain, part),
            _ => text.then(Text::plain(spelled(part)).into_math()),
        };
    }
    text
}

#[test]
fn known_commands_become_signs_and_a_lone_dollar_stays() {
    assert_eq!(
        typeset(r"An $\alpha$-step: $\pi^{-1}\cdot a \# \foo$").bare(),
        r"An α-step: π⁻¹· a # \foo"
    );
    assert_eq!(typeset("It costs $5.").bare(), "It costs $5.");
}
