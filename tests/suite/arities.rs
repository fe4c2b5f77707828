//! A predicate is its name with its number of arguments, but for sessions of version 1.

use crate::support::{Home, after, ask, assert_has, refusal, result};
use serde_json::{Value, json};

const TWO_PS: &str = "clause p(1, 2)\nclause p(1, 2, 3)";
const REVERSE: &str = "clause rev(L, R) :- rev(L, [], R)
clause rev([], A, A)
clause rev(H :: T, A, R) :- rev(T, H :: A, R)";
/// What version 1 saved of `clause has(G, <X, A>) :- …` and a query on it.
const OLD: &str = "% nomstep session 1
clause has(G, X, A) :- G = [<X, A>]
query has([<1, 2>], R)
apply has 1
run
";

/// The values of R, on which the tree and `solve` must agree, and which must be all.
#[track_caller]
fn values(session: &mut nomstep::Session, query: &str) -> Vec<Value> {
    let [fast, stepped] = ["solve", "run\nanswers"].map(|way| {
        let reply = ask(session, &format!("{query}\n{way}"));
        assert_eq!(reply["complete"], true, "{query}");
        let answers = reply["answers"].as_array().unwrap();
        answers.iter().map(|answer| answer["substitution"]["R"].clone()).collect::<Vec<_>>()
    });
    assert_eq!(fast, stepped, "{query}");
    fast
}

#[test]
fn one_name_with_two_numbers_of_arguments_is_two_predicates() {
    assert_eq!(values(&mut after(TWO_PS), "query p(1, R)"), ["2"]);
    assert_eq!(values(&mut after(REVERSE), "query rev([1, 2], R)"), ["[2, 1]"]);
    let mut session = after("clause q(1, <2, 3>)\nclause q(1, 2, 4)\nclause q()\nclause q(<5, 6>)");
    assert_eq!(values(&mut session, "query q(1, R)"), ["<2, 3>"]);
    assert_eq!(values(&mut session, "query q(1, 2, R)"), ["4"]);
    assert_eq!(values(&mut session, "query q(R)"), ["<5, 6>"]);
}

#[test]
fn a_wrong_number_of_arguments_is_named() {
    let mut session = after("clause add(0, Y, Y)");
    assert!(values(&mut session, "query add(0, R)").is_empty());
    let notes = ask(&mut session, "query add(0, R)")["notes"].to_string();
    assert_has(&notes, "`add` has clauses only with 3 arguments");

    // The number in a move counts all the clauses of that name.
    let opened = format!("{TWO_PS}\nquery p(1, 2, X)");
    assert_eq!(result(&opened)["node"]["moves"], json!([{"rule": "p", "constraint": 2}]));
    for command in ["apply p 1", "inspect p 1"] {
        assert_has(
            &refusal(&format!("{opened}\n{command}")),
            "it has 2 arguments, and the goal has 3",
        );
    }
}

#[test]
fn true_holds_unless_the_program_defines_it() {
    let mut session = after("clause ok(X) :- true");
    assert_eq!(values(&mut session, "query ok(0), R = 1"), ["1"]);
    assert!(values(&mut session, "clause true :- 1 = 2\nquery ok(0), R = 1").is_empty());
}

#[test]
fn a_session_is_saved_in_the_lowest_version_that_holds_it() {
    let fig_5 = include_str!("../../sessions/logic-types.nom");
    for (commands, version) in [
        ("unify X = a\nrun", 1),
        (fig_5, 1),
        (OLD, 1),
        ("clause has(G, <X, A>)\nquery has(1, 2)\nundo", 2),
        (REVERSE, 2),
        ("clause add(0, Y, Y)\nquery add(0, X)", 2),
        ("clause ok :- true\nquery ok\nrun", 2),
        ("clause id(X, X)\nquery P = <1, 2>, id(0, P)\nrun", 2),
        ("sheet text \"clause p(1, 2)\\nclause p(1)\\nquery p(X)\"\nproblem 1\nrun", 2),
    ] {
        let mut session = after(&format!("{commands}\n"));
        let saved = session.saved();
        assert!(saved.starts_with(&format!("% nomstep session {version}\n")), "{saved}");
        let mut loaded = after(&saved);
        assert_eq!(loaded.saved(), saved);
        let tree =
            |session: &mut nomstep::Session| session.run("tree").ok().map(|tree| tree.json());
        assert_eq!(tree(&mut loaded), tree(&mut session), "{saved}");
    }
}

#[test]
fn a_session_of_version_1_keeps_its_reading_however_it_comes_in() {
    let home = Home::new();
    home.write("old.nom", OLD);
    for ran in [
        home.run(&["--json", "old.nom", "-e", "answers"]),
        home.pipe(&["--json"], "load old.nom\nquery has([<1, 2>], R)\nrun\nanswers"),
        home.pipe(&["--json"], "replay old.nom\nanswers"),
        home.pipe(&["--json"], format!("{OLD}answers")),
        home.run(&["--json", "--resume", "-e", "answers"]),
    ] {
        assert_eq!(ran.exits(0).last()["answers"][0]["substitution"], json!({"R": "<1, 2>"}));
    }
}

#[test]
fn what_is_typed_after_a_session_of_version_1_is_counted_and_both_are_saved() {
    let home = Home::new();
    home.write("old.nom", OLD.replace("<X, A>]", "<X, A>]  % a list of one"));
    let typed =
        format!("load old.nom\n{TWO_PS}\nquery has([<1, 2>], P), p(1, R)\nrun\nsave both.nom");
    let tree = home.pipe(&["--json"], format!("{typed}\ntree")).exits(0).last();
    let resumed = home.run(&["--json", "--resume", "-e", "tree"]).exits(0);
    let loaded = home.run(&["--json", "both.nom", "-e", "save again.nom", "-e", "tree"]).exits(0);
    assert_eq!([resumed.last(), loaded.last()], [tree.clone(), tree]);
    assert_eq!(home.read("again.nom"), home.read("both.nom"));
    let answers = home.run(&["--json", "both.nom", "-e", "answers"]).last()["answers"].clone();
    assert_eq!(answers.as_array().unwrap().len(), 1);
    assert_eq!(answers[0]["substitution"], json!({"P": "<1, 2>", "R": "2"}));
}

#[test]
fn a_program_that_was_saved_in_version_1_has_its_counts_when_it_is_loaded() {
    let saved = after("clause add(0, Y, Y)").saved();
    assert!(values(&mut after(&saved), "query add(0, R)").is_empty());
}
