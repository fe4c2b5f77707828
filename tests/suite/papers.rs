//! Problems with known answers, each put to the tree, the recursive algorithm and the solver.
//! An answer is written `context; substitution; fixed-point equations`.

use crate::support::{PV27, STICKEL, after, ask, assert_has, result, series};
use itertools::Itertools;
use serde_json::{Value, json};

fn written(answer: &Value) -> String {
    let text = |value: &Value| value.as_str().unwrap().to_string();
    let all = |field: &str| answer[field].as_array().unwrap().iter().map(text).sorted().join(", ");
    let image = |t: &Value| text(t).split(" + ").sorted().join(" + ");
    let bindings = answer["substitution"].as_object().unwrap();
    let bindings = bindings.iter().map(|(x, t)| format!("{x}/{}", image(t))).join(", ");
    let parts = [all("context").replace(" # ", "#"), bindings, all("fixpoints")];
    parts.iter().filter(|part| !part.is_empty()).join("; ")
}

#[track_caller]
fn answers(problem: &str, method: &str) -> Vec<String> {
    let reply = result(&format!("{problem}\n{method}"));
    let answers = reply["answers"].as_array().unwrap();
    assert_eq!((&reply["count"], &reply["complete"]), (&json!(answers.len()), &json!(true)));
    answers.iter().map(written).sorted().dedup().collect()
}

/// The tree gives `expected`. The other methods may give an `equivalent` set: where two variables
/// meet, for example, either may be bound.
#[track_caller]
fn has_either(problem: &str, expected: &[&str], equivalent: &[&str]) {
    let [expected, equivalent] = [expected, equivalent].map(|all| all.iter().copied().sorted());
    assert_eq!(answers(problem, "run\nanswers"), expected.clone().collect_vec(), "{problem}");
    for method in ["solve", "trace"] {
        let found = answers(problem, method);
        let is_right = expected.clone().eq(&found) || equivalent.clone().eq(&found);
        assert!(is_right, "`{method}` on {problem} gives {found:?}");
    }
}

#[track_caller]
fn has(problem: &str, expected: &[&str]) {
    has_either(problem, expected, expected);
}

/// The nodes of the finished tree.
fn nodes(problem: &str) -> Vec<Value> {
    result(&format!("{problem}\nrun\ntree"))["nodes"].as_array().unwrap().clone()
}

fn failures(problem: &str) -> Vec<Value> {
    nodes(problem).into_iter().filter(|node| node["status"] == "failure").collect()
}

#[test]
fn pv_example_27() {
    has(PV27, &["a#Z; X/b, Y/a; (a b).Z = Z", "a#Z; Y/b; (a b).X = X, (a b).Z = Z"]);
    assert_eq!(nodes(PV27).len(), 22);

    let mut session = after(PV27);
    let path = "ab 1, pair 1, app 1, inv 1, aa 2, C 2, pair 2, inst 2, inst 2, #pair 2, #app 2, \
                #var 2, #aa 2";
    for the_move in path.split(", ") {
        let by_hand = ask(&mut session.clone(), &format!("apply {the_move}"));
        assert_eq!(ask(&mut session, "step")["node"], by_hand["node"], "{the_move}");
    }
    assert_eq!(ask(&mut session, "show")["node"]["status"], "success");
}

#[test]
fn pv_matching_and_equality() {
    let pv53 = PV27.replace("unify", "match");
    has(&pv53, &["a#X, a#Z, b#X, b#Z; Y/b"]);
    assert_eq!(nodes(&pv53).len(), 19);

    let pv42 = "match <a, f((b d).X, [d]d)> = <b, f(X, [d]d)>";
    has(pv42, &[]);
    let leaves = failures(pv42).into_iter().map(|n| json!([n["context"], n["constraints"]]));
    assert_eq!(leaves.collect_vec(), [json!([["b # X", "d # X"], ["a = b"]])]);

    let pv43 = "equal [a]f([b](X * Y), Z) = [b]f([a](a * X), Z)";
    has(pv43, &[]);
    assert_eq!(failures(pv43).len(), 2);
    has("equal [a]f([b](X * b), Y) = [b]f([a](a * X), Y)", &["a#X, a#Y, b#X, b#Y"]);

    // The two are α-equivalent, so `solve` may give just one.
    let both = ["a#X, b#X; Z/lam([a]app(a, X))", "a#X, b#X; Z/lam([b]app(b, X))"];
    has_either("match Z * Z = lam([a]app(a, X)) * lam([b]app(b, X))", &both, &both[..1]);
    has("match f(Y, Y) = f(X, (a b).X)", &["a#X, b#X; Y/X"]);
}

#[test]
fn pv_and_cu_unification() {
    has("unify (a b).X * a = a * b", &["X/a"]);
    has("unify (a b).X = (b c).Y protect X", &["Y/(a c b).X"]);
    has("unify [a][b]X = [b][a]X", &["(a b).X = X"]);
    has("unify a # X |- X = f(Y, b)", &["a#Y; X/f(Y, b)"]);
    has("unify a # X |- X = a", &[]);
    has("unify (a b).X = X, X = a * b", &["X/a * b"]);
    has("unify (a b c).X = a", &["X/c"]);
}

/// The paper composes the second branch in the wrong order: see docs/rules.md.
#[test]
fn cu_example_3() {
    assert_eq!(
        answers("unify [e]((a b).X * Y) = [f]((a c)(c d).X * Y)", "run\nanswers"),
        [
            "e#X, e#Y; (a b c d)(e f).X = X, (e f).Y = Y",
            "e#Y, f#Y; X/(a b)(e f).Y; (a c d b).Y = Y"
        ]
    );
}

#[test]
fn upg() {
    let quiz = |left, right| format!("use upg\nunify fn a.fn b.app<{left}> = {right}");
    has(&quiz("X1, vr b", "fn b.fn a.app<vr a, X1>"), &[]);
    has(&quiz("X2, vr b", "fn b.fn a.app<vr a, X3>"), &["X2/vr(b), X3/vr(a)"]);
    has_either(&quiz("vr b, X4", "fn b.fn a.app<vr a, X5>"), &["X4/(a b).X5"], &["X5/(a b).X4"]);
    has_either(
        &quiz("vr b, X6", "fn a.fn a.app<vr a, X7>"),
        &["b#X7; X6/(a b).X7"],
        &["a#X6; X7/(a b).X6"],
    );
    has_either("use upg\nunify a.X = b.Y", &["a#Y; X/(a b).Y"], &["b#X; Y/(a b).X"]);
    has("use upg\nunify [a][b]X = [b][a]X", &["a#X, b#X"]);
    for problem in ["use upg\nunify a.b = b.a", "use upg\nunify a # X, a = X"] {
        has(problem, &[]);
        assert_eq!(failures(problem)[0]["constraints"], json!(["a # a"]));
    }
}

#[test]
fn protection_occurrence_and_composition() {
    has("unify a = X protect X", &[]);
    has("unify X = Y protect X", &["Y/X"]);
    has("unify f(X) = X protect X", &[]);
    has("unify f(X) = (a b).X", &[]);
    has("unify f(X, Y) = f(h(a), X)", &["X/h(a), Y/h(a)"]);
    has("unify [a]k(a) = [b]X", &["X/k(b)"]);
    assert_eq!(result("unify X * Y = a * a\nrun\nanswers")["count"], 2);
    assert_eq!(result("unify X * Y = a * a\nsolve")["count"], 1);
}

#[test]
fn ac_matching() {
    let has = |problem: &str, expected: &[&str]| has(&format!("ac +\n{problem}"), expected);
    has(
        "match X + X + Y = a + a + b + b + c",
        &["X/a, Y/b + b + c", "X/b, Y/a + a + c", "X/a + b, Y/c"],
    );
    has("match [a](X + a) = [b](b + c + Z)", &["a#Z; X/(a b).Z + c"]);
    has("match X + (a b).X = a + b + c + c", &["X/a + c", "X/b + c"]);

    has_either("ac +\nmatch X + X = Z + (a b).Z", &["a#Z, b#Z; X/Z"], &["a#Z, b#Z; X/(a b).Z"]);
    has("match X + Y = Z", &[]);
    has("equal all([a]gt(a + 1, 0)) = all([b]gt(1 + b, 0))", &[""]);
    has("match f(X, X + Y) = f(a, a + a + a + b + c)", &["X/a, Y/a + a + b + c"]);
    has("match f(X, X + Y) = f(a + b, a + b + c)", &["X/a + b, Y/c"]);
    has("match f(X + Y, X) = f(a + b, b)", &["X/b, Y/a"]);
    for method in ["run\nanswers", "trace", "solve"] {
        assert_eq!(answers("ac +\nmatch X + Y = a + b + c", method).len(), 6);
    }
}

/// ACM §3.4. With b and c cancelled, the equation is 2X + Y + a = 2b + Z.
#[test]
fn stickels_example() {
    for method in ["run\nanswers", "solve"] {
        assert_eq!(answers(STICKEL, method).len(), 4);
    }
    let working = result(&format!("{STICKEL}\ndioph"));
    assert_has(working["text"].as_str().unwrap(), "7 rows");
    assert_has(working["text"].as_str().unwrap(), "69");
}

/// The counts are Maude's.
#[test]
fn the_larger_ac_counts() {
    let sum = |n, name: &str| series(n, " + ", |i| format!("{name}{i}"));
    let count =
        |problem: String, method| result(&format!("ac +\n{problem}\n{method}"))["count"].clone();
    let variables = |m, n| format!("unify {} = {}", sum(m, "X"), sum(n, "Y"));
    assert_eq!(count(variables(3, 3), "run\nanswers"), 265);
    assert_eq!(count(variables(3, 3), "solve minimal"), 265);
    assert_eq!(count(variables(4, 3), "solve"), 2161);
    assert_eq!(count(variables(4, 4), "solve count"), 41503);
    assert_eq!(count(format!("match X + Y + Z = {}", sum(10, "a")), "solve count"), 55980);
}

#[test]
fn the_loop_of_acm_section_5() {
    let mut session = after("ac +\nunify X + W = (a b).X + (a b).Y\nrun");
    let tree = ask(&mut session, "tree");
    let nodes = tree["nodes"].as_array().unwrap();
    assert_eq!(nodes[0]["children"].as_array().unwrap().len(), 7);

    let branch_of = |node: &Value| {
        let parent = |id: &u64| nodes[*id as usize]["parent"].as_u64().filter(|id| *id != 0);
        std::iter::successors(node["id"].as_u64(), parent).last()
    };
    let looping = nodes.iter().filter(|node| node["loops_to"] == 0).map(branch_of);
    assert_eq!(looping.unique().count(), 2);
    assert!(nodes.iter().any(|node| node["status"] == "cut"));
    assert_eq!(ask(&mut session, "answers")["complete"], false);
    assert_eq!(ask(&mut session, "solve")["complete"], true);
}

#[test]
fn sat_gives_the_valuations_with_one_true_variable_in_each_clause() {
    let clauses = [["p", "q", "r"], ["p", "s", "t"], ["q", "s", "u"]];
    let names = clauses.concat().into_iter().sorted().dedup();
    let expected = names.powerset().filter(|true_ones| {
        clauses.iter().all(|clause| clause.iter().filter(|x| true_ones.contains(x)).count() == 1)
    });
    let reply = result(&format!("sat ({})\nsolve", clauses.map(|c| c.join(" ")).join(") (")));
    let found = reply["answers"].as_array().unwrap().iter().map(|answer| {
        let valuation = answer["valuation"].as_object().unwrap().iter();
        valuation.filter(|(_, is)| **is == true).map(|(x, _)| x.as_str()).collect_vec()
    });
    assert_eq!(found.sorted().collect_vec(), expected.sorted().collect_vec());
}
