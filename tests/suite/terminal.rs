//! The real REPL, through a pseudo-terminal.

use crate::questions::{SHEET, WORK};
use crate::support::{Home, PV27, assert_has, series};
use rexpect::session::{PtySession, spawn_command};

/// Long enough for the slowest machine. No test waits for it unless it fails.
const PATIENCE_MS: u64 = 60_000;
/// The line editor turns bracketed paste on when it is ready for keys.
const READY: &str = "\x1b[?2004h";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

pub fn spawn(home: &Home, args: &[&str], env: &[(&str, &str)]) -> PtySession {
    // If the tests run as a background job they ignore SIGINT, and so would nomstep. A handler is not
    // inherited. Only the first call sets it.
    let _ = ctrlc::set_handler(|| std::process::exit(130));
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

#[test]
fn lines_that_are_typed_ahead_all_run() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    repl.press("unify X * Y = a * b\rrun\ranswers\r");
    repl.0.exp_string("2 answers.").unwrap();
}

#[test]
fn a_person_goes_on_in_the_child_they_claimed_and_the_file_says_so() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    repl.enter("unify X * Y = a * b");
    assert_has(&repl.enter("claim C 1: <X, Y> = <b, a>"), "node 2 ");
    repl.enter("save mine.nom");
    assert!(home.read("mine.nom").ends_with("<b, a>\ngoto 2\n"));
}

#[test]
fn a_lesson_waits_at_its_end() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    for line in ["tutorial 1", "X = f(b, c)", "none"] {
        repl.enter(line);
    }
    let end = repl.enter("X = f(b, [a]g(b, a))");
    assert!(
        end.contains("Press Enter") && !end.contains("Lesson 2:") && end.lines().count() < 24,
        "{end}"
    );
    assert_has(&repl.enter(""), "Lesson 2:");
}

#[test]
fn a_damaged_history_is_mended() {
    let home = Home::new();
    let path = home.state().join("nomstep/history");
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, b"#V2\nunify X = old\n\xff\n").unwrap();
    let (mut repl, _) = Repl::start(&home, &[]);
    repl.enter("unify X = new");
    repl.leave();
    let history = std::fs::read_to_string(path).unwrap();
    assert!(history.contains("old") && history.contains("new"), "{history}");
}

#[test]
fn ctrl_c_drops_an_unfinished_command_on_a_dumb_terminal() {
    let home = Home::new();
    let mut repl = spawn(&home, &[], &[("TERM", "dumb")]);
    repl.exp_string("\n> ").unwrap();
    repl.send_line("help step\nunify f(a,").unwrap();
    repl.exp_string("\n> ").unwrap();
    repl.send_control('c').unwrap();
    repl.exp_string("\n> ").unwrap();
    repl.send_line("unify X = b").unwrap();
    repl.exp_string("node 0").unwrap();
}

/// nomstep in a pseudo-terminal, started by a line of shell in which `$0` is the program.
pub fn from_shell(home: &Home, line: &str) -> PtySession {
    let inner = home.command(&[]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", line]).arg(inner.get_program()).current_dir(home.path(""));
    shell.envs(inner.get_envs().filter_map(|(name, value)| Some((name, value?))));
    spawn_command(shell, Some(PATIENCE_MS)).unwrap()
}

#[test]
fn json_into_a_file_has_no_prompt_in_it() {
    let home = Home::new();
    let mut repl = Repl(from_shell(&home, "$0 --json > out"));
    repl.0.exp_string(READY).unwrap();
    repl.enter("unify X = a");
    repl.leave();
    assert!(serde_json::from_str::<serde_json::Value>(&home.read("out")).is_ok());
}

#[test]
fn the_unix_habits_are_kept() {
    let home = Home::new();
    let ignored = "trap '' INT; mkfifo in; $0 < in > out & exec 3> in; echo 'unify X = a' >&3; \
                   until [ -s out ]; do sleep 0.05; done; kill -INT $!; sleep 0.1; exec 3>&-; \
                   wait $!; echo status $?";
    assert_has(&from_shell(&home, ignored).exp_eof().unwrap(), "status 0");
    let closed = "($0 --keep-going -e nonsense -e 'ac +' -e 'unify A + B + C + D = P + Q + R' -e \
                  solve; echo status $? >&2) | true";
    assert_has(&from_shell(&home, closed).exp_eof().unwrap(), "status 1");
}

#[test]
fn a_link_to_a_file_that_is_not_there_yet_is_followed() {
    let home = Home::new();
    std::os::unix::fs::symlink("real.nom", home.path("link.nom")).unwrap();
    home.pipe(&[], "unify X = a\nsave link.nom force\n").exits(0);
    assert!(home.path("link.nom").is_symlink());
    assert_has(&home.read("real.nom"), "unify X = a");
}

#[test]
fn the_prompt_is_short_and_draws_the_tree_when_it_changes_shape() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    repl.enter("unify a # f(b, c)");
    assert_has(&repl.enter("#app 1"), "node 1");
    repl.enter("unify f(X * Y) = f(a * b)");
    assert!(!repl.enter("step").contains("cursor"));
    assert_has(&repl.enter(""), "crossed");
    repl.enter("show");
    assert!(!repl.enter("").contains("node"));
    assert_has(&repl.enter("run"), "{X/b, Y/a}");
    assert_has(&repl.enter("history"), "unify a # f(b, c)");
    assert_has(&repl.enter("clear"), "\x1b[2J");
    let mut coloured = Repl(spawn(&home, &[], &[]));
    coloured.0.exp_string(READY).unwrap();
    coloured.press("tuto");
    coloured.0.exp_string("rial").unwrap();
}

#[test]
fn what_is_listed_fits_the_screen() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    let rules = repl.enter("rules");
    assert!(
        rules.lines().count() <= 24 && rules.contains("refl") && rules.contains("#var"),
        "{rules}"
    );
    assert_has(&repl.enter("rules inst"), "X is not in t, and not protected");
    repl.enter("clause append([], L, L)");
    repl.enter("clause append(H :: T, L, H :: R) :- append(T, L, R)");
    repl.enter("query append(X, [c], Y)");
    let answers = repl.enter("solve");
    assert!(answers.lines().count() <= 24, "{answers}");
    assert_has(&answers, "`solve first 20`");
    assert_has(&repl.enter("solve first 20"), " 20  {X/");
}

#[test]
fn leaving_unsaved_work_names_resume_then_and_at_the_next_start() {
    for (lines, is_left) in [
        (&["sheet first-sheet", "problem 1", "apply ab"][..], true),
        (&["tutorial"], true),
        (&["sheet first-sheet", "problem 1", "apply ab", "save mine.nom", "tree"], false),
        (&["unify X = a", "step"], false),
    ] {
        let home = Home::new();
        let (mut repl, _) = Repl::start(&home, &[]);
        for line in lines.iter() {
            drop(repl.enter(line));
        }
        repl.press(CTRL_D);
        assert_eq!(repl.0.exp_eof().unwrap().contains("--resume"), is_left, "{lines:?}");
        let (mut repl, greeting) = Repl::start(&home, &[]);
        assert_eq!(greeting.contains("`resume 1`"), is_left, "{lines:?}");
        assert_has(&repl.enter("resume 1"), "Resumed");
    }
}

#[test]
fn enter_and_bare_numbers_earn_nothing_on_a_sheet_and_an_answer_is_confirmed() {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    let (mut repl, _) = Repl::start(&home, &[]);
    repl.enter("sheet sheet.nom");
    for n in (1..=WORK.len()).filter(|n| !WORK[n - 1].is_empty()) {
        let mut shown = repl.enter(&format!("problem {n}"));
        for line in ["", "1", "", "2", "apply", "moves", "why", "why 1", "inspect", "step", ""] {
            shown += &repl.enter(line);
        }
        // The second is ★, as the driver reads it.
        for sign in ["^", "\u{e2}\u{98}\u{85}", "fits", "node 1", "You can go on", "This is the"] {
            assert!(!shown.contains(sign), "{sign} in problem {n}: {shown}");
        }
    }
    // Typing a problem again does not show its rules either.
    assert!(!repl.enter("unify f(a) = f(a)").contains("refl"));
    assert_has(&repl.enter("1"), "yours to name");
    repl.enter("problem 8");
    assert_has(&repl.enter("why id"), "2 `i(a)`");

    repl.enter("problem 9");
    assert_has(&repl.enter("id 1"), "on paper");
    assert_has(&repl.enter("answer i(1)"), "Type `yes`");
    repl.enter("");
    assert_has(&repl.enter("1"), "Nothing was handed in");
    assert_has(&repl.enter("problems"), "so far: 0 of 16");
    repl.enter("answer 1");
    assert_has(&repl.enter("yes"), "has its points");
}

#[test]
fn the_tutorial_offers_to_go_on_from_the_first_lesson_that_is_not_done() {
    let home = Home::new();
    let (mut repl, _) = Repl::start(&home, &[]);
    assert_has(&repl.enter("tutorial"), "Lesson 1:");
    for line in ["skip", "skip", "X = f(b, [c]g(b, c))"] {
        repl.enter(line);
    }
    assert_has(&repl.enter(""), "Lesson 2:");
    assert_has(&repl.enter("[b]f(b, a, c)"), "Right");
    repl.leave();

    let (mut repl, _) = Repl::start(&home, &["--resume"]);
    assert_has(&repl.enter("solution"), "[a]f((a b).X, a)");
    repl.enter("leave");
    assert_has(&repl.enter("tutorial"), "Press Enter for lesson 2");
    assert_has(&repl.enter(""), "Lesson 2:");
    // A mistake in a drill shows in the list, and `exercise` alone goes back to that skill.
    for line in ["leave", "exercise permutations", "f(a, a, a, a)", "unify X = a"] {
        repl.enter(line);
    }
    assert_has(&repl.enter("tutorial list"), "0 of the last 1 right");
    assert_has(&repl.enter("exercise"), "exercise permutations");
    assert_has(&home.pipe(&[], "tutorial").out, "Lesson 1:");
}
