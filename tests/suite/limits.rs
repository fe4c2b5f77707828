//! Past a limit comes a refusal that names it. Below the limits every command survives.

use crate::support::{Home, PV27, after, ask, assert_has, refusal, result, series};
use serde_json::json;

fn nested(levels: usize, open: &str, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(levels), close.repeat(levels))
}

/// Its answer binds X`n+1` to a term of 2ⁿ leaves.
fn doubling(n: usize) -> String {
    format!("unify {}", series(n, ", ", |i| format!("f(X{i}, X{i}) = X{}", i + 1)))
}

#[test]
fn the_size_of_a_command_and_of_a_file() {
    let home = Home::new();
    let long = format!("unify X = a\nunify {} = a\nshow\n", "X".repeat(16 << 20));
    let objects = home.pipe(&["--json", "--keep-going"], long).exits(1).objects();
    assert_has(objects[1]["error"]["message"].as_str().unwrap(), "16 MiB");
    assert_eq!(objects[2]["node"], objects[0]["node"]);

    std::fs::File::create(home.path("big.nom")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert_has(&home.run(&["big.nom"]).exits(2).err, "64 MiB");
}

#[test]
fn nesting() {
    for (open, close) in [("f(", ")"), ("[a]", ""), ("f ", ""), ("<a, ", ">"), ("(", " * a)")] {
        let problem = |levels| format!("unify X = {}", nested(levels, open, "b", close));
        let fitting = if open == "<a, " { 4_000 } else { 10_000 };
        assert_eq!(result(&problem(fitting))["ok"], true, "{open}");
        assert_has(&refusal(&problem(10_001)), "10,000");
    }
    assert_has(
        &refusal(&format!("unify X = <{}>", series(10_002, ", ", |_| "a".into()))),
        "10,000",
    );
    assert_has(&refusal(&format!("unify X = {}", "(".repeat(1_000_000))), "10,000");
}

#[test]
fn files_loading_files() {
    let home = Home::new();
    for i in 0..17 {
        home.write(&format!("{i}.nom"), format!("load {}.nom\n", i + 1));
    }
    home.write("17.nom", "unify X = a\n");
    home.run(&["1.nom"]).exits(0);
    assert_has(&home.run(&["0.nom"]).exits(1).err, "16 deep");
}

#[test]
fn run_stops_at_the_limit_on_nodes_and_keeps_what_it_made() {
    let mut session = after(&format!("set max-nodes 10\n{PV27}"));
    assert_has(ask(&mut session, "run")["text"].as_str().unwrap(), "`solve`");
    assert_eq!(ask(&mut session, "tree")["nodes"].as_array().unwrap().len(), 10);
    assert_eq!(ask(&mut session, "answers")["complete"], false);
}

#[test]
fn a_step_with_too_many_children_is_refused() {
    let sum = |name: &str| series(12, " + ", |i| format!("{name}{i}"));
    for right in ["Y", "a"] {
        let mut session = after(&format!("ac +\nunify X + U + V = {}", sum(right)));
        assert_has(&session.run("apply AC").unwrap_err().to_string(), "100,000 nodes");
        assert_eq!(ask(&mut session, "show")["node"]["status"], "open");
    }
}

#[test]
fn an_answer_of_more_than_a_million_symbols_is_triangular() {
    for method in ["run\nanswers", "solve", "trace"] {
        let answer = |n| result(&format!("{}\n{method}", doubling(n)))["answers"][0].clone();
        assert_eq!(answer(2)["substitution"]["X3"], "f(f(X1, X1), f(X1, X1))");
        let large = answer(100);
        assert_eq!(large["triangular"], json!(true));
        assert_eq!(large["substitution"]["X101"], "f(X100, X100)");
    }
}

#[test]
fn every_command_survives_deep_wide_and_shared_terms() {
    let deep = |core| nested(9_000, "f(", core, ")");
    let problems = [
        format!("unify X = {}, Y = {}, a # Y", deep("Z"), deep("X")),
        format!("unify {} = {}", nested(300, "[a]", "X", ""), nested(300, "[b]", "Y", "")),
        format!("unify {}", series(300, ", ", |i| format!("X{i} = a{i}"))),
        format!("ac +\nmatch X + a1 = {}", series(3_000, " + ", |i| format!("a{i}"))),
        format!("{}, a # X61, (a b).X61 = X61", doubling(60)),
    ];
    let commands = "set max-nodes 400\nmoves\nhint\nwhy\nstep 70\nshow\nrun\ntree\ntree \
                    full\nanswers\nsolve\nsolve minimal\nsolutions 2\ntrace\nverify \
                    {}\nundo\nredo\nexport latex steps a.tex\nexport dot a.dot\nexport html \
                    a.html\nsave a.nom\n";
    for problem in problems {
        let ran = Home::new().pipe(&["--keep-going"], format!("{problem}\n{commands}")).exits(0);
        assert_eq!(ran.err, "");
        assert!(ran.out.len() < 20 << 20, "{problem:.80} fills the screen");
    }
}
