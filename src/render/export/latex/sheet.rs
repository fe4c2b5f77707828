//! A sheet as a handout, with or without model derivations.

use super::node::state;
use super::proof::inferences;
use super::steps::list;
use super::{spelling, with_warning, wrapped};
use crate::judge::{self, Condition};
use crate::render::export::{Document, Picture};
use crate::term::{Theory, Vocabulary};
use crate::tree::Lens;
use crate::workbench::{Item, Judged, Question, Sheet};
use itertools::Itertools;

/// The most moves of a model derivation.
const MOVES: usize = 150;

fn theories(names: &Vocabulary) -> Option<String> {
    let special = names.symbols.iter().filter(|(_, (theory, _))| *theory != Theory::Free);
    let said = special
        .map(|(f, (theory, _))| format!("{} is {}", spelling::text(f.text()), theory.adjective()))
        .join(", and ");
    (!said.is_empty()).then(|| format!("Here {said}."))
}

fn typed(command: &str) -> String {
    format!("\\texttt{{{}}}", spelling::text(command))
}

fn statement(item: &Item) -> Vec<String> {
    let root = item.open().map(|open| state(&open.tree.describe(0, Lens::Page(40)).concealed()));
    match &item.question {
        Question::Problem(problem, _) => root
            .map(|root| format!("Solve {root}."))
            .into_iter()
            .chain(theories(&problem.names))
            .collect(),
        Question::Program(program, _) => {
            let task = if program.opening.starts_with("rewrite") {
                "Rewrite to a normal form:"
            } else {
                "Find the answers of"
            };
            program
                .definitions
                .iter()
                .map(|line| typed(line))
                .chain(root.map(|root| format!("{task} {root}.")))
                .chain(theories(&program.names))
                .collect()
        }
        Question::Prove(judgement) if judgement.unevaluated.contains(&true) => {
            vec![format!("Decide whether {}.", typed(&judgement.typed))]
        }
        Question::Prove(judgement) => vec![format!(
            "Decide whether ${}\\vdash {}$.",
            spelling::context(&judgement.context),
            spelling::formula(&(&judgement.goal).into(), &[], true)
        )],
        Question::Verify(problem, solution) => vec![format!(
            "Decide whether ${}$ solves {}.",
            spelling::answer(solution),
            typed(&problem.to_string())
        )],
    }
}

fn model(item: &Item) -> String {
    match (&item.question, item.open().cloned()) {
        (_, Some(mut open)) => {
            open.tree.reveals = true;
            open.captions = Default::default();
            open.tree.run(0, MOVES, 10 * MOVES);
            list(&Picture::new(&open, 2 * MOVES))
        }
        (Question::Prove(judgement), _) => {
            let (proof, cause) = judge::prove(&judgement.context, &judgement.goal);
            inferences(
                &Judged { context: judgement.context.clone(), proof, cause, needs: None },
                true,
            )
            .0
        }
        (Question::Verify(problem, solution), _)
            if judge::conditions(problem, solution).iter().all(Condition::holds) =>
        {
            "It does.".into()
        }
        _ => "It does not.".into(),
    }
}

pub fn handout(sheet: &Sheet, solutions: bool) -> Document {
    let problem = |(item, n): (&Item, usize)| {
        let is_unknown = item.terms.personal && sheet.student.is_none();
        let own = || {
            vec![format!(
                "This one is your own. Type {} and your name or number, and then {}.",
                typed("student"),
                typed(&format!("problem {n}"))
            )]
        };
        let words = Some(spelling::text(&item.words)).filter(|words| !words.is_empty());
        let lines = words
            .into_iter()
            .chain(if is_unknown { own() } else { statement(item) })
            .chain((solutions && !is_unknown).then(|| model(item)));
        format!(
            "\\subsection*{{Problem {n} \\normalfont\\normalsize({})}}\n{}\n\n",
            item.terms,
            lines.format("\\par\\smallskip\n")
        )
    };
    let title =
        if sheet.title.is_empty() { "Problem sheet".into() } else { spelling::text(&sheet.title) };
    let student = sheet
        .student
        .as_ref()
        .map(|name| format!("For {}.\\par\n", spelling::text(name)))
        .unwrap_or_default();
    let body = format!(
        "\\raggedright\n{{\\Large\\bfseries {title}\\par}}\\medskip\n{student}{}",
        sheet.items.iter().zip(1..).map(problem).join("")
    );
    with_warning(Document {
        bytes: wrapped(&body, ",graphicx", true, false).into_bytes(),
        what: "the sheet".into(),
        remark: None,
    })
}
