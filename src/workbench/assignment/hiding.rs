//! On work that is set, no screen shows the student which move fits, or what it yields.

use crate::workbench::{Body, Method, Reply, Workbench};

impl Workbench {
    /// For a lesson: how its task is to be done.
    pub fn set_task(&mut self, method: Method) {
        self.task = method;
        self.is_in_lesson = true;
        self.configure();
    }

    /// On a sheet, the rubric says how an exercise is to be done.
    pub fn is_practising(&self) -> bool {
        self.desk.exercise.is_some() && self.desk.sheet.is_none()
    }

    /// Whether a screen may show what a move would yield.
    pub fn previews(&self) -> bool {
        self.method() == Method::Any && self.open().is_some() && !self.is_practising()
    }

    /// Makes the open tree follow the settings, and the work that is set.
    pub(in crate::workbench) fn configure(&mut self) {
        let method = self.method();
        let is_practising = self.is_practising();
        if let Some(open) = &mut self.desk.open {
            self.settings.configure(&mut *open.tree);
            open.tree.reveals &= method == Method::Any && !is_practising;
            open.tree.is_for_beginners = self.is_in_lesson || is_practising;
            open.tree.hides_result = method == Method::Answer;
        }
    }

    /// Makes the tree in a reply hide what the open one hides.
    pub fn conceal(&self, reply: &mut Reply) {
        let (Body::Node(tree, ..) | Body::Tree(tree, ..)) = &mut reply.body else { return };
        let Some(open) = self.open() else { return };
        tree.reveals = open.tree.reveals;
        tree.hides_result = open.tree.hides_result;
        tree.is_for_beginners = open.tree.is_for_beginners;
        // The remarks on a problem that has no move would give its result.
        if tree.hides_result && tree.size() == 1 {
            reply.remarks.clear();
        }
    }
}
