//! The explicit solutions of fixed-point equations.

use super::brute_force::small_solutions;
use super::oracle::{Cover, solves};
use super::samples::{after, assert_share, c_problem, problem};
use crate::fixpoint::{Extent, Generality, Materials, generality, ground_instance, solutions};
use crate::syntax::{Command, Query};
use crate::term::{Answer, Atom, Problem, Signature, Term};
use itertools::Itertools;

fn listed(problem: &Problem, signature: &Signature, wanted: usize) -> (Vec<Answer>, Extent) {
    let listing = solutions(problem, &Materials::new(problem, signature), wanted, &|_| true);
    (listing.solutions.into_iter().map(|solution| solution.answer).collect(), listing.extent)
}

fn size(problem: &Problem, solution: &Answer) -> u64 {
    problem.names.vars.iter().map(|x| solution.image(*x).size()).sum()
}

#[test]
fn listed_solutions_are_solutions_in_order_of_size_with_none_subsumed() {
    const PROBLEMS: u64 = 1000;
    let mut endless = 0;
    for seed in 0..PROBLEMS {
        let problem = c_problem(seed);
        let (found, extent) = listed(&problem, &Signature::default(), 12);
        assert!(matches!(extent, Extent::Whole | Extent::GoesOn), "{extent:?} for {problem}");
        assert!(found.is_sorted_by_key(|solution| size(&problem, solution)), "{problem}");
        for (i, solution) in found.iter().enumerate() {
            assert!(solution.fixpoints.is_empty() && solves(&problem, solution), "{problem}");
            assert!(!Cover::new(&problem, &found[..i]).covers(solution), "{problem}");
            let instance = ground_instance(&problem, solution, |_, a| Term::atom(a));
            assert!(solves(&problem, &instance), "{instance} for {problem}");
            assert!(
                instance.bindings.iter().flat_map(|(_, t)| t.vars()).all(|x| problem.protects(x))
            );
        }
        endless += usize::from(extent == Extent::GoesOn);
    }
    assert_share("have more than 12 solutions", endless, PROBLEMS, 3);
}

/// An instance is never smaller than its solution, so the list is read only up to that size.
#[test]
fn every_small_ground_solution_is_covered() {
    // The second equation of each is there to bring its symbols into the problem.
    let cases = [
        ("", "unify (a b).X = X, h(a) * a = h(a) * a", "a b c", 5),
        ("", "unify (a b)(c d).X = X, a * a = a * a", "a b c d", 5),
        ("", "unify (a b c).X = X, a * a = a * a", "a b c d", 5),
        ("", "unify c # X |- (a b)(c d).X = X, a * a = a * a", "a b c d", 5),
        ("", "unify (a b).X = X, (c d).X = X, a * a = a * a", "a b c d", 5),
        ("", "unify (a b).X * Y = X * (a b).Y", "a b", 3),
        ("ac +", "unify (a b c).X = X, a + a = a + a", "a b c", 6),
        ("ac +", "unify (a b).X = X, (b c).X = X, a + a = a + a", "a b c", 6),
        ("ac +", "unify (a b).X = X, (a + a) * a = (a + a) * a", "a b", 6),
    ];
    for (declarations, text, atoms, most) in cases {
        let problem = problem(declarations, text);
        let atoms = atoms.split(' ').map(Atom::new).collect_vec();
        let ground = small_solutions(&problem, &atoms, most);
        let largest = ground.iter().map(|solution| size(&problem, solution)).max().unwrap();
        let enough = |(found, extent): &(Vec<Answer>, Extent)| {
            *extent == Extent::Whole || size(&problem, found.last().unwrap()) > largest
        };
        let lists = (4..12).map(|doubling| listed(&problem, &Signature::default(), 1 << doubling));
        let cover = Cover::new(&problem, &lists.into_iter().find(enough).unwrap().0);
        for solution in ground {
            assert!(cover.covers(&solution), "{text} misses {solution}");
        }
    }
}

/// The Talk's atoms 1 to 8 are a b c d e g p q here.
#[test]
fn the_solutions_in_the_papers_are_covered() {
    let cases: [(&str, &[&str]); 7] = [
        // CU Example 5A
        (
            "comm *\nunify (a b).X = X",
            &[
                "a # X, b # X |- {}",
                "{X/a * b}",
                "{X/(a * a) * (b * b)}",
                "{X/(a * b) * (a * b)}",
                "{X/((a * a) * a) * ((b * b) * b)}",
                "{X/(a * (a * a)) * (b * (b * b))}",
            ],
        ),
        // CU Example 6A
        (
            "comm * ⊕\nfree h\nunify (a b).X = X",
            &[
                "{X/h(a) * h(b)}",
                "a, b # Y |- {X/(<a, Y> * <a, Y>) ⊕ (<b, Y> * <b, Y>)}",
                "{X/(([i]a) * ([i]b)) ⊕ (([i]a) * ([i]b))}",
                "a, b # Z |- {X/(<Z, a> * (a * a)) ⊕ (<Z, b> * (b * b))}",
                "{X/((([b]a) * ([b]a)) * b) ⊕ ((([a]b) * ([a]b)) * a)}",
            ],
        ),
        // CU Example 5B
        (
            "comm * +\nunify (a b c d).X = X",
            &["{X/(a + c) * (b + d)}", "{X/((a * b) * (c * d)) * ((b * c) * (d * a))}"],
        ),
        // CU Example 6B
        (
            "comm ⊕\nfree h\nunify [e]((a b).X * Y) = [f]((a c)(c d).X * Y)",
            &[
                "e, f # Y |- {X/(a ⊕ c) * (b ⊕ d)}",
                "e, f # Y |- {X/(h a ⊕ h c) * (h b ⊕ h d)}",
                "e, f # Y |- {X/(([i]a) ⊕ ([i]c)) * (([i]b) ⊕ ([i]d))}",
                "e, f # Y, a, b, c, d, e, f # Z |- {X/(h<a, Z> ⊕ h<c, Z>) * (h<b, Z> ⊕ h<d, Z>)}",
            ],
        ),
        // The Talk's Examples 1 and 2
        (
            "ac * +\nunify (a b c d e g).X = X",
            &["{X/(a + d) * (b + e) * (c + g)}", "{X/(a + c + e) * (b + d + g)}"],
        ),
        // Its modified Example 2
        ("ac * +\nunify (a b c d e g)(p q r s t).X = X", &["{X/(a + c + e) * (b + d + g)}"]),
        // Its Example 3. Thousands of smaller solutions are nested deeper than this one.
        (
            "ac * +\nset depth 2\nunify (a b c d e g)(p q).X = X",
            &["{X/(a + c + e + p) * (b + d + g + q)}"],
        ),
    ];
    for (session, expected) in cases {
        let mut bench = after(session);
        let found = bench.run("solutions 200").unwrap().answers;
        let problem = bench.open().unwrap().problem().unwrap();
        let cover = Cover::new(
            problem,
            &found.into_iter().map(|one| one.answer.substitution().unwrap().clone()).collect_vec(),
        );
        for text in expected {
            let parsed = bench.parse(&format!("verify {text}")).unwrap();
            let Command::Ask(Query::Verify(solution)) = parsed.command else { unreachable!() };
            assert!(solves(problem, &solution), "{text} does not solve {problem}");
            assert!(cover.covers(&solution), "no listed solution of {problem} covers {text}");
        }
    }
}

#[test]
fn verify_finds_a_more_general_solution_for_each_proper_instance() {
    let mut instances = 0;
    for seed in 0..600 {
        let problem = c_problem(seed);
        for solution in listed(&problem, &Signature::default(), 3).0 {
            let instance = ground_instance(&problem, &solution, |_, a| Term::atom(a));
            if Cover::new(&problem, std::slice::from_ref(&instance)).covers(&solution) {
                continue;
            }
            let Generality::Instance { general, .. } = generality(&problem, &instance) else {
                panic!("{instance} was not seen to be an instance of {solution} for {problem}");
            };
            assert!(solves(&problem, &general), "{general} for {problem}");
            assert!(Cover::new(&problem, &[general]).covers(&instance), "{problem}");
            instances += 1;
        }
    }
    assert_share("gave an instance", instances, 600, 30);
}
