//! Arguments, exit statuses, JSON and pipes.

use crate::support::{Home, PV27, Ran, assert_has, series};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

/// Every field of `expected` is in `found`, which may have more.
#[track_caller]
fn assert_fields(found: &Value, expected: Value) {
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(found.get(field), Some(value), "{field} of {found}");
    }
}

#[test]
fn exit_statuses() {
    let home = Home::new();
    home.run(&["-e", "unify a = b", "-e", "solve"]).exits(0);
    home.run(&["-e", "unify a = b", "-e", "solve", "-e", "expect solvable"]).exits(1);
    home.run(&["-e", "unify a ="]).exits(1);
    home.run(&["--no-such-flag"]).exits(2);
    assert_has(&home.run(&["missing.nom"]).exits(2).err, "missing.nom");
    home.run(&["replay", "missing.nom"]).exits(2);
    home.run(&["."]).exits(2);
}

#[test]
fn the_first_refusal_ends_the_run_unless_it_is_to_keep_going() {
    let (home, input) = (Home::new(), "unify X = a\n\n% note\napply ab\nstep\n");
    let oks = |ran: Ran| ran.objects().iter().map(|o| o["ok"].clone()).collect::<Value>();
    assert_eq!(oks(home.pipe(&["--json"], input).exits(1)), json!([true, false]));
    let ran = home.pipe(&["--json", "--keep-going"], input).exits(1);
    assert_eq!(oks(ran), json!([true, false, true]));
}

#[test]
fn an_error_has_its_file_line_and_column() {
    let home = Home::new();
    home.write("a.nom", "% note\nunify f(é,\n  ⟨a, b⟩ ] = X\n");
    let ran = home.run(&["--json", "a.nom"]).exits(1);
    assert!(ran.err.starts_with("a.nom:3:10: error: "), "{}", ran.err);
    assert_fields(&ran.last()["error"], json!({"line": 3, "column": 10}));
}

#[test]
fn files_and_commands_run_in_the_order_given() {
    let home = Home::new();
    home.write("a.nom", "match X + Y = a + b + c");
    let ran = home.pipe(&["--json", "-e", "ac +", "a.nom", "-e", "run", "-i"], "answers\n");
    assert_eq!(ran.exits(0).last()["count"], 6);
}

#[test]
fn the_fields_of_a_node_and_an_answer() {
    let input = "unify a # Z |- Y = b, (a b).Z = Z, U = f(X), <a, U> = <a, U> protect X\napply \
                 inst 1\nrun\nanswers\nsolve count\nsolve first 1\n";
    let objects = Home::new().pipe(&["--json"], input).exits(0).objects();
    assert_fields(&objects[0]["node"], json!({"id": 0, "parent": null, "rule": null}));
    assert_fields(
        &objects[1]["node"],
        json!({"id": 1, "parent": 0, "rule": "inst", "status": "open", "context": ["a # Z"],
            "protected": ["X"], "substitution": {"Y": "b"},
            "constraints": ["(a b).Z = Z", "U = f(X)", "<a, U> = <a, U>"],
            "moves": [{"rule": "inst", "constraint": 2, "side": "left"},
                {"rule": "refl", "constraint": 3}, {"rule": "pair", "constraint": 3}]}),
    );
    assert_eq!(objects[2]["node"]["status"], "expanded");
    assert_fields(&objects[3], json!({"ok": true, "count": 1, "complete": true}));
    assert_fields(
        &objects[3]["answers"][0],
        json!({"context": ["a # Z"], "substitution": {"U": "f(X)", "Y": "b"},
            "fixpoints": ["(a b).Z = Z"]}),
    );
    assert_eq!((objects[4].get("answers"), &objects[4]["count"]), (None, &json!(1)));
    assert_eq!(objects[5]["answers"].as_array().unwrap().len(), 1);
}

#[test]
fn answers_that_may_be_missing_are_not_called_complete() {
    for commands in ["step 13\nanswers", "solve first 1", "solutions 3"] {
        let ran = Home::new().pipe(&["--json"], format!("{PV27}\n{commands}\n"));
        assert_eq!(ran.exits(0).last()["complete"], false, "{commands}");
    }
    Home::new().pipe(&[], "unify f(a) = f(b)\nanswers\nexpect unsolvable\n").exits(1);
}

#[test]
fn a_program_can_drive_it_through_a_pipe() {
    let home = Home::new();
    let mut command = home.command(&["--json"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut replies = BufReader::new(output).lines();
    for (command, id) in [(PV27, 0), ("step", 1), ("load pv52-recursive\n\n% note", 0)] {
        writeln!(input, "{command}").unwrap();
        let reply: Value = serde_json::from_str(&replies.next().unwrap().unwrap()).unwrap();
        assert_eq!(reply["node"]["id"], id);
    }
    drop(input);
    assert!(replies.next().is_none() && child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let problem = format!("match X + Y + Z = {}", series(30, " + ", |i| format!("a{i}")));
    let home = Home::new();
    let mut command = home.command(&["-e", "ac +", "-e", &problem, "-e", "solve"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_locale_without_utf8_gets_ascii() {
    let home = Home::new();
    let mut command = home.command(&["pv27"]);
    command.env("LC_ALL", "C");
    assert_eq!(Ran::of(command, "").exits(0).out, home.run(&["--ascii", "pv27"]).out);
}

#[test]
fn help_version_and_completions() {
    let home = Home::new();
    assert_has(&home.run(&["--help"]).exits(0).out, "nomstep replay pv27");
    assert_has(&home.run(&["--version"]).exits(0).out, env!("CARGO_PKG_VERSION"));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_has(&home.run(&["completions", shell]).exits(0).out, "keep-going");
    }
}
