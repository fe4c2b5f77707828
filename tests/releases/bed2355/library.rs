//! A program that was written against the typed library of release bed2355. It uses every public item.

use nomstep::{
    Answer, Cancel, Context, Derivation, Ending, Error, ErrorKind, Form, Limits, Move, Node,
    Output, Problem, Session, Signature, Status, Substitution, Term,
};
use std::ops::ControlFlow::{Break, Continue};

#[test]
fn terms_and_judgements() -> Result<(), Error> {
    let signature = Signature::new().free("&")?.commutative("c")?.ac("+")?.constant("nil")?;
    let (a, x) = (Term::atom("a")?, Term::variable("X")?);
    let pair = Term::tuple(&[a.clone(), x.swapped("a", "b")?])?;
    let t = Term::abstraction("a", &signature.apply("f", std::slice::from_ref(&pair))?)?;
    assert_eq!(t, "[a]f(a, (a b).X)".parse()?);
    assert_eq!(a.form(), Form::Atom("a"));
    assert_eq!(x.form(), Form::Suspension(Vec::new(), "X"));
    assert_eq!(signature.parse("nil")?.form(), Form::Application("nil", Vec::new()));
    assert!(matches!(pair.form(), Form::Tuple(parts) if parts.len() == 2));
    assert!(matches!(t.form(), Form::Abstraction("a", _)));

    let sigma = Substitution::new().bind("X", &a)?;
    assert_eq!((sigma.get("X"), sigma.iter().count()), (Some(&a), 1));
    assert_eq!(sigma.apply(&t)?.to_string(), "[a]f(a, b)");

    let context = Context::new().assume("b", "X")?;
    assert_eq!(context.iter().collect::<Vec<_>>(), [("b", "X")]);
    assert!(context.is_fresh("b", &x)? && !context.is_fresh("a", &x)?);
    assert!(context.are_equivalent(&signature.parse("c(a, b)")?, &signature.parse("c(b, a)")?)?);

    let error = "f(,".parse::<Term>().unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Refused, 1, 3));
    Ok(())
}

#[test]
fn problems_and_limits() -> Result<(), Error> {
    let limits = Limits::new().effort(1_000_000).terms(100_000);
    let mut problem = Problem::new();
    problem.equate(&"X * Y".parse()?, &"a * b".parse()?);
    let mut answers: Vec<Answer> = Vec::new();
    let ending = problem.solve(&limits, |answer| {
        answers.push(answer);
        Continue(())
    })?;
    assert_eq!((ending, answers.len()), (Ending::Complete, 2));
    assert_eq!(problem.solve(&limits, |_| Break(()))?, Ending::Enough);

    let answer = problem.keep_fresh("a", &"X".parse()?)?.first(&limits)?.unwrap();
    assert_eq!(answer.substitution().get("X"), Some(&Term::atom("b")?));
    assert!(answer.fixed_points().is_empty() && *answer.context() == Context::new());
    assert!(problem.protect("Y")?.assume(&Context::new()).first(&limits)?.is_none());
    assert!(Problem::matching().equate(&"a".parse()?, &"X".parse()?).first(&limits)?.is_none());

    let signature = Signature::new().ac("+")?;
    let mut long = Problem::new();
    long.equate(&signature.parse("A + B + C + D")?, &signature.parse("W + X + Y + Z")?);
    let stopped = |limits: Limits| long.solve(&limits, |_| Continue(())).unwrap_err().kind();
    let cancel = Cancel::new();
    cancel.cancel();
    assert_eq!(stopped(Limits::new().cancel(&cancel)), ErrorKind::Cancelled);
    assert_eq!(stopped(Limits::new().effort(1_000)), ErrorKind::Limit);
    Ok(())
}

#[test]
fn derivations_and_sessions() -> Result<(), Error> {
    let mut tree = Derivation::new(Problem::new().equate(&"X".parse()?, &"a".parse()?))?;
    let root: Node = tree.node(0).unwrap();
    assert_eq!((root.status(), root.parent()), (Status::Open, None));
    assert_eq!(root.constraints()?, [("X".parse()?, "=", "a".parse()?)]);
    let mv: Move = root.moves()?[0];
    assert_eq!((mv.rule(), mv.constraint()), ("inst", 0));
    assert_eq!(tree.apply(0, mv, &Limits::new())?, 1..2);
    let (root, leaf) = (tree.node(0).unwrap(), tree.node(1).unwrap());
    assert_eq!((root.status(), root.children()), (Status::Expanded, 1..2));
    assert!(leaf.answer()?.is_some() && ![Status::Failure, Status::Cut].contains(&leaf.status()));

    let mut session = Session::new();
    session.run("unify X = a")?;
    let output: Output = session.run_within("solve", &Limits::new())?;
    assert!(output.text().contains("{X/a}") && output.json().contains(r#""count":1"#));
    assert_eq!(session.saved(), "% nomstep session 1\nunify X = a\nsolve\n");
    Ok(())
}
