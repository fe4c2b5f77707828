//! Whether what a student's command did is what a lesson's task asks for.

use super::questions::check_question;
use crate::calculi::rewriting;
use crate::judge::Judge;
use crate::syntax::{Command, Giveaway, Query};
use crate::term::Constraint;
use crate::tree::{Search, Skeleton, Status};
use crate::workbench::assignment::same_problem;
use crate::workbench::{Kept, Method, Open, Question, Workbench};
use std::cmp::Ordering;
use std::mem::discriminant;

const LETS_NOMSTEP_CHOOSE: &str =
    "That lets nomstep choose, and this task is to choose the move yourself";
const LETS_NOMSTEP_WORK: &str =
    "`apply` works the result out for you, and this task is to write it yourself, with `claim`";

/// A command that has been run: the session after it, and its reply.
pub struct Trial {
    pub bench: Workbench,
    pub kept: Kept,
}

pub enum Verdict {
    Done,
    /// The later tasks need the lesson's own spelling of it.
    DoneInOtherWords,
    /// It is kept, and more is needed.
    OnTheWay,
    /// A question that changes nothing, with a remark if it was meant for the task.
    Aside(Option<String>),
    TakenBack(String),
}

impl Trial {
    fn command(&self) -> Option<&Command> {
        self.kept.reply.commands().first()
    }

    pub fn shows_the_result(&self) -> bool {
        self.command().is_some_and(|did| did.role().gives_away.has_result())
    }

    fn tree(&self) -> Option<&Skeleton> {
        self.bench.open().map(|open| &**open.tree)
    }
}

/// If the student has let nomstep do what a `%=` line keeps for them, the verdict on that.
pub fn breach(method: Method, student: &Trial) -> Option<Verdict> {
    let gives_away = student.command()?.role().gives_away;
    if !method.forbids(gives_away) {
        return None;
    }
    let why = match method {
        Method::Answer => "That lets nomstep find the answer",
        _ if gives_away == Giveaway::Yield => LETS_NOMSTEP_WORK,
        _ => LETS_NOMSTEP_CHOOSE,
    };
    Some(Verdict::TakenBack(taken_back(why)))
}

/// `start` is the session when the task was set, and `lesson` is the lesson's own answer from there.
pub fn judge(start: &Workbench, student: &Trial, lesson: &Trial) -> Verdict {
    let (Some(did), Some(wanted)) = (student.command(), lesson.command()) else {
        return Verdict::Aside(None);
    };
    let trees = student.tree().zip(lesson.tree());
    let is_done = match (wanted, did) {
        // Its proof would show the term that the task asks for.
        (Command::Ask(Query::Prove(wanted)), Command::Ask(Query::Prove(asked)))
            if asked.unevaluated == [true; 2] && wanted.unevaluated != [true; 2] =>
        {
            return Verdict::TakenBack("On one side, apply the permutation yourself.".into());
        }
        (Command::Ask(wanted), Command::Ask(asked))
            if discriminant(wanted) == discriminant(asked) =>
        {
            let results = [&lesson.kept.reply.body, &student.kept.reply.body];
            let Err(shortfall) = check_question(lesson.bench.open(), [wanted, asked], results)
            else {
                return Verdict::Done;
            };
            return Verdict::Aside(Some(format!("{} `hint` helps.", shortfall.sentence())));
        }
        (Command::Hint | Command::Expect(_), _) if discriminant(wanted) == discriminant(did) => {
            true
        }
        (_, Command::Ask(_) | Command::Hint | Command::Expect(_)) => return Verdict::Aside(None),
        (Command::Apply(wanted), Command::Apply(made) | Command::Claim(made, _))
        | (Command::Claim(wanted, _), Command::Claim(made, _)) => wanted == made,
        (Command::Derive(set), Command::Derive(typed)) => {
            Question::Derive(set.clone()).is(&Question::Derive(typed.clone()))
        }
        (Command::Run { .. } | Command::Step(_), did) if did.steps() => {
            match start
                .open()
                .zip(trees)
                .and_then(|(start, trees)| progress(&start.tree, wanted, trees))
            {
                Some(verdict) => return verdict,
                None => {
                    return Verdict::TakenBack(taken_back("That goes further than the task asks"));
                }
            }
        }
        (Command::Open(set, _), Command::Open(typed, _)) => {
            return match same_problem::difference(set, typed) {
                Some(why) => {
                    Verdict::TakenBack(taken_back(&format!("That is another problem ({why})")))
                }
                None if set.constraints == typed.constraints => Verdict::Done,
                None => Verdict::DoneInOtherWords,
            };
        }
        (
            Command::Goto(_) | Command::Next | Command::Up,
            Command::Goto(_) | Command::Next | Command::Up,
        ) => trees.is_some_and(|(one, other)| one.cursor == other.cursor),
        // It is done if the lesson's own declaration has nothing left to do.
        (
            Command::Declare(_) | Command::Use(_) | Command::Set(_) | Command::Reset,
            Command::Declare(_) | Command::Use(_) | Command::Set(_) | Command::Reset,
        ) => {
            let mut both = student.bench.clone();
            both.keep(wanted.clone().into()).is_ok()
                && (both.declarations(), both.settings)
                    == (student.bench.declarations(), student.bench.settings)
        }
        (Command::RunAll(_), did) if did.steps() => {
            return if trees.is_some_and(|(own, _)| own.tally().is_complete()) {
                Verdict::Done
            } else {
                Verdict::OnTheWay
            };
        }
        (Command::Rewrite(context, set, _), Command::Rewrite(assumed, typed, _)) => {
            if let Some((a, x)) = context.iter().find(|(a, x)| !assumed.contains(*a, *x)) {
                return Verdict::TakenBack(taken_back(&format!(
                    "That does not assume {a}#{x}, which this term's own binder needs"
                )));
            }
            Judge::new(context).holds(&Constraint::Equal(set.clone(), typed.clone()))
        }
        (Command::Goals(..), Command::Goals(..)) => {
            let answers = |attempt: &Trial| {
                attempt.bench.clone().run("solve first 20").ok().map(|kept| {
                    kept.answers.into_iter().map(|listed| listed.answer).collect::<Vec<_>>()
                })
            };
            let predicates = |command: &Command| {
                if let Command::Goals(_, goals, _) = command {
                    goals.iter().map(crate::term::Formula::predicate).collect()
                } else {
                    Vec::new()
                }
            };
            predicates(wanted) == predicates(did) && answers(student) == answers(lesson)
        }
        (Command::Rule(set), Command::Rule(typed)) => {
            return if rewriting::is_variant(set, typed) {
                Verdict::DoneInOtherWords
            } else {
                Verdict::TakenBack(taken_back("That is another rule"))
            };
        }
        (Command::Clause(set), Command::Clause(typed)) => {
            return if set.is_variant(typed) {
                Verdict::DoneInOtherWords
            } else {
                Verdict::TakenBack(taken_back("That is another clause"))
            };
        }
        (Command::Inspect(_), Command::Inspect(_)) => {
            student.bench.open().map(Open::title) == lesson.bench.open().map(Open::title)
        }
        _ => wanted.to_string() == did.to_string(),
    };
    if is_done { Verdict::Done } else { Verdict::TakenBack(objection(wanted, did)) }
}

fn objection(wanted: &Command, did: &Command) -> String {
    let why = match (wanted, did) {
        (Command::Apply(_) | Command::Claim(..), Command::Step(_) | Command::Run { .. }) => {
            LETS_NOMSTEP_CHOOSE
        }
        (Command::Claim(..), Command::Apply(_)) => LETS_NOMSTEP_WORK,
        (_, Command::Undo | Command::Redo) => {
            return format!(
                "In a lesson, `back` returns to the task before. This one needs the node as it \
                 is, so `{did}` has changed nothing."
            );
        }
        _ => "That is legal, but it is not what the task asks for",
    };
    taken_back(why)
}

fn taken_back(why: &str) -> String {
    format!("{why}, so it has been taken back.")
}

/// For a task that default moves would do: any moves are accepted that get as far, and no further.
fn progress(
    start: &Skeleton,
    wanted: &Command,
    (student, lesson): (&Skeleton, &Skeleton),
) -> Option<Verdict> {
    let Command::Run { here, moves: None } = wanted else {
        let made = |tree: &Skeleton| tree.steps().map(|(_, step)| step.mv).collect::<Vec<_>>();
        let (made, wanted) = (made(student), made(lesson));
        return match made.len().cmp(&wanted.len()) {
            Ordering::Less => Some(Verdict::OnTheWay),
            Ordering::Equal if made == wanted => Some(Verdict::Done),
            Ordering::Equal => Some(Verdict::DoneInOtherWords),
            Ordering::Greater => None,
        };
    };
    let top = if *here { start.cursor } else { 0 };
    let untouched = |id: usize| {
        lesson[id].status() != Status::Open
            || (student.is_active(id) && student[id].status() == Status::Open)
    };
    let is_proved = student.search == Search::FirstSuccess && student.tally().successes > 0;
    let verdict =
        if is_proved || student.count(top).open == 0 { Verdict::Done } else { Verdict::OnTheWay };
    start.active().all(untouched).then_some(verdict)
}
