//! `claim` and `answer` in rewriting and in queries, both ways, with each near miss by its name.

use crate::support::{Home, assert_has, is_wrong_work, refusal, result};

const LAMBDA: &str = "rule beta: app(lam([a]Y), X) -> sub([a]Y, X)
rule var: sub([a]var(a), X) -> X
rule gc: a # Y |- sub([a]Y, X) -> Y
rule lam: b # X |- sub([a]lam([b]Y), X) -> lam([b]sub([a]Y, X))";
const MEMBER: &str = "clause mem(X, X :: _)\nclause mem(X, _ :: T) :- mem(X, T)";

/// Each wrong claim comes with words of its slip, or with none if any slip will do.
fn check_claims(opening: &str, right: &[&str], wrong: &[(&str, &str)]) {
    for claim in right {
        assert_has(&result(&format!("{opening}\nclaim {claim}")).to_string(), "Right.");
    }
    for (claim, slip) in wrong {
        let commands = format!("{opening}\nclaim {claim}");
        if slip.is_empty() {
            assert!(is_wrong_work(&commands), "{claim}");
        } else {
            assert_has(&refusal(&commands), slip);
        }
    }
}

fn check_answers(opening: &str, right: &[&str], wrong: &[(&str, &str)]) {
    for answer in right {
        assert_eq!(result(&format!("{opening}\nanswer {answer}"))["holds"], true, "{answer}");
    }
    for (answer, fault) in wrong {
        let verdict = result(&format!("{opening}\nanswer {answer}"));
        assert_eq!(verdict["holds"], false, "{answer}");
        assert_has(&verdict.to_string(), fault);
    }
}

#[test]
fn a_rewrite_step_is_the_whole_next_term() {
    check_claims(
        &format!("{LAMBDA}\nrewrite k(sub([x]lam([y]var(x)), var(y)), sub([z]var(z), c))"),
        &["lam 2: k(lam([w]sub([x]var(x), var(y))), sub([u]var(u), c))"],
        &[
            ("lam 2: k(lam([y]sub([x]var(x), var(y))), sub([z]var(z), c))", "captured"),
            ("lam 2: lam([w]sub([x]var(x), var(y)))", "whole term"),
            ("lam 2: k(sub([x]lam([y]var(x)), var(y)), c)", "another redex"),
            ("lam 2: k(lam([w]var(y)), c)", "several steps"),
            ("lam 2: k(sub([x]lam([y]var(x)), var(y)), sub([z]var(z), c))", "as it stands"),
            ("gc 2: k(c, c)", "does not fit"),
        ],
    );
    check_claims(
        "ac +\nrule pick: h(X + Y) -> g(X, Y)\nrewrite h(a + b + c)",
        &["pick 1: g(c + a, b)", "pick 1: g(a, c + b) or g(b, a + c)"],
        &[("pick 1: g(a, b)", "does not make"), ("pick 1: g(a, b + c) or g(a, c + b)", "already")],
    );
}

#[test]
fn normal_forms_are_judged_together() {
    check_answers(
        &format!("{LAMBDA}\nrewrite app(lam([x]lam([y]var(x))), var(y))"),
        &["lam([z]var(y))", "lam x.var y"],
        &[
            ("lam([y]var(y))", "captured"),
            ("lam([z]sub([x]var(x), var(y)))", "can still be rewritten"),
            ("var(y)", "does not rewrite"),
            ("none", "there is a"),
        ],
    );
    let choice = "const none\nrule l: or(X, Y) -> X\nrule r: or(X, Y) -> Y\nset bound 0";
    check_answers(
        &format!("{choice}\nrewrite or(none, [a])"),
        &["[a] or none", "{none, [a]}"],
        &[("none", "missed")],
    );
    check_answers("rule w: w(X) -> w(X)\nrewrite w(a)", &["none"], &[("w(a)", "still")]);
    assert_has(&refusal("rule i: i(X) -> X\nrewrite i(a)\nanswer (a b).b"), "Push");
}

/// Outermost steps double the work 40 times, and the search for all normal forms gets nowhere.
#[test]
fn a_normal_form_that_only_the_innermost_strategy_reaches_is_right() {
    let rules =
        "rule twice: d(X) -> and(X, X)\nrule both: and(0, 0) -> 0\nrule same: eq(X, X) -> 1";
    let term = format!("{}0{}", "d(".repeat(40), ")".repeat(40));
    check_answers(&format!("{rules}\nrewrite {term}"), &["0"], &[("none", "there is a")]);
}

#[test]
fn a_step_of_a_query_is_all_the_next_goals() {
    check_claims(
        &format!("{MEMBER}\nquery mem(Y, [a, b]), mem(Y, Z)"),
        &["mem 2: mem(Y, [b]), mem(Y, Z)", "mem 2: mem(X, b :: []), mem(X, Z)", "mem 1: mem(a, Z)"],
        &[
            ("mem 2: mem(Y, [b])", "later goals"),
            ("mem 2: mem(Y, T), mem(Y, Z)", "not been applied"),
            ("mem 1: mem(Y, Z)", ""),
            ("mem 2: mem(X, [b]), mem(Y, Z)", "not been applied"),
            ("mem 2: mem(Y, [b]), mem(Y, W)", ""),
            ("mem 2: mem(Z, [b]), mem(Z, Y)", ""),
            ("mem 2: mem(a, Z)", "another clause"),
            ("mem 2: mem(b, [b]), mem(b, Z)", "not what goal 1 becomes"),
        ],
    );
    check_claims(
        &format!("{MEMBER}\nquery mem(a, [a])"),
        &["mem 1: nothing", "mem 1:", "mem 1: true"],
        &[],
    );
    check_claims(
        "clause t(G, lam([x]M)) :- x # G, t(x :: G, M)\nquery t([y], lam([y]var(y)))",
        &["t 1: x # [y], t([x, y], var(x))", "t 1: z # [y], t([z, y], var(z))"],
        &[
            ("t 1: y # [y], t([y, y], var(y))", "names that the node does not have"),
            ("t 1: t([x, y], var(x)), x # [y]", "order counts"),
        ],
    );
}

#[test]
fn the_answers_of_a_query_may_come_in_any_order() {
    check_answers(
        &format!("{MEMBER}\nset bound 1\nquery mem(Y, [a, f(Z), a])"),
        &["{Y/f(Z)} or {Y/a}", "Y = a ; Y = f(Z) ; Y = a", "{Y/a} or Y = f(W), Z = W"],
        &[
            ("{Y/a}", "missed"),
            ("{Y/a} or {Y/f(a), Z/a}", "missed"),
            ("{Y/a} or {Y/f(W)}", "too general"),
            ("yes", "too general"),
            ("{Y/a} or {Y/f(Z)} or {Y/b}", "does not follow"),
            ("none", "there is a"),
        ],
    );
    check_answers(&format!("{MEMBER}\nquery mem(c, [a])"), &["none", "no"], &[("yes", "`none`")]);
    let two = format!("{MEMBER}\nquery mem(a, [X, Y])");
    check_answers(
        &two,
        &["X = a ; Y = a", "X = a ; Y = a ; false."],
        &[("X = a, Y = a", "missed")],
    );
    let both = format!("{MEMBER}\nquery mem(X, [a]), mem(Y, [b])");
    check_answers(&both, &["X = a, Y = b"], &[("X = a ; Y = b", "too general")]);
    check_answers(
        &format!("{MEMBER}\nquery mem(a, [a])"),
        &["true ; false.", "yes"],
        &[("no", "there is an")],
    );
    check_answers(
        &format!("{MEMBER}\nquery mem(a, L)"),
        &[],
        &[("L = [a | _]", "missed"), ("yes", "general")],
    );
    check_answers("query X # Y", &["X # Y"], &[("id", "too general")]);
    // Prolog's own search never reaches this answer.
    let looping = "clause p(X) :- p(X)\nclause p(0)\nquery p(Y)";
    check_answers(looping, &["Y = 0"], &[("none", "there is a"), ("id", "too general")]);
}

#[test]
fn claims_and_answers_are_saved_and_load_again() {
    let home = Home::new();
    let script = format!(
        "{LAMBDA}\nrewrite sub([x]var(x), [c])\nclaim var 1: [c]\nanswer [c]\n{MEMBER}\n\
         query mem(Y, [a, b]), W # Y\nclaim mem 2: mem(Y, [b]), W # Y\nclaim mem 1: W # b\n\
         answer Y = a, W # a or Y = b, W # b\nexpect holds\nsave c.nom\ntree"
    );
    let tree = home.pipe(&["--json"], script).exits(0).last();
    assert!(home.read("c.nom").starts_with("% nomstep session 2"));
    assert_eq!(home.pipe(&["--json"], "load c.nom\ntree").exits(0).last(), tree);
}
