//! On work that is set, no screen shows the student which move fits, or what it yields.

use crate::workbench::{Body, Method, Reply, Workbench};

impl Workbench {
    /// For a lesson: how its task is to be done.
    pub fn set_task(&mut self, method: Method) {
        self.task = method;
        self.configure();
    }

    /// Whether a screen may show what a move would yield.
    pub fn previews(&self) -> bool {
        self.method() == Method::Any && self.open().is_some_and(|open| !open.is_exercise)
    }

    /// Makes the open tree follow the settings, and the work that is set.
    pub(in crate::workbench) fn configure(&mut self) {
        let method = self.method();
        if let Some(open) = &mut self.desk.open {
            self.settings.configure(&mut *open.tree);
            open.tree.reveals &= method == Method::Any;
            open.tree.hides_result = method == Method::Answer;
        }
    }

    /// Makes the tree in a reply hide what the open one hides.
    pub fn conceal(&self, reply: &mut Reply) {
        let (Body::Node(tree, ..) | Body::Tree(tree, ..)) = &mut reply.body else { return };
        let Some(open) = self.open() else { return };
        tree.reveals = open.tree.reveals;
        tree.hides_result = open.tree.hides_result;
        // The remarks on a problem that has no move would give its result.
        if tree.hides_result && tree.size() == 1 {
            reply.remarks.clear();
        }
    }
}
