//! The questions: commands that leave the tree and the declarations as they are.

use super::step::find_node;
use crate::reference::library;
use crate::syntax::{Parsed, Query};
use crate::term::System;
use crate::workbench::{Body, Detail, Outcome, Reply, Sink, Workbench};

impl Workbench {
    pub(in crate::workbench) fn ask(
        &mut self,
        query: Query,
        parsed: &Parsed,
        sink: &mut Sink,
    ) -> Outcome {
        let node = |id: Option<usize>| {
            self.tree().and_then(|tree| Ok((tree, find_node(tree, id.unwrap_or(tree.cursor))?)))
        };
        match query {
            Query::Show(id) => node(id).map(|(tree, id)| self.node_reply(tree, id)),
            Query::Moves if !self.settings.reveal => Err("After `set reveal off`, the moves are \
                                                          yours to find. `set reveal on` shows \
                                                          them."
                .into()),
            Query::Moves => node(None).map(|(tree, id)| {
                Reply::new(Body::Node(tree.copy(), id, Detail::Moves)).then(tree.remarks(id))
            }),
            Query::Tree(view, id) => {
                node(id).map(|(tree, id)| Reply::new(Body::Tree(tree.copy(), view, id)))
            }
            Query::Why(choice) => {
                self.need_rule(&choice)?;
                Ok(Reply::new(Body::Nothing).then(self.tree()?.why(&choice, self.settings.rows)?))
            }
            Query::Eval(expression) => Ok(super::eval::eval(
                &expression,
                self.desk.system != System::Mm,
                self.settings.binding_order(),
            )),
            Query::Disagreement(pi, rho) => Ok(Reply::new(Body::Disagreement(pi, rho))),
            Query::Answer(answers) => self.answer(&answers, parsed),
            Query::Dioph(number) => self.dioph(number),
            Query::Answers => self.answers(sink),
            Query::Solve(wanted) => self.solve(wanted, sink),
            Query::Solutions(count) => self.solutions(count, sink),
            Query::Solution(number) => self.solution(number),
            Query::Proof(n) => self.proof(n),
            Query::Overlaps => self.overlaps(),
            Query::Trace => self.trace(),
            Query::Cycles(pi) => Ok(self.cycles(pi)),
            Query::Prove(judgement) => Ok(self.prove(judgement.context, judgement.goal)),
            Query::Verify(solution) => self.verify(&solution, parsed),
            Query::Rules(None) => Ok(self.list_rules()),
            Query::Rules(Some(name)) => self.show_rule(&name),
            Query::Help(topic) => self.help(topic.as_deref()),
            Query::Signature => Ok(self.list_signature()),
            Query::Settings => Ok(self.list_settings()),
            Query::Examples => {
                let rows = library::examples()
                    .into_iter()
                    .map(|(name, text)| (name.to_string(), library::title(text).to_string()));
                Ok(Reply::new(Body::Table(rows.collect())).then([
                    "`replay NAME` plays one a step at a time, and `load NAME` runs it.".into(),
                ]))
            }
        }
    }
}
