//! Reads one command: finds its name in the catalogue, and hands the rest to its parser.

use super::build::{Reader, Scope};
use super::catalog::{self, Spec, Takes};
use super::command::{Command, Query};
use super::fault::{Expected, Fault, Refusal, Res, Span, refuse};
use super::fold::{Folded, fold, is_bar};
use super::lines::{MAX_COMMAND, without_comments};
use super::token::{end, expect_a, lower_name, sign, spanned, unexpected, variable, word};
use super::unexpected::{Unexpected, unknown_command};
use super::version::{AS_VERSION_1, VARIABLE_FIRST, Version, take_mark};
use super::{foreign_files, options, pasted_latex};
use crate::rules;
use crate::term::{BindingOrder, Signature, System, Term, VariableNames};
use crate::words::clip;
use itertools::Itertools;
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::sequence::{preceded, terminated};
use std::ops::Range;

pub struct Parsed {
    pub command: Command,
    /// The bytes of its arguments, or of its name if it has none.
    pub arguments: Range<usize>,
    pub comments: Vec<String>,
    /// Where it starts in its script, from 1.
    pub line: usize,
    /// What the reader should know about how it was read.
    pub notes: Vec<String>,
    /// Whether a person has just typed it. Then it may do more than a script could rely on,
    /// provided that the log says all that it did.
    pub attended: bool,
    /// Whether it stands in a file, whose author wanted it there.
    pub is_from_file: bool,
    /// Whether nomstep only tries it out, and wants no more than the verdict.
    pub is_trial: bool,
    /// The version of the session format by which it is read.
    pub version: Version,
    /// For `answer` and `verify`: the command with its equations as bindings that act at once, if
    /// that is another one.
    pub simultaneous: Option<Query>,
    /// The same for the other order of `set bindings`.
    pub turned_round: Option<Query>,
    /// The first version that could read its terms.
    pub lowest_version: Version,
    /// For a problem: its constraints as they were typed, with no permutation worked out.
    pub typed_constraints: Option<String>,
    /// What each π·t became, where t is no variable.
    pub permuted_terms: Vec<Term>,
}

impl Parsed {
    /// The command as it is meant in a text of some `version`.
    pub fn within(self, version: Version) -> Self {
        Self { version: self.version.min(version), ..self }
    }
}

/// A command that nobody typed.
impl From<Command> for Parsed {
    fn from(command: Command) -> Self {
        Self {
            command,
            arguments: 0..0,
            line: 1,
            comments: Vec::new(),
            notes: Vec::new(),
            attended: false,
            is_from_file: false,
            is_trial: false,
            version: Version::default(),
            simultaneous: None,
            turned_round: None,
            lowest_version: Version::One,
            typed_constraints: None,
            permuted_terms: Vec::new(),
        }
    }
}

/// Reads one command. `about_problem` is the scope of those that speak of the open problem.
pub fn parse(text: &str, scope: Scope, about_problem: Scope) -> Result<Parsed, Refusal> {
    let mut parsed = read(text, scope, about_problem).map_err(|mut refusal| {
        refusal.message += &setting_that_helps(text, scope, about_problem).unwrap_or_default();
        refusal
    })?;
    parsed.turned_round = other_reading(text, about_problem.turned_round(), &parsed.command);
    let at_once = Scope { equations_act_at_once: true, ..about_problem };
    parsed.simultaneous = other_reading(text, at_once, &parsed.command);
    Ok(parsed)
}

/// For a refused command with bindings: a sentence on the setting under which it can be read.
fn setting_that_helps(text: &str, scope: Scope, about_problem: Scope) -> Option<String> {
    let can_be_read = |about: Scope| {
        let scope = Scope { binding_order: about.binding_order, ..scope };
        matches!(
            read(text, scope, about).map(|parsed| parsed.command),
            Ok(Command::Claim(..)
                | Command::Ask(Query::Answer(_) | Query::Verify(_) | Query::Eval(_)))
        )
    };
    if text.contains('/') && can_be_read(about_problem.turned_round()) {
        let order = about_problem.binding_order.other().name();
        return Some(format!(" If your course writes `{order}`, type `set bindings {order}`."));
    }
    // An equation can be read with either side as its variable, which shows nothing.
    if text.contains('=') || about_problem.signature.variable_names != VariableNames::Auto {
        return None;
    }
    for variable_names in [VariableNames::Lower, VariableNames::Upper] {
        let signature = Signature { variable_names, ..about_problem.signature.clone() };
        if about_problem.system == System::Mm
            && can_be_read(Scope { signature: &signature, ..about_problem })
        {
            return Some(format!(
                " If in your course {}, type `set variables {}` and open the problem again.",
                variable_names.meaning(),
                variable_names.name()
            ));
        }
    }
    None
}

/// An `answer` or a `verify` as it reads in another scope, if that differs from `own`.
fn other_reading(text: &str, scope: Scope, own: &Command) -> Option<Query> {
    let Command::Ask(own @ (Query::Answer(_) | Query::Verify(_))) = own else { return None };
    match (read(text, scope, scope).ok()?.command, own) {
        (Command::Ask(Query::Answer(one)), Query::Answer(other)) if one == *other => None,
        (Command::Ask(Query::Verify(one)), Query::Verify(other)) if one == *other => None,
        (Command::Ask(query), _) => Some(query),
        _ => None,
    }
}

fn read(text: &str, mut scope: Scope, mut about_problem: Scope) -> Result<Parsed, Refusal> {
    if text.len() > MAX_COMMAND {
        return Err("This command is longer than the limit of 16 MiB.".into());
    }
    let (code, mut comments) = without_comments(text);
    let version =
        if take_mark(&mut comments, AS_VERSION_1) { Version::One } else { Version::default() };
    if take_mark(&mut comments, VARIABLE_FIRST) {
        scope.binding_order = BindingOrder::VariableFirst;
        about_problem.binding_order = BindingOrder::VariableFirst;
    }
    if let Some((at, c)) = code.char_indices().find(|(_, c)| c.is_control() && !c.is_whitespace()) {
        let cause = if c == '\x1b' { ", as in a terminal's colour codes" } else { "" };
        let message =
            format!("This is the control character U+{:04X}{cause}. Take it out.", c as u32);
        return Err(Refusal::at(at..at + c.len_utf8(), message));
    }
    let folded = fold(&code);
    let (rest, (spec, name)) =
        command_name(folded.input()).map_err(|error| refusal(error, &folded, false))?;
    let arguments = folded.place(if rest.is_empty() { name } else { Span::between(rest, "") });
    let typed = code[folded.place(name).end..].trim_end();

    let as_typed = Folded::as_typed(&code);
    let (folded, rest) = if spec.names_a_file() { (&as_typed, typed) } else { (&folded, rest) };
    let is_about = matches!(spec.takes, Takes::TermsOfProblem | Takes::Claim);
    let reader = Reader::new(if is_about { about_problem } else { scope }, folded.input());
    let arguments_only = |input| (spec.parser)(&reader, input);
    let (_, mut command) =
        terminated(arguments_only, expect_a(Expected::End, "the end of the command", end))
            .parse(rest)
            .map_err(|error| {
                let is_unexpected =
                    matches!(&error, nom::Err::Failure(fault) if fault.expected.is_some());
                let mut refusal = refusal(error, folded, spec.holds_terms());
                if let Some((at, message)) =
                    pasted_latex::advice(folded.input()).filter(|_| !spec.names_a_file())
                {
                    return Refusal::at(folded.origin(at)..folded.origin(at + 1), message);
                }
                if is_unexpected && (!spec.holds_terms() || rest.is_empty()) {
                    refusal.message += &format!(" Usage: `{}`.", spec.usage);
                }
                refusal
            })?;

    // PV's name for #atom differs from #ab only by the bar over b, which folding has dropped.
    if let Command::Apply(choice) | Command::Claim(choice, _) | Command::Ask(Query::Why(choice)) =
        &mut command
        && let Some(rule) = &mut choice.rule
        && rule.contains('#')
        && rule.trim_end_matches(')').ends_with("ab")
        && typed.split(':').next().is_some_and(|typed| typed.contains(is_bar))
    {
        *rule = "#atom".to_string();
    }
    Ok(Parsed {
        command,
        arguments,
        comments,
        line: 1,
        simultaneous: None,
        turned_round: None,
        lowest_version: if reader.needs_version_3.get() { Version::Three } else { Version::One },
        typed_constraints: reader.typed_constraints.take(),
        permuted_terms: reader.permuted_terms.take(),
        notes: reader.into_notes(),
        attended: false,
        is_from_file: false,
        is_trial: false,
        version,
    })
}

/// Reads one term, and nothing else.
pub fn parse_term(text: &str, scope: Scope) -> Result<Term, Refusal> {
    let folded = fold(text);
    let reader = Reader::new(scope, folded.input());
    let mut whole =
        terminated(|input| reader.term(input), expect_a(Expected::End, "the end of the term", end));
    match whole.parse(folded.input()) {
        Ok((_, read)) => Ok(read.term),
        Err(error) => Err(refusal(error, &folded, true)),
    }
}

pub fn is_atom(name: &str) -> bool {
    fold(name).input() == name && lower_name(name).is_ok_and(|(_, found)| found == name)
}

pub fn is_variable(name: &str) -> bool {
    fold(name).input() == name && variable(name).is_ok_and(|(_, found)| found.text() == name)
}

fn refusal(error: nom::Err<Fault>, folded: &Folded, in_terms: bool) -> Refusal {
    match error {
        nom::Err::Failure(fault) if let Some(expected) = fault.expected => {
            let place = folded.place(fault.span);
            let (before, onward) = folded.input().split_at(fault.span.range(folded.input()).start);
            let found = Unexpected {
                expected,
                found: folded.original[place.clone()].trim_end(),
                before,
                onward,
            };
            Refusal::at(place, found.message(&fault.message, in_terms))
        }
        nom::Err::Error(fault) | nom::Err::Failure(fault) if !fault.message.is_empty() => {
            Refusal::at(folded.place(fault.span), fault.message)
        }
        _ => "This is not a command. `help` lists them.".into(),
    }
}

/// `ab 1`, `ab` or `1`: a move with no `apply` before it.
pub fn is_bare_move(text: &str) -> bool {
    let is_rule =
        |name: &str| rules::is_rule_name(name) && !name.contains(['=', '?', '(']) && name != "comm";
    options::choice(text).is_ok_and(|(rest, choice)| {
        // `var X` is more likely another language's declaration than a move.
        let is_plain = choice.variable.is_none()
            || choice.rule.as_deref().is_some_and(|name| name.eq_ignore_ascii_case("inst"));
        end(rest).is_ok()
            && is_plain
            && choice.rule.as_deref().map_or(choice.number.is_some(), is_rule)
    })
}

fn command_name(input: &str) -> Res<'_, (&'static Spec, Span)> {
    if let Ok((goal, _)) = alt((sign("?-"), sign("←"))).parse(input)
        && let Some(query) = catalog::find("query")
    {
        return Ok((goal, (query, Span::between(input, goal))));
    }
    if let Some(apply) = catalog::find("apply").filter(|_| is_bare_move(input)) {
        return Ok((input, (apply, Span::between(input, input))));
    }
    let typed = alt((word, value("help", sign("?"))));
    let (rest, (typed, span)) = match preceded(opt(sign(":")), spanned(typed)).parse(input) {
        Err(_) if input.contains(['=', '#']) => return no_command(input),
        Err(_) => return unexpected(input, "a command (`help` lists them)"),
        Ok(found) => found,
    };
    match catalog::find(if typed.eq_ignore_ascii_case("exit") { "quit" } else { typed }) {
        Some(spec) => Ok((rest, (spec, span))),
        None if let Some(message) = foreign_files::on_bare_clause(input) => refuse(span, message),
        None => match unknown_command(input, catalog::COMMANDS.iter().map(|spec| spec.name)) {
            (_, false) if input.contains(['=', '#']) => no_command(input),
            (message, _) => refuse(span, message),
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
