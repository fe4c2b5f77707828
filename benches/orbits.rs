//! Nominal AC-unification with repeated variables, its bases, and large minimal sets.

mod common;

use common::{Report, median};
use nomstep::Session;
use std::process::ExitCode;
use std::time::Duration;

const PROBLEMS: [&str; 12] = [
    "X + W = (a b).X + (a b).Y",
    "X + a = (a b).X + c",
    "X + a = (a b).X + b",
    "X + a = (a b c).X + b",
    "X + X = (a b).X + Y",
    "X + h(Y) = (a b).X + h(Z)",
    "X + Y = (a b).X + (a b).Y",
    "X + Y = (a b).X + (b c).Y",
    "X + W = (a b c).X + Y",
    "X + W = (a b c d).X + Y",
    "[a](X + Y) = [b](X + Z)",
    "X + Y = (a b).X + a, X & Z = b & W",
];
const BASES: [&str; 5] = [
    "X + X = (a b c).X + Y",
    "X + W = (a b c d e f).X + Y",
    "X + (b c).X + W = (a b).X + Y",
    "X + Y + W = (a b).X + (b c).Y + Z",
    "X + Y = (a b).X + (b c d).Y",
];
const LARGE: [&str; 3] =
    ["A + A + A + B = P + Q + R", "A + A + A + A = P + Q + R", "A + A + B = P + Q + R + a"];

fn main() -> ExitCode {
    let mut report = Report::default();
    for (problems, command, milliseconds) in [
        (&PROBLEMS[..], "solve minimal", 50),
        (&BASES, "dioph", 1000),
        (&LARGE, "solve minimal", 1000),
    ] {
        for problem in problems {
            let script = format!("ac + &\nuse orbit\nunify {problem}\n{command}");
            let (time, json) =
                median(5, || Session::new().run(&script).expect("it is within the limits").json());
            assert!(!json.contains("\"complete\":false"));
            report.line(
                &format!("{command}: {problem}"),
                &format!("{time:.2?}"),
                &format!("under {milliseconds} ms"),
                time < Duration::from_millis(milliseconds),
            );
        }
    }
    report.status()
}
