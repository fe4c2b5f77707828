//! Wherever Ctrl-C comes, no result is called complete that is not, and a refusal changes nothing.

use super::samples::{after, assert_share};
use crate::halt;
use crate::render::json;
use crate::workbench::{Kept, Workbench};
use itertools::Itertools;
use serde_json::Value;

const SORTED: &str = "sort atom n\nsort data e\narity v : n -> e\narity * : e * e -> e\nunify \
                      v(a) * X = Y * v(b), (a b).Z = Z * Z";

fn object(kept: &Kept) -> Value {
    serde_json::from_slice(&json::Writer::new().kept(kept, 60)).unwrap()
}

fn tree(bench: &Workbench) -> Value {
    object(&bench.clone().run("tree all").unwrap())
}

#[test]
fn an_interrupted_command_never_passes_for_a_whole_one() {
    let sorted = SORTED.replace(", (a b).Z = Z * Z", ", U * V = v(a) * v(b)");
    let problems = [
        SORTED,
        &sorted,
        "comm *\nunify [a][b]X = [b][a]X",
        "ac +\nunify X + Y = a + Z, a # X",
        "ac +\nunify f(X, Y) = f(<a, b>, c + d)",
    ];
    let commands = [
        "solve",
        "solve count",
        "solve minimal",
        "solve first 9",
        "solutions 6",
        "solution 1",
        "trace",
        "run",
        "step 9",
        "run\nanswers",
        "verify {X/v(b), Y/v(a)}",
        "verify {X/a * b}",
        "prove [a]X = [b]Y * X",
        "exercise 1 seed 1",
        "claim 1: X = a",
    ];
    let (mut all, mut cut_short) = (0, 0);
    for (problem, commands) in itertools::iproduct!(problems, commands) {
        let (before, command) = commands.rsplit_once('\n').unwrap_or(("show", commands));
        let bench = after(&format!("{problem}\n{before}"));
        let Ok(whole) = bench.clone().run(command).map(|kept| object(&kept)) else { continue };
        let mut ticks = 1;
        loop {
            let mut copy = bench.clone();
            let (result, was_interrupted) = halt::interrupting(ticks, || copy.run(command));
            if !was_interrupted {
                break;
            }
            let place = format!("`{command}` on `{problem}`, at tick {ticks}");
            match result.map(|kept| object(&kept)) {
                Err(refusal) => {
                    assert!(refusal.message.contains("Ctrl-C"), "{place}: {refusal}");
                    assert_eq!(copy.log.text(), bench.log.text(), "{place}");
                }
                Ok(part)
                    if part["complete"] == false || part["node"].is_object() && part != whole =>
                {
                    assert!(part["text"].to_string().contains("Ctrl-C"), "{place}: {part}");
                    assert_eq!(
                        tree(&after(&copy.log.text().lines().skip(1).join("\n"))),
                        tree(&copy),
                        "{place}"
                    );
                    cut_short += 1;
                }
                Ok(part) => assert_eq!(part, whole, "{place}"),
            }
            all += 1;
            ticks += 1 + ticks / 12;
        }
    }
    assert_share("keep a part of their work", cut_short, all, 25);
}
