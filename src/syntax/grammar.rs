//! The grammar of commands.

use super::build::{Reader, Scope};
use super::command::{Command, Declaration, Query, Request, TreeView};
use super::fault::{Refusal, Res, Span, refuse};
use super::fold::{fold, is_bar};
use super::lines::{MAX_COMMAND, names_a_file, without_comments};
use super::token::{
    chunk, end, expect, keyword, number, positive, sign, spanned, unexpected, word,
};
use super::{catalog, declare, latex, options, problem};
use crate::rules;
use crate::term::{Kind, System, Theory};
use crate::words::{clip, did_you_mean};
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::sequence::{preceded, terminated};
use std::ops::Range;

pub struct Parsed {
    pub command: Command,
    /// The command as a saved session has it: on one line, in plain notation.
    pub plain: String,
    /// The bytes of its arguments, or of its name if it has none.
    pub arguments: Range<usize>,
    pub comments: Vec<String>,
    /// What the reader should know about how it was read.
    pub notes: Vec<String>,
}

/// Reads one command. `about_problem` is the scope of those that speak of the open problem.
pub fn parse(text: &str, scope: Scope, about_problem: Scope) -> Result<Parsed, Refusal> {
    if text.len() > MAX_COMMAND {
        return Err("This command is longer than the limit of 16 MiB.".into());
    }
    let (code, comments) = without_comments(text);
    if let Some((at, c)) = code.char_indices().find(|(_, c)| c.is_control() && !c.is_whitespace()) {
        let cause = if c == '\x1b' { ", as in a terminal's colour codes" } else { "" };
        let message =
            format!("This is the control character U+{:04X}{cause}. Take it out.", c as u32);
        return Err(Refusal { message, span: Some(at..at + c.len_utf8()) });
    }
    let folded = fold(&code);
    let input = folded.text.trim_end();
    let place = |range: Range<usize>| folded.origin(range.start)..folded.origin(range.end);
    let refusal = |error: nom::Err<super::fault::Fault>| match error {
        nom::Err::Error(fault) | nom::Err::Failure(fault) if !fault.message.is_empty() => {
            Refusal { message: fault.message, span: Some(place(fault.span.range(input))) }
        }
        _ => "This is not a command. `help` lists them.".into(),
    };

    let (rest, (name, name_span)) = command_name(input).map_err(refusal)?;
    let arguments =
        place(if rest.is_empty() { name_span } else { Span::between(rest, "") }.range(input));
    let usage = catalog::find(name).map_or("", |entry| entry.usage);
    let raw_arguments = code[folded.origin(input.len() - rest.len())..].trim();
    if names_a_file(name) || (name == "tutorial" && !rest.is_empty()) {
        let request = match name {
            "tutorial" => Ok(Request::Tutorial(Some(raw_arguments.trim_matches('"').to_string()))),
            _ => options::file_request(name, raw_arguments),
        };
        let command = request.map(Command::Outside).map_err(|message| Refusal {
            message: format!("{message} Usage: `{usage}`."),
            span: Some(arguments.clone()),
        })?;
        return Ok(Parsed {
            command,
            plain: code.trim().to_string(),
            arguments,
            comments,
            notes: Vec::new(),
        });
    }

    let reader =
        Reader::new(if matches!(name, "verify" | "claim") { about_problem } else { scope }, input);
    let mut whole =
        terminated(|input| reader.command(name, input), expect("the end of the command", end));
    let mut command = whole.parse(rest).map(|(_, command)| command).map_err(|error| {
        let mut refusal = refusal(error);
        if let Some((at, message)) = latex::advice(input) {
            return Refusal { message, span: Some(place(at..at + 1)) };
        }
        let holds_terms =
            matches!(name, "unify" | "match" | "equal" | "prove" | "verify" | "claim");
        if refusal.message.starts_with("Expected") && (!holds_terms || rest.is_empty()) {
            refusal.message += &format!(" Usage: `{usage}`.");
        }
        refusal
    })?;

    // PV's name for #atom differs from #ab only by the bar over b, which folding has dropped.
    if let Command::Apply(choice) | Command::Claim(choice, _) | Command::Ask(Query::Why(choice)) =
        &mut command
        && let Some(rule) = &mut choice.rule
        && rule.contains('#')
        && rule.trim_end_matches(')').ends_with("ab")
        && raw_arguments.split(':').next().is_some_and(|typed| typed.contains(is_bar))
    {
        *rule = "#atom".to_string();
    }
    let plain = match &command {
        Command::Open(problem, _) => problem.to_string(),
        Command::Ask(Query::Prove(context, goal)) if context.is_empty() => {
            format!("prove {goal:#}")
        }
        Command::Ask(Query::Prove(context, goal)) => format!("prove {context} |- {goal:#}"),
        Command::Ask(Query::Verify(solution)) => format!("verify {solution}"),
        Command::Ask(Query::Cycles(pi)) => format!("cycles {pi:#}"),
        Command::Ask(Query::Why(choice)) if choice.rule.as_deref() == Some("#atom") => {
            format!("why #atom {}", rest.split_whitespace().skip(1).join(" "))
                .trim_end()
                .to_string()
        }
        _ => std::iter::once(name).chain(rest.split_whitespace()).join(" "),
    };
    Ok(Parsed { command, plain, arguments, comments, notes: reader.notes.take() })
}

fn command_name(input: &str) -> Res<'_, (&'static str, Span)> {
    let typed = alt((word, value("help", sign("?"))));
    let (rest, (typed, span)) = match preceded(opt(sign(":")), spanned(typed)).parse(input) {
        Err(_) if input.contains(['=', '#']) => return no_command(input),
        Err(_) => return unexpected(input, "a command (`help` lists them)"),
        Ok(found) => found,
    };
    let lower = typed.to_lowercase();
    match catalog::find(if lower == "exit" { "quit" } else { &lower }) {
        Some(entry) => Ok((rest, (entry.name, span))),
        None if rules::is_rule_name(typed)
            && options::choice(rest).is_ok_and(|(rest, c)| rest.is_empty() && c.rule.is_none()) =>
        {
            refuse(
                span,
                format!("`{typed}` is a rule, not a command. Type `apply {}`.", input.trim()),
            )
        }
        None => match did_you_mean(typed, catalog::COMMANDS.iter().map(|entry| entry.name)) {
            near if (near.is_empty() || typed.len() < 3) && input.contains(['=', '#']) => {
                no_command(input)
            }
            near => refuse(
                span,
                format!("`{}` is not a command.{near} `help` lists them.", clip(typed, 30)),
            ),
        },
    }
}

fn no_command<T>(input: &str) -> Res<'_, T> {
    let constraint = clip(&clip(input, 1000).split_whitespace().join(" "), 200);
    refuse(
        Span::between(input, ""),
        format!("A constraint needs a command before it. To solve it, type `unify {constraint}`."),
    )
}

impl Reader<'_> {
    /// The arguments of the command called `name`.
    fn command<'a>(&self, name: &str, input: &'a str) -> Res<'a, Command> {
        let theory = |theory| {
            declare::symbols.map(move |f| Command::Declare(Declaration::Theory(theory, f)))
        };
        let open = |kind| {
            let (rest, problem) = self.problem(kind, input)?;
            Ok((rest, Command::Open(problem.into(), self.sorts.take().into())))
        };
        let just = |command| Ok((input, command));
        match name {
            "comm" => theory(Theory::Comm).parse(input),
            "ac" => theory(Theory::Ac).parse(input),
            "free" => theory(Theory::Free).parse(input),
            "const" => {
                declare::constants.map(Declaration::Constants).map(Command::Declare).parse(input)
            }
            "sort" => (|input| self.sort_declaration(input)).map(Command::Declare).parse(input),
            "arity" => (|input| self.arity_declaration(input)).map(Command::Declare).parse(input),
            "use" => {
                let system =
                    alt((value(System::C, keyword("c")), value(System::Upg, keyword("upg"))));
                expect("`c` or `upg`", system).map(Command::Use).parse(input)
            }
            "reset" => just(Command::Reset),
            "set" if !input.is_empty() => {
                expect("a setting", options::setting).map(Command::Set).parse(input)
            }
            "unify" => open(Kind::Unify),
            "match" => open(Kind::Match),
            "equal" => open(Kind::Equal),
            "random" => options::recipe.map(Command::Random).parse(input),
            "sat" => problem::clauses.map(Command::Sat).parse(input),
            "exercise" => (opt(number), opt(options::seed))
                .map(|(level, seed)| Command::Exercise { level, seed })
                .parse(input),
            "apply" => options::choice.map(Command::Apply).parse(input),
            "claim" => {
                let choice =
                    terminated(options::choice, expect("`:` and what the rule yields", sign(":")));
                (choice, |input| self.claim(input))
                    .map(|(choice, claim)| Command::Claim(choice, claim))
                    .parse(input)
            }
            "step" => opt(positive).map(|moves| Command::Step(moves.unwrap_or(1))).parse(input),
            "run" => {
                let moves = opt(preceded(keyword("for"), expect("a number of moves", number)));
                (opt(keyword("here")), moves)
                    .map(|(here, moves)| Command::Run { here: here.is_some(), moves })
                    .parse(input)
            }
            "undo" => just(Command::Undo),
            "redo" => just(Command::Redo),
            "goto" => expect("the number of a node", number).map(Command::Goto).parse(input),
            "up" => just(Command::Up),
            "next" => just(Command::Next),
            "hint" => just(Command::Hint),
            "expect" => options::expectation.map(Command::Expect).parse(input),
            "tutorial" => just(Command::Outside(Request::Tutorial(None))),
            "quit" => just(Command::Outside(Request::Quit)),
            _ => self.query(name, input).map(|(rest, query)| (rest, Command::Ask(query))),
        }
    }

    fn query<'a>(&self, name: &str, input: &'a str) -> Res<'a, Query> {
        let just = |query| Ok((input, query));
        let topic = || opt(chunk.map(String::from));
        let listed = || expect("the number of a solution", positive).map(Query::Solution);
        match name {
            "show" => opt(number).map(Query::Show).parse(input),
            "moves" => just(Query::Moves),
            "tree" => {
                let view = opt(alt((
                    value(TreeView::Full, keyword("full")),
                    value(TreeView::All, keyword("all")),
                )));
                (view, opt(number))
                    .map(|(view, node)| Query::Tree(view.unwrap_or(TreeView::Compact), node))
                    .parse(input)
            }
            "answers" => just(Query::Answers),
            "why" => {
                alt((preceded(keyword("solution"), listed()), options::choice.map(Query::Why)))
                    .parse(input)
            }
            "dioph" => opt(positive).map(Query::Dioph).parse(input),
            "prove" => {
                let (rest, context) = self.context(input)?;
                let (after, mut goals) = self.constraint(rest)?;
                match goals.pop() {
                    Some(goal) if goals.is_empty() && sign(",").parse(after).is_err() => {
                        Ok((after, Query::Prove(context, goal)))
                    }
                    _ => refuse(
                        Span::between(rest, ""),
                        "`prove` takes one constraint. Assumptions go before `|-`, and `equal` \
                         takes several constraints.",
                    ),
                }
            }
            "verify" => (|input| self.solution(input)).map(Query::Verify).parse(input),
            "trace" => just(Query::Trace),
            "solve" => options::wanted.map(Query::Solve).parse(input),
            "solutions" => {
                opt(positive).map(|count| Query::Solutions(count.unwrap_or(10))).parse(input)
            }
            "solution" => listed().parse(input),
            "cycles" => (|input| self.permutation(input)).map(Query::Cycles).parse(input),
            "rules" => topic().map(Query::Rules).parse(input),
            "signature" => just(Query::Signature),
            "set" => just(Query::Settings),
            "examples" => just(Query::Examples),
            _ => topic().map(Query::Help).parse(input),
        }
    }
}
