//! Logic programs: UPG's Fig. 5, and what a student of Prolog expects.

use crate::support::{Home, after, ask, assert_has, refusal, result, series};
use itertools::Itertools;
use serde_json::{Value, json};

const APPEND: &str = "clause app([], L, L)\nclause app([H | T], L, H :: R) :- app(T, L, R)";

fn fig_5() -> String {
    include_str!("../../sessions/logic-types.nom")
        .lines()
        .filter(|line| line.starts_with("clause"))
        .join("\n")
}

fn values(reply: &Value, x: &str) -> Value {
    reply["answers"]
        .as_array()
        .unwrap()
        .iter()
        .map(|answer| answer["substitution"][x].clone())
        .collect()
}

/// The values of X, which the tree and `solve` must agree on, and whether they are complete.
fn solved(script: &str) -> (Value, bool) {
    let [fast, stepped] = ["solve", "run\nanswers"]
        .map(|way| result(&format!("{script}\n{way}")))
        .map(|reply| (values(&reply, "X"), reply["complete"] == true));
    assert_eq!(fast, stepped, "{script}");
    fast
}

#[test]
fn fig_5_gives_the_known_types() {
    for (t, types) in [
        ("lam([x]lam([y]var(x)))", json!(["arrow(A, arrow(B, A))"])),
        ("lam([x]lam([x]var(x)))", json!(["arrow(A, arrow(B, B))"])),
        (
            "lam([x]lam([y]lam([z]app(app(var(x), var(z)), app(var(y), var(z))))))",
            json!(["arrow(arrow(A, arrow(B, C)), arrow(arrow(A, B), arrow(A, C)))"]),
        ),
        ("lam([x]app(var(x), var(x)))", json!([])),
    ] {
        assert_eq!(solved(&format!("{}\nquery type([], {t}, X)", fig_5())), (types, true));
    }
}

#[test]
fn of_the_3377_closed_terms_1160_have_a_type() {
    let program = format!("{}\n{}", fig_5(), include_str!("../../benches/closed-terms.nom"));
    let generate = "query term(s(s(s(s(0)))), [], M)";
    assert_eq!(result(&format!("{program}\n{generate}\nsolve count"))["count"], 3377);
    assert_eq!(
        result(&format!("{program}\n{generate}, type([], M, T)\nsolve count"))["count"],
        1160
    );
}

#[test]
fn answers_come_in_prologs_order() {
    assert_eq!(
        solved(&format!("{APPEND}\nquery app(X, _, [1, 2])")),
        (json!(["[]", "[1]", "[1, 2]"]), true)
    );
    assert_eq!(solved(&format!("{APPEND}\n?- app([a], T, X).")), (json!(["a :: T"]), true));
    assert_eq!(solved("clause half(Y * Z, Y)\nquery half(1 * 2, X)"), (json!(["1", "2"]), true));
    assert_eq!(
        solved("ac +\nclause twice(Y + Y, Y)\nquery twice(1 + 2 + 2 + 1, X)")
            .0
            .as_array()
            .unwrap()
            .len(),
        1
    );
}

#[test]
fn freshness_waits_for_its_atom_and_is_checked_at_each_binding() {
    assert_eq!(solved("query X # f(a), X = a").0, json!([]));
    assert_eq!(solved("query X # f(a), X = b").0, json!(["b"]));
    assert_eq!(solved("query X # f(a), X = f(b)").0, json!([]));
    assert_eq!(solved("query a # X, X = f(Y), Y = a").0, json!([]));
    assert_eq!(solved("query X = f(X)").0, json!([]));
    assert_eq!(result("query X # f(a)\nsolve")["answers"][0]["waiting"], json!(["X # f(a)"]));
}

#[test]
fn where_new_atoms_may_lose_answers_it_says_so() {
    assert_eq!(solved("clause p(a)\nquery p(b)"), (json!([]), false));
    assert_eq!(solved("clause q([a]X, X)\nquery q([b]b, b)"), (json!([]), false));
    assert_eq!(solved("clause q([a]X, X) :- a # X\nquery q([b]b, b)"), (json!([]), true));
    assert_eq!(solved("clause p(a)\nclause r(1)\nquery r(X)"), (json!(["1"]), true));
    assert_eq!(solved("clause p(a)\nconst a\nquery p(X)"), (json!(["a()"]), true));
}

#[test]
fn a_search_that_does_not_end_is_cut_and_deepening_gets_past_it() {
    let program = "clause p(X) :- p(X)\nclause p(1)\nquery p(X)";
    let cut = result(&format!("{program}\nsolve"));
    assert_eq!((&cut["count"], &cut["complete"]), (&json!(0), &json!(false)));
    assert_eq!(
        values(&result(&format!("{program}\nset search deepening\nsolve first 2")), "X"),
        json!(["1", "1"])
    );
    assert_eq!(solved(&format!("set bound 3\n{program}")), (json!(["1", "1", "1"]), false));
    assert_eq!(
        result("clause n(0)\nclause n(s(X)) :- n(X)\nquery n(X)\nsolve count")["complete"],
        false
    );
}

#[test]
fn a_recursion_a_million_deep_does_not_overflow() {
    let power = format!("{}0{}", "s(".repeat(20), ")".repeat(20));
    let program = "clause ok\nclause grow(0, M, s(M))\nclause grow(s(N), A, C) :- grow(N, A, B), \
                   grow(N, B, C)
clause down(0)\nclause down(s(N)) :- down(N), ok";
    // The occurs check would make this quadratic, so the numeral is built from the outside in.
    let program = program.replace("grow(0, M, s(M))", "grow(0, s(M), M)");
    assert_eq!(
        result(&format!("{program}\nquery grow({power}, __N, 0), down(__N)\nsolve"))["count"],
        1
    );
}

#[test]
fn what_prolog_has_beyond_clauses_is_refused_by_name() {
    for (body, name) in [
        ("q, !", "Cut"),
        ("\\+ q(X)", "Negation"),
        ("not(q)", "Negation"),
        ("X is 1 + 2", "Arithmetic"),
        ("X > 0", "Arithmetic"),
        ("q ; r", "Disjunction"),
        ("X", "A goal is"),
    ] {
        assert_has(&refusal(&format!("clause p(X) :- {body}")), name);
    }
}

#[test]
fn a_head_that_fails_is_explained_and_can_be_inspected() {
    let opened = format!("{APPEND}\nquery app([1], [], X)");
    assert_has(
        &refusal(&format!("{opened}\napply app 1")),
        "with the head `app([], L_1, L_1)`, fails",
    );
    after(&format!(
        "{opened}\ninspect app 1\nsolve\nexpect unsolvable\nreturn\ninspect app 2\nsolve\nexpect \
         answers 1"
    ));
}

#[test]
fn the_proof_of_a_type_is_its_typing_derivation() {
    let mut session = after(&format!("{}\nquery type([], lam([x]var(x)), T)\nrun", fig_5()));
    let proof = &ask(&mut session, "proof")["proof"];
    assert_eq!(proof["goal"], "type([], lam([x]var(x)), arrow(A, A))");
    let rules = |proof: &Value| {
        proof["premises"]
            .as_array()
            .unwrap()
            .iter()
            .map(|premise| premise["rule"].clone())
            .collect::<Value>()
    };
    assert_eq!(
        (&proof["rule"], rules(proof), rules(&proof["premises"][1])),
        (&json!("type 3"), json!(["fresh", "type 1"]), json!(["mem 1"]))
    );
}

#[test]
fn a_saved_query_loads_as_the_same_tree() {
    let home = Home::new();
    let first = home
        .pipe(
            &["--json"],
            format!(
                "{APPEND}\nquery app(_, [Y | _], [a, [b]b])\napply app 2\nstep \
                 2\ninspect\nreturn\nsave q.nom\ntree\n"
            ),
        )
        .objects();
    assert_eq!(home.pipe(&["--json"], "load q.nom\ntree\n").objects().last(), first.last());
}

#[test]
fn the_variables_of_an_ac_step_are_apart_from_those_of_the_clause() {
    let program =
        "ac +\nconst a b c d k\nclause r(k)\nclause q(U + V) :- U = a + b, V = c + d, r(_)";
    after(&format!("{program}\nquery q(X + Y), X = a + c, Y = b + d\nsolve\nexpect answers 1"));
}

#[test]
fn a_variable_under_a_binder_may_hold_its_atom() {
    // X/b is a true instance, which new atoms do not find.
    assert!(!solved("clause p([a]Y, Y)\nclause p(c(), c())\nquery p([b]X, X)").1);
}

#[test]
fn a_goal_waits_only_if_some_atom_would_do() {
    for (t, answers) in
        [("<[a]X, [b]X>", 0), ("<[a]X, [a]X>", 1), ("[a](a b).X", 1), ("<[a]X, a>", 0)]
    {
        assert_eq!(result(&format!("query X # {t}\nsolve"))["count"], answers, "{t}");
    }
}

/// `X1 = f(X0, X0), …`, whose last variable stands for a term with 2⁴⁰ leaves.
fn doubling(x: &str) -> String {
    series(40, ", ", |n| format!("{x}{n} = f({x}{0}, {x}{0})", n - 1))
}

#[test]
fn shared_terms_are_not_unfolded() {
    let (xs, ys) = (doubling("X"), doubling("Y"));
    for (last, count) in [
        ("X40 = Y40", 1),
        ("X0 = 1, Y0 = 2, X40 = Y40", 0),
        ("[a]X40 = [b]Y40", 1),
        ("X0 = b, Y0 = b, [a]X40 = [b]Y40", 0),
        ("b # X40", 1),
        ("X40 * 1 = 1 * Y40", 1),
    ] {
        for opening in ["clause p :- GOALS\nquery p", "query GOALS"] {
            let opening = opening.replace("GOALS", &format!("{xs}, {ys}, {last}"));
            for way in ["solve", "solve minimal", "run\nanswers"] {
                let reply = result(&format!("{opening}\n{way}"));
                assert_eq!((&reply["count"], &reply["complete"]), (&json!(count), &json!(true)));
            }
        }
    }
    let [vars, images] = [
        series(40, ", ", |n| format!("X{n}")),
        series(40, ", ", |n| format!("f(X{0}, X{0})", n - 1)),
    ];
    let at_once = result(&format!("query <{vars}, a * b> = <{images}, b * a>\nsolve"));
    assert_eq!(at_once["answers"][0]["triangular"], true);
    assert_has(
        &refusal(&format!("query Z # X40, <{vars}> = <{images}>\napply\napply")),
        "1,000,000 symbols",
    );
}

#[test]
fn solve_minimal_leaves_out_the_instances() {
    for (program, count) in [
        ("clause p(X)\nclause p(f(X))\nclause p(X)", 1),
        ("clause p(f(1))\nclause p(g(X))\nclause p(f(X))", 2),
        // An answer that waits for an atom covers only the atoms that would do.
        ("clause p(<X, Z>) :- X # Z\nclause p(<1, 2>)", 2),
        ("clause p(<X, Z>) :- X # Z\nclause p(<X, Z>) :- X # Z", 1),
    ] {
        assert_eq!(result(&format!("{program}\nquery p(Y)\nsolve minimal"))["count"], count);
    }
    assert_eq!(result("query Z # X, Z # X\nsolve")["answers"][0]["waiting"], json!(["Z # X"]));
}

#[test]
fn a_clause_whose_head_cannot_fit_loses_nothing() {
    let with_let = format!(
        "{}\nclause type(G, let(M, [a]N), T) :- a # G, type(G, M, U), type(<a, U> :: G, N, T)",
        fig_5()
    );
    let typed = |t: &str| solved(&format!("{with_let}\nquery type([], {t}, X)"));
    assert_eq!(typed("lam([x]var(x))"), (json!(["arrow(A, A)"]), true));
    assert_eq!(typed("let(lam([x]var(x)), [y]var(y))"), (json!(["arrow(A, A)"]), false));
    for (query, complete) in [("p(b, c)", true), ("p(b, b)", false), ("p(b, X)", false)] {
        assert_eq!(solved(&format!("clause p(a, a)\nquery {query}")), (json!([]), complete));
    }
}

#[test]
fn prologs_prompt_opens_any_query() {
    assert_eq!(solved("?- X = f(1)."), (json!(["f(1)"]), true));
    assert_eq!(solved("?- a # X, X = a"), (json!([]), true));
}

#[test]
fn every_line_of_a_proof_holds_under_its_context() {
    fn built_in(proof: &Value, lines: &mut Vec<String>) {
        if proof["rule"] == "fresh" || proof["rule"] == "eq" {
            lines.push(proof["goal"].as_str().unwrap().into());
        }
        proof["premises"].as_array().unwrap().iter().for_each(|premise| built_in(premise, lines));
    }
    let swap = "clause same(X) :- [a]f(Z) = [b]f(Z), X # Z";
    for query in ["type([], lam([x]lam([x]var(x))), T)", "same(c)"] {
        let reply = result(&format!("{}\n{swap}\nquery {query}\nrun\nproof", fig_5()));
        let context =
            reply["context"].as_array().unwrap().iter().filter_map(Value::as_str).join(", ");
        let mut lines = Vec::new();
        built_in(&reply["proof"], &mut lines);
        assert!(lines.len() >= 2 && !context.is_empty(), "{reply}");
        for line in lines {
            // `prove` has no lists, and a list holds what the tuple of its items does.
            let line = line.replace("[<", "<").replace(">]", ">").replace("[]", "<>");
            assert_eq!(result(&format!("prove {context} |- {line}"))["holds"], true, "{line}");
        }
    }
}

#[test]
fn among_many_clauses_those_that_fit_come_in_their_order() {
    let facts = (0..12).map(|n| format!("clause p({}, {n})\n", ["1", "2", "_"][n % 3]));
    let found = result(&format!("{}query p(2, N)\nsolve", facts.collect::<String>()));
    let numbers = found["answers"].as_array().unwrap().iter().map(|own| &own["substitution"]["N"]);
    assert_eq!(numbers.collect::<Vec<_>>(), ["1", "2", "4", "5", "7", "8", "10", "11"]);
}
