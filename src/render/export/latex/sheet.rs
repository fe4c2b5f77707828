//! A sheet as a handout, with or without model derivations.

use super::node::state;
use super::solution::solution;
use super::spelling::typed;
use super::{notation, spelling, with_warning, wrapped};
use crate::render::export::Document;
use crate::term::{Problem, Term, Theory, Vocabulary};
use crate::tree::{Lens, Signs};
use crate::words;
use crate::workbench::assignment::Phrase;
use crate::workbench::{Item, Method, Question, Sheet};
use itertools::Itertools;

/// Longer notation is shown as it is typed, since TeX could not hold the formula.
const LONGEST_NOTATION: usize = 2000;

fn theories(names: &Vocabulary) -> Option<String> {
    let special = names.symbols.iter().filter(|(_, (theory, _))| *theory != Theory::Free);
    let said = special
        .map(|(f, (theory, _))| format!("{} is {}", spelling::text(f.text()), theory.adjective()))
        .join(", and ");
    (!said.is_empty()).then(|| format!("Here {said}."))
}

/// `verb`, the constraints, and a sentence for each side condition.
fn stated(verb: &str, problem: &Problem, as_typed: Option<&str>) -> Vec<String> {
    let task = if spelling::fits(problem) {
        let signs = Signs::of(problem.system);
        let constraints = match as_typed.filter(|text| !text.contains(['\\', '$'])) {
            Some(text) => vec![notation::math(text, spelling::equals(signs))],
            None => problem
                .constraints
                .iter()
                .map(|c| spelling::formula(&c.into(), &[], signs))
                .collect(),
        };
        let context = (!problem.context.is_empty())
            .then(|| format!(" Assume ${}$.", spelling::context(&problem.context)));
        let protected =
            problem.protected.iter().map(|x| format!("${}$", spelling::term(&Term::var(*x))));
        let protected = (!problem.protected.is_empty())
            .then(|| format!(" Do not instantiate {}.", words::list(protected, "or")));
        format!(
            "{verb} ${}$.{}",
            spelling::set(constraints.into_iter(), "\\emptyset"),
            context.into_iter().chain(protected).join("")
        )
    } else {
        format!("{verb} {}.", typed(&problem.to_string()))
    };
    std::iter::once(task).chain(theories(&problem.names)).collect()
}

fn statement(item: &Item) -> Vec<String> {
    match &item.question {
        Question::Problem(problem, _) => {
            stated(item.question.instruction(), problem, item.typed.as_deref())
        }
        Question::Solutions(problem) => stated(item.question.instruction(), problem, None),
        Question::Program(program, _) => {
            let root =
                item.open().map(|open| state(&open.tree.describe(0, Lens::Page(40)).concealed()));
            let task = item.question.instruction();
            program
                .written()
                .iter()
                .map(|line| format!("\\quad ${}$", notation::math(line, "=")))
                .chain(root.map(|root| format!("{task} {root}.")))
                .chain(theories(&program.names))
                .collect()
        }
        Question::Verify(problem, _) => {
            let signs = Signs::of(problem.system);
            std::iter::once(typeset(item, signs)).chain(theories(&problem.names)).collect()
        }
        Question::Eval(_) | Question::Derive(_) | Question::Prove(_) => {
            vec![typeset(item, Signs::Judged)]
        }
    }
}

/// The question's own statement, with its notation in math mode.
fn typeset(item: &Item, signs: Signs) -> String {
    let mut text = String::new();
    for phrase in item.question.statement(None, item.binding_order()) {
        match phrase {
            Phrase::Words(words) => text += words,
            Phrase::Notation(written) if written.len() > LONGEST_NOTATION => {
                text += &typed(&written)
            }
            Phrase::Notation(written) => {
                text += &format!("${}$", notation::math(&written, spelling::equals(signs)))
            }
        }
    }
    text
}

/// The total, what the sheet's terms mean, and how to hand in.
fn directions(sheet: &Sheet) -> String {
    let mut said = format!("The total is {}.", sheet.total());
    for (method, meaning) in [
        (Method::Hand, " “By hand” means that you name each rule and its place."),
        (Method::Claim, " “By claim” means that you also write what each move yields."),
        (
            Method::Answer,
            " “By answer” means that you work on paper, and only your first answer counts.",
        ),
    ] {
        if sheet.items.iter().any(|item| item.rubric.method == method) {
            said += meaning;
        }
    }
    said + " Hand in the file that you get from “Download hand-in” on the page, or from `save` at the prompt."
}

pub fn handout(sheet: &Sheet, solutions: bool) -> Document {
    let problem = |(item, n): (&Item, usize)| {
        let is_unknown = item.rubric.personal && sheet.student.is_none();
        let own = || {
            vec![format!(
                "This one is your own. Type {} and your full name, and then {}.",
                typed("student"),
                typed(&format!("problem {n}"))
            )]
        };
        let words = Some(spelling::prose(&item.words)).filter(|words| !words.is_empty());
        let lines = words
            .into_iter()
            .chain(if is_unknown { own() } else { statement(item) })
            .chain((solutions && !is_unknown).then(|| solution(item)));
        format!(
            "\\subsection*{{Problem {n} \\normalfont\\normalsize({})}}\n{}\n\n",
            item.rubric,
            lines.format("\\par\\smallskip\n")
        )
    };
    let mut preface = sheet.preface.iter().map(|paragraph| spelling::prose(paragraph));
    let title = preface.next().unwrap_or("Problem sheet".into());
    let (title, directions) = if solutions {
        (format!("Solutions: {title}"), String::new())
    } else {
        (title, spelling::prose(&directions(sheet)))
    };
    let preface = preface.map(|paragraph| paragraph + "\\par\\smallskip\n").join("");
    let student = sheet
        .student
        .as_ref()
        .map(|name| format!("For {}.\\par\n", spelling::text(name)))
        .unwrap_or_default();
    let body = format!(
        "\\raggedright\\relpenalty=10000\n{{\\Large\\bfseries {title}\\par}}\\medskip\n{student}{preface}{directions}{}",
        sheet.items.iter().zip(1..).map(problem).join("")
    );
    with_warning(Document {
        bytes: wrapped(&body, ",graphicx", true, false).into_bytes(),
        what: "the sheet".into(),
        remark: None,
    })
}
