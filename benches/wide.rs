//! `run` and `trace` on problems with many equations: a move must cost what it changes.

mod common;

use common::{Report, median};
use nomstep::Session;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, usize::MAX);

fn main() -> ExitCode {
    let mut report = Report::default();
    for equation in ["f(Xi) = f(g(a, Yi))", "[a]Xi = [b]Yi"] {
        for command in ["run", "trace"] {
            let [(small, _), (large, megabytes)] = [1_500, 15_000].map(|count| {
                let equations: Vec<String> =
                    (0..count).map(|i| equation.replace('i', &i.to_string())).collect();
                let script = format!("unify {}\n{command}", equations.join(", "));
                median(7, || {
                    let (before, mut session) = (ALLOCATOR.allocated(), Session::new());
                    let output = session.run(&script).expect("the problem is well-formed");
                    assert!(output.text().contains("1 answer"), "it runs to its end");
                    (ALLOCATOR.allocated() - before) / 1_000_000
                })
            });
            let ratio = large.as_secs_f64() / small.as_secs_f64();
            report.line(
                &format!("{command} on 1,500 and 15,000 of {equation}"),
                &format!("{small:.2?}, {large:.2?}: {ratio:.1} times, in {megabytes} MB"),
                "at most 15 times, in 200 MB",
                ratio <= 15.0 && megabytes <= 200,
            );
        }
    }
    report.status()
}
