//! The tutorial, `exercise` and `claim`.

use crate::support::{Home, after, ask, assert_has, project_files, refusal, result};
use itertools::Itertools;
use serde_json::json;

/// The commands that follow a `%?` in a lesson.
fn tasks(lesson: &str) -> Vec<&str> {
    let lines = lesson.lines().filter(|line| line.starts_with("%?") || !line.starts_with('%'));
    let pairs = lines.filter(|line| !line.is_empty()).tuple_windows();
    let asked = pairs.filter(|(one, next)| one.starts_with("%?") && !next.starts_with('%'));
    asked.map(|(_, task)| task).collect()
}

#[test]
fn every_numbered_lesson_is_played_to_its_end() {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let lessons = project_files("sessions/earlier/tutorial", "nom")
        .into_iter()
        .take(13)
        .map(read)
        .collect_vec();
    assert!(lessons.iter().all(|lesson| !tasks(lesson).is_empty()));
    let typed = lessons.iter().flat_map(|lesson| tasks(lesson)).collect_vec();
    for input in [typed.join("\n"), vec!["skip"; typed.len()].join("\n")] {
        let out = Home::new().pipe(&[], format!("tutorial\n{input}\n")).exits(0).out;
        (1..=lessons.len()).for_each(|n| assert_has(&out, &format!("Lesson {n}:")));
        assert!(!out.contains("taken back") && !out.contains("not yet what"), "{out}");
        assert_has(&out, "That is the end.");
    }
}

#[test]
fn a_lecturers_lesson_reacts_to_what_is_typed() {
    let home = Home::new();
    home.write(
        "mine.nom",
        "% Mine\nunify f(X) = f(a), Y = b\n%? First?\n%! Heads.\napply app 1\n%? Second?\napply \
         1\n",
    );
    let typed = "unify Z = c\ntutorial mine.nom\nhint\nsolution\napply 2\napply \
                 APP\nback\nskip\nleave\nshow\n";
    let objects = home.pipe(&["--json"], typed).exits(0).objects();
    let tasks = objects.iter().map(|object| object["task"].as_str().unwrap_or("-")).join(" ");
    assert_eq!(tasks, "- First? - - First? Second? First? Second? - -");
    for (i, said) in [(2, "Heads."), (3, "`apply app 1`"), (4, "taken back")] {
        assert_has(objects[i]["text"].as_str().unwrap(), said);
    }
    assert_eq!(objects[9]["node"], objects[0]["node"]);
}

/// Lecturers put seeds on their sheets, so these must never change.
#[test]
fn a_seed_gives_the_same_exercise_everywhere() {
    let problem = |command| result(command)["node"]["constraints"].clone();
    assert_eq!(problem("exercise 1 seed 1"), json!(["f(f(b, Y), f(a, a)) = f(X, f(a, Z))"]));
    assert_eq!(problem("exercise 8 seed 3"), json!(["h(X) + b + a = b + Y + b"]));
    assert_eq!(problem("use upg\nfree +\nexercise 8 seed 3"), problem("exercise 8 seed 3"));
}

#[test]
fn a_right_claim_makes_the_move() {
    for (problem, claim, the_move) in [
        ("[a]X = [b]Y", "ab 1: a # Y, X = (a b).Y", "ab 1"),
        ("X * Y = a * b", "C 1: <X, Y> = <b, a>", "C 1"),
        ("a # X |- X = f(Y)", "inst 1: X/f(Y), a # f(Y)", "inst 1"),
        ("X = Y", "inst 1: Y/X", "inst 1 right"),
        ("a # (a b c).X", "#var 1: c # X", "#var 1"),
        ("a # b", "#atom 1: nothing", "#atom 1"),
        ("(a b).X = [a]f(a, c)", "inst 1: X/[d]f(d, c)", "inst 1"),
        ("(a b).X = a * c", "inst 1: X/c * b", "inst 1"),
        ("a # Y, d # Y |- X = [a]Y", "inst 1: X/[d]Y", "inst 1"),
        ("(a b).X = (a b c).X", "inv 1: ((a b c)⁻¹∘(a b)).X = X", "inv 1"),
        ("(a b).X = (a b c).X", "inv 1: (a c b)∘(a b).X = X", "inv 1"),
        ("a # X * Y", "#app 1: a # <Y, X>", "#app 1"),
    ] {
        let tree = |command| ask(&mut after(&format!("unify {problem}\n{command}")), "tree");
        assert_eq!(
            tree(format!("claim {claim}"))["nodes"],
            tree(format!("apply {the_move}"))["nodes"]
        );
    }
}

#[test]
fn a_wrong_claim_has_its_slip_named() {
    let binders = "[a]X = [b]<[b]c, Y>";
    for (problem, claim, slip) in [
        (binders, "ab 1: X = <[a]c, (a b).Y>", "freshness constraint was forgotten"),
        ("[a]X = [b][b]a", "ab 1: X = [b]b, a # [b]a", "not applied to a binder"),
        (binders, "ab 1: X = <[a]c, Y>, a # <[b]c, Y>", "not suspended on a variable"),
        (binders, "ab 1: X = <[a]c, (a b).Y>, b # <[b]c, Y>", "wrong atom was made fresh"),
        ("(a b c).X = a", "inst 1: X/b", "π in place of π⁻¹"),
        ("a # (a b c).X", "#var 1: b # X", "π in place of π⁻¹"),
        ("a # X |- X = f(Y)", "inst 1: X/f(Y)", "freshness constraint was forgotten"),
        ("X * Y = a * b", "C 1: X = a, Y = b", "two steps in one"),
        ("X * Y = a * b", "C 1: <Y, X> = <a, b>", "other side was crossed"),
        ("f(X, Y) = f(a, b)", "app 1: X = a, Y = b", "several steps in one"),
        ("f(X, Y) = f(a, b)", "app 1: X = b, Y = a", "does not yield"),
        ("f(X) = f(a)", "app 1: f(X) = f(a)", "as it stands"),
        ("<X, Y, Z> = <a, b, c>", "pair 1: X = a, Y = b, Z = c", "several steps in one"),
        ("[a]X = [b]f(b)", "ab 1: X = (a b).f(b), a # f(b)", "Push it in"),
        ("[a]X = [b]Y", "ab 1: (a b).X = Y, b # X", "does have the same solutions"),
        ("X = [a]Y", "inst 1: X/[d]Y", "not what the rule binds"),
        ("(a b).X = (a b c).X", "inv 1: (a c b)(a b).X = X", "the leftmost cycle acts first"),
        ("X * Y = a * b", "C 1: <X, Y> = <a, b>, <X, Y> = <b, a>", "write just one"),
        // (a b) and then (b c) sends a to c.
        ("(a b).X = (b c).X", "inv 1: (a b c).X = X", "wrong order"),
        ("X = (a b c).X", "inv 1: (a b c).X = X", "ρ in place of ρ⁻¹"),
    ] {
        assert_has(&refusal(&format!("unify {problem}\nclaim {claim}")), slip);
    }
}

#[test]
fn the_new_variables_of_an_ac_step_are_the_students_to_name() {
    let problem = "ac +\nunify Z + Y = b + c + W";
    for claim in ["b = U, c = V, W = T, Z = U, Y = T + V", "_7 = b, c = _1, W/_2, Z/_7, Y/_1 + _2"]
    {
        let reply = result(&format!("{problem}\nclaim AC 1: {claim}"));
        assert_has(reply["text"].as_str().unwrap(), "is called");
    }
    for (claim, slip) in [
        ("b = U, c = V, Z = U, Y = V", "`W` has no equation"),
        ("b = U, c = V, W = T, Z = U, Y = V", "the left would have 0 of T, and the right 1"),
        ("b = U + T, c = V, W = S, Z = U + T, Y = V + S", "exactly one new variable"),
        ("b = U, c = V, W = T + S, Z = U, Y = V + T + S", "stand in the same places"),
        ("b = U, c = V, W = T + T, Z = U + T, Y = V + T", "no row of the basis"),
        ("b = Z, c = V, W = T, Z = Z, Y = V + T", "has no equation"),
    ] {
        assert_has(&refusal(&format!("{problem}\nclaim AC 1: {claim}")), slip);
    }
}

#[test]
fn a_comment_is_the_caption_of_the_moves_that_follow_it() {
    let home = Home::new();
    let commands =
        "unify X * Y = a * b\napply C\nrun here\n% The crossed branch.\nrun\nexport json t.json";
    home.pipe(&[], commands).exits(0);
    let document: serde_json::Value = serde_json::from_str(&home.read("t.json")).unwrap();
    let node = document["comments"][0]["node"].as_u64().unwrap();
    assert_eq!(document["nodes"][node as usize]["parent"], 2);
}
