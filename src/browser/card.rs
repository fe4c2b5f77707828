//! The card on which a student works: what is asked, and how the answer is given.

use super::blocks::Setter;
use super::protocol::{Ask, Block, Proof, Row, Task};
use crate::console::{Driver, Host};
use crate::judge;
use crate::render::export::cards::spans;
use crate::render::markup::Text;
use crate::render::terms::Pen;
use crate::syntax::{Command, Query};
use crate::term::Theory;
use crate::tree::{Finding, Lens, Notation, Signs};
use crate::words::clip;
use crate::workbench::{Method, Workbench};

/// About how many symbols of a goal are shown, and the most goals of a figure.
const ROOM: u64 = 80;
const GOALS: usize = 40;

fn for_an_answer(bench: &Workbench) -> Ask {
    let is_posed = bench.posed().is_some();
    let example = match bench.notation() {
        Notation::Judgements => return Ask::Verdict,
        Notation::Terms => "a term",
        Notation::Constraints if is_posed => "{X/t, Y/u}",
        Notation::Constraints if bench.wants_only_assumptions() => "a # X, b # Y",
        Notation::Constraints => "X = t, a # Y or …",
        Notation::Enumeration => "X = t",
        Notation::Goals => "X = t, Y = u or …",
    };
    Ask::Answer { start: "answer ", example, may_be_none: !is_posed }
}

fn ask<H: Host>(driver: &Driver<H>) -> Option<Ask> {
    let bench = driver.current();
    if let Some(Command::Ask(Query::Answer(written))) =
        driver.attempt.as_ref().map(|own| &own.command)
    {
        let order = bench.settings.binding_order();
        let text = Text::plain(clip(&Finding::all_written(written, order), 2000));
        let text = if written.is_empty() { text } else { text.into_math() };
        return Some(Ask::Confirm { answer: spans(&text) });
    }
    if let Some(tutor) = driver.tutor.as_ref().filter(|tutor| !tutor.is_paused()) {
        if let Some(choice) = tutor.claimed_move() {
            return Some(Ask::Claim { choice: choice.to_string().trim().into() });
        }
        if tutor.wants_a_solution() {
            return Some(Ask::Answer {
                start: "verify ",
                example: "X = t, Y = u",
                may_be_none: false,
            });
        }
        if bench.method() == Method::Any {
            return Some(Ask::Command);
        }
    }
    let is_for_practice =
        driver.tutor.is_none() && (bench.is_practising() || bench.has_missed_its_answer());
    (bench.method() == Method::Answer || is_for_practice).then(|| for_an_answer(bench))
}

/// "`*` is commutative. "
fn on_symbols(bench: &Workbench) -> String {
    let problem = bench.open().and_then(|open| open.problem());
    let symbols = problem.into_iter().flat_map(|problem| &problem.names.symbols);
    let special = symbols.filter(|(_, (theory, _))| *theory != Theory::Free);
    special.map(|(f, (theory, _))| format!("`{f}` is {}. ", theory.adjective())).collect()
}

pub fn task<H: Host>(driver: &Driver<H>) -> Task {
    let bench = driver.current();
    let question = match &driver.tutor {
        Some(tutor) => tutor.question(),
        None => bench.is_practising().then(|| bench.exercise_question()),
    };
    let has_a_field = matches!(ask(driver), Some(Ask::Answer { .. })) && bench.posed().is_none();
    let says_how = driver.tutor.as_ref().is_some_and(|tutor| tutor.streak().is_none());
    let form = (has_a_field && !says_how)
        .then(|| format!("{}Write {}.", on_symbols(bench), bench.form_of_answer("")));
    Task {
        question: Setter(bench).text(&Text::prose(&question.unwrap_or_default())),
        definitions: bench.definitions_in_use(),
        form: Setter(bench).inert(&Text::prose(&form.unwrap_or_default())),
        ask: ask(driver),
    }
}

/// `open` counts the goals that are still to be shown, from left to right.
fn inference(proof: &judge::Proof, open: &mut usize) -> Proof {
    let pen = Pen { signs: Signs::Judged, ..Pen::new(None, ROOM) };
    let is_a_goal = proof.is_open && proof.rule.is_err();
    let cause = proof.rule.as_ref().err().filter(|_| !is_a_goal);
    let row = Row {
        lead: Vec::new(),
        body: spans(&pen.marked(&proof.goal, &[])),
        tag: spans(&Text::prose(cause.map_or("", String::as_str))),
        about: is_a_goal.then_some(*open),
    };
    *open += usize::from(is_a_goal);
    let premises = proof.premises.iter().map(|premise| inference(premise, open)).collect();
    Proof { row, rule: proof.rule.as_ref().ok().copied(), premises }
}

/// A judgement that is being derived, as its inference figure so far.
pub fn figure(bench: &Workbench) -> Option<Block> {
    let tree = &bench.open()?.tree;
    let goals = tree.view(tree.cursor, Lens::Row).total;
    if tree.presentation().notation != Notation::Judgements || tree.hides_result || goals > GOALS {
        return None;
    }
    let mut open = 0;
    let figure = inference(&tree.proof(None).ok()?.1, &mut open);
    // At an earlier node, the figure is that of a leaf below it.
    (open == goals || tree.legal_moves(tree.cursor).is_empty()).then_some(Block::Proof(figure))
}
