//! What can be said of a constraint without looking at the others. It is worked out once, when the
//! constraint is made, so that the next move of a wide problem is found without a search.

use super::State;
use super::ranked::Tags;
use super::rule::Site;
use crate::term::Shape::{Comm, Sum};
use crate::term::{Constraint, Side};

/// An equation with a move that does not branch.
pub const SIMPLE: Tags = 1;
/// A freshness constraint with a move, once it need not wait.
pub const FRESH: Tags = 2;
/// An equation for `C`, `AC` or `orbit`.
pub const BRANCHING: Tags = 4;
/// An equation that keeps the freshness rules waiting.
pub const UNSOLVED: Tags = 8;
/// A clash, or an equation on which `AC` or `orbit` may find no choice.
pub const DOUBTFUL: Tags = 16;

pub fn of(state: &State, constraint: &Constraint) -> Tags {
    let rules = super::of(state.problem.system).iter();
    let mut simple =
        rules.filter(|rule| !rule.branches() && rule.is_freshness() != constraint.is_equation());
    let is_simple = simple.any(|rule| {
        let fits = |side| (rule.fit)(Site { state, constraint, side, bound: None }).is_ok();
        fits(Side::Left) || (rule.has_sides() && fits(Side::Right))
    });
    let Constraint::Equal(s, t) = constraint else {
        return if is_simple { FRESH } else { DOUBTFUL };
    };
    let is_solved = state.is_solved(constraint);
    let kind = match (s.shape(), t.shape()) {
        _ if is_simple => SIMPLE,
        _ if is_solved => 0,
        (Comm(f, ..), Comm(g, ..)) if f == g => BRANCHING,
        (Sum(f, _), Sum(g, _)) if f == g => BRANCHING | DOUBTFUL,
        _ => DOUBTFUL,
    };
    if is_solved { kind } else { kind | UNSOLVED }
}
