//! The measure and the marks of `verify`, with values worked from the papers.

use crate::support::{Home, after, ask, assert_has, result};
use serde_json::json;

#[test]
fn the_measure_of_example_27_falls_at_every_step() {
    let mut session = after("set measure on");
    for (command, measure) in [
        (
            include_str!("../../sessions/pv27.nom")
                .lines()
                .find(|line| line.starts_with("unify"))
                .unwrap(),
            [3, 18, 1, 0],
        ),
        ("apply ab", [3, 16, 1, 8]),
        ("apply pair", [3, 14, 2, 8]),
        ("apply app", [3, 12, 2, 8]),
        ("apply inv", [3, 12, 1, 8]),
    ] {
        assert_eq!(ask(&mut session, command)["node"]["measure"], json!(measure), "{command}");
    }
    assert_eq!(ask(&mut session, "set measure off\nshow")["node"]["measure"], json!(null));
}

#[test]
fn upg_has_its_own_measure_and_ac_says_why_it_has_none() {
    let upg = "set measure on\nuse upg\nunify a.X = b.f(Y, Z)";
    assert_eq!(result(upg)["node"]["measure"], json!([3, 7, 0]));
    assert_eq!(result(&format!("{upg}\nstep"))["node"]["measure"], json!([3, 5, 4]));
    assert_has(&Home::new().screen(80, &[], &format!("{upg}\nstep\ntree")), "(3, 5↓, 4)");
    let ac = result("ac +\nset measure on\nunify X + Y = a + Z");
    assert_eq!(ac["node"]["measure"], json!(null));
    assert_has(&ac.to_string(), "can loop");
    assert_has(&result("query p\nset measure on").to_string(), "need not terminate");
}

#[test]
fn verify_gives_the_ends_of_the_paths_that_keep_a_solution() {
    for (work, solution, ends) in [
        ("unify X * Y = a * b\nrun", "{X/a, Y/b}", json!([5])),
        ("unify X * Y = a * b\nstep", "{X/b, Y/a}", json!([2])),
        ("unify X * Y = a * b", "{X/b, Y/a}", json!([0])),
        ("unify X * Y = a * b\nrun", "{X/a, Y/a}", json!([])),
        ("unify X * Y = Z * Z\nstep", "{X/Z, Y/Z}", json!([1, 2])),
        ("unify (a b).X * c = X * c\nstep", "{} with (a b).X = X", json!([1])),
    ] {
        assert_eq!(result(&format!("{work}\nverify {solution}"))["kept_by"], ends, "{work}");
    }
    // The marks follow the tree as it grows.
    let script = "unify X * Y = a * b\nverify {X/b, Y/a}\nrun\ntree";
    let screen = Home::new().screen(80, &[], script);
    let starred: Vec<&str> =
        screen.lines().filter(|line| line.contains('★') && !line.contains("marks")).collect();
    assert_eq!(starred.len(), 5, "{screen}");
    assert_has(starred[4], "{X/b, Y/a}");
}
