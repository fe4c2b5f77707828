//! `--resume`.

use crate::support::{Home, PV27, assert_has};
use serde_json::Value;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

/// A running nomstep that has answered `commands`, with its last reply.
fn running(home: &Home, commands: &str) -> (Child, Value) {
    let mut command = home.command(&["--json", "--keep-going"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    writeln!(child.stdin.as_mut().unwrap(), "{commands}").unwrap();
    let mut replies = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    let last = replies.nth(commands.lines().count() - 1).unwrap().unwrap();
    (child, serde_json::from_str(&last).unwrap())
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

fn resumed(home: &Home, command: &str) -> Value {
    home.run(&["--resume", "--json", "-e", command]).exits(0).last()
}

#[test]
fn a_killed_session_is_resumed_with_its_tree_and_its_undo() {
    let home = Home::new();
    home.write("bad.nom", "unify a = b\nnonsense\n");
    let commands = format!("{PV27}\nstep 7\napply fp\nload bad.nom\nnext\ntree all");
    let (child, tree) = running(&home, &commands);
    kill(child);
    assert_eq!(resumed(&home, "tree all"), tree);
    assert_eq!(resumed(&home, "undo")["node"]["id"], 0);
}

#[test]
fn two_sessions_at_once_keep_a_journal_each() {
    let home = Home::new();
    let (first, first_node) = running(&home, "unify X = a");
    let (second, _) = running(&home, "unify Y = b");
    kill(first);
    assert_eq!(resumed(&home, "show")["node"], first_node["node"]);
    kill(second);
    let journals = home.state().join("nomstep/journal").read_dir().unwrap();
    let texts = journals.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap());
    assert!(texts.into_iter().any(|text| text == "% nomstep session 1\nunify Y = b\n"));
}

#[test]
fn a_session_of_questions_does_not_hide_the_last_work() {
    let home = Home::new();
    home.pipe(&[], "unify X = a\n").exits(0);
    home.pipe(&[], "help\n").exits(0);
    assert_eq!(resumed(&home, "show")["node"]["constraints"][0], "X = a");
}

#[test]
fn a_state_folder_that_cannot_be_written_costs_a_warning() {
    let home = Home::new();
    std::fs::write(home.state(), "a file is in the way").unwrap();
    let ran = home.pipe(&[], "unify X = a\nrun\nsave mine.nom\n").exits(0);
    assert_eq!(ran.err.matches("warning:").count(), 1, "{}", ran.err);
    assert_has(&home.read("mine.nom"), "run");
}

#[test]
fn an_earlier_session_can_be_chosen() {
    let home = Home::new();
    for problem in ["unify X = a", "unify Y = b"] {
        kill(running(&home, problem).0);
    }
    assert_has(&home.pipe(&["--resume"], "").out, "resume 1  0 minutes ago: unify X = a");
    let replies = home.pipe(&["--resume", "--json"], "resume 1\nresume 1\n").exits(0).objects();
    let problems = replies.iter().map(|reply| &reply["node"]["constraints"][0]);
    assert!(problems.eq(["X = a", "Y = b"].map(Value::from).iter()), "{replies:?}");
}

#[test]
fn a_lesson_is_resumed_at_its_task() {
    let home = Home::new();
    kill(running(&home, "tutorial 3\napply app").0);
    let next = home.pipe(&["--resume", "--json"], "apply pair\n").exits(0).last();
    assert_has(next["task"].as_str().unwrap(), "Bind X from");
}

#[test]
fn a_loaded_file_is_saved_again_unless_it_has_changed() {
    let home = Home::new();
    home.write("me.nom", "unify f(X) = f(a)\n");
    home.pipe(&[], "load me.nom\nexport dot me.nom\n").exits(1);
    home.pipe(&[], "load me.nom\nstep\nsave me.nom\n").exits(0);
    home.pipe(&["--resume"], "step\nsave me.nom\n").exits(0);
    assert!(home.read("me.nom").ends_with("step\nstep\n"));
    home.write("me.nom", "unify Y = b\n");
    assert_has(&home.pipe(&["--resume"], "save me.nom\n").exits(1).err, "has changed since");
}
