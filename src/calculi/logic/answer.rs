//! The answer to a query.

use crate::term::{Answer, Formula, Term};
use crate::tree::Finding;

#[derive(Clone)]
pub struct QueryAnswer {
    /// What the query's variables stand for, and what is assumed of the variables in that.
    pub unifier: Answer,
    /// Each X # t whose X is not known yet.
    pub waiting: Vec<(Term, Term)>,
}

impl From<QueryAnswer> for Finding {
    fn from(answer: QueryAnswer) -> Self {
        let waiting = answer.waiting.into_iter().map(|(s, t)| Formula::Fresh(s, t));
        Finding::Substitution(answer.unifier, waiting.collect())
    }
}
