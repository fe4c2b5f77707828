//! Files as people save them, and text as it is pasted from a PDF.

use crate::support::{Home, assert_has, refusal, result};

const CLEAN: &str = "% Leçon\nunify [é]f(X, é) =\u{a0}[b]f(c,\n b)\nrun\nanswers\n";

#[test]
fn a_file_gives_the_same_result_however_it_was_saved() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{CLEAN}");
    let variants: [Vec<u8>; 11] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        // Windows-1252 has these characters at their Unicode numbers.
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace(' ', "\t").replace("\nrun", "\n\n \n\trun").into(),
        CLEAN.replace("unify", "Unify").replace("run", "RUN").into(),
        CLEAN.replacen('é', "e\u{301}", 1).into(),
    ];
    let home = Home::new();
    let expected = home.pipe(&["--json"], CLEAN).exits(0);
    assert_eq!(expected.last()["answers"][0]["substitution"]["X"], "c");
    for (i, bytes) in variants.into_iter().enumerate() {
        home.write("my sheet.nom", &bytes);
        assert_eq!(home.run(&["--json", "my sheet.nom"]).out, expected.out, "file {i}");
        assert_eq!(home.pipe(&["--json"], bytes).out, expected.out, "pipe {i}");
    }
}

#[test]
fn the_papers_notations_read_as_the_plain_one() {
    for (pasted, plain) in [
        ("ā ≈? a̅", "a = a"),
        ("⟨X₁, (s, t)⟩ =? 〈a′, b’, ⟨⟩〉", "<X1, s, t> = <a', b', <>>"),
        ("fn a.X ≈ lam [a]f<s, t>", "fn([a]X) = lam([a]f(s, t))"),
        ("h a ∗ h b = *(s, t)", "h(a) * h(b) = s * t"),
        ("(a\u{2009}b)·𝑋 = (𝑎\u{a0}𝑏)⋅𝑓(𝑎, 𝑌)", "(a b).X = f(b, (a b).Y)"),
        ("{a, b # X} ⊢ a #? X", "a # X, b # X |- a # X"),
        ("∅ ⊢ X = 0", "X = 0"),
        ("(a c)(c d).X = Y", "(a d c).X = Y"),
    ] {
        let node = |text| result(&format!("unify {text}"))["node"].clone();
        assert_eq!(node(pasted), node(plain), "{pasted}");
    }
    for solution in ["{X := a}", "∅ ⊢ {X ↦ a}", "{X -> a}"] {
        assert_eq!(result(&format!("unify X = a\nverify {solution}"))["holds"], true);
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_what_to_type() {
    for (typed, readings) in [
        ("[a]s * t", &["`([a]s) * t`", "`[a](s * t)`"][..]),
        ("a * b & c", &["`(a * b) & c`", "`a * (b & c)`"]),
        ("a * b * c", &["`(a * b) * c`", "`a * (b * c)`"]),
        ("(ab)·X", &["(a b)"]),
        ("λa.a", &["`λ a.t`"]),
        ("ρ'.X", &["`(a b).X`", "`[ρ']t`"]),
        (r"\langle a, b \rangle", &["LaTeX", "<a, b>"]),
    ] {
        let message = refusal(&format!("unify {typed} = Y"));
        for reading in readings.iter() {
            assert_has(&message, reading);
        }
    }
}

#[test]
fn colour_codes_copied_from_a_terminal_are_named_as_the_cause() {
    for line in ["\x1b[32munify X = a\x1b[0m", "unify X = \x1b[1ma", "load \x1b[1mpv27"] {
        assert_has(&refusal(line), "colour codes");
    }
}
