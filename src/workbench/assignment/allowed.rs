//! Which commands are allowed on work that is set, so that none costs a student marks by surprise.
//!
//! A script or a hand-in is refused only what would cost marks, for old ones must keep loading. A
//! person is also refused whatever would show them the result or choose a move for them.

use super::current::Numbered;
use crate::syntax::{Choice, Command, Giveaway, Parsed, Query, Refusal, Start};
use crate::term::{Constraint, Formula, Term, subterms};
use crate::tree::{AnyTree, Layout, Lens, Outlook};
use crate::words::clip;
use crate::workbench::{Method, Question, Workbench};
use itertools::Itertools;

impl Method {
    /// Whether work of this kind must be done without that help.
    pub fn forbids(self, help: Giveaway) -> bool {
        match self {
            Method::Any => false,
            Method::Hand => help.has_moves(),
            Method::Claim => help.has_moves() || help == Giveaway::Yield,
            Method::Answer => help.has_result(),
        }
    }
}

fn would_cost_marks((item, n): Numbered, command: &Command) -> Refusal {
    let instead = match (item.rubric.method, command) {
        (Method::Answer, _) => {
            format!("It is free once you have given your `answer` to problem {n}.")
        }
        (Method::Claim, Command::Apply(choice)) => {
            format!("Say what the move yields, with `claim{choice}: …`.")
        }
        (Method::Claim, _) => {
            "Say what the move yields, with `claim RULE N: …`. `next` and `rules` are free.".into()
        }
        _ => "Choose the move with `apply RULE N`. `next` and `rules` are free.".into(),
    };
    let rubric = item.rubric;
    format!("That would cost the marks of problem {n} ({rubric}), so it was not run. {instead}")
        .into()
}

/// The constraints that a command opens or judges.
fn constraints_of(command: &Command) -> Vec<Constraint> {
    match command {
        Command::Open(problem, _) | Command::Enumerate(Start::Equations(problem)) => {
            problem.constraints.clone()
        }
        Command::Derive(judgement) | Command::Ask(Query::Prove(judgement)) => {
            vec![judgement.goal.clone()]
        }
        Command::Goals(_, goals, _) => goals.iter().filter_map(Formula::as_constraint).collect(),
        _ => Vec::new(),
    }
}

fn is_either_way_round(one: &Constraint, other: &Constraint) -> bool {
    match (one, other) {
        (Constraint::Equal(s, t), Constraint::Equal(u, v)) => (s, t) == (u, v) || (s, t) == (v, u),
        _ => one == other,
    }
}

/// Whether a command works on the very terms that `question` asks about.
fn has_the_terms_of(parsed: &Parsed, question: &Question) -> bool {
    let asked = match question {
        Question::Problem(problem, _)
        | Question::Verify(problem, _)
        | Question::Solutions(problem) => &problem.constraints[..],
        Question::Prove(judgement) | Question::Derive(judgement) => {
            std::slice::from_ref(&judgement.goal)
        }
        Question::Program(..) => return false,
        Question::Eval(expression) => {
            let holds = |outer: &Term, inner: &Term| subterms([outer]).any(|t| t == inner);
            let is_asked = |permuted: &Term| {
                expression
                    .term
                    .iter()
                    .any(|t| holds(permuted, t) || (permuted.depth() > 0 && holds(t, permuted)))
            };
            let substitutes_alike = matches!(&parsed.command, Command::Ask(Query::Eval(typed))
                if expression.acting().count() > 0
                    && expression.acting().all(|sigma| typed.acting().contains(sigma)));
            return substitutes_alike || parsed.permuted_terms.iter().any(is_asked);
        }
    };
    let typed = constraints_of(&parsed.command);
    asked.iter().all(|one| typed.iter().any(|other| is_either_way_round(one, other)))
}

/// What must be said besides the rule, if there is more than one place for it.
fn on_place(tree: &dyn AnyTree, rule: &str) -> Option<String> {
    let presentation = tree.presentation();
    let at = tree.cursor;
    let numbered = |(t, n)| format!("{n} `{}`", clip(&format!("{t}"), 24));
    let what = match presentation.layout {
        Layout::Numbered if tree.view(at, Lens::Row).total > 1 => {
            format!("its {}.", presentation.line)
        }
        Layout::Listed if tree.candidates(at).len() > 1 => "the clause.".into(),
        Layout::Single if tree.subterms(at).len() > 1 => {
            let subterms = tree.subterms(at).into_iter().zip(1..).map(numbered).join(", ");
            format!("its subterm, counted from the left: {subterms}.")
        }
        _ => return None,
    };
    Some(format!("Here the place is yours to name too, as in `{rule} N`, where N is {what}"))
}

impl Workbench {
    pub(in crate::workbench) fn check_allowed(&self, parsed: &Parsed) -> Result<(), Refusal> {
        self.check_marks(&parsed.command)?;
        if parsed.attended {
            self.check_results_stay_hidden(parsed)?;
            self.check_choice(&parsed.command)?;
        }
        Ok(())
    }

    /// Refuses a command that would cost the marks of a problem.
    fn check_marks(&self, command: &Command) -> Result<(), Refusal> {
        let help = command.role().gives_away;
        let asked = self.question_of(command);
        let mut revealed = Vec::from_iter(&asked);
        if Method::Answer.forbids(help) {
            revealed.extend(self.posed().into_iter().chain(self.open_question()));
        }
        for question in revealed {
            if let Some(found) =
                self.wanting_answer(question).filter(|(item, _)| self.is_pending(item))
            {
                return Err(would_cost_marks(found, command));
            }
        }
        if let Some(found @ (item, _)) = self.items().find(|(item, _)| self.is_at(item))
            && item.rubric.method != Method::Answer
            && item.rubric.method.forbids(help)
            && self.is_pending(item)
        {
            return Err(would_cost_marks(found, command));
        }
        Ok(())
    }

    /// Refuses a command that would show the work that a pending problem asks for.
    fn check_results_stay_hidden(&self, parsed: &Parsed) -> Result<(), Refusal> {
        let command = &parsed.command;
        let would_show = |n: usize| {
            format!(
                "That would show what problem {n} asks for, so it was not run. It is free once that problem is done."
            )
        };
        if let Some(found @ (item, n)) = self.current_item() {
            if item.rubric.method.forbids(command.role().gives_away) {
                return Err(would_cost_marks(found, command));
            }
            let tries_a_move = match command {
                Command::Inspect(choice) | Command::Ask(Query::Why(choice)) => {
                    choice.rule.is_some()
                }
                _ => false,
            };
            if tries_a_move && item.rubric.mistakes.is_some() {
                return Err(format!(
                    "Problem {n} counts your mistakes, so a move cannot be tried out first. `rules` \
                     shows what each rule does."
                )
                .into());
            }
            // A solution of fixed-point equations shows the moves that build it.
            let shows_moves = matches!(item.question, Question::Solutions(_))
                && command.role().gives_away.has_result();
            if shows_moves || matches!(command, Command::Ask(Query::Trace)) {
                return Err(would_show(n).into());
            }
        }
        // A question of the sheet may always be typed, and is then guarded as that question.
        let typed = match command {
            Command::Open(problem, _) => Some(Question::Problem(problem.clone(), None)),
            Command::Derive(judgement) => Some(Question::Derive(judgement.clone())),
            _ => self.question_of(command),
        };
        let is_set = |typed: Question| {
            self.wanting_answer(&typed).is_some()
                || self.items().any(|(item, _)| item.question.is(&typed))
        };
        if typed.is_some_and(is_set) {
            return Ok(());
        }
        for (item, n) in self.items() {
            if has_the_terms_of(parsed, &item.question) && self.is_pending(item) {
                return Err(would_show(n).into());
            }
        }
        Ok(())
    }

    /// Refuses a person's command that leaves the choice of a move to nomstep.
    fn check_choice(&self, command: &Command) -> Result<(), Refusal> {
        let Ok(tree) = self.tree() else { return Ok(()) };
        if self.method() == Method::Answer {
            let looks_at_moves = matches!(
                command,
                Command::Hint
                    | Command::Inspect(_)
                    | Command::Ask(
                        Query::Moves
                            | Query::Why(_)
                            | Query::Tree(..)
                            | Query::Answers
                            | Query::Proof(_)
                            | Query::Dioph(_)
                    )
            );
            if command.steps() || looks_at_moves {
                return Err(format!(
                    "This problem is to be worked on paper. {}",
                    self.how_to_answer()
                )
                .into());
            }
        }
        if self.method() == Method::Any || !matches!(tree[tree.cursor].outlook, Outlook::Open(_)) {
            return Ok(());
        }
        let choice = match command {
            // With nothing named, it is about the step that has been made.
            Command::Inspect(choice) if *choice == Choice::default() && tree.cursor > 0 => {
                return Ok(());
            }
            Command::Apply(choice) | Command::Claim(choice, _) | Command::Inspect(choice) => choice,
            Command::Ask(Query::Why(choice)) => choice,
            Command::Ask(Query::Moves) => &Choice::default(),
            _ => return Ok(()),
        };
        let Some(rule) = &choice.rule else {
            let rules =
                tree.candidates(tree.cursor).iter().take(30).map(|rule| rule.name).join(", ");
            return Err(format!(
                "Here the rule is yours to name, with its place: `RULE N`. The rules are {rules}, \
                 and `rules` shows what each does."
            )
            .into());
        };
        // The next term shows where the step was made.
        if matches!(command, Command::Claim(..)) && tree.presentation().layout == Layout::Single {
            return Ok(());
        }
        match on_place(tree, &clip(rule, 30)) {
            Some(refusal) if choice.number.is_none() => Err(refusal.into()),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::reference::library;
    use crate::syntax::Command;
    use crate::workbench::Workbench;

    /// Whether the last of `commands` is accepted on first-sheet.
    fn is_accepted(commands: &str, attended: bool) -> bool {
        let mut bench = Workbench::default();
        bench.keep(Command::Sheet(library::example("first-sheet").unwrap().into()).into()).unwrap();
        let mut accepted = true;
        for command in commands.lines() {
            assert!(accepted, "a command before the last is refused in\n{commands}");
            let mut parsed = bench.parse(command).unwrap();
            parsed.attended = attended;
            accepted = bench.keep(parsed).is_ok();
        }
        accepted
    }

    #[test]
    fn no_other_command_shows_a_person_the_work_that_is_set() {
        for commands in [
            "unify [a]f(X, a) = [b]f(c, b)\nrun",
            "problem 2\ntrace",
            "unify f(a, Y) = f(X, b)\napply app 1",
            "unify X * Y = a * b, c = c",
            "query a * b = X * Y",
            "problem 6\nprove [a]f(a, c) = [b]f(b, c)",
            "problem 7\nprove (a b).[a]f(a, b, X) = Z",
            "problem 7\neval g((a b).[a]f(a, b, X))",
            "prove c # X |- [a]X = [b]X",
        ] {
            assert!(!is_accepted(commands, true), "{commands}");
            assert!(is_accepted(commands, false), "a saved session must load: {commands}");
        }
    }

    #[test]
    fn the_solutions_of_an_enumeration_that_is_set_stay_hidden() {
        let mut bench = Workbench::default();
        bench.keep(Command::Sheet("%= by hand\nenumerate (a b).X = X".into()).into()).unwrap();
        bench.run("problem 1").unwrap();
        for command in ["solutions", "solution 2", "solve", "enumerate solution 2"] {
            let mut parsed = bench.parse(command).unwrap();
            parsed.attended = true;
            assert!(bench.keep(parsed).is_err(), "{command}");
        }
    }

    #[test]
    fn other_terms_and_finished_problems_are_free() {
        for commands in [
            "unify [a]f(X, a) = [b]f(d, b)\nrun",
            "prove a # X, b # X |- [a]X = [b]X",
            "eval (a b).f(c)",
            "problem 3\nanswer none\nunify X * Y = a * b, c = c",
            "problem 7\nanswer a\nprove (a b).[a]f(a, b, X) = Z",
        ] {
            assert!(is_accepted(commands, true), "{commands}");
        }
    }
}
