//! The report of `nomstep lint`.

use super::markup::{Block, Row, Style, Text};
use crate::teach::lint::{Lint, Overview};
use crate::words::{count, printable};
use serde_json::json;

/// "3 points, by hand; 9 moves"
pub fn terms(Overview { rubric, moves, .. }: &Overview) -> String {
    let parts = [rubric.map(|rubric| rubric.to_string()), moves.map(|moves| count(moves, "move"))];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

pub fn blocks(file: &str, lint: &Lint) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !lint.is_broken {
        blocks.push(Text::new(Style::Strong, format!("{file}: {}", lint.extent())).into());
    }
    for (problem, n) in lint.problems.iter().zip(1..) {
        let lead = Text::new(Style::Strong, format!("{n:>3}  "));
        blocks.push(Block::Row(Row::new(lead, Text::prose(&printable(&problem.question)))));
        let answer = (!problem.answer.is_empty())
            .then(|| format!("Answer: `{}`", printable(&problem.answer)));
        for line in [terms(problem)].into_iter().chain(answer).filter(|line| !line.is_empty()) {
            blocks.push(Block::Row(Row::indented(5, Text::prose(&line))));
        }
    }
    for (line, message) in &lint.findings {
        let place = Text::new(Style::Failure, format!("{file}:{line}: "));
        blocks.push(place.then(Text::prose(&printable(message))).into());
    }
    if lint.findings.is_empty() {
        blocks.push(Block::prose("Nothing looks suspect."));
    }
    blocks
}

pub fn json(file: &str, lint: &Lint) -> String {
    let mut problems = Vec::new();
    for (Overview { line, rubric, answer, moves, .. }, number) in lint.problems.iter().zip(1..) {
        let points = rubric.map(|rubric| rubric.points);
        problems.push(json!({"number": number, "line": line, "points": points, "answer": answer, "moves": moves}));
    }
    let findings: Vec<_> = lint
        .findings
        .iter()
        .map(|(line, message)| json!({"line": line, "message": message}))
        .collect();
    let report = json!({"file": file, "ok": findings.is_empty(), "problems": problems, "findings": findings});
    format!("{report}\n")
}
