//! The working of an `orbit` step: the group, a linear system for each subgroup, and the rows.

use super::View;
use super::dioph::row;
use crate::render::markup::{Block, Row, Style, Text};
use crate::rules::orbit::group::Subgroup;
use crate::rules::orbit::{LinearSystem, OrbitRow, Working};
use crate::term::{Constraint, Term, Var};
use crate::words::{count, number};
use itertools::Itertools;

/// The most lines of one linear system, and the most subsets, that are written out.
const LINES: usize = 8;
const SUBSETS: usize = 12;

impl View {
    pub(super) fn orbits(self, equation: &Constraint, working: &Working) -> Vec<Block> {
        let (pen, Working { system, table, .. }) = (self.fine_pen(None), working);
        let group = &system.group;

        let fixpoints =
            working.fixpoints.iter().map(|(_, pi, x)| Constraint::fixpoint(pi, *x)).collect_vec();
        let columns = column_terms(system);
        let named = columns
            .iter()
            .zip(letters())
            .map(|(t, letter)| Text::plain(format!("{letter}:")).then(pen.term(t)));
        let mut blocks = vec![Block::Table(vec![
            row("Constraint", self.pen(None).constraint(equation)),
            row("Fixed", pen.constraints(fixpoints.iter(), fixpoints.len())),
            row(
                "Cancelled",
                Text::join(table.cancelled.iter().take(self.rows).map(|(t, _)| pen.term(t)), ", "),
            ),
            row("Columns", Text::join(named.take(self.rows), ", ")),
            row(
                "Group",
                Text::plain(format!("of order {}: ", group.order())).then(pen.list(
                    group.elements.iter(),
                    group.order(),
                    |_| 2,
                    |pen, g| pen.perm(g),
                )),
            ),
        ])];
        if columns.is_empty() {
            return [
                blocks,
                vec![Block::prose(
                    "Everything cancels, so the rule makes one child, without this equation.",
                )],
            ]
            .concat();
        }
        blocks.push(Block::prose(
            "For a term Z in a solution, p1 counts how often coset 1 is in column p, and so on.",
        ));
        blocks.extend(
            group.subgroups().into_iter().flat_map(|subgroup| self.linear(system, subgroup)),
        );
        blocks.push(Block::prose(format!(
            "Of their minimal solutions, those that no other yields are the {}:",
            count(working.rows.len(), "row")
        )));
        blocks.push(Block::Table(
            working
                .rows
                .iter()
                .take(self.rows)
                .map(|(row, z)| self.orbit_row(system, row, *z))
                .collect(),
        ));
        blocks.extend(self.more(working.rows.len().saturating_sub(self.rows), "row"));
        let written = |subset: &Vec<usize>| {
            format!("{{{}}}", subset.iter().map(|r| working.rows[*r].1).join(", "))
        };
        let admissible = "leave no variable empty and give each other argument one term";
        blocks.push(Block::prose(match working.subsets(100_000) {
            Some(all) if all.is_empty() => format!("No subsets {admissible}."),
            Some(all) if all.len() <= SUBSETS => format!(
                "These subsets {admissible}, and each is a child: {}.",
                all.iter().map(written).join(", ")
            ),
            Some(all) => {
                format!("{} subsets {admissible}, and each is a child.", number(all.len()))
            }
            None => format!("Over 100,000 subsets {admissible}."),
        }));
        blocks
    }

    fn fixers(self, system: &LinearSystem, subgroup: Subgroup) -> Text {
        let generators = system.group.generators(subgroup);
        if generators.is_empty() {
            Text::plain("id")
        } else {
            Text::join(generators.iter().map(|h| self.fine_pen(None).perm(h)), " and ")
        }
    }

    /// The system for a term Z that this subgroup fixes.
    fn linear(self, system: &LinearSystem, subgroup: Subgroup) -> Vec<Block> {
        let pen = self.fine_pen(None);
        let cosets = system.group.cosets(subgroup);
        let width = cosets.leaders.len();
        let names = letters().take(column_terms(system).len()).collect_vec();
        let z = Var::new("Z");
        let coset = |(g, n): (&usize, usize)| {
            Text::plain(format!("{n}:"))
                .then(pen.term(&Term::susp(system.group.elements[*g].clone(), z)))
        };
        let heading = Text::new(Style::Strong, "Z fixed by ")
            .then(self.fixers(system, subgroup))
            .and(Style::Plain, ", with the cosets ");
        let heading = heading.then(pen.list(
            cosets.leaders.iter().zip(1..),
            width,
            |_| 4,
            |_, own| coset(own),
        ));
        let side = |equation: &[(usize, i64)], sign: i64| {
            let net = equation
                .iter()
                .copied()
                .into_grouping_map()
                .sum()
                .into_iter()
                .sorted()
                .filter(|(_, times)| times * sign > 0);
            let term = |(unknown, times): (usize, i64)| {
                format!(
                    "{}{}{}",
                    if times * sign > 1 { (times * sign).to_string() } else { String::new() },
                    names[unknown / width],
                    unknown % width + 1
                )
            };
            Some(net.map(term).take(self.rows).join(" + "))
                .filter(|sum| !sum.is_empty())
                .unwrap_or("0".into())
        };
        let linear = system.linear(&cosets, &system.as_columns(&cosets, system.constants.len()));
        let lines = linear
            .iter()
            .take(LINES)
            .map(|equation| format!("{} = {}", side(equation, 1), side(equation, -1)));
        let more = (linear.len() > LINES).then(|| format!("… {} more", linear.len() - LINES));
        std::iter::once(heading.into())
            .chain(lines.chain(more).map(|line| Block::Row(Row::indented(2, Text::plain(line)))))
            .collect()
    }

    fn orbit_row(self, system: &LinearSystem, row: &OrbitRow, z: Var) -> Row {
        let pen = self.fine_pen(None);
        let value = Term::var(z);
        let gets = system
            .values(std::iter::once((row, &value)))
            .into_iter()
            .filter(|(_, t)| !t.is_ground())
            .map(|(x, t)| (Term::var(x), t));
        let places = row.places.iter().map(|(constant, g)| {
            (system.constants[*constant].term.clone(), value.permute(&system.group.elements[*g]))
        });
        let parts = gets
            .chain(places)
            .map(|(column, t)| pen.term(&column).and(Style::Quiet, " gets ").then(pen.term(&t)));
        Row::new(Text::plain(format!("  {z}  ")), Text::join(parts, "; "))
            .tagged(Text::new(Style::Quiet, "fixed by ").then(self.fixers(system, row.fixed_by)))
    }
}

fn column_terms(system: &LinearSystem) -> Vec<Term> {
    let variables = system.variables.iter().map(|(pi, x)| Term::susp(pi.clone(), *x));
    variables.chain(system.constants.iter().map(|constant| constant.term.clone())).collect()
}

/// The names of the columns. The unknown p2 counts the second coset in column p.
fn letters() -> impl Iterator<Item = String> {
    (0..)
        .flat_map(|primes| ('p'..='w').map(move |letter| format!("{letter}{}", "'".repeat(primes))))
}
