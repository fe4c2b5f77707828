//! Rewriting: the values of PV and of the literature on explicit substitution.

use crate::support::{Home, after, ask, assert_has, refusal, result};
use serde_json::{Value, json};

const SIGMA: &str = "rule var: sub([a]var(a), X) -> X
rule gc: a # Y |- sub([a]Y, X) -> Y
rule app: sub([a]app(Y, Z), X) -> app(sub([a]Y, X), sub([a]Z, X))
rule lam: b # X |- sub([a]lam([b]Y), X) -> lam([b]sub([a]Y, X))";
const BETA: &str = "rule beta: app(lam([a]Y), X) -> sub([a]Y, X)";
const ETA: &str = "rule eta: a # X |- lam([a]app(X, var(a))) -> X";
const XOR: &str = "rule xor: Z ⊕ Z -> 0";
const TWINS: &str = "lam([a]app(a, X)) ⊕ lam([b]app(b, X))";

fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[test]
fn terms_have_their_known_normal_forms() {
    let prenex = "rule all: a # P |- P ∧ all([a]Q) -> all([a](P ∧ Q))\nrule ex: a # P |- P ∧ \
                  ex([a]Q) -> ex([a](P ∧ Q))";
    for (rules, t, normal) in [
        (XOR, TWINS, &[TWINS][..]),
        (XOR, &format!("a # X, b # X |- {TWINS}"), &["0"]),
        ("rule r: f(Y, Y) -> 0", "f(X, (a b).X)", &["f(X, (a b).X)"]),
        (SIGMA, "sub([a]lam([b]app(var(a), var(b))), var(b))", &["lam([c]app(var(b), var(c)))"]),
        (SIGMA, "sub([a]lam([b]app(var(a), var(b))), var(d))", &["lam([b]app(var(d), var(b)))"]),
        (SIGMA, "sub([a]Y, X)", &["sub([a]Y, X)"]),
        (SIGMA, "a # Y |- sub([a]Y, X)", &["Y"]),
        (SIGMA, "sub([a]lam([b]Y), X)", &["lam([c]sub([a](b c).Y, X))"]),
        (&format!("{SIGMA}\n{BETA}"), "app(lam([a]lam([b]var(a))), var(b))", &["lam([c]var(b))"]),
        (ETA, "lam([a]app(var(a), var(a)))", &["lam([a]app(var(a), var(a)))"]),
        // Either quantifier may come out first. Each keeps its name, since the other part is closed.
        (
            prenex,
            "all([a]p(a)) ∧ ex([b]q(b))",
            &["all([a]ex([b](p(a) ∧ q(b))))", "ex([b]all([a](q(b) ∧ p(a))))"],
        ),
        ("rule r: sub([a]var(b), X) -> var(b)", "sub([c]var(d), var(e))", &["var(d)"]),
        ("rule r: X + X -> 0\nac +", "a + a + b + b", &["0"]),
    ] {
        for way in ["solve", "run all\nanswers"] {
            let reply = result(&format!("{rules}\nrewrite {t}\n{way}"));
            assert_eq!(reply["complete"], true);
            assert_eq!(each(&reply["answers"], "term"), json!(normal), "{t}");
        }
    }
}

#[test]
fn a_term_that_is_met_again_is_a_link() {
    let terms = |tree: &Value| {
        each(&tree["nodes"], "status")
            .as_array()
            .unwrap()
            .iter()
            .filter(|status| *status != "link")
            .count()
    };
    assert_eq!(terms(&result("ac +\nrule r: X + X -> 0\nrewrite a + a + b + b\nrun all\ntree")), 5);
    let mut session = after(
        "rule swap: nu([a]nu([b]P)) -> nu([b]nu([a]P))\nrewrite nu([a]nu([b]out(a, b)))\nrun all",
    );
    assert_eq!(terms(&ask(&mut session, "tree")), 2);
    let solved = ask(&mut session, "solve");
    assert_eq!((&solved["count"], &solved["complete"]), (&json!(0), &json!(true)));
}

#[test]
fn a_reduction_that_does_not_end_is_cut() {
    for way in ["solve", "solve first 1", "run\nanswers", "run all\nanswers"] {
        let reply =
            result(&format!("set bound 40\nrule grow: f(X) -> f(s(X))\nrewrite f(0)\n{way}"));
        assert_eq!(reply["complete"], false);
        assert_has(reply["text"].as_str().unwrap(), "cut at the bound");
    }
    // Only the outermost strategy gets past the loop.
    let lazy = "rule loop: w(X) -> w(X)\nrule first: k(X, Y) -> X\nrewrite k(a, w(b))";
    assert_eq!(result(&format!("{lazy}\nstep"))["node"]["term"], "a");
    assert_eq!(result(&format!("{lazy}\nset strategy innermost\nstep"))["node"]["status"], "link");
}

#[test]
fn rules_are_closed_or_not_and_have_their_critical_pairs() {
    assert!(SIGMA.lines().chain([BETA, ETA]).all(|rule| result(rule)["closed"] == true));
    for rule in ["sub([a]var(b), X) -> var(b)", "lam([a]X) -> X", "f(X) -> lam([a]X)"] {
        assert_eq!(result(&format!("rule r: {rule}"))["closed"], false);
    }
    let sigma = result(&format!("{SIGMA}\noverlaps"));
    assert_eq!(each(&sigma["pairs"], "joinable"), json!([true, true]));
    assert_has(sigma["text"].as_str().unwrap(), "locally confluent");
    let both = result(&format!("{SIGMA}\n{BETA}\noverlaps"));
    let unjoined =
        both["pairs"].as_array().unwrap().iter().filter(|pair| pair["joinable"] == false);
    assert_eq!(
        (
            each(&both["pairs"], "rules").as_array().unwrap().len(),
            each(&unjoined.cloned().collect(), "rules")
        ),
        (3, json!([["app", "beta"]]))
    );
    assert_has(
        result("ac +\nrule r: a() + b() -> c()\noverlaps")["text"].as_str().unwrap(),
        "nothing follows",
    );
}

#[test]
fn why_names_what_is_missing() {
    assert_has(
        result(&format!("{XOR}\nrewrite {TWINS}\nwhy xor"))["text"].as_str().unwrap(),
        "a#X and b#X",
    );
    assert_has(
        &refusal(&format!("{ETA}\nrewrite lam([b]app(var(b), var(b)))\napply eta")),
        "never fresh for itself",
    );
    assert_has(
        result(&format!("{ETA}\nrewrite lam([b]app(var(c), var(b)))\neta"))["text"]
            .as_str()
            .unwrap(),
        "{X/var(c)}, with `b # var(c)`",
    );
}

#[test]
fn inspect_opens_the_matching_problem_and_is_saved() {
    let mut session =
        after(&format!("{ETA}\nrewrite b # X |- lam([b]app(X, var(b)))\nstep\ninspect\nrun"));
    assert_eq!(ask(&mut session, "answers")["count"], 1);
    assert_eq!(ask(&mut after(&session.saved()), "tree"), ask(&mut session, "tree"));
    assert_eq!(ask(&mut session, "return")["node"]["term"], "X");
    assert_eq!(ask(&mut session, "undo\nanswers")["count"], 1);
}

#[test]
fn a_malformed_rule_is_refused_at_its_place() {
    for (rule, place) in [
        ("rule r: X -> a", "X ->"),
        ("rule r: f(X) -> g(Y)", "g(Y)"),
        ("rule r: a # Y |- f(X) -> X", "a # Y"),
        ("rule f(X) -> X", "f(X)"),
        ("rule r: f(X) = X", "= X"),
    ] {
        let error = nomstep::Session::new().run(rule).unwrap_err();
        assert!(rule[error.column() - 1..].starts_with(place), "{rule}: {error:?}");
    }
}

#[test]
fn every_writer_draws_a_reduction() {
    let home = Home::new();
    let exports = "export latex t.tex\nexport dot t.dot\nexport html t.html\nexport json t.json";
    home.pipe(
        &[],
        format!("{SIGMA}\nrewrite sub([a]app(var(a), var(b)), var(c))\nrun all\n{exports}"),
    )
    .exits(0);
    for file in ["t.tex", "t.dot", "t.html", "t.json"].iter() {
        assert_has(&home.read(file), "gc");
    }
}

#[test]
fn a_rule_that_is_not_closed_may_use_an_atom_from_elsewhere_in_the_term() {
    // Each h(c) becomes an atom other than c: one for both, or two different ones.
    for way in ["solve", "run all\nanswers"] {
        let found = result(&format!("rule k: h(a) -> b\nrewrite pair(h(c), h(c))\n{way}"));
        let terms = each(&found["answers"], "term");
        assert!(
            ["pair(a, a)", "pair(a, b)"]
                .iter()
                .all(|t| terms.as_array().unwrap().contains(&json!(t))),
            "{terms}"
        );
    }
}

#[test]
fn a_variable_in_a_large_repeated_subterm_makes_a_rule_nonlinear() {
    let g = |t: &str| format!("g({t}, a, a, a, a, a, a)");
    let deep = |leaf: &str| g(&format!("[b]{}{leaf}{}", "s(".repeat(12), ")".repeat(12)));
    let rules = format!("const a c d yes\nrule same: f({0}, {0}) -> yes\nrule cd: c -> d", g("X"));
    let found = result(&format!("{rules}\nrewrite f({}, {})\nsolve first 1", deep("c"), deep("d")));
    assert_eq!(each(&found["answers"], "term"), json!(["yes()"]));
}

#[test]
fn an_overlap_needs_a_term_that_both_rules_rewrite() {
    let rules = "rule one: f(X) -> c()\nrule two: f(Y, Z) -> d()";
    for (more, is_confluent) in [("", false), ("ac +\nrule z: k(X + Y) -> e()", true)] {
        let said = Home::new().pipe(&[], format!("{more}\n{rules}\noverlaps\n")).exits(0).out;
        assert_eq!(said.contains("not confluent"), !is_confluent, "{said}");
    }
}

#[test]
fn the_rest_of_a_sum_is_apart_from_a_variable_called_rest() {
    after(
        "ac +\nrule r: f(Rest) + c() -> d()\nrewrite f(Rest) + c() + e()\ninspect r \
         1\nsolve\nexpect solvable",
    );
}

#[test]
fn peirces_law_is_true_in_a_boolean_ring() {
    let ring = "ac xor and\nconst tt ff
rule x0: xor(X, ff) -> X\nrule xx: xor(X, X) -> ff
rule a1: and(X, tt) -> X\nrule a0: and(X, ff) -> ff\nrule aa: and(X, X) -> X
rule dist: and(X, xor(Y, Z)) -> xor(and(X, Y), and(X, Z))
rule imp: imp(X, Y) -> xor(and(X, Y), X, tt)";
    let reply = result(&format!("{ring}\nrewrite imp(imp(imp(P, Q), P), P)\nsolve"));
    assert_eq!(each(&reply["answers"], "term"), json!(["tt()"]));
    // A higher bound would only make the search longer.
    assert!(reply["complete"] == false && !reply["text"].to_string().contains("set bound"));
}

#[test]
fn a_cut_search_names_the_setting_that_helps() {
    let opening = "rule l: loop(X) -> loop(X)\nrule k: k(X, Y) -> X\nrewrite k(0, loop(0))";
    for (settings, advice) in [
        ("set strategy innermost\nset bound 9", "set strategy outermost"),
        ("set strategy any\nset bound 9", "set bound auto"),
    ] {
        let cut = result(&format!("{opening}\n{settings}\nsolve first 1"));
        assert_eq!(cut["count"], 0);
        assert_has(&cut.to_string(), advice);
    }
}
