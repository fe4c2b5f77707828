//! The real REPL, through a pseudo-terminal.

use crate::support::{Home, PV27, assert_has, series};
use rexpect::session::{PtySession, spawn_command};

/// Long enough for the slowest machine. No test waits for it unless it fails.
const PATIENCE_MS: u64 = 120_000;
/// The line editor turns bracketed paste on when it is ready for keys.
const READY: &str = "\x1b[?2004h";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

pub fn spawn(home: &Home, args: &[&str], env: &[(&str, &str)]) -> PtySession {
    let mut command = home.command(args);
    command.env("COLUMNS", "80").envs(env.iter().copied());
    spawn_command(command, Some(PATIENCE_MS)).unwrap()
}

struct Repl(PtySession);

impl Repl {
    fn start(home: &Home, args: &[&str]) -> (Self, String) {
        let mut repl = Self(spawn(home, args, &[("NO_COLOR", "1")]));
        let greeting = repl.0.exp_string(READY).unwrap();
        (repl, greeting)
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// All that is shown from these keys to the next prompt.
    fn keys(&mut self, keys: &str) -> String {
        self.press(keys);
        self.0.exp_string(READY).unwrap()
    }

    fn enter(&mut self, line: &str) -> String {
        self.keys(&format!("{line}\r"))
    }

    fn leave(mut self) {
        self.press(CTRL_D);
        self.0.exp_eof().unwrap();
        let status = self.0.process().wait().unwrap();
        assert!(matches!(status, rexpect::process::WaitStatus::Exited(_, 0)), "{status:?}");
    }
}

#[test]
fn a_newcomer_steps_saves_and_replays_in_a_new_process() {
    let home = Home::new();
    let (mut repl, greeting) = Repl::start(&home, &[]);
    assert_has(&greeting, "tutorial");
    assert_has(&repl.enter(PV27), "^^^");
    repl.enter("% The binders come first.");
    assert_has(&repl.enter("apply ab"), "the binders differ");
    assert_has(&repl.enter("apply #pair 2"), "Not yet");
    assert_has(&repl.enter("run"), "2 answers in 22 nodes");
    assert_has(&repl.enter("tree"), "crossed");
    repl.enter("save first.nom");
    repl.leave();

    let (mut repl, _) = Repl::start(&home, &["replay", "first.nom"]);
    assert_has(&repl.enter(""), "node 0");
    assert_has(&repl.enter(""), "The binders come first.");
    assert_has(&repl.enter("back"), "node 0");
    assert_has(&repl.enter("stop"), "yours");
    assert_has(&repl.enter("step"), "node 1");
    repl.enter("replay first.nom");
    assert_has(&repl.enter("end"), "2 answers in 22 nodes");
    repl.leave();
}

#[test]
fn tab_completes_commands_the_rules_that_fit_and_file_names() {
    let home = Home::new();
    home.write("my sheet.nom", "unify Y = c");
    let (mut repl, _) = Repl::start(&home, &[]);
    assert_has(&repl.enter("uni\t[a]X = [b]Y"), "node 0");
    assert_has(&repl.enter("appl\t\t"), "the binders differ");
    assert_has(&repl.enter("load my\t"), "Loaded 1 command");
    repl.leave();
}

#[test]
fn a_command_may_span_lines_and_a_paste_may_hold_several() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    assert_has(&repl.enter("unify f(X,\rY) = f(a, b),\rZ = c"), "node 0");
    assert_has(&repl.enter("\x1b[200~step\nrun\nanswers\x1b[201~"), "X/a, Y/b, Z/c");
    repl.leave();
}

#[test]
fn history_is_shared_by_two_repls_and_outlives_them() {
    let home = Home::new();
    let [(mut one, _), (mut other, _)] = [(); 2].map(|()| Repl::start(&home, &[]));
    one.enter("unify X = first");
    other.enter("unify Y = second");
    one.enter("unify Z = third");
    one.leave();
    other.leave();
    let (mut repl, _) = Repl::start(&home, &[]);
    assert_has(&repl.enter("\x1b[A\x1b[A"), "second   inst");
    repl.leave();
}

#[test]
fn ctrl_c_cancels_a_line_or_long_work_and_keeps_the_session() {
    let home = Home::new();
    let branching = series(40, ", ", |i| format!("X{i} * Y{i} = a * b"));
    home.write("long.nom", format!("set max-nodes 100000000\nunify {branching}"));
    let (mut repl, _) = Repl::start(&home, &["-i", "long.nom"]);
    repl.keys(&format!("unify half a li{CTRL_C}"));
    for command in ["solve count", "solve minimal", "run"] {
        repl.press(&format!("{command}\r"));
        repl.0.exp_string("Ctrl-C stops").unwrap();
        assert_has(&repl.keys(CTRL_C), "Stopped by Ctrl-C");
    }
    assert_has(&repl.enter("undo"), "Undid `run for ");
    repl.leave();
}

#[test]
fn colour_is_for_a_terminal_that_wants_it() {
    let home = Home::new();
    let is_coloured = |args: &[&str], env| {
        let mut session = spawn(&home, &[args, &["-e", "unify X = a"]].concat(), env);
        session.exp_eof().unwrap().contains('\x1b')
    };
    assert!(is_coloured(&[], &[]));
    assert!(!is_coloured(&["--color", "never"], &[]));
    assert!(!is_coloured(&[], &[("NO_COLOR", "1")]));
    assert!(!is_coloured(&[], &[("TERM", "dumb")]));
    assert!(is_coloured(&["--color", "always"], &[("NO_COLOR", "1")]));
}
