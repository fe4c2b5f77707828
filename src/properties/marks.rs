//! For random work on a sheet, with interruptions, the marks are the same everywhere: on the
//! screen, after `--resume`, after a reload of the page, and from `check`.

use crate::browser::respond;
use crate::generate::Dice;
use crate::grading::{HandedIn, Marker, Paper, Sheets};
use crate::halt;
use crate::workbench::assignment::submission;
use serde_json::{Value, json};

const SHEET: &str = "\
%= points 3, by hand, partial\nunify [a]f(X, a) = [b]f(c, b)
%= points 2, by claim, mistakes 1\nunify f(X) = f(a)
%= points 2, answer, partial\nunify X * Y = a * b
%= answer\nprove a # X |- [a]X = [b]X
%= by hand\nderive a # f(b)
%= answer\neval (a b).f(a, X)
%= answer\nunify X = a\n%= answer\nverify {X/b}
rule drop: g(X) -> X\n%= answer\nrewrite g(g(a))
%= personal key\nexercise 1
";

/// Work that earns marks, and work that loses them. Each runs as far as it is accepted.
const WORK: [&str; 33] = [
    "problem 1\nab 1\napp 1\npair 1",
    "problem 1\ninst 1\nrefl 1\n#app 1\n#pair 1\n#atom 1\n#atom 1",
    "problem 2\nclaim app 1: X = a\nclaim inst 1: X/a",
    "problem 3\nanswer {X/a, Y/b} or {X/b, Y/a}\nyes",
    "problem 2\nclaim app 1: X = f(a)\nclaim ab 1: X = a",
    "problem 2\nclaim app 1: a = X\nclaim aa 1: X = a\nclaim app 1: X = f(a)\nclaim app 1: X = a\nclaim inst 1: X/a",
    "problem 3\nanswer {X/a, Y/b}\nyes",
    "problem 4\nanswer fails\nyes",
    "problem 5\n#app 1\n#atom 1",
    "problem 6\nanswer f(b, (a b).X)\nyes",
    "problem 7\nanswer X = a\nyes",
    "problem 8\nanswer no\nyes",
    "problem 9\nanswer a\nyes",
    "student Ann Lee\nproblem 10\nrun",
    "student Bob Kim",
    "unify X * Y = a * b\nsolve",
    "unify Y * X = b * a\ntrace",
    "unify X * Y = a * b\nanswer none\nyes",
    "unify X * Y = a * b\nsolutions",
    "unify X = a\nverify {X/b}",
    "unify f(X) = f(a)\nhint",
    "unify [a]f(X, a) = [b]f(c, b)\nrun",
    "prove a # X |- [a]X = [b]X",
    "eval (a b).f(a, X)",
    "rule drop: g(X) -> X\nrewrite g(g(a))\nsolve",
    "undo",
    "undo\nundo\nredo",
    "reset",
    "set bindings t/x",
    "step",
    "hint",
    "solve\nexpect solvable",
    "tutorial 1\nskip\nleave",
];

/// The page's engine is the prompt's own `Driver`, and `--resume` restores a log as it does.
fn page(request: Value) -> Value {
    serde_json::from_str(&respond(&request.to_string())).unwrap()
}

fn marks(view: &Value) -> Vec<f64> {
    let problems = view["sheet"]["problems"].as_array().into_iter().flatten();
    problems.map(|problem| problem["points"].as_f64().unwrap()).collect()
}

fn marks_from_check(sheets: &Sheets, log: &str) -> Vec<f64> {
    let text = log.to_string();
    let read = Box::new(move || Ok(text.clone()));
    let paper = Paper {
        path: "w".into(),
        parts: vec!["w".into()],
        origin: String::new(),
        read: Some(read),
    };
    let replay = |text: &str| submission::replay(text, &|| None);
    let marker = Marker { sheets, gradebook: None, replay: &replay };
    let class = marker.mark(&HandedIn::of_one("w", vec![paper])).unwrap();
    assert!(!class.has_refused_line, "{log}");
    class.scores[0].marks.iter().map(|mark| mark.points).collect()
}

#[test]
fn the_marks_are_the_same_on_the_screen_after_a_reload_and_from_check() {
    let sheets = Sheets::read("sheet", SHEET).unwrap();
    let mut earned = vec![0; sheets.common.items.len()];
    for seed in 0..80 {
        let mut dice = Dice::new(seed);
        let mut view = page(json!({"do": "start", "seed": seed}));
        let sheet_opens_at = dice.below(4);
        for turn in 0..14 {
            if turn == sheet_opens_at {
                view = page(json!({"do": "drop", "file": {"name": "s.nom", "bytes": SHEET}}));
            }
            for text in dice.pick(&WORK).lines() {
                let text = if text.starts_with('#') { &format!("apply {text}") } else { text };
                let run = || page(json!({"do": "run", "text": text}));
                // The page stops a command by starting again from what it has stored.
                let effort = if dice.percent(5) { dice.below(300) as u64 } else { u64::MAX / 2 };
                view = match halt::within(effort, run) {
                    Some(view) if view["sheet"].is_object() || turn < sheet_opens_at => view,
                    _ => page(json!({"do": "start", "seed": seed, "saved": view["saved"]})),
                };
            }
            if !view["sheet"].is_object() {
                continue;
            }
            let live = marks(&view);
            let log = view["saved"]["log"].as_str().unwrap().to_string();
            if dice.percent(25) {
                view = page(json!({"do": "start", "seed": seed, "saved": view["saved"]}));
                assert_eq!(marks(&view), live, "after a reload of\n{log}");
            }
            if turn % 4 == 1 {
                assert_eq!(marks_from_check(&sheets, &log), live, "from `check` on\n{log}");
            }
        }
        for (times, points) in earned.iter_mut().zip(marks(&view)) {
            *times += usize::from(points > 0.0);
        }
    }
    assert!(earned.iter().all(|times| (1..65).contains(times)), "{earned:?}");
}
