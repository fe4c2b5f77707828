//! A problem sheet: its questions, what it wants for each, and the session as it is at each.

use crate::syntax::Version;
use crate::term::BindingOrder;
use crate::workbench::{Desk, Open, Question, Rubric, Settings, Workbench, sum};

#[derive(Clone)]
pub struct Item {
    pub question: Question,
    pub rubric: Rubric,
    pub line: usize,
    /// The comments before it.
    pub words: String,
    /// The constraints of a unification problem, as the lecturer typed them.
    pub typed: Option<String>,
    pub(in crate::workbench) desk: Desk,
    pub(in crate::workbench) settings: Settings,
}

pub struct Sheet {
    pub text: String,
    pub student: Option<String>,
    /// The version by which it was read, and the lowest that would read it so.
    pub version: Version,
    pub lowest_version: Version,
    /// The paragraphs of comments that stand apart before the first problem. The first is the title.
    pub preface: Vec<String>,
    pub items: Vec<Item>,
}

impl Item {
    pub fn binding_order(&self) -> BindingOrder {
        self.settings.binding_order()
    }

    /// If the sheet sets no order, the student's own counts.
    pub fn binding_order_for(&self, student: &Workbench) -> BindingOrder {
        self.settings.bindings.or(student.settings.bindings).unwrap_or_default()
    }

    /// The session as it is at this problem.
    pub fn bench(&self) -> Workbench {
        Workbench { desk: self.desk.clone(), settings: self.settings, ..Workbench::default() }
    }

    /// The tree that is to be worked, as it starts.
    pub fn open(&self) -> Option<&Open> {
        self.desk.open.as_ref().filter(|_| self.question.has_tree())
    }
}

impl Sheet {
    pub fn total(&self) -> f64 {
        sum(self.items.iter().map(|item| item.rubric.points))
    }

    pub fn is_personal(&self) -> bool {
        self.items.iter().any(|item| item.rubric.personal)
    }
}
