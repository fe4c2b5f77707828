//! Nominal AC-unification that ends. The counts come from a separate implementation of the method.

use crate::support::{after, ask, assert_has, refusal, result};
use serde_json::json;

const LOOP: &str = "unify X + W = (a b).X + (a b).Y";

#[test]
fn solve_and_the_tree_end_with_a_complete_set() {
    for (problem, count) in [
        ("X + W = (a b).X + (a b).Y", 5),
        ("X + a = (a b).X + c", 0),
        ("X + a = (a b).X + b", 2),
        ("X + a = (a b c).X + b", 2),
        ("X + X = (a b).X + Y", 3),
        ("X + h(Y) = (a b).X + h(Z)", 3),
        ("X + Y = (a b).X + (a b).Y", 5),
        ("X + Y = (a b).X + (b c).Y", 5),
        ("X + W = (a b c).X + Y", 13),
        ("X + W = (a b c d).X + Y", 29),
        ("[a](X + Y) = [b](X + Z)", 1),
        ("X + Y = (a b).X + a, X & Z = b & W", 8),
    ] {
        let mut session = after(&format!("ac + &\nuse orbit\nunify {problem}"));
        let minimal = ask(&mut session, "solve minimal");
        assert_eq!(
            (&minimal["count"], &minimal["complete"]),
            (&json!(count), &json!(true)),
            "{problem}"
        );
        let stepped = ask(&mut session, "run\nanswers");
        assert!(
            stepped["complete"] == true && stepped["count"].as_u64() >= Some(count),
            "{problem}"
        );
    }
    let paper = "answer {X/b + c} or {X/b + c + Z} with (a b c).Z = Z";
    assert_eq!(result(&format!("ac +\nunify X + a = (a b c).X + b\n{paper}"))["holds"], true);
    assert_eq!(result("ac +\nunify X + X = (a b).X + Y\nsolve")["count"], 3);
}

#[test]
fn the_bases_have_the_rows_that_are_known() {
    for (equation, order, rows) in [
        ("X + X = (a b c).X + Y", 3, 5),
        ("X + W = (a b c d e f).X + Y", 6, 7),
        ("X + (b c).X + W = (a b).X + Y", 6, 8),
        ("X + Y + W = (a b).X + (b c).Y + Z", 6, 14),
        ("X + Y = (a b).X + (b c d).Y", 24, 8),
    ] {
        let working =
            result(&format!("ac +\nuse orbit\nunify {equation}\ndioph"))["text"].to_string();
        assert_has(&working, &format!("of order {order}:"));
        assert_has(&working, &format!("the {rows} rows"));
    }
}

#[test]
fn a_claim_may_name_and_permute_the_new_variables() {
    let claim = |written: &str| format!("ac +\nuse orbit\n{LOOP}\nclaim orbit 1: {written}");
    result(&claim("X = (a b).U, W = U, Y = U"));
    result(&claim("X = V + U, W = (a b).U, (a b).Y = U, V = (a b).V"));
    assert_has(&refusal(&claim("X = V + U, W = (a b).U, (a b).Y = U")), "fixed-point equations");
    assert_has(&refusal(&claim("X = U, W = U, Y = U")), "no admissible subset");
    assert_has(&refusal(&claim("X = U, W = U")), "has no equation");
}

#[test]
fn the_rule_uses_up_the_fixed_point_equations_of_its_variables() {
    let node =
        result("ac +\nuse orbit\nunify (a b).X = X, X + Y = a + b + c\norbit")["node"].clone();
    assert!(!node["constraints"].to_string().contains("(a b).X"), "{node}");
    let answers = result("ac +\nuse orbit\nunify (a b).X = X, X + Y = a + b + c\nrun\nanswers");
    assert_eq!(answers["count"], 2);
}

#[test]
fn a_cut_branch_points_to_the_rule_and_a_large_group_is_refused() {
    assert_has(
        &result(&format!("ac +\n{LOOP}\nset bound 1\nrun"))["text"].to_string(),
        "`use orbit`",
    );
    let large = "ac +\nuse orbit\nunify X + (a b).X = (a b c d e g).X + Y";
    assert_has(&refusal(&format!("{large}\norbit")), "120 permutations");
    assert_eq!(result(&format!("{large}\nsolve"))["complete"], false);
}

#[test]
fn a_minimal_set_drops_instances_and_nothing_else() {
    // Different subsets of one basis are incomparable.
    assert_eq!(result("ac +\nunify A + A + A + B = P + Q + R\nsolve minimal")["count"], 7029);
    assert_eq!(result("ac +\nunify X * Y = Z * Z, U + V = P + Q\nsolve minimal")["count"], 7);
}
