//! The parser of each command's arguments, for the table in catalog.rs.

use super::build::Reader;
use super::command::{
    Choice, Command, Declaration, Expression, Judgement, Query, Request, Start, TreeView,
};
use super::fault::{Expected, Res, Span, refuse};
use super::token::{chunk, end, expect, expect_a, keyword, number, positive, sign};
use super::{declarations, logic, options, rewriting};
use crate::term::{Kind, Symbol, System, Theory, Var};
use crate::tree::{Finding, Notation};
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cond, opt, value};
use nom::sequence::preceded;

type Read<'a> = Res<'a, Command>;

pub fn open<'a>(reader: &Reader, kind: Kind, input: &'a str) -> Read<'a> {
    let (rest, problem) = reader.problem(kind, input)?;
    Ok((rest, Command::Open(problem.into(), reader.sorts.take().into())))
}

pub fn enumerate<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    if end(input).is_ok() {
        return Ok((input, Command::Enumerate(Start::Cursor)));
    }
    if let Ok((rest, _)) = keyword("solution").parse(input) {
        let (rest, number) = expect("the number of a solution", positive).parse(rest)?;
        return Ok((rest, Command::Enumerate(Start::Solution(number))));
    }
    let (rest, problem) = reader.problem(Kind::Unify, input)?;
    if !problem.protected.is_empty() || problem.constraints.iter().any(|c| c.inverted().is_none()) {
        return refuse(
            Span::between(input, rest),
            "`enumerate` takes fixed-point equations, such as `(a b).X = X`, and assumptions before \
             `|-`. Solve any other problem with `unify`, and type `enumerate` at a success.",
        );
    }
    Ok((rest, Command::Enumerate(Start::Equations(problem.into()))))
}

/// A move, as the rules of what is open name it.
fn choice<'a>(reader: &Reader, input: &'a str) -> Res<'a, Choice> {
    match reader.scope.notation {
        Notation::Enumeration => options::choice_with_words(input),
        _ => options::choice(input),
    }
}

pub fn random<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    options::recipe.map(Command::Random).parse(input)
}

pub fn sat<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    options::clauses.map(Command::Sat).parse(input)
}

pub fn exercise<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    (opt(options::topic), opt(options::seed))
        .map(|(topic, seed)| Command::Exercise { topic, seed })
        .parse(input)
}

pub fn apply<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    choice(reader, input).map(|(rest, choice)| (rest, Command::Apply(choice)))
}

pub fn claim<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    if input.starts_with('{') && !input.contains(':') {
        return refuse(
            Span::between(input, ""),
            "`claim RULE N: …` checks one step. To check a solution use `verify`, and for a whole \
             result `answer`.",
        );
    }
    let (rest, choice) = choice(reader, input)?;
    let (rest, _) =
        expect_a(Expected::Sign, "`:` and what the rule yields", sign(":")).parse(rest)?;
    let (rest, claims) = match reader.scope.notation {
        Notation::Constraints | Notation::Enumeration | Notation::Judgements => {
            reader.claim(rest)?
        }
        Notation::Terms => rewriting::claimed(reader, rest)?,
        Notation::Goals => logic::claimed(reader, rest)?,
    };
    Ok((rest, Command::Claim(choice, claims)))
}

pub fn step<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    opt(positive).map(|moves| Command::Step(moves.unwrap_or(1))).parse(input)
}

pub fn run<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    let moves = opt(preceded(keyword("for"), expect("a number of moves", number)));
    let (rest, (scope, moves)) =
        (opt(alt((value(true, keyword("here")), value(false, keyword("all"))))), moves)
            .parse(input)?;
    Ok((
        rest,
        if scope == Some(false) {
            Command::RunAll(moves)
        } else {
            Command::Run { here: scope.is_some(), moves }
        },
    ))
}

pub fn problem_number<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    expect("the number of a problem of the sheet", positive).map(Command::Problem).parse(input)
}

pub fn inspect<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    options::choice.map(Command::Inspect).parse(input)
}

pub fn goto<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    expect("the number of a node", number).map(Command::Goto).parse(input)
}

pub fn show<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    opt(number).map(|node| Query::Show(node).into()).parse(input)
}

pub fn tree<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    let view =
        opt(alt((value(TreeView::Full, keyword("full")), value(TreeView::All, keyword("all")))));
    (view, opt(number))
        .map(|(view, node)| Query::Tree(view.unwrap_or(TreeView::Compact), node).into())
        .parse(input)
}

pub fn dioph<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    opt(positive).map(|number| Query::Dioph(number).into()).parse(input)
}

pub fn why<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    let built = preceded(keyword("solution"), |input| solution(reader, input));
    let named = |input| choice(reader, input);
    alt((built, named.map(|choice| Query::Why(choice).into()))).parse(input)
}

pub fn rules<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    opt(chunk.map(String::from)).map(|name| Query::Rules(name).into()).parse(input)
}

pub fn help<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    let topic = input.split_whitespace().join(" ");
    Ok(("", Query::Help((!topic.is_empty()).then_some(topic)).into()))
}

pub fn solve<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    if input.contains(['=', '#']) {
        return refuse(
            Span::between(input, ""),
            "`solve` works on the open problem. Open this one with `unify`, and then type `solve`.",
        );
    }
    options::wanted.map(|wanted| Query::Solve(wanted).into()).parse(input)
}

pub fn solutions<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    opt(positive).map(|count| Query::Solutions(count.unwrap_or(10)).into()).parse(input)
}

pub fn solution<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    expect("the number of a solution", positive).map(|n| Query::Solution(n).into()).parse(input)
}

pub fn cycles<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    reader.permutation(input).map(|(rest, pi)| (rest, Query::Cycles(pi).into()))
}

pub fn prove<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    judgement(reader, input).map(|(rest, judgement)| (rest, Query::Prove(judgement).into()))
}

pub fn derive<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    judgement(reader, input).map(|(rest, judgement)| (rest, Command::Derive(judgement)))
}

fn judgement<'a>(reader: &Reader, input: &'a str) -> Res<'a, Judgement> {
    let (rest, context) = reader.context(input)?;
    let (after, (mut goals, unevaluated)) = reader.written_constraint(rest)?;
    match goals.pop() {
        Some(goal) if goals.is_empty() && sign(",").parse(after).is_err() => {
            let typed = input[..input.len() - after.len()].split_whitespace().join(" ");
            Ok((after, Judgement { context, goal, unevaluated, typed }))
        }
        _ => refuse(
            Span::between(rest, ""),
            "A judgement has one constraint. Assumptions go before `|-`, and `equal` takes several \
             constraints.",
        ),
    }
}

pub fn verify<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    reader.solution(input).map(|(rest, solution)| (rest, Query::Verify(solution).into()))
}

pub fn eval<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    if let (rest, Some((pi, rho))) = reader.disagreement(input)? {
        return Ok((rest, Query::Disagreement(pi, rho).into()));
    }
    let (rest, context) = reader.context(input)?;
    let has_term = !reader.starts_substitution(rest) && sign("{").parse(rest).is_err();
    let (rest, term) = cond(has_term, |input| reader.term(input)).parse(rest)?;
    let (rest, substitutions) = reader.substitutions(rest)?;
    if rest.trim_start().starts_with(['=', '≈', '#']) {
        return refuse(
            Span::between(rest.trim_start(), ""),
            "`eval` takes one term. To judge a constraint, use `prove`.",
        );
    }
    let typed = input[..input.len() - rest.len()].split_whitespace().join(" ");
    let term = term.map(|t| t.term);
    let permuted = reader.permuted.take().filter(|(pi, before)| Some(before.permute(pi)) == term);
    let order = reader.scope.binding_order;
    let other_order = reader.other_order.take();
    Ok((
        rest,
        Query::Eval(Expression {
            context,
            term,
            substitutions,
            typed,
            permuted,
            other_order,
            order,
        })
        .into(),
    ))
}

pub fn answer<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    let (rest, findings) = match reader.scope.notation {
        Notation::Constraints | Notation::Enumeration => reader.answers(input)?,
        Notation::Judgements => expect("`holds` or `fails`", options::verdict)
            .map(|holds| vec![Finding::Holds(holds)])
            .parse(input)?,
        Notation::Terms => rewriting::answers(reader, input)?,
        Notation::Goals => logic::answers(reader, input)?,
    };
    Ok((rest, Query::Answer(findings).into()))
}

pub fn expectation<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    options::expectation.map(Command::Expect).parse(input)
}

pub fn theory<'a>(reader: &Reader, theory: Theory, input: &'a str) -> Read<'a> {
    let (rest, symbols) = declarations::symbols(input)?;
    if theory == Theory::Free {
        reader.note_free(&symbols);
    } else if reader.is_textbook() {
        return refuse(
            Span::between(input, rest),
            "First-order unification has no C or AC symbols. `use c` has them.",
        );
    }
    Ok((rest, Command::Declare(Declaration::Theory(theory, symbols))))
}

pub fn constants<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    let (rest, constants) = if reader.is_textbook() {
        declarations::names.map(|all| all.into_iter().map(Symbol::new).collect()).parse(input)?
    } else {
        declarations::constants(input)?
    };
    Ok((rest, Command::Declare(Declaration::Constants(constants))))
}

pub fn variables<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    if !reader.is_textbook() {
        return refuse(
            Span::between(input, ""),
            "Here a variable starts with a capital, and needs no declaration. `vars` is for the \
             names of first-order problems, after `use mm`.",
        );
    }
    let (rest, names) = declarations::names(input)?;
    Ok((rest, Command::Declare(Declaration::Variables(names.into_iter().map(Var::new).collect()))))
}

pub fn sorts<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    reader.sort_declaration(input).map(|(rest, sorts)| (rest, Command::Declare(sorts)))
}

pub fn arity<'a>(reader: &Reader, input: &'a str) -> Read<'a> {
    reader.arity_declaration(input).map(|(rest, arity)| (rest, Command::Declare(arity)))
}

pub fn system<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    let system = alt((
        value(System::C, keyword("c")),
        value(System::Orbit, keyword("orbit")),
        value(System::Upg, keyword("upg")),
        value(System::Mm, keyword("mm")),
    ));
    expect("`c`, `orbit`, `upg` or `mm`", system).map(Command::Use).parse(input)
}

pub fn resume<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    opt(positive).map(|which| Request::Resume(which).into()).parse(input)
}

pub fn set<'a>(_: &Reader, input: &'a str) -> Read<'a> {
    if input.is_empty() {
        return Ok((input, Query::Settings.into()));
    }
    let variables = options::variable_names.map(Declaration::VariableNames).map(Command::Declare);
    expect("a setting", alt((variables, options::setting.map(Command::Set)))).parse(input)
}
