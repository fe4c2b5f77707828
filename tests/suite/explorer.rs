//! The explorer, through a pseudo-terminal whose screen is emulated.

use crate::questions::{SHEET, WORK};
use crate::support::{Home, PV27, assert_has, series};
use crate::terminal::from_shell;
use insta::assert_snapshot;
use rexpect::session::PtySession;

/// Each frame ends a synchronised update.
const DRAWN: &str = "\x1b[?2026l";
const TOOK_SCREEN: &str = "\x1b[?1049h";
const LEFT_SCREEN: &str = "\x1b[?1049l";
const DOWN: &str = "\x1b[B";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const RIGHT: &str = "\x1b[C";

pub struct Explorer {
    pty: PtySession,
    screen: vt100::Parser,
}

impl Explorer {
    pub fn start(home: &Home, (columns, rows): (u16, u16), arguments: &str) -> Self {
        let pty =
            from_shell(home, &format!("stty cols {columns} rows {rows}; exec $0 {arguments}"));
        let mut explorer = Self::of(pty, (columns, rows));
        explorer.until(DRAWN);
        explorer
    }

    fn of(pty: PtySession, (columns, rows): (u16, u16)) -> Self {
        let screen = vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0);
        Self { pty, screen }
    }

    fn until(&mut self, sign: &str) -> &mut Self {
        // The driver takes each byte for a character.
        let text = self.pty.exp_string(sign).unwrap() + sign;
        self.screen.process(&text.chars().map(|c| c as u8).collect::<Vec<_>>());
        self
    }

    fn send(&mut self, keys: &str) -> &mut Self {
        self.pty.send(keys).and_then(|_| self.pty.flush()).unwrap();
        self
    }

    pub fn press(&mut self, keys: &[&str]) -> &mut Self {
        self.send(&keys.concat());
        keys.iter().fold(self, |explorer, _| explorer.until(DRAWN))
    }

    fn command(&mut self, text: &str) -> &mut Self {
        self.press(&[&format!("\x1b[200~{text}\x1b[201~"), "\r"])
    }

    fn text(&self) -> String {
        self.screen.screen().contents()
    }

    /// The screen as lines with colour codes in them.
    pub fn coloured(&self) -> String {
        let (screen, mut text) = (self.screen.screen(), String::new());
        for row in 0..screen.size().0.get() {
            let mut last = String::new();
            for cell in (0..screen.size().1.get()).filter_map(|column| screen.cell(row, column)) {
                let colour = if let vt100::Color::Idx(n) = cell.fgcolor() {
                    format!(";{}", 30 + n)
                } else {
                    String::new()
                };
                let flags = [
                    (cell.bold(), ";1"),
                    (cell.dim(), ";2"),
                    (cell.underline(), ";4"),
                    (cell.inverse(), ";7"),
                ];
                let code = flags
                    .iter()
                    .filter(|(is_on, _)| *is_on)
                    .fold(colour, |code, (_, flag)| code + flag);
                if code != last {
                    text += &format!("\x1b[0{code}m");
                }
                text += if cell.has_contents() { cell.contents() } else { " " };
                last = code;
            }
            text += "\x1b[0m\n";
        }
        text
    }
}

#[test]
fn screens() {
    for (size, colour) in itertools::iproduct!([(80, 24), (120, 40), (50, 30)], ["never", "always"])
    {
        let home = Home::new();
        let mut explorer =
            Explorer::start(&home, size, &format!("--color {colour} -e '{PV27}' explore"));
        explorer.press(&["\r"; 6]);
        let shown = if colour == "never" {
            explorer.text()
        } else {
            explorer.coloured().replace('\x1b', "␛")
        };
        assert_snapshot!(format!("{}x{}_colour_{colour}", size.0, size.1), shown);
    }
}

#[test]
fn enter_alone_finishes_example_27_and_the_saved_session_is_the_same_tree() {
    let home = Home::new();
    let mut explorer = Explorer::start(&home, (80, 24), &format!("-e '{PV27}' explore"));
    // There are 20 moves, and one step from the first leaf to the other branch.
    assert_has(&explorer.press(&["\r"; 21]).text(), "0 open, 2 answers");
    explorer
        .send("q")
        .until(LEFT_SCREEN)
        .until("\x1b[?2004h")
        .send("save mine.nom\r")
        .until("Saved");
    let nodes = |script: &str| {
        home.pipe(&["--json"], format!("{script}\ntree")).exits(0).last()["nodes"].clone()
    };
    assert_eq!(nodes("load mine.nom"), nodes(&format!("{PV27}\nrun")));
}

#[test]
fn keys_and_clicks_choose_fold_and_undo() {
    let home = Home::new();
    let mut explorer =
        Explorer::start(&home, (80, 24), "-e 'unify f(X) = f(a), Y * Z = a * b' explore");
    assert_has(&explorer.press(&[DOWN]).text(), "C, PV Fig. 4");
    assert_has(&explorer.press(&["\r"]).text(), "node 1, straight");
    assert_has(&explorer.press(&["\t", UP, LEFT]).text(), "folded");
    assert_has(&explorer.press(&[RIGHT, DOWN, DOWN, "\r"]).text(), "node 2, crossed");
    assert_has(&explorer.press(&["u"]).text(), "Undid `apply C 2`");
    let row = explorer.text().lines().position(|line| line.contains(" 1 f(X)")).unwrap() + 1;
    let click = format!("\x1b[<0;50;{row}M");
    explorer.press(&[&click, &click]).command("save mine.nom");
    assert!(home.read("mine.nom").ends_with("apply C 2\ngoto 2\nundo\napply app 1\n"));
}

#[test]
fn practice_lessons_and_replays_run_in_it() {
    let home = Home::new();
    let mut explorer =
        Explorer::start(&home, (80, 24), "-e 'set reveal off' -e 'unify [a]X = [b]Y' explore");
    assert!(!explorer.text().contains("gives") && explorer.text().contains("which rule?"));
    assert_has(&explorer.press(&[RIGHT, "\r"]).text(), "does not fit");
    assert_has(&explorer.press(&["E"]).text(), "node 1");
    assert_has(&explorer.command("tutorial 6").text(), "Task: Which two equations");
    let hinted = explorer.command("X = h(Y), h(Y) = h(a)").press(&["h"]).text();
    assert!(hinted.contains("Task: Finish it") && hinted.contains("variable alone"), "{hinted}");
    explorer.command("leave").command("replay pv27");
    assert_has(&explorer.press(&["\r", "\r"]).text(), "The binders differ.");
}

#[test]
fn ctrl_c_stops_long_work_and_then_gives_the_terminal_back() {
    let home = Home::new();
    home.write(
        "long.nom",
        format!("unify {}", series(40, ", ", |i| format!("X{i} * Y{i} = a * b"))),
    );
    let mut explorer = Explorer::start(&home, (80, 24), "explore long.nom");
    explorer.press(&["\x1b[200~solve count\x1b[201~"]).send("\r").until("Ctrl-C stops");
    assert_has(&explorer.press(&["\x03"]).text(), "Stopped by Ctrl-C");
    explorer
        .send("\x1a")
        .until(LEFT_SCREEN)
        .pty
        .process_mut()
        .signal(rexpect::process::Signal::SIGCONT)
        .unwrap();
    explorer.until(TOOK_SCREEN).until(DRAWN).send("\x03").until(LEFT_SCREEN).until("node 0");
}

#[test]
fn without_a_terminal_it_says_so_and_the_commands_go_on() {
    let ran = Home::new().pipe(&["explore"], "explore\nunify X = a\n").exits(0);
    assert_has(&ran.err, "needs a terminal");
    assert_has(&ran.out, "node 0");
}

/// All that the explorer turns on is turned off again, after the last frame.
#[track_caller]
fn assert_given_back(explorer: &mut Explorer) {
    let screen = explorer.until(LEFT_SCREEN).until("\x1b[?25h").screen.screen();
    assert!(!screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

/// The explorer as one job of a shell, which goes on with `then` when that ends or stops.
fn as_a_job(home: &Home, around: &str, then: &str) -> Explorer {
    home.write("run", "echo $$ > pid; exec \"$1\" -e 'unify X = a' explore");
    let line = format!("stty cols 80 rows 24; stty -g > before; set -m; sh {around} $0; {then}");
    let mut explorer = Explorer::of(from_shell(home, &line), (80, 24));
    explorer.until(DRAWN);
    explorer
}

/// A child inherits a signal that is ignored, as under `nohup`, but not one that is caught.
fn catch_the_signals_that_may_be_ignored() {
    for signal in [signal_hook::consts::SIGHUP, signal_hook::consts::SIGQUIT] {
        signal_hook::flag::register(signal, Default::default()).unwrap();
    }
}

fn signal(home: &Home, name: &str) {
    let sent = std::process::Command::new("sh")
        .args(["-c", &format!("kill -s {name} {}", home.read("pid"))])
        .status();
    assert!(sent.unwrap().success());
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was_and_then_does_its_work() {
    catch_the_signals_that_may_be_ignored();
    for (name, status) in [("TERM", 143), ("HUP", 129), ("QUIT", 131), ("TSTP", 148)] {
        let home = Home::new();
        let then = "s=$?; stty -g > after; echo status $s.; fg";
        let mut explorer = as_a_job(&home, "run", then);
        signal(&home, name);
        assert_given_back(&mut explorer);
        explorer.until(&format!("status {status}."));
        assert_eq!(home.read("after"), home.read("before"), "{name}");
        if name == "TSTP" {
            assert_has(&explorer.until(TOOK_SCREEN).until(DRAWN).text(), "node 0");
        }
    }
}

#[test]
fn ctrl_z_stops_the_script_around_it_too() {
    let home = Home::new();
    home.write("script", "sh run \"$1\"; echo done");
    let mut explorer = as_a_job(&home, "script", "echo stopped.; fg");
    assert_given_back(explorer.send("\x1a"));
    assert_has(&explorer.until("stopped.").until(DRAWN).text(), "node 0");
}

/// The terminal is not the program's controlling one, so no SIGHUP comes, as if that were ignored.
#[test]
#[cfg(target_os = "linux")]
fn it_ends_with_its_terminal_even_with_no_hangup_signal() {
    use nix::{fcntl::OFlag, pty};
    use std::io::Read;
    use std::os::unix::fs::OpenOptionsExt;
    let mut master = pty::posix_openpt(OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC).unwrap();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let terminal = || {
        let mut options = std::fs::File::options();
        options.read(true).write(true).custom_flags(OFlag::O_NOCTTY.bits());
        options.open(pty::ptsname_r(&master).unwrap()).unwrap()
    };
    let home = Home::new();
    let mut command = home.command(&["explore"]);
    let mut child =
        command.stdin(terminal()).stdout(terminal()).stderr(terminal()).spawn().unwrap();
    let mut shown = Vec::new();
    while !shown.ends_with(DRAWN.as_bytes()) {
        shown.push(0);
        master.read_exact(shown.last_chunk_mut::<1>().unwrap()).unwrap();
    }
    drop(master);
    assert!(child.wait().unwrap().code().is_some_and(|status| status > 0));
}

#[test]
fn what_is_typed_ahead_runs_in_order_or_not_at_all() {
    let home = Home::new();
    let pty = from_shell(&home, "stty cols 80 rows 24; exec $0 -i -e 'unify f(X) = f(a)'");
    let mut explorer = Explorer::of(pty, (80, 24));
    let ready = "\x1b[?2004h";
    explorer.until(ready).send("explore\rundo\r").until(TOOK_SCREEN).until(DRAWN).press(&["\r"]);
    explorer
        .send("quu")
        .until(LEFT_SCREEN)
        .until(ready)
        .send("explore\r")
        .until(TOOK_SCREEN)
        .until(DRAWN);
    assert_has(&explorer.command("save mine.nom").text(), "Saved");
    assert_eq!(home.read("mine.nom"), "% nomstep session 1\nunify f(X) = f(a)\nstep\n");
}

#[test]
fn a_line_of_wide_characters_scrolls_by_columns() {
    let home = Home::new();
    let mut explorer = Explorer::start(&home, (40, 24), "explore");
    let typed = format!("\x1b[200~{}終\x1b[201~", "変".repeat(49));
    let text = explorer.press(&[&typed]).text();
    assert!(text.lines().last().unwrap().ends_with(&format!("{}終", "変".repeat(17))), "{text}");
}

#[test]
fn the_tree_cuts_no_rules_name_and_no_answer() {
    let home = Home::new();
    let pane = |script: &str| {
        home.write("s.nom", script);
        let screen = Explorer::start(&home, (80, 24), "explore s.nom").text();
        screen
            .lines()
            .map(|line| line.chars().take(40).collect::<String>() + "\n")
            .collect::<String>()
    };
    let long = "a_rule_with_a_very_long_name";
    assert_has(&pane(&format!("rule {long}: f(X) -> X\nrewrite f(g(a, b, c, d))\nstep")), long);
    assert_has(&pane("unify Xylophone = Y\ninst Y\nup\ninst Xylophone"), "inst  ┄ 1");
    let answer = pane("unify <Alpha, Beta, Gamma> = <f(a, a), g(b, b), h(c, last)>\nrun");
    assert_has(&answer, "last)}");
    let query = pane("clause p(X) :- p(1, X)\nclause p(2)\nclause p(X, X)\nquery p(Y)\nrun");
    let lines: Vec<&str> = query.lines().map(|line| line.trim_end_matches([' ', '│'])).collect();
    let into = lines.iter().position(|line| line.ends_with("─ by p 1")).unwrap();
    assert!(lines[into + 1].contains("p(1, Y)") && lines[into + 1].ends_with(" p"), "{query}");
}

#[test]
fn enter_and_bare_numbers_earn_nothing_on_a_sheet_and_a_rule_is_one_key() {
    let home = Home::new();
    home.write("sheet.nom", SHEET);
    let mut explorer = Explorer::start(&home, (80, 24), "-e 'sheet sheet.nom' explore");
    for n in (1..=WORK.len()).filter(|n| !WORK[n - 1].is_empty()) {
        explorer.command(&format!("problem {n}"));
        let text = explorer.press(&["\r", "\r", "\r", "1", "\r", "\r", "2", "\r", "\r"]).text();
        assert!(!text.contains("here ") && !text.contains("node 1"), "{text}");
        // This ends whatever is being typed, and then a bare number is a command.
        explorer.press(&["x", "\x15", "\r"]).command("1").command("apply");
    }
    assert_has(&explorer.command("problems").press(&["\x1b[6~"; 4]).text(), "so far: 0 of 16");
    let places = explorer.command("problem 7").text();
    assert!(["▸ 1 i(1)", "  2 1", "A id"].iter().all(|part| places.contains(part)), "{places}");
    assert_has(&explorer.press(&["A"]).text(), "node 1, success");
    assert_has(&explorer.command("problem 5").press(&["B"]).text(), ": claim #app 1:");
}
