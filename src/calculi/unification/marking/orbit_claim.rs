//! A claim of the rule `orbit`. The student names the new variables, and may take any g.Z for a
//! row's Z, so a claim is a child if each of the two is an instance of the other.

use crate::rules::{State, Yield, ac};
use crate::solve::Comparable;
use crate::term::{Answer, Canon, Constraint, Perm, Shape, Term, Var};
use crate::tree::Claim;
use itertools::Itertools;

/// Which child was written, or else the slip.
pub fn check(
    state: &State,
    redex: &Constraint,
    children: &[Yield],
    claim: &Claim,
) -> Result<usize, String> {
    let table = ac::table_of(state, redex).map_err(|misfit| misfit.to_string())?;
    let is_new = super::ac_claim::newness(state);
    let is_shared_out = |t: &Term| {
        t.summands(table.symbol)
            .iter()
            .all(|part| matches!(part.shape(), Shape::Susp(_, z) if is_new(z)))
    };
    // An argument as a column, and the permutation that makes it that.
    let mut canon = Canon::new(|a, x| state.context.contains(a, x));
    let mut column_of = |t: &Term| match t.shape() {
        Shape::Susp(pi, x) if !state.problem.protects(*x) => (Term::var(*x), pi.inverse()),
        _ => (canon.of(&Perm::ID, t), Perm::ID),
    };
    let columns = table
        .columns
        .iter()
        .map(|column| (column_of(&column.term).0, &column.term))
        .unique_by(|(key, _)| key.clone())
        .collect_vec();
    let slots = (0..columns.len()).map(|n| Var::new(&format!("={n:06}"))).collect_vec();

    let mut read = |constraints: Vec<Constraint>| {
        let mut values = vec![None; columns.len()];
        let mut fixpoints = Vec::new();
        for constraint in constraints {
            let sides = constraint.terms().filter(|_| constraint.is_equation()).collect_vec();
            let shared =
                sides.iter().permutations(2).filter(|pair| is_shared_out(pair[1])).find_map(
                    |pair| {
                        let (key, pi) = column_of(pair[0]);
                        Some((
                            columns.iter().position(|(column, _)| *column == key)?,
                            pair[1].permute(&pi),
                        ))
                    },
                );
            match (shared, constraint.inverted()) {
                (Some((n, _)), _) if values[n].is_some() => {
                    return Err(format!("`{}` has two equations", columns[n].1));
                }
                (Some((n, sum)), _) => values[n] = Some(sum),
                (_, Some((pi, z))) if is_new(&z) => fixpoints.push((pi, z)),
                _ if constraint != *redex && state.constraints.iter().contains(&constraint) => {}
                _ => {
                    return Err(format!(
                        "orbit does not yield `{constraint}`. It sets each argument equal to a \
                         sum of new variables"
                    ));
                }
            }
        }
        let value = |(value, (_, term)): (Option<Term>, &(Term, &Term))| {
            value.ok_or(format!("`{term}` has no equation with new variables"))
        };
        let values: Vec<Term> = values.into_iter().zip(&columns).map(value).try_collect()?;
        Ok(Answer {
            bindings: slots.iter().copied().zip(values).collect(),
            fixpoints,
            ..Answer::default()
        })
    };
    let written = read(claim.as_constraints())?;
    let children: Vec<Answer> =
        children.iter().map(|made| read(made.constraints.clone())).try_collect()?;
    let find = |view: fn(&Answer) -> Answer| {
        let comparable = |answer| Comparable::new(view(answer), &slots, true);
        let written = comparable(&written);
        children
            .iter()
            .map(comparable)
            .position(|child| child.subsumes(&written) && written.subsumes(&child))
    };
    find(Answer::clone).ok_or_else(|| {
        match find(|answer| Answer { fixpoints: Vec::new(), ..answer.clone() }) {
            Some(_) => "the sums are those of a child, but not the fixed-point equations. Each \
                        new variable has h.Z = Z for just what fixes its row"
                .into(),
            None => {
                "these sums are no admissible subset of the rows. `dioph` shows the rows".into()
            }
        }
    })
}
