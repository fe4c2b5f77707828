//! The commands that grow the tree or move the cursor.

use crate::derivation::{Chooser, Derivation, Stop, Stretch};
use crate::practice::claim::{self, Accepted};
use crate::rules::{Move, Outlook};
use crate::syntax::{Choice, Claim, Command, Refusal};
use crate::term::Side;
use crate::words::{capitalised, count, list, number};
use crate::workbench::advice::whats_left;
use crate::workbench::choosing::Named;
use crate::workbench::{Body, Deed, Detail, Outcome, Reply, Workbench};

/// One line on the move that made `child`, and one on its siblings if it has any.
fn narrate(tree: &Derivation, child: usize) -> Vec<String> {
    let Some((parent, step)) = tree.made_by(child) else { return Vec::new() };
    let mut lines =
        vec![format!("{}: {}.", step.mv.rule.name, tree.past_position(parent).explain(step.mv))];
    let (first, last) = (step.children.start, step.children.end - 1);
    match step.children.len() {
        1 => {}
        2 => lines.push(format!(
            "It made nodes {first} and {last}. Both matter: the answers are those of the two \
             together."
        )),
        all => lines.push(format!(
            "It made {} nodes, {first} to {last}. All matter. `dioph` at node {parent} shows the \
             working.",
            number(all)
        )),
    }
    lines
}

pub fn find_node(tree: &Derivation, id: usize) -> Result<usize, Refusal> {
    match tree.size() {
        size if id < size => Ok(id),
        1 => Err(format!("There is no node {id}: the tree has only node 0.").into()),
        size => Err(format!(
            "There is no node {id}: the nodes are 0 to {}. `tree` draws them.",
            size - 1
        )
        .into()),
    }
}

impl Workbench {
    fn put_tree(&mut self, tree: &Derivation) {
        if let Some(open) = &mut self.desk.open {
            open.tree = tree.clone();
        }
    }

    fn change_tree(&mut self, tree: &Derivation, by: Command) {
        self.will_change(by, None);
        self.put_tree(tree);
    }

    fn too_many(&self, mv: Move) -> String {
        let limit = count(self.settings.max_nodes, "node");
        format!(
            "`apply {mv}` would take the tree past its limit of {limit}. `solve` finds the \
             answers without a tree, and `set max-nodes N` changes the limit."
        )
    }

    pub(in crate::workbench) fn apply(&mut self, choice: &Choice) -> Outcome {
        let mv = Named::new(self.tree()?, choice)?.the_move()?;
        self.make(mv, 0, Command::Apply(mv.into()))
    }

    /// A script goes on in the first child, whichever it claimed. A person goes on in their own.
    pub(in crate::workbench) fn claim(
        &mut self,
        choice: &Choice,
        claimed: &Claim,
        attended: bool,
    ) -> Outcome {
        let tree = self.tree()?;
        let position = tree.position(tree.cursor);
        // A claim for X = Y says by its binding which side is meant.
        let is_claimed = |mv: &Move| {
            let made = position.yields(*mv, 1).ok().and_then(|mut all| all.pop()?.binding);
            made.is_some_and(|(x, _)| claimed.bindings.iter().any(|(y, _)| x == *y))
        };
        let right = Choice { side: choice.side.or(Some(Side::Right)), ..choice.clone() };
        let mv = match Named::new(tree, &right).and_then(|named| named.the_move()) {
            Ok(mv) if is_claimed(&mv) => mv,
            _ => Named::new(tree, choice)?.the_move()?,
        };
        let children =
            position.yields(mv, self.settings.max_nodes).map_err(|_| self.too_many(mv))?;
        let Accepted { child, remark } = claim::check(position, mv, &children, claimed)
            .map_err(|slip| format!("Not quite: {slip}. Nothing was applied."))?;

        let mut reply = self.make(
            mv,
            if attended { child } else { 0 },
            Command::Claim(mv.into(), claimed.clone()),
        )?;
        reply.said.insert(0, remark.map_or("Right.".into(), |remark| format!("Right. {remark}")));
        let cursor = self.tree()?.cursor;
        match &mut reply.did {
            _ if child == 0 => {}
            Deed::Exactly(commands) if attended => commands.push(Command::Goto(cursor)),
            _ => reply.after.push(format!(
                "What you wrote is node {0}, and `goto {0}` goes there.",
                cursor + child
            )),
        }
        Ok(reply)
    }

    /// Makes a legal move at the cursor, and goes to one `child` of it, counted from 0.
    fn make(&mut self, mv: Move, child: usize, did: Command) -> Outcome {
        let mut tree = self.tree()?.clone();
        let at = tree.cursor;
        let (size, before) = (tree.size(), tree[at].children());
        let hints = &self.recent.hinted;
        let hinted = !hints.is_empty() && hints.contains(&tree[at].state.fingerprint());
        let chooser = if hinted { Chooser::Hinted } else { Chooser::Hand };
        tree.cursor = child
            + tree
                .expand(at, mv, chooser, self.settings.max_nodes)
                .map_err(|_| self.too_many(mv))?;

        let mut reply = self.node_reply(&tree, tree.cursor);
        reply.said.extend(narrate(&tree, tree.cursor));
        reply
            .said
            .extend(on_alternative(&tree, at, size, before.start).filter(|_| !before.is_empty()));
        if tree[at].children() == before {
            self.put_tree(&tree);
        } else {
            self.change_tree(&tree, did.clone());
        }
        Ok(reply.doing(did))
    }

    /// Why default moves stopped early, if they did.
    fn on_stop(&self, tree: &Derivation, stretch: &Stretch) -> Option<String> {
        match stretch.stop {
            Stop::Finished | Stop::Counted => None,
            Stop::Halted(halt) => Some(format!(
                "{}. The {} made so far stay.",
                capitalised(&halt.to_string()),
                count(stretch.moves, "move")
            )),
            Stop::Full(id) => match tree[id].outlook {
                Outlook::Open(default) => {
                    Some(format!("Stopped at node {id}: {}", self.too_many(default)))
                }
                _ => None,
            },
        }
    }

    pub(in crate::workbench) fn step(&mut self, most: usize) -> Outcome {
        let mut tree = self.tree()?.clone();
        let (at, size, before) = (tree.cursor, tree.size(), tree[tree.cursor].children());
        let stretch = tree.step(most, self.settings.max_nodes);
        let stopped = self.on_stop(&tree, &stretch);
        if stretch.moves == 0 {
            return Err(stopped
                .unwrap_or_else(|| format!("There is no move to make. {}", whats_left(&tree)))
                .into());
        }
        let did = Command::Step(if matches!(stretch.stop, Stop::Halted(_)) {
            stretch.moves
        } else {
            most
        });
        let mut reply = self.node_reply(&tree, tree.cursor);
        if stretch.moves > stretch.recent.len() {
            reply
                .said
                .push(format!("… {} earlier", count(stretch.moves - stretch.recent.len(), "move")));
        }
        let mut last = (stretch.moves == stretch.recent.len()).then_some(at);
        for &child in &stretch.recent {
            let parent = tree[child].parent;
            if let Some((leaf, open)) = last.zip(parent).filter(|(last, parent)| last != parent) {
                reply.said.push(format!("Node {leaf} is a leaf, so on to node {open}."));
            }
            reply.said.extend(narrate(&tree, child));
            last = Some(child);
        }
        reply
            .said
            .extend(on_alternative(&tree, at, size, before.start).filter(|_| !before.is_empty()));
        if stretch.moves < most && stretch.stop == Stop::Finished {
            reply
                .said
                .push(format!("That was {}: then no node was open.", count(stretch.moves, "move")));
        }
        if stretch.changed {
            self.change_tree(&tree, did.clone());
        } else {
            self.put_tree(&tree);
        }
        Ok(reply.then(stopped).doing(did))
    }

    pub(in crate::workbench) fn run_moves(&mut self, here: bool, most: Option<usize>) -> Outcome {
        let mut tree = self.tree()?.clone();
        let stretch = tree.run(
            if here { tree.cursor } else { 0 },
            most.unwrap_or(usize::MAX),
            self.settings.max_nodes,
        );
        let halted = matches!(stretch.stop, Stop::Halted(_));
        let did = Command::Run { here, moves: if halted { Some(stretch.moves) } else { most } };
        if stretch.moves > 0 {
            self.change_tree(&tree, did.clone());
        }
        let tally = tree.tally();
        let answers = if tally.successes == 0 {
            "No answer".to_string()
        } else {
            count(tally.successes, "answer")
        };
        let so_far = if tally.open > 0 { " so far" } else { "" };
        let mut reply = Reply::new(Body::Node(tree.clone(), tree.cursor, Detail::None));
        reply.said.push(format!("{answers}{so_far} in {}.", count(tally.nodes, "node")));
        reply.said.extend(self.on_stop(&tree, &stretch));
        reply.said.extend(super::solve::on_gaps(tally));
        if tally.open == 0 {
            reply.said[0] += " See `tree` and `answers`.";
        }
        Ok(reply.doing(did))
    }

    pub(in crate::workbench) fn goto(&mut self, id: usize) -> Outcome {
        let mut tree = self.tree()?.clone();
        let switched = tree.goto(find_node(&tree, id)?);
        let reply = self.node_reply(&tree, id);
        if switched {
            self.change_tree(&tree, Command::Goto(id));
            return Ok(
                reply.saying("This node is in an old alternative, which is now the active one.")
            );
        }
        self.put_tree(&tree);
        Ok(reply)
    }

    pub(in crate::workbench) fn up(&mut self) -> Outcome {
        let tree = self.tree()?;
        self.goto(
            tree[tree.cursor]
                .parent
                .ok_or("The cursor is at node 0, the root, which has no parent.")?,
        )
    }

    pub(in crate::workbench) fn next(&mut self) -> Outcome {
        let tree = self.tree()?;
        let (from, open) = (tree.cursor, tree.next_open().ok_or_else(|| whats_left(tree))?);
        let reply = self.goto(open)?;
        Ok(if open == from { reply.saying("This is the only open node.") } else { reply })
    }
}

/// What became of the move that was active at `node`, whose first child is `old`, if another is now.
fn on_alternative(tree: &Derivation, node: usize, old_size: usize, old: usize) -> Option<String> {
    let others = tree[node].steps.iter().filter(|step| step.children != tree[node].children());
    let others = list(others.map(|step| format!("`goto {}`", step.children.start)), "or");
    match tree[node].children().start {
        first if first == old => None,
        first if first < old_size => Some(format!(
            "This move was made here before, and is the active one again. {others} goes back."
        )),
        _ => Some(format!(
            "Node {node} had another move, which is kept as an alternative: either gives the same \
             solutions. {others} goes back."
        )),
    }
}
