//! How a calculus presents itself. The commands and the writers ask this, and never guess.

pub struct Presentation {
    /// Its rule system, as `export json` names it.
    pub system: &'static str,
    /// What one line of a node is called, and one result.
    pub line: &'static str,
    pub answer: &'static str,
    pub layout: Layout,
    pub notation: Notation,
    /// What a student is to do with a problem, in words that go before it and after "Work it".
    pub task: &'static str,
    pub until: &'static str,
    /// The sentence for a search that was complete and found nothing.
    pub no_answer: &'static str,
    /// What `set bound` limits and what follows from that, in words that follow "the bound on".
    pub bounded: &'static str,
    /// Whether a tree may well grow for ever, and whether a list of answers may.
    pub tree_may_be_endless: bool,
    pub answers_may_be_endless: bool,
    /// Whether the work is done at the first success, whatever else is open.
    pub one_success_is_enough: bool,
}

/// What a node is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Lines, and the number in a move is that of its line.
    Numbered,
    /// Lines, and the number in a move counts something else.
    Listed,
    /// One term.
    Single,
}

/// How a `claim` and an `answer` are written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    /// Constraints and a binding; unifiers.
    #[default]
    Constraints,
    /// The same, but a move has words after its number; solutions.
    Enumeration,
    /// Premises; `holds` or `fails`.
    Judgements,
    /// The next term; normal forms.
    Terms,
    /// The next goals; the answers of a query.
    Goals,
}
