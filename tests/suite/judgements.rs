//! `prove`, `verify` and sorts.

use crate::support::{after, ask, assert_has, refusal, result};
use serde_json::json;

#[test]
fn the_order_of_composition_decides_a_judgement() {
    let judgement = "prove a # X, c # X |- (a c)(a b)·X = (b c)·X";
    assert_eq!(result(&format!("use upg\n{judgement}"))["holds"], true);
    assert_eq!(result(&format!("use upg\nset compose left\n{judgement}"))["holds"], false);
}

#[test]
fn a_failed_proof_names_its_premise_and_a_smallest_context() {
    let reply = result("prove a # f([a]X, (a b).Y)");
    assert_eq!(reply["failure"]["premise"], "a # (a b).Y");
    assert_eq!(reply["needs"], json!(["b # Y"]));
    assert_eq!(result("prove a # f(X, a)")["needs"], json!(null));
    // Straight would need a#X and b#X, but crossed needs nothing.
    assert_eq!(result("prove X * (a b).X = (a b).X * X")["holds"], true);
}

#[test]
fn verify_checks_each_condition() {
    let mut session = after("unify c # X |- f(X, Y) = f(Y, X), d # Y protect Z");
    let mut failing = |solution: &str| {
        let reply = ask(&mut session, &format!("verify {solution}"));
        let failed = reply["conditions"].as_array().unwrap().iter().filter(|c| c["holds"] == false);
        failed.map(|c| c["name"].as_str().unwrap().to_string()).collect::<Vec<_>>()
    };
    assert_eq!(failing("c # Y, d # Y |- {X/Y}"), [""; 0]);
    assert_eq!(failing("d # Y |- {X/Y}"), ["context"]);
    assert_eq!(failing("c # Y |- {X/Y}"), ["freshness"]);
    assert_eq!(failing("{X/a, Y/b}"), ["equations"]);
    assert_eq!(failing("{X/a, Y/a, Z/a}"), ["protected"]);
}

#[test]
fn verify_leads_from_a_more_general_answer_to_the_students() {
    let mut session = after("unify f(X) = f(h(Y))");
    assert_eq!(ask(&mut session, "verify {X/h(W), Y/W}")["most_general"], true);
    let reply = ask(&mut session, "verify {X/h(a), Y/a}");
    assert_eq!((&reply["holds"], &reply["most_general"]), (&json!(true), &json!(false)));
    assert_eq!(reply["more_general"]["substitution"], json!({"X": "h(Y)"}));
    assert_eq!(reply["instantiation"], json!({"Y": "a"}));
    assert_eq!(ask(&mut session, "verify a # Y |- {X/h(Y)}")["most_general"], false);
}

#[test]
fn an_ill_sorted_term_equation_or_swapping_is_refused_at_its_place() {
    let mut session = after(
        "use upg\nsort atom vid tid\nsort data exp\narity vr : vid -> exp\narity ty : tid -> \
         exp\narity fn : <vid>exp -> exp",
    );
    ask(&mut session, "unify fn a.vr a = fn b.X");
    for (problem, place) in [
        ("unify fn a.a = X", "a.a"),
        ("unify X = vr a, vr X = Y", "X = Y"),
        ("unify vr a = a", "vr a = a"),
        ("unify <vr a, ty t> = (a t).X", "(a t)"),
    ] {
        let error = session.run(problem).unwrap_err();
        assert_has(&error.to_string(), "sort");
        assert!(problem[error.column() - 1..].starts_with(place), "{problem}: {error:?}");
    }
}

#[test]
fn upg_refuses_commutative_symbols() {
    assert_has(&refusal("use upg\nunify a * X = b * Y"), "UPG's rules know no such symbols");
}

#[test]
fn verify_says_which_solutions_are_instances_of_a_most_general_one() {
    for (problem, solution, covered) in [
        ("f(X) = f(Y)", "{X/Y}", "every solution is an instance"),
        ("(a b).X = X", "a # X, b # X |- {}", "every solution without a commutative"),
        ("X * Y = a * b", "{X/a, Y/b}", "Other solutions are not instances"),
    ] {
        let verdict = result(&format!("unify {problem}\nverify {solution}"));
        assert_has(verdict["text"].as_str().unwrap(), covered);
    }
}
