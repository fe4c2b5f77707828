//! A key with its redraw, through a pseudo-terminal, in a tree of 100,000 nodes.

mod common;

#[cfg(not(unix))]
fn main() {}

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    use std::time::Duration;

    let equations: Vec<String> =
        (1..=16).map(|i| format!("[a](X{i} * Y{i}) = [b](f(b) * Z{i})")).collect();
    let script =
        format!("unify {}\nrun\nset max-nodes 101000\ngoto 99990\nnext", equations.join(", "));
    let state = tempfile::tempdir().expect("there is a folder for temporary files");
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        "stty cols 120 rows 40; exec $0 -e \"$1\" explore",
        env!("CARGO_BIN_EXE_nomstep"),
        &script,
    ]);
    shell.env("TERM", "xterm").env("LC_ALL", "C.UTF-8").env("XDG_STATE_HOME", state.path());
    let mut pty = rexpect::session::spawn_command(shell, None).expect("there is a pseudo-terminal");
    let mut press = |key: &str| {
        pty.send(key).and_then(|_| pty.flush()).expect("nomstep is running");
        let mut shown = String::new();
        while !shown.ends_with("\x1b[?2026l") {
            pty.try_read().map_or_else(std::thread::yield_now, |c| shown.push(c));
        }
    };
    press("");

    let mut report = common::Report::default();
    for (what, before, key) in [
        ("Enter", "\x1b[B", "\r"),
        ("undo", "\x1b[B", "u"),
        ("an arrow in the tree", "\t", "\x1b[A"),
    ] {
        press(before);
        let (time, ()) = common::median(21, || press(key));
        report.line(
            &format!("{what}, among 100,000 nodes"),
            &format!("{time:.2?}"),
            "under 16 ms",
            time < Duration::from_millis(16),
        );
    }
    report.status()
}
