//! Nominal AC-unification with repeated variables, its bases, large minimal sets, and random problems.

mod common;

use common::{Report, median};
use itertools::Itertools;
use nomstep::{Limits, Session};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use serde_json::Value;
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

/// Each with its command, the number of its answers where that is known, and the target in milliseconds.
const HARD: [(&str, &str, Option<u64>, u64); 5] = [
    ("X1 + X1 + X2 + X3 = (a b).X2 + (a b).X2 + Y1", "solve minimal", Some(8023), 10_000),
    ("X + (b & (a c).Y) + ((a b).Y * X) = (a c b).Y + (a b c).X + (W * Y)", "solve", Some(0), 500),
    (
        "(a b).X + (a & Z) + ((X + X) * X) = X + ((a b c).X & (a b).Z) + (((a c).X + (a c).Z) * Z)",
        "solve",
        None,
        500,
    ),
    ("Y + (b c).Z = (a b).X + h(X) + (a c b).X", "solve first 1000", None, 1000),
    (
        "[a](h((b c).Y) + ((a b c).Y * Z)) = [c](h((a c b).Y) + (W * W)), \
         Y + (b c).Y = (a b).X + X + Z",
        "solve first 100",
        Some(15),
        1000,
    ),
];

fn solved(runs: usize, problem: &str, command: &str) -> (Duration, Value) {
    let script = format!("ac + &\nunify {problem}\n{command}");
    let (time, json) = median(runs, || Session::new().run(&script).expect("it is a script").json());
    (time, serde_json::from_str(&json).expect("it is JSON"))
}

fn hard(report: &mut Report) {
    for (problem, command, answers, milliseconds) in HARD {
        let (time, reply) = solved(5, problem, command);
        assert!(
            reply["complete"] == true && answers.is_none_or(|n| reply["count"] == n),
            "{problem}"
        );
        report.line(
            &format!("{command}: {problem}"),
            &format!("{} answers in {time:.2?}", reply["count"]),
            &format!("under {milliseconds} ms"),
            time < Duration::from_millis(milliseconds),
        );
    }
}

/// Draws sums of two or three arguments, on three atoms and four variables.
struct Random(Pcg32);

impl Random {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.next_u32() as usize % items.len()]
    }

    fn percent(&mut self, chance: u32) -> bool {
        self.0.next_u32() % 100 < chance
    }

    fn leaf(&mut self) -> String {
        if self.percent(25) {
            return self.pick(&["a", "b", "c"]).into();
        }
        let pi = self.pick(&["", "", "", "(a b).", "(a c).", "(b c).", "(a b c).", "(a c b)."]);
        format!("{pi}{}", self.pick(&["X", "Y", "Z", "W"]))
    }

    fn argument(&mut self, depth: usize) -> String {
        if depth == 0 || self.percent(if depth == 2 { 60 } else { 80 }) {
            return self.leaf();
        }
        if self.percent(25) {
            return format!("h({})", self.argument(depth - 1));
        }
        let f = self.pick(if depth == 2 { &["&", "*"] } else { &["&", "*", "+", "+"] });
        format!("({} {f} {})", self.argument(depth - 1), self.argument(depth - 1))
    }

    fn sum(&mut self) -> String {
        (0..self.pick(&[2, 3, 3])).map(|_| self.argument(2)).join(" + ")
    }

    /// Half of these have binders, whose freshness constraints make answers alike.
    fn equation(&mut self) -> String {
        let (left, right) = (self.sum(), self.sum());
        let [a, b] = self.pick(&[["a", "b"], ["a", "c"], ["b", "c"]]);
        if self.percent(50) {
            format!("[{a}]({left}) = [{b}]({right})")
        } else {
            format!("{left} = {right}")
        }
    }
}

fn random(report: &mut Report) {
    let mut random = Random(Pcg32::new(1, 1));
    let (mut slowest, mut at_a_limit) = ((Duration::ZERO, String::new()), 0);
    for _ in 0..5000 {
        let problem = format!("{} = {}", random.sum(), random.sum());
        let (time, reply) = solved(1, &problem, "solve first 1000");
        at_a_limit += usize::from(reply["complete"] == false && reply["count"] != 1000);
        slowest = slowest.max((time, problem));
    }
    let (time, problem) = slowest;
    report.line(
        "solve first 1000 on 5,000 random problems",
        &format!("{at_a_limit} meet a limit, and the slowest takes {time:.2?}: {problem}"),
        "under 2 s",
        time < Duration::from_secs(2),
    );
}

/// Problems of two equations. Some have no end in sight, so each gets only a few seconds' effort.
fn random_pairs(report: &mut Report) {
    let mut random = Random(Pcg32::new(2, 2));
    let (limits, mut slow) = (Limits::new().effort(50_000_000), Vec::new());
    for _ in 0..5000 {
        let problem = format!("{}, {}", random.equation(), random.equation());
        let script = format!("ac + &\nunify {problem}\nsolve first 100");
        let (time, _) = median(1, || Session::new().run_within(&script, &limits).is_ok());
        if time > Duration::from_secs(1) {
            slow.push(format!("\n    {time:.1?}: {problem}"));
        }
    }
    report.line(
        "solve first 100 on 5,000 random pairs",
        &format!("{} take over 1 s{}", slow.len(), slow.concat()),
        "none",
        slow.is_empty(),
    );
}

fn main() -> ExitCode {
    let mut report = Report::default();
    hard(&mut report);
    random(&mut report);
    random_pairs(&mut report);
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
