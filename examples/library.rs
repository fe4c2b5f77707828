//! Infers the types of λ-terms by unification, with no command text.
//!
//!     cargo run --no-default-features --example library

use nomstep::{Context, Error, Form, Limits, Problem, Signature, Term};

/// Builds λ-terms as nominal terms, and gathers the equations between their types.
#[derive(Default)]
struct Inference {
    signature: Signature,
    equations: Problem,
    /// The atoms that are bound around the term in hand, each with its type.
    bound: Vec<(&'static str, Term)>,
    unknowns: usize,
}

impl Inference {
    fn unknown(&mut self) -> Result<Term, Error> {
        self.unknowns += 1;
        Term::variable(&format!("T{}", self.unknowns))
    }

    fn type_of(&mut self, t: &Term) -> Result<Term, Error> {
        match t.form() {
            Form::Atom(a) => match self.bound.iter().rfind(|(b, _)| a == *b) {
                Some((_, own)) => Ok(own.clone()),
                None => self.unknown(),
            },
            Form::Application("lam", arguments) if arguments.len() == 1 => {
                self.type_of(&arguments[0])
            }
            Form::Abstraction(a, body) => {
                let from = self.unknown()?;
                self.bound.push((a, from.clone()));
                let to = self.type_of(&body)?;
                self.bound.pop();
                self.signature.apply("arrow", &[from, to])
            }
            Form::Application("app", parts) if parts.len() == 2 => {
                let (function, argument) = (self.type_of(&parts[0])?, self.type_of(&parts[1])?);
                let result = self.unknown()?;
                let wanted = self.signature.apply("arrow", &[argument, result.clone()])?;
                self.equations.equate(&function, &wanted);
                Ok(result)
            }
            _ => self.unknown(),
        }
    }
}

/// The principal type of a closed term, if it has a type.
fn infer(t: &Term) -> Result<Option<Term>, Error> {
    let mut inference = Inference::default();
    let own = inference.type_of(t)?;
    match inference.equations.first(&Limits::new().effort(1_000_000))? {
        Some(answer) => Ok(Some(answer.substitution().apply(&own)?)),
        None => Ok(None),
    }
}

fn lam(a: &str, body: Term) -> Result<Term, Error> {
    Signature::new().apply("lam", &[Term::abstraction(a, &body)?])
}

fn app(function: Term, argument: Term) -> Result<Term, Error> {
    Signature::new().apply("app", &[function, argument])
}

/// λf.λx.f (f x), with these names for f and x.
fn twice(f: &str, x: &str) -> Result<Term, Error> {
    lam(f, lam(x, app(Term::atom(f)?, app(Term::atom(f)?, Term::atom(x)?)?)?)?)
}

fn main() -> Result<(), Error> {
    let self_application = lam("x", app(Term::atom("x")?, Term::atom("x")?)?)?;
    for t in [twice("f", "x")?, self_application.clone()] {
        match infer(&t)? {
            Some(found) => println!("{t} : {found}"),
            None => println!("{t} has no type"),
        }
    }

    // (A → A) → A → A is an instance of the type that was found, and (A → B) → A → B is not.
    let found = infer(&twice("f", "x")?)?.expect("a numeral has a type");
    for (candidate, is_instance) in
        [("arrow(arrow(A, A), arrow(A, A))", true), ("arrow(arrow(A, B), arrow(A, B))", false)]
    {
        let matcher =
            Problem::matching().equate(&found, &candidate.parse()?).first(&Limits::new())?;
        assert_eq!(matcher.is_some(), is_instance);
    }
    assert!(infer(&self_application)?.is_none());

    // Under binders: the body M for which λy.M is λf.λx.f (f x) has y where that has f.
    let pattern = lam("y", Term::variable("M")?)?;
    let answer = Problem::new().equate(&pattern, &twice("f", "x")?).first(&Limits::new())?;
    let filled = answer.expect("the two unify").substitution().apply(&pattern)?;
    assert_eq!(filled, twice("y", "x")?);
    assert!(Context::new().are_equivalent(&twice("f", "x")?, &twice("x", "f")?)?);
    Ok(())
}
