//! A step with its redraw, on the papers' examples and in a tree at the limit of 100,000 nodes.

mod common;

use common::{Report, median};
use nomstep::Session;
use std::hint::black_box;
use std::process::ExitCode;
use std::time::Duration;

#[global_allocator]
static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, usize::MAX);

const EXAMPLES: [(&str, &str); 4] = [
    ("PV 27", "unify [a]<f(Z), [b](X * Y)> = [b]<f(Z), [a](a * X)>"),
    ("PV 43a", "equal [a]f([b](X * Y), Z) = [b]f([a](a * X), Z)"),
    ("CU 3", "unify [e]((a b).X * Y) = [f]((a c)(c d).X * Y)"),
    ("Stickel", "ac +\nunify X + X + Y + a + b + c = b + b + b + c + Z"),
];

/// The time to make one move, and to draw its node and then the tree.
fn step_time(session: &Session) -> Duration {
    let step_and_draw = || {
        let mut session = session.clone();
        ["step", "tree"]
            .map(|command| black_box(session.run(command).expect("a move is open").text()))
    };
    median(21, step_and_draw).0
}

fn main() -> ExitCode {
    let mut report = Report::default();
    for (name, problem) in EXAMPLES {
        let mut session = Session::new();
        session.run(problem).expect("the example is well-formed");
        let mut slowest = Duration::ZERO;
        while session.clone().run("step").is_ok() {
            slowest = slowest.max(step_time(&session));
            session.run("step").expect("it was possible a moment ago");
        }
        report.line(
            &format!("slowest step of {name}"),
            &format!("{slowest:.2?}"),
            "under 1 ms",
            slowest < Duration::from_millis(1),
        );
    }

    let equations: Vec<String> =
        (1..=16).map(|i| format!("[a](X{i} * Y{i}) = [b](f(b) * Z{i})")).collect();
    let before = ALLOCATOR.allocated();
    let mut session = Session::new();
    session
        .run(&format!("set max-nodes 100010\nunify {}", equations.join(", ")))
        .expect("the problem is well-formed");
    let (growing, _) = median(1, || {
        session
            .run("set max-nodes 100000\nrun\nset max-nodes 100010\nnext")
            .expect("run stops at the limit")
    });
    assert!(session.clone().run("goto 99990").is_ok(), "the tree has not reached the limit");
    let (time, megabytes) = (step_time(&session), (ALLOCATOR.allocated() - before) / 1_000_000);
    report.line(
        "step in a tree of 100,000 nodes",
        &format!("{time:.2?}"),
        "under 16 ms",
        time < Duration::from_millis(16),
    );
    report.line(
        "memory of that tree",
        &format!("{megabytes} MB, grown in {growing:.2?}"),
        "under 200 MB",
        megabytes < 200,
    );
    report.status()
}
