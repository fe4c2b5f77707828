//! The numbers that every move lowers, in lexicographic order: PV Theorem 16 and UPG Lemma 3.2.

use crate::rules::{self, Position};
use crate::solve::trace::is_matching;
use crate::term::{Constraint, Context, PaperSizes, System, Vocabulary};
use crate::tree::Measure;

pub fn of(position: Position) -> Result<Measure, &'static str> {
    let state = position.state;
    if state.problem.has_ac {
        return Err(if is_matching(&state.problem) {
            "For AC-matching, ACM §4.2 counts the variables, and then the multiset of the \
             equations' sizes. That falls over an AC step together with its instantiations, but \
             not at each move here. `trace` shows it at each call."
        } else {
            "For AC-unification the papers give no measure: an AC step makes new variables, and \
             the rules can loop (ACM §5)."
        });
    }
    let terms = state.constraints.iter().flat_map(Constraint::terms);
    let variables = Vocabulary::of(&Context::default(), terms).vars.len() as u64;
    let mut sizes = PaperSizes::default();
    sizes.skips_tuples = state.problem.system == System::Mm;
    let [equations, freshness] = sizes.by_kind(state.constraints.iter());
    if state.has_failed {
        return Err("This node is a failure, and has no measure.");
    }
    if state.problem.system == System::Mm {
        let turned = state.constraints.iter().filter(|c| position.fits(&rules::ORIENT, c));
        return Ok(Measure {
            values: vec![variables, equations, turned.count() as u64],
            counts: "the variables, the symbols and variables in the equations, and the equations \
                     that `orient` fits",
        });
    }
    if state.problem.system == System::Upg {
        return Ok(Measure {
            values: vec![variables, equations, freshness],
            counts: "the variables, the size of the equations and the size of the freshness \
                     constraints (UPG Lemma 3.2)",
        });
    }
    // The paper counts π.X = X with X protected too, and then `inv` would not lower the measure.
    let unsolved =
        state.constraints.iter().filter(|c| c.is_equation() && c.as_fixpoint().is_none());
    Ok(Measure {
        values: vec![variables, equations, unsolved.count() as u64, freshness],
        counts: "the variables, the size of the equations, the equations that are not π.X = X, and \
                 the size of the freshness constraints (PV Theorem 16)",
    })
}
