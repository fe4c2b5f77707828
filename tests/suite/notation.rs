//! Input as textbooks, αProlog and Maude write it.

use crate::support::{Home, after, assert_has, project_files, refusal, result};
use serde_json::json;

#[test]
fn what_has_one_meaning_is_read() {
    for (typed, plain) in [
        ("X = f(Y).", "X = f(Y)"),
        ("X =? Y .", "X = Y"),
        ("lam(a\\X) ≐ lam(b\\c\\Y)", "lam([a]X) = lam([b][c]Y)"),
        ("(a~b)X == (a~b)(b~c)b", "(a b).X = c"),
        ("⟨a⟩X =?= lam⟨b⟩f(b)", "[a]X = lam([b]f(b))"),
        ("X = a /\\ Y = b; Z = c", "X = a, Y = b, Z = c"),
        ("X * Y + Z = a ∨ b ∧ c", "(X * Y) + Z = a ∨ (b ∧ c)"),
        ("a ⊕ b ⊗ c = X", "a ⊕ (b ⊗ c) = X"),
        // (b c) acts first, and sends b to c.
        ("((a b)∘(b c)).b = (a b) o (b c).X", "c = (a b c).X"),
        ("((a b c)⁻¹∘id).X = ((a b)∘(b c))^-1.X", "(a c b).X = (a c b).X"),
    ] {
        assert_eq!(
            after(&format!("unify {typed}")).saved().lines().last(),
            Some(&*format!("unify {plain}"))
        );
    }
    assert_eq!(result("ac + *\nmatch X*Y + X*Z = a*b + c*a\nsolve")["count"], 2);
}

#[test]
fn a_likely_misreading_gets_a_note() {
    for (command, note) in [
        ("unify f(_, _) = f(a, b)", "`_` is one variable"),
        ("unify f(x, y) = f(a, b)", "`x` is an atom"),
        ("unify p(x) = p(Alice)", "with a capital are variables"),
        ("unify X = f a b c", "`f(a(b(c)))`. For several arguments, write `f(a, b, c)`"),
        ("equal lam(id.id) = lam(b.b)", "identity permutation"),
        ("free a", "function symbols"),
    ] {
        assert_has(&result(command)["notes"].to_string(), note);
    }
    assert_has(
        &result("ac +\nunify f(X, Y) = f(<a, b>, c + d)\nsolve")["text"].to_string(),
        "tuple",
    );
    assert!(
        !result("ac +\nunify f(X, a) = f(<a, b>, c + d)\nsolve")["text"]
            .to_string()
            .contains("Wrap it")
    );
}

#[test]
fn the_papers_examples_get_no_such_note() {
    for path in
        [project_files("sessions", "nom"), project_files("sessions/tutorial", "nom")].concat()
    {
        for reply in Home::new().run(&["--json", path.to_str().unwrap()]).objects() {
            let notes = reply["notes"].to_string();
            let doubts =
                ["is an atom", "one variable", "several arguments", "identity", "declares"];
            assert!(!doubts.iter().any(|doubt| notes.contains(doubt)), "{path:?}: {notes}");
        }
    }
    assert_eq!(result("unify [x]var(x) = [y]var(Y)")["notes"], json!(null));
}

#[test]
fn a_refusal_names_what_was_typed_and_what_to_type() {
    for (command, cause) in [
        ("unify X -> Y = Z", "`->` is not an infix symbol here. Those are * + &"),
        ("unify f(X → Y) = Z", "`→` is not an infix"),
        ("unify Z = X - Y", "`minus(s, t)`"),
        ("unify Z = X ^ Y", "`^` is not an infix"),
        ("unify Z = X × Y", "`×` is not an infix"),
        ("unify ∀b.X = Y", "`all([b]t)`"),
        ("unify \\x.x = Y", "`lam([x]t)`"),
        ("unify (1 2).X = Y", "Numerals are constants"),
        ("unify X:Nat = Y", "carries no sort"),
        ("unify(f(X), f(a))", "`f(X) = f(a)`"),
        ("unify f(X), f(a)", "Put `=` between"),
        ("unify X = app (var a) (var b)", "one pair of brackets"),
        ("unify X = (f a) b", "`f(a, b)`"),
        ("unify X = (a b) Y", "`(a b).X`"),
        ("unify X = a ∧ Y = b", "commas between constraints"),
        ("unify X = a\\ast b", "LaTeX"),
        ("unify X = a * b & c", "neither `*` nor `&` binds tighter"),
        ("unify X = a * b * c + d", "not associative"),
        ("unify X = a\nverify {a/X}", "Write `X/a`"),
        ("unit + 0", "no theory with a unit"),
        ("assoc f", "associativity alone"),
        ("back", "`undo`"),
        ("what do I do", "`hint`"),
    ] {
        assert_has(&refusal(command), cause);
    }
}

#[test]
fn verify_reads_an_answer_as_it_is_printed() {
    let verdict = |answer: &str| {
        let reply = result(&format!("unify f(Z, (a b).Z) = f(X, X)\nverify {answer}"));
        json!([reply["holds"], reply["most_general"]])
    };
    assert_eq!(verdict("{Z/X}  with  (a b).X ≈? X"), json!([true, true]));
    assert_eq!(verdict("{X/Z}; Z = (a b).Z"), json!([true, true]));
    assert_eq!(verdict("{Z/X} with (a c).X = X, (b c).X = X"), json!([true, false]));
    assert_eq!(verdict("{Z/X} with (a c).X = X"), json!([false, false]));
    assert_has(&refusal("unify X = Z\nverify {Z/X} with X = a"), "in one pair of braces");
}

#[test]
fn a_whole_list_of_solutions_says_over_which_symbols() {
    assert_has(
        &result("unify (a b).X = X\nsolutions")["text"].to_string(),
        "whole over free symbols only",
    );
}

#[test]
fn the_words_on_the_screen_have_help() {
    let help = |word: &str| result(&format!("help {word}"))["text"].as_str().unwrap().to_string();
    assert_has(&help("suspension"), "waits in front of a variable");
    assert_has(&help("PV"), "Protected Variables");
    assert_has(&help("abs a"), "binder");
    let words = "doomed clash waits straight crossed cut open success failure cursor ∇ σ ≈? #? ⊢ \
                 ∅ id protected leaves rigid admissible unitary default alternative loop ✓ ✗ ◀ \
                 UPG fixed-point";
    words.split_whitespace().for_each(|word| assert_has(&help(word), ": "));
    let built = result("comm *\nunify (a b).X = X\nsolution 3");
    for rule in built["rules"].as_array().unwrap() {
        assert_has(built["text"].as_str().unwrap(), &help(rule.as_str().unwrap()));
    }
}

#[test]
fn a_power_is_the_permutation_repeated() {
    for (power, repeated) in [
        ("(a b c d)^2", "(a c)(b d)"),
        ("(a b c d)²", "(a c)(b d)"),
        ("(a b c d)^{3}", "(a d c b)"),
        ("(a b c d)^-1", "(a d c b)"),
        ("(a b c d)⁻³", "(a b c d)"),
        ("(a b c)^0(d e)", "(d e)"),
        ("(a b)(c d e)^2", "(a b)(c e d)"),
        ("((a b)(c d e))^2", "(c e d)"),
        ("((a b)∘(b c))^1000000000000", "(a b c)"),
    ] {
        assert_eq!(result(&format!("eval {power}.X"))["term"], format!("{repeated}.X"), "{power}");
    }
}

#[test]
fn the_disagreement_set_holds_the_atoms_that_are_sent_to_different_ones() {
    for (both, atoms) in [
        ("(a b), (a b c)", vec!["b", "c"]),
        ("(a b c d)^2, id", vec!["a", "b", "c", "d"]),
        ("(a b), (b a)", vec![]),
    ] {
        assert_eq!(result(&format!("eval ds({both})"))["atoms"], serde_json::json!(atoms));
    }
    assert_eq!(result("eval ds(id, a)")["term"], "ds(id, a)");
}
