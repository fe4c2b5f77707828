//! `solve` against Maude, as whole processes that write every answer to a file, and its growth.
//! It needs `maude` and GNU `time` on the PATH (Debian: `apt-get install maude time`).

mod common;

use common::{Report, median};
use itertools::Itertools;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

const NOMSTEP: &str = env!("CARGO_BIN_EXE_nomstep");
const MODULE: &str = "fmod BENCH is sort S . ops a b c d e g h i j k : -> S . op _+_ : S S -> S \
                      [assoc comm] . op m : S S -> S [comm] . endfm";

/// Runs a program on `input`, and gives its median time and its output.
fn run(folder: &Path, program: &[&str], input: &str, runs: usize) -> (Duration, String) {
    let (input_path, output_path) = (folder.join("input"), folder.join("output"));
    fs::write(&input_path, input).expect("the input can be written");
    let (time, status) = median(runs, || {
        let output = File::create(&output_path).expect("the output can be written");
        let status = Command::new(program[0])
            .args(&program[1..])
            .arg(&input_path)
            .stdin(Stdio::null())
            .stdout(output)
            .status();
        status.unwrap_or_else(|error| panic!("{} cannot be started: {error}", program[0]))
    });
    assert!(status.success(), "{} failed", program[0]);
    (time, fs::read_to_string(output_path).expect("the output is text"))
}

/// The time, and the number of answers.
fn nomstep(folder: &Path, commands: &str) -> (Duration, usize) {
    let (time, output) = run(folder, &[NOMSTEP, "--json"], commands, 9);
    let last: serde_json::Value =
        serde_json::from_str(output.lines().last().expect("there is a reply")).expect("it is JSON");
    assert_eq!(last["complete"], true);
    (
        time,
        last["answers"]
            .as_array()
            .map_or_else(|| last["count"].as_u64().expect("a count") as usize, Vec::len),
    )
}

fn maude(folder: &Path, command: &str) -> (Duration, usize) {
    let (time, output) = run(
        folder,
        &["maude", "-no-prelude", "-no-banner"],
        &format!("{MODULE}\n{command} .\nquit\n"),
        3,
    );
    (
        time,
        output
            .lines()
            .filter(|line| line.starts_with("Unifier") || line.starts_with("Matcher"))
            .count(),
    )
}

fn sum(letter: &str, count: usize, sort: &str) -> String {
    (1..=count).map(|i| format!("{letter}{i}{sort}")).join(" + ")
}

/// Random clauses, each with exactly one of a hidden third of the variables, and every variable used.
fn instance(clauses: usize, variables: usize) -> Vec<[usize; 3]> {
    let mut random = Pcg32::new(1, 1);
    let mut below = |count: usize| random.next_u32() as usize % count;
    let mut unused = (0..variables).collect_vec();
    let mut found = Vec::new();
    while found.len() < clauses {
        let mut clause = [0; 3].map(|_| below(variables));
        if found.len() * 2 >= clauses && !unused.is_empty() {
            clause[below(3)] = unused[below(unused.len())];
        }
        if clause.iter().all_unique() && clause.iter().filter(|p| *p % 3 == 0).count() == 1 {
            unused.retain(|p| !clause.contains(p));
            found.push(clause);
        }
    }
    assert!(unused.is_empty());
    found
}

/// Counts the valuations directly, for the instance that Maude does not finish.
fn valuations(clauses: &[[usize; 3]], values: &[Option<bool>]) -> usize {
    let Some(next) = clauses
        .iter()
        .position_max_by_key(|clause| clause.iter().filter(|p| values[**p].is_some()).count())
    else {
        return 1;
    };
    let rest = [&clauses[..next], &clauses[next + 1..]].concat();
    let with_true = |chosen: &usize| {
        let mut values = values.to_vec();
        let agrees =
            clauses[next].iter().all(|p| *values[*p].get_or_insert(p == chosen) == (p == chosen));
        if agrees { valuations(&rest, &values) } else { 0 }
    };
    clauses[next].iter().map(with_true).sum()
}

fn sat_for_nomstep(clauses: &[[usize; 3]]) -> String {
    format!("sat {}\nsolve", clauses.iter().map(|[p, q, r]| format!("(p{p} p{q} p{r})")).join(" "))
}

fn sat_for_maude(clauses: &[[usize; 3]]) -> String {
    let equation = |(i, [p, q, r]): (usize, &[usize; 3])| {
        format!("m(m(m(X{p}:S, X{q}:S), X{r}:S), Y{i}:S) =? m(m(m(b, b), a), m(m(b, a), b))")
    };
    format!("unify {}", clauses.iter().enumerate().map(equation).join(" /\\ "))
}

fn against_maude(folder: &Path, report: &mut Report) {
    let atoms = "a + b + c + d + e + g + h + i + j + k";
    let (small, large) = (instance(20, 32), instance(40, 64));
    let rows = [
        (
            "AC-unify 4 variables with 4",
            format!("ac +\nunify {} = {}\nsolve", sum("X", 4, ""), sum("Y", 4, "")),
            format!("unify {} =? {}", sum("X", 4, ":S"), sum("Y", 4, ":S")),
            10.0,
        ),
        (
            "AC-match 3 variables against 10 atoms",
            format!("ac +\nmatch {} = {atoms}\nsolve", sum("X", 3, "")),
            format!("match {} <=? {atoms}", sum("X", 3, ":S")),
            6.0,
        ),
        (
            "solve minimal, 4 variables with 3",
            format!("ac +\nunify {} = {}\nsolve minimal", sum("X", 4, ""), sum("Y", 3, "")),
            format!("irredundant unify {} =? {}", sum("X", 4, ":S"), sum("Y", 3, ":S")),
            5.0,
        ),
        (
            "1-in-3-SAT, 20 clauses over 32 variables",
            sat_for_nomstep(&small),
            sat_for_maude(&small),
            100.0,
        ),
    ];
    let mut last_maude = Duration::ZERO;
    for (what, ours, theirs, factor) in rows {
        let ((our_time, our_count), (their_time, their_count)) =
            (nomstep(folder, &ours), maude(folder, &theirs));
        let ratio = their_time.as_secs_f64() / our_time.as_secs_f64();
        let figures = format!(
            "{our_time:.1?} for {our_count} answers, Maude {their_time:.2?} for {their_count}: \
             {ratio:.1}x"
        );
        report.line(
            what,
            &figures,
            &format!("{factor}x, same count"),
            ratio >= factor && our_count == their_count,
        );
        last_maude = their_time;
    }
    let ((time, count), expected) =
        (nomstep(folder, &sat_for_nomstep(&large)), valuations(&large, &[None; 64]));
    let figures = format!("{time:.1?} for {count} answers, counted directly {expected}");
    report.line(
        "1-in-3-SAT, 40 clauses over 64 variables",
        &figures,
        "less than Maude on 20 clauses",
        time < last_maude && count == expected,
    );
}

fn growth(folder: &Path, report: &mut Report) {
    let chain = |n: usize| {
        format!(
            "unify {}\nsolve count",
            (1..=n).map(|i| format!("f(X{i}, X{i}) = X{}", i + 1)).join(", ")
        )
    };
    let side = |letter: &str, n: usize| {
        format!(
            "{}f({letter}1, {letter}{n}, {})",
            (1..=n).map(|i| format!("[{letter}{i}]")).join(""),
            letter.to_uppercase()
        )
    };
    let binders = |n: usize| format!("unify {} = {}\nsolve count", side("a", n), side("b", n));
    let rows = [
        ("chain of 100,000 equations against 10,000", [chain(10_000), chain(100_000)], 15.0),
        ("5,000 binders against 500", [binders(500), binders(5000)], 120.0),
    ];
    for (what, inputs, most) in rows {
        let [(small, one), (large, other)] = inputs.map(|commands| nomstep(folder, &commands));
        let ratio = large.as_secs_f64() / small.as_secs_f64();
        report.line(
            what,
            &format!("{large:.1?} against {small:.1?}: {ratio:.1}x"),
            &format!("at most {most}x"),
            ratio <= most && (one, other) == (1, 1),
        );
    }
    let peak = folder.join("peak");
    run(
        folder,
        &["time", "-f", "%M", "-o", &peak.to_string_lossy(), NOMSTEP, "--json"],
        &chain(100_000),
        1,
    );
    let kibibytes: usize = fs::read_to_string(peak)
        .expect("time wrote its report")
        .trim()
        .parse()
        .expect("it is a number");
    let megabytes = kibibytes * 1024 / 1_000_000;
    report.line(
        "peak memory of the long chain",
        &format!("{megabytes} MB"),
        "under 300 MB",
        megabytes < 300,
    );
}

fn start_up(report: &mut Report) {
    let time = |args: &[&str]| {
        let run = || Command::new(env!("CARGO_BIN_EXE_nomstep")).args(args).output();
        let (time, output) = median(101, run);
        assert!(output.expect("it starts").status.success());
        time
    };
    let (bare, opened) = (time(&["--version"]), time(&["-e", "unify [a]X = [b]Y"]));
    report.line(
        "A process that opens one problem",
        &format!("{opened:.1?}, and --version {bare:.1?}"),
        "within 2 ms",
        opened <= bare + Duration::from_millis(2),
    );
}

fn main() -> ExitCode {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let mut report = Report::default();
    start_up(&mut report);
    against_maude(folder.path(), &mut report);
    growth(folder.path(), &mut report);
    report.status()
}
