//! Rewriting beside Maude, and logic programs beside SWI-Prolog. Whole processes are timed, and their
//! results must agree.

mod common;

use common::{Report, median};
use itertools::Itertools;
use serde_json::Value;
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

/// Maude recurses on the depth of a term.
const MAUDE: &str = "ulimit -s unlimited; exec maude -no-prelude -no-banner -no-wrap $0";

/// Runs `program` on a file that holds `text`.
fn timed(program: &str, args: &[&str], name: &str, text: &str) -> (Duration, String) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join(name);
    std::fs::write(&path, text).expect("it can be written");
    median(5, || {
        let output = Command::new(program).args(args).arg(&path).stdin(Stdio::null()).output();
        String::from_utf8_lossy(&output.unwrap_or_else(|error| panic!("{program}: {error}")).stdout)
            .into_owned()
    })
}

/// The time of a script, and its last reply.
fn nomstep(script: &str) -> (Duration, Value) {
    let (time, output) = timed(env!("CARGO_BIN_EXE_nomstep"), &["--json"], "bench.nom", script);
    (time, serde_json::from_str(output.lines().last().unwrap_or_default()).expect("it is JSON"))
}

fn numeral(n: usize) -> String {
    format!("{}z{}", "s(".repeat(n), ")".repeat(n))
}

/// A term as its symbols, in order or, for a sum, sorted.
fn symbols(term: &str, is_sum: bool) -> Vec<&str> {
    let all = term.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    if is_sum { all.filter(|word| *word != "u").sorted().collect() } else { all.collect() }
}

/// What a row is called, and how many times its peer's time it may take.
type Target<'a> = (&'a str, f64);

fn compare(
    report: &mut Report,
    (what, most): Target,
    (own, other): (Duration, Duration),
    name: &str,
) {
    let ratio = own.as_secs_f64() / other.as_secs_f64();
    report.line(
        what,
        &format!("{own:.1?}, {name} {other:.1?}: {ratio:.2} times"),
        &format!("at most {most} times"),
        ratio <= most,
    );
}

/// `operators` gives each symbol its number of arguments. `u` and `v` are AC.
fn beside_maude(
    report: &mut Report,
    target @ (what, _): Target,
    strategy: &str,
    operators: &[(&str, usize)],
    rules: &[&str],
    term: &str,
) {
    let constants = operators.iter().filter(|(_, arity)| *arity == 0).map(|(f, _)| f).join(" ");
    let own = rules.iter().enumerate().map(|(n, rule)| format!("rule r{n}: {rule}\n")).join("");
    let (time, reply) = nomstep(&format!(
        "const {constants}\nac u v\nset strategy {strategy}\n{own}rewrite {term}\nsolve first 1"
    ));
    let declared = operators
        .iter()
        .map(|(f, arity)| format!("op {f} : {}-> T .\n", "T ".repeat(*arity)))
        .join("");
    let equations = rules.iter().map(|rule| format!("eq {} .\n", rule.replace("->", "="))).join("");
    let module = format!(
        "fmod B is sort T . vars X Y Z L : T .\nops u v : T T -> T [assoc comm] \
         .\n{declared}{equations}endfm\nset show command off .\nred {term} .\nquit\n"
    );
    let (other, output) = timed("sh", &["-c", MAUDE], "bench.maude", &module);
    let theirs = output
        .split("result T:")
        .nth(1)
        .and_then(|rest| rest.lines().next())
        .expect("Maude gives a result");
    let is_sum = term.contains("u(");
    assert_eq!(
        symbols(reply["answers"][0]["term"].as_str().expect("a normal form"), is_sum),
        symbols(theirs, is_sum),
        "{what}"
    );
    compare(report, target, (time, other), "Maude");
}

fn rewriting(report: &mut Report) {
    let peano = [("z", 0), ("s", 1), ("add", 2), ("fib", 1), ("odd", 1)];
    let rules = [
        "add(z, Y) -> Y",
        "add(s(X), Y) -> s(add(X, Y))",
        "fib(z) -> z",
        "fib(s(z)) -> s(z)",
        "fib(s(s(X))) -> add(fib(s(X)), fib(X))",
        "odd(z) -> z",
        "odd(s(z)) -> s(z)",
        "odd(s(s(X))) -> odd(X)",
    ];
    beside_maude(
        report,
        ("The parity of Fibonacci 28", 3.0),
        "innermost",
        &peano,
        &rules,
        &format!("odd(fib({}))", numeral(28)),
    );

    let lists = [
        ("z", 0),
        ("s", 1),
        ("nil", 0),
        ("yes", 0),
        ("no", 0),
        ("cons", 2),
        ("le", 2),
        ("ins", 2),
        ("put", 4),
        ("isort", 1),
    ];
    let rules = [
        "le(z, Y) -> yes",
        "le(s(X), z) -> no",
        "le(s(X), s(Y)) -> le(X, Y)",
        "ins(X, nil) -> cons(X, nil)",
        "ins(X, cons(Y, L)) -> put(le(X, Y), X, Y, L)",
        "put(yes, X, Y, L) -> cons(X, cons(Y, L))",
        "put(no, X, Y, L) -> cons(Y, ins(X, L))",
        "isort(nil) -> nil",
        "isort(cons(X, L)) -> ins(X, isort(L))",
    ];
    let list = (0..800)
        .fold("nil".to_string(), |list, n| format!("cons({}, {list})", numeral(n * 37 % 61)));
    beside_maude(
        report,
        ("Insertion sort of 800 numerals", 3.0),
        "innermost",
        &lists,
        &rules,
        &format!("isort({list})"),
    );

    let coins = [("z", 0), ("s", 1), ("coin", 1), ("mint", 1)];
    let rules = [
        "u(coin(X), coin(X)) -> coin(s(X))",
        "mint(z) -> coin(z)",
        "mint(s(X)) -> u(coin(z), mint(X))",
    ];
    beside_maude(
        report,
        ("Changing 200 coins, modulo AC", 3.0),
        "innermost",
        &coins,
        &rules,
        &format!("u(mint({}), coin(z))", numeral(198)),
    );

    let church =
        |n: usize| format!("lam([f]lam([x]{}var(x){}))", "app(var(f), ".repeat(n), ")".repeat(n));
    let rules = include_str!("../sessions/rewrite-lambda.nom")
        .lines()
        .filter(|line| line.starts_with("rule"))
        .join("\n");
    let (time, reply) =
        nomstep(&format!("{rules}\nrewrite app({}, {})\nsolve first 1", church(10), church(2)));
    assert_eq!(reply["answers"][0]["term"].as_str().map(|t| t.matches("app(").count()), Some(1024));
    report.line("Church 2^10", &format!("{time:.1?}"), "under 1 s", time < Duration::from_secs(1));
}

/// That each of `n` pigeons has one of n − 1 holes, and no two share one. It is false.
fn pigeons(n: usize) -> String {
    let sits = |pigeon: usize, hole: usize| format!("p{}", pigeon * (n - 1) + hole + 1);
    let mut clauses = Vec::new();
    for pigeon in 0..n {
        let holes = (0..n - 1).map(|hole| sits(pigeon, hole));
        clauses.extend(holes.reduce(|some, next| format!("or({some}, {next})")));
    }
    for hole in 0..n - 1 {
        for [one, other] in (0..n).array_combinations() {
            clauses.push(format!("not(v({}, {}))", sits(one, hole), sits(other, hole)));
        }
    }
    clauses.into_iter().reduce(|all, next| format!("v({all}, {next})")).unwrap_or_default()
}

fn larger_rewriting(report: &mut Report) {
    let peano = [("z", 0), ("s", 1), ("add", 2), ("mul", 2), ("fact", 1), ("odd", 1)];
    let rules = [
        "add(z, Y) -> Y",
        "add(s(X), Y) -> s(add(X, Y))",
        "mul(z, Y) -> z",
        "mul(s(X), Y) -> add(Y, mul(X, Y))",
        "fact(z) -> s(z)",
        "fact(s(X)) -> mul(s(X), fact(X))",
        "odd(z) -> z",
        "odd(s(z)) -> s(z)",
        "odd(s(s(X))) -> odd(X)",
    ];
    beside_maude(
        report,
        ("The parity of 9!", 1.5),
        "innermost",
        &peano,
        &rules,
        &format!("odd(fact({}))", numeral(9)),
    );

    // A Boolean ring, in which u is xor and v is and.
    let names = (1..=12).map(|n| format!("p{n}")).collect_vec();
    let mut ring = vec![("tt", 0), ("ff", 0), ("imp", 2)];
    ring.extend(names.iter().map(|name| (name.as_str(), 0)));
    let rules = [
        "u(X, ff) -> X",
        "u(X, X) -> ff",
        "v(X, tt) -> X",
        "v(X, ff) -> ff",
        "v(X, X) -> X",
        "v(X, u(Y, Z)) -> u(v(X, Y), v(X, Z))",
        "imp(X, Y) -> u(tt, u(X, v(X, Y)))",
    ];
    let chain = (2..12)
        .fold("imp(p1, p2)".to_string(), |all, n| format!("v({all}, imp(p{n}, p{}))", n + 1));
    beside_maude(
        report,
        ("A tautology in 12 variables", 2.0),
        "any",
        &ring,
        &rules,
        &format!("imp({chain}, imp(p1, p12))"),
    );
    ring.extend([("or", 2), ("not", 1)]);
    let rules = [&rules[..], &["or(X, Y) -> u(X, u(Y, v(X, Y)))", "not(X) -> u(tt, X)"]].concat();
    beside_maude(report, ("Four pigeons in three holes", 3.0), "any", &ring, &rules, &pigeons(4));
}

/// Ten times the program, with its reading, for a script that has one answer.
fn growth(report: &mut Report, what: &str, small: usize, script: fn(usize) -> String) {
    let [(one, reply), (ten, other)] = [small, 10 * small].map(|n| nomstep(&script(n)));
    assert!(reply["count"] == 1 && other["count"] == 1, "{what}");
    let ratio = ten.as_secs_f64() / one.as_secs_f64();
    report.line(
        what,
        &format!("{one:.1?} and {ten:.1?}: {ratio:.1} times"),
        "at most 15 times",
        ratio <= 15.0,
    );
}

fn long_programs(report: &mut Report) {
    growth(report, "A path through 2,000 and 20,000 facts", 2000, |n| {
        let facts = (0..n).map(|i| format!("clause e({i}, {})\n", i + 1)).join("");
        format!(
            "{facts}clause path(X, X)\nclause path(X, Z) :- e(X, Y), path(Y, Z)\nquery path(0, {n})\nsolve"
        )
    });
    growth(report, "A chain of 200 and 2,000 rules", 200, |n| {
        let rules = (0..n).map(|i| format!("rule r{i}: f{i}(X) -> f{}(X)\n", i + 1)).join("");
        format!("{rules}rewrite f0(a)\nsolve first 1")
    });
}

/// Both count the answers of `query`.
fn beside_prolog(report: &mut Report, target @ (what, _): Target, clauses: &[&str], query: &str) {
    let own = clauses.iter().map(|clause| format!("clause {clause}\n")).join("");
    let (time, reply) = nomstep(&format!("{own}query {query}\nsolve count"));
    let main = format!("main :- aggregate_all(count, ({query}), N), write(N).");
    let program =
        format!(":- set_prolog_flag(occurs_check, true).\n{}.\n{main}\n", clauses.join(".\n"));
    let (other, count) =
        timed("swipl", &["-q", "-O", "-g", "main", "-t", "halt"], "bench.pl", &program);
    assert_eq!(
        (reply["count"].to_string(), &reply["complete"]),
        (count, &Value::Bool(true)),
        "{what}"
    );
    compare(report, target, (time, other), "SWI-Prolog");
}

fn queens(report: &mut Report) {
    let clauses = [
        "sel(X, [X | T], T)",
        "sel(X, [H | T], [H | R]) :- sel(X, T, R)",
        "add(0, Y, Y)",
        "add(s(X), Y, s(Z)) :- add(X, Y, Z)",
        "apart(0, s(_))",
        "apart(s(_), 0)",
        "apart(s(X), s(Y)) :- apart(X, Y)",
        "safe(_, _, [])",
        "safe(Q, D, [P | T]) :- add(D, Q, U), apart(U, P), add(D, P, V), apart(V, Q), safe(Q, s(D), T)",
        "place([], Qs, Qs)",
        "place(L, Done, Qs) :- sel(Q, L, R), safe(Q, s(0), Done), place(R, [Q | Done], Qs)",
    ];
    let rows = (1..=9).map(|n| numeral(n).replace('z', "0")).join(", ");
    beside_prolog(report, ("Nine queens", 1.0), &clauses, &format!("place([{rows}], [], Qs)"));
}

fn logic(report: &mut Report) {
    let list = |n: usize| format!("[{}]", (1..=n).join(", "));
    let clauses = [
        "app([], L, L)",
        "app([H | T], L, [H | R]) :- app(T, L, R)",
        "nrev([], [])",
        "nrev([H | T], R) :- nrev(T, S), app(S, [H], R)",
        "sel(X, [X | T], T)",
        "sel(X, [H | T], [H | R]) :- sel(X, T, R)",
        "perm([], [])",
        "perm(L, [H | T]) :- sel(H, L, R), perm(R, T)",
    ];
    let (many, long) = (list(100), list(400));
    beside_prolog(
        report,
        ("Naive reverse of 400, 100 times", 1.5),
        &clauses,
        &format!("sel(_, {many}, _), nrev({long}, R), nrev([1], _)"),
    );
    beside_prolog(
        report,
        ("The permutations of 9", 3.0),
        &clauses,
        &format!("perm({}, _)", list(9)),
    );

    let fig_5 = include_str!("../sessions/logic-types.nom")
        .lines()
        .filter(|line| line.starts_with("clause"))
        .join("\n");
    let (time, reply) = nomstep(&format!(
        "{fig_5}\n{}query term(s(s(s(s(0)))), [], M), type([], M, T)\nsolve count",
        include_str!("closed-terms.nom")
    ));
    assert_eq!(reply["count"], 1160);
    report.line(
        "Typing the 3,377 closed terms",
        &format!("{time:.1?}"),
        "under 0.1 s",
        time < Duration::from_millis(100),
    );
}

fn main() -> ExitCode {
    let mut report = Report::default();
    rewriting(&mut report);
    larger_rewriting(&mut report);
    logic(&mut report);
    queens(&mut report);
    long_programs(&mut report);
    report.status()
}
