//! The typed API, with the papers' values.

use nomstep::*;
use std::ops::ControlFlow::{Break, Continue};

fn term(text: &str) -> Term {
    Signature::new().ac("+").unwrap().parse(text).unwrap()
}

fn equation(s: &str, t: &str) -> Problem {
    Problem::new().equate(&term(s), &term(t)).clone()
}

/// It has 41,503 answers.
fn long_problem() -> Problem {
    equation("X1 + X2 + X3 + X4", "Y1 + Y2 + Y3 + Y4")
}

#[test]
fn a_term_is_built_read_taken_apart_and_printed() -> Result<(), Error> {
    let (a, x) = (Term::atom("a")?, Term::variable("X")?.swapped("a", "b")?);
    let body = Signature::new().apply("f", &[a.clone(), x.clone()])?;
    let t = Term::abstraction("a", &body)?;
    assert_eq!((t.to_string().as_str(), &t), ("[a]f(a, (a b).X)", &"a.f(a, (b a).X)".parse()?));
    assert_eq!(t.form(), Form::Abstraction("a", body.clone()));
    assert_eq!(body.form(), Form::Application("f", vec![a.clone(), x.clone()]));
    assert_eq!(x.form(), Form::Suspension(vec![vec!["a", "b"]], "X"));
    assert_eq!(Substitution::new().bind("X", &a)?.apply(&t)?, term("[a]f(a, b)"));
    assert_eq!(Term::tuple(&[a.clone(), x.clone()])?.form(), Form::Tuple(vec![a, x]));
    Ok(())
}

#[test]
fn what_is_no_term_is_refused_with_its_place() {
    let error = "f(a,, b)".parse::<Term>().unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Refused, 1, 5));
    for name in ["", "A", "a b", " a", "$1", "protect"] {
        assert!(Term::atom(name).is_err(), "{name}");
    }
    assert!(Term::variable("x").is_err() && "a = b".parse::<Term>().is_err());
    assert!(Signature::new().apply("*", &[term("a")]).is_err());
}

#[test]
fn judgements_go_by_the_context() -> Result<(), Error> {
    let (none, both) = (Context::new(), Context::new().assume("a", "X")?.assume("b", "X")?);
    assert!(none.are_equivalent(&term("[a](a + c + d)"), &term("[b](d + (c + b))"))?);
    assert!(!none.are_equivalent(&term("[a]X"), &term("[b]X"))?);
    assert!(both.are_equivalent(&term("[a]X"), &term("[b]X"))?);
    assert!(both.is_fresh("a", &term("f([a]a, X)"))? && !none.is_fresh("a", &term("X"))?);
    Ok(())
}

#[test]
fn answers_come_one_at_a_time_with_the_reason_for_the_end() -> Result<(), Error> {
    let (limits, mut images) = (Limits::new(), Vec::new());
    let ending = equation("X * Y", "a * b").solve(&limits, |answer| {
        images.extend(answer.substitution().get("X").cloned());
        Continue(())
    })?;
    assert_eq!((images, ending), (vec![term("a"), term("b")], Ending::Complete));
    assert_eq!(long_problem().solve(&limits, |_| Break(()))?, Ending::Enough);
    assert!(equation("X", "f(X)").first(&limits)?.is_none());
    assert!(Problem::matching().equate(&term("a"), &term("X")).first(&limits)?.is_none());
    assert!(equation("X", "a").protect("X")?.first(&limits)?.is_none());
    assert!(equation("X", "a").keep_fresh("a", &term("X"))?.first(&limits)?.is_none());
    let answer = equation("(a b).X * c", "X * c").first(&limits)?.unwrap();
    assert_eq!(answer.fixed_points(), [(term("(a b).X"), term("X"))]);
    Ok(())
}

#[test]
fn a_limit_and_a_cancellation_are_errors() {
    let all = |limits: &Limits| long_problem().solve(limits, |_| Continue(()));
    assert_eq!(all(&Limits::new().effort(5000)).unwrap_err().kind(), ErrorKind::Limit);

    let mut kept = Vec::new();
    let keeping = long_problem().solve(&Limits::new().terms(50), |answer| {
        kept.push(answer);
        Continue(())
    });
    assert!(keeping.unwrap_err().to_string().contains("50 terms") && kept.len() < 41_503);

    let (cancel, mut given) = (Cancel::new(), 0);
    let cancelled = long_problem().solve(&Limits::new().cancel(&cancel), |_| {
        given += 1;
        let other = cancel.clone();
        std::thread::spawn(move || other.cancel()).join().unwrap();
        Continue(())
    });
    assert!(cancelled.unwrap_err().kind() == ErrorKind::Cancelled && given < 2000);
}

#[test]
fn a_session_that_meets_a_limit_is_as_it_was() {
    let mut session = Session::new();
    session.run("clause p(X) :- p(f(X))\nquery p(a)").unwrap();
    let (before, limits) = (session.saved(), Limits::new().effort(20_000));
    for endless in ["solve", "run"] {
        assert_eq!(session.run_within(endless, &limits).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert_eq!(session.saved(), before);
    assert!(session.run_within("step", &limits).is_ok());
    assert_eq!(session.run("nonsense").unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn a_derivation_grows_by_its_own_moves() -> Result<(), Error> {
    let (mut tree, limits) = (Derivation::new(&equation("X * a", "a * b"))?, Limits::new());
    let (mut todo, mut leaves) = (vec![0], Vec::new());
    let first = tree.node(0).unwrap().moves()?[0];
    assert_eq!((first.rule(), first.constraint(), first.to_string()), ("C", 0, "C 1".into()));
    while let Some(id) = todo.pop() {
        let node = tree.node(id).unwrap();
        match node.moves()?.first() {
            Some(mv) => todo.extend(tree.apply(id, *mv, &limits)?),
            None => leaves.push((node.status(), node.constraints()?, node.answer()?)),
        }
    }
    let [(Status::Success, _, Some(answer)), (Status::Failure, left, None)] = &leaves[..] else {
        panic!("{leaves:?}")
    };
    assert_eq!(answer.substitution().iter().collect::<Vec<_>>(), [("X", &term("b"))]);
    assert_eq!(left, &[(term("a"), "=", term("b"))]);
    assert_eq!((tree.node(0).unwrap().children(), tree.node(2).unwrap().parent()), (1..3, Some(0)));
    assert!(tree.apply(1, first, &limits).is_err() && tree.apply(99, first, &limits).is_err());
    Ok(())
}

#[test]
fn without_commutativity_an_answer_s_context_is_all_that_it_needs() -> Result<(), Error> {
    let (s, t) = (term("[a]X"), term("[b]X"));
    let answer = Problem::new().equate(&s, &t).first(&Limits::new())?.unwrap();
    assert!(answer.fixed_points().is_empty() && answer.context().are_equivalent(&s, &t)?);
    Ok(())
}

#[test]
fn a_symbol_with_two_theories_is_refused() -> Result<(), Error> {
    let commuting = Signature::new().commutative("both")?.parse("both(a, b)")?;
    let mixed = Problem::new().equate(&commuting, &"both(a, b)".parse()?).first(&Limits::new());
    assert!(mixed.unwrap_err().to_string().contains("one `Signature`"));
    let int = Signature::new().constant("int")?.parse("int")?;
    assert_eq!(int.form(), Form::Application("int", Vec::new()));
    Ok(())
}

#[test]
fn cancelling_reaches_the_calls_that_a_callback_makes() {
    let (cancel, mut inner) = (Cancel::new(), Vec::new());
    let outer = long_problem().solve(&Limits::new().cancel(&cancel), |_| {
        cancel.cancel();
        inner.push(long_problem().first(&Limits::new()).unwrap_err().kind());
        Continue(())
    });
    assert_eq!(
        (outer.unwrap_err().kind(), inner),
        (ErrorKind::Cancelled, vec![ErrorKind::Cancelled])
    );
}
