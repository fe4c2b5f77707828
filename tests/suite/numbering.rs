//! What a saved session relies on: the order of constraints, the numbers of nodes, the default move.
//! A change that fails a test here needs a new format version.

use crate::support::{Home, after, ask, project_files, refusal, result};
use serde_json::{Value, json};

#[track_caller]
fn constraints(commands: &str) -> Value {
    result(commands)["node"]["constraints"].clone()
}

fn ids(tree: &Value) -> Value {
    tree["nodes"].as_array().unwrap().iter().map(|node| node["id"].clone()).collect()
}

#[test]
fn new_constraints_take_the_place_of_the_redex() {
    assert_eq!(
        constraints("unify U = c, [a]X = [b]Y, V = d\napply ab"),
        json!(["U = c", "X = (a b).Y", "a # Y", "V = d"])
    );
}

#[test]
fn of_two_equal_constraints_the_first_stays() {
    assert_eq!(
        constraints("unify f(X) = f(a), Y = b, X = a\napply app"),
        json!(["X = a", "Y = b"])
    );
    assert_eq!(
        constraints("unify X = a, Y = b, f(X) = f(a)\napply app"),
        json!(["X = a", "Y = b"])
    );
}

#[test]
fn what_inst_adds_goes_last_by_variable_and_then_atom() {
    assert_eq!(
        constraints("unify b # Y, a # Y, c # X |- Y = f(U), X = h(V), W = d\napply 1\napply 1"),
        json!(["W = d", "a # f(U)", "b # f(U)", "c # h(V)"])
    );
    assert_eq!(
        constraints("unify b # Y, a # Y, c # X |- X = h(Y), Y = f(U)\napply 1\napply 1"),
        json!(["c # h(f(U))", "a # f(U)", "b # f(U)"])
    );
}

#[test]
fn c_makes_the_straight_child_first_even_when_both_are_the_same() {
    let mut session = after("unify X * Y = a * b");
    assert_eq!(ask(&mut session, "apply C")["node"]["constraints"], json!(["<X, Y> = <a, b>"]));
    assert_eq!(ask(&mut session, "show 2")["node"]["constraints"], json!(["<X, Y> = <b, a>"]));
    assert_eq!(ids(&result("unify X * Y = a * a\napply C\ntree")), json!([0, 1, 2]));
}

#[test]
fn the_default_move() {
    let rule = |problem| result(&format!("unify {problem}\nstep"))["node"]["rule"].clone();
    assert_eq!(rule("X * a = b * Y, f(X) = f(b)"), "app");
    assert_eq!(rule("f(X) = f(X)"), "refl");
    assert_eq!(rule("a # X, X * a = b * Y"), "C");
    assert_eq!(result("unify X = Y\nstep")["node"]["substitution"], json!({"X": "Y"}));
}

#[test]
fn another_move_is_an_alternative_and_the_same_move_returns_to_the_old_one() {
    let mut session = after("unify X = Y\napply inst left\nup\napply inst right");
    assert_eq!(ids(&ask(&mut session, "tree")), json!([0, 2]));
    assert_eq!(ids(&ask(&mut session, "tree all")), json!([0, 1, 2]));
    assert_eq!(ask(&mut session, "answers")["answers"][0]["substitution"], json!({"Y": "X"}));
    assert_eq!(ids(&ask(&mut session, "up\napply inst left\ntree")), json!([0, 1]));
    assert_eq!(ids(&ask(&mut session, "goto 2\ntree")), json!([0, 2]));
}

#[test]
fn undo_frees_the_numbers_it_removes() {
    let reply = result("unify X = Y\napply inst left\nundo\napply inst right");
    assert_eq!(reply["node"]["id"], 1);
    assert_eq!(refusal("unify X = Y\nstep\nundo\nstep\nredo"), "There is nothing to redo.");
}

/// Each file was saved by a release, and the JSON beside it is the tree that the release had.
#[test]
fn sessions_of_every_released_format_load_as_the_same_tree() {
    for path in project_files("tests/formats", "nom") {
        let ran = Home::new().run(&["--json", path.to_str().unwrap(), "-e", "tree all"]).exits(0);
        let loaded = ran.last();
        let then = std::fs::read_to_string(path.with_extension("jsonl")).unwrap();
        assert_eq!(loaded["nodes"].as_array().unwrap().len(), then.lines().count());
        for (i, line) in then.lines().enumerate() {
            let node: Value = serde_json::from_str(line).unwrap();
            for (field, value) in node.as_object().unwrap() {
                assert_eq!(&loaded["nodes"][i][field], value, "{field} of {i} in {path:?}");
            }
        }
    }
}

/// Equations that are solved already change nothing, but make the list long enough to be indexed.
#[test]
fn a_wide_problem_steps_as_a_narrow_one_does() {
    let nested = (0..100).fold("c".to_string(), |rest, _| format!("<{rest}, a>"));
    let problem = format!(
        "b # Y, c # X |- f(X) = f(h(Y)), X = h(Y), Z = Y, f(U) = Y, h(Z) = X, W * U = a * V, a # \
         W, {nested} = {}",
        nested.replace('c', "V")
    );
    let padding = crate::support::series(200, ", ", |i| format!("(a b).P{i} = P{i}"));
    let nodes = |problem: String| {
        let tree = result(&format!("unify {problem}\nrun\ntree"));
        let own = |node: &Value| {
            let mut constraints = node["constraints"].as_array().unwrap().clone();
            constraints.retain(|c| !c.as_str().unwrap().contains('P'));
            json!([
                node["rule"],
                node["status"],
                node["substitution"],
                node["context"],
                constraints
            ])
        };
        tree["nodes"].as_array().unwrap().iter().map(own).collect::<Vec<_>>()
    };
    assert_eq!(nodes(format!("{problem}, {padding}")), nodes(problem));
}
