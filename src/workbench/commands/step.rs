//! The commands that grow the tree or move the cursor, in any calculus.

use super::solve::on_gaps;
use crate::mistake::WrongWork;
use crate::syntax::{Choice, Command, Refusal};
use crate::tree::{AnyTree, Chooser, Move, Outlook, Search, Skeleton, Stop, Stretch};
use crate::words::{capitalised, count, list, number};
use crate::workbench::{Body, Detail, Outcome, Reply, Workbench};

/// The most moves of one `run` that may never end.
const RUN_FOR: usize = 5000;

/// One line on the move that made `child`, and one on its siblings if it has any.
fn narrate(tree: &dyn AnyTree, child: usize) -> Vec<String> {
    let Some((parent, step)) = tree.made_by(child) else { return Vec::new() };
    let first = step.children.start;
    let last = step.children.end - 1;
    let siblings = match step.children.len() {
        1 => None,
        _ if tree.search == Search::FirstSuccess => Some(format!(
            "It made nodes {first} {} {last}, one for each pairing. One success is enough here, \
             while in unification every child matters.",
            if last == first + 1 { "and" } else { "to" }
        )),
        2 => Some(format!(
            "It made nodes {first} and {last}. Both matter: the answers are those of the two \
             together."
        )),
        all => Some(format!("It made {} nodes, {first} to {last}. All matter.", number(all))),
    };
    std::iter::once(format!("{}: {}.", step.mv.rule, tree.explain(parent, step.mv)))
        .chain(siblings)
        .collect()
}

/// What became of the move that was active at the cursor `before`, if another is now.
fn on_alternative(before: &Skeleton, tree: &Skeleton) -> Option<String> {
    let at = before.cursor;
    let old = before[at].children().next()?;
    let new = tree[at].children().next()?;
    let others = tree[at].steps.iter().filter(|step| step.children.start != new);
    let others = list(others.map(|step| format!("`goto {}`", step.children.start)), "or");
    (tree.has_alternatives && new != old).then(|| if new < before.size() { format!(
        "This move was made here before, and is the active one again. {others} goes back."
    ) } else { format!(
        "Node {at} had another move, which is kept as an alternative: either gives the same \
         solutions. {others} goes back."
    ) })
}

/// Whether `choice` names a rule and a place that exist, and the rule does not fit there. A typing
/// error is no wrong move, and neither is a choice that fits several.
fn is_wrong_move(tree: &dyn AnyTree, choice: &Choice) -> bool {
    const MOST_MOVES: usize = 200;
    let is_open = matches!(tree[tree.cursor].outlook, Outlook::Open(_));
    if !is_open || choice.rule.is_none() || tree.why(choice, 1).is_err() {
        return false;
    }
    let mut moves = tree.legal_moves(tree.cursor);
    moves.retain(|mv| choice.number.is_none_or(|n| n == mv.index + 1));
    let is_named = |mv: &Move| {
        let variant = choice.variant.or(mv.variant);
        tree.choose(&Choice { number: Some(mv.index + 1), variant, ..choice.clone() }).is_ok()
    };
    moves.len() <= MOST_MOVES && !moves.iter().any(is_named)
}

pub fn find_node(tree: &Skeleton, id: usize) -> Result<usize, Refusal> {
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
    /// Puts `tree` on the desk. If more than its cursor has `changed`, `undo` can take that back.
    fn put_tree(&mut self, tree: Box<dyn AnyTree>, changed: bool, by: &Command) {
        if changed {
            self.will_change(by.clone(), None);
        }
        if let Some(open) = &mut self.desk.open {
            open.tree = tree;
        }
    }

    pub(super) fn too_many(&self, mv: Move) -> String {
        let limit = count(self.settings.max_nodes, "node");
        format!(
            "`apply {mv}` would take the tree past its limit of {limit}. `solve` finds the \
             answers without a tree, and `set max-nodes N` changes the limit."
        )
    }

    pub(in crate::workbench) fn apply(&mut self, choice: &Choice) -> Outcome {
        self.need_rule(choice)?;
        let mv = self.tree()?.choose(choice).map_err(|why| self.no_such_move(choice, why))?;
        self.make(mv, 0, Command::Apply(mv.into()))
    }

    /// The refusal of a `choice` that names no one legal move, for this reason.
    pub(super) fn no_such_move(&self, choice: &Choice, why: String) -> Refusal {
        let tree = self.tree().ok().filter(|tree| is_wrong_move(*tree, choice));
        let wrong_work =
            tree.map(|tree| WrongWork { mistakes: tree.mistakes_in(choice), counts: true });
        Refusal { wrong_work, ..why.into() }
    }

    /// Makes a legal move at the cursor, and goes to one `child` of it, counted from 0.
    pub(super) fn make(&mut self, mv: Move, child: usize, did: Command) -> Outcome {
        let before = self.tree()?;
        let mut tree = before.copy();
        let at = before.cursor;
        let hints = &self.recent.hinted;
        let hinted = !hints.is_empty() && hints.contains(&tree.fingerprint(at));
        let chooser = if hinted { Chooser::Hinted } else { Chooser::Hand };
        tree.cursor = child
            + tree
                .expand(at, mv, chooser, self.settings.max_nodes)
                .map_err(|_| self.too_many(mv))?;

        let mut reply = self.node_reply(&*tree, tree.cursor);
        reply.said.extend(narrate(&*tree, tree.cursor));
        reply.said.extend(on_alternative(before, &tree));
        let changed = !before[at].has_child(tree.cursor);
        self.put_tree(tree, changed, &did);
        Ok(reply.doing(did))
    }

    /// Why default moves stopped early, if they did.
    fn on_stop(&self, stretch: &Stretch) -> Option<String> {
        match stretch.stop {
            Stop::Finished | Stop::Counted => None,
            Stop::Halted(halt) => Some(format!(
                "{}. The {} made so far stay.",
                capitalised(&halt.to_string()),
                count(stretch.moves, "move")
            )),
            Stop::Full(id, mv) => Some(format!("Stopped at node {id}: {}", self.too_many(mv))),
        }
    }

    pub(in crate::workbench) fn step(&mut self, most: usize) -> Outcome {
        let before = self.tree()?;
        let mut tree = before.copy();
        let stretch = tree.step(most, self.settings.max_nodes);
        let stopped = self.on_stop(&stretch);
        if stretch.moves == 0 {
            return Err(stopped
                .unwrap_or_else(|| format!("There is no move to make. {}", tree.whats_left()))
                .into());
        }
        let mut reply = self.node_reply(&*tree, tree.cursor);
        let earlier = stretch.moves - stretch.recent.len();
        if earlier > 0 {
            reply.said.push(format!("… {} earlier", count(earlier, "move")));
        }
        let mut last = (earlier == 0).then_some(before.cursor);
        for &child in &stretch.recent {
            if let Some((leaf, open)) =
                last.zip(tree[child].parent).filter(|(last, parent)| last != parent)
            {
                reply.said.push(format!("Node {leaf} is a leaf, so on to node {open}."));
            }
            reply.said.extend(narrate(&*tree, child));
            last = Some(child);
        }
        reply.said.extend(on_alternative(before, &tree));
        if stretch.moves < most && stretch.stop == Stop::Finished {
            reply
                .said
                .push(format!("That was {}: then no node was open.", count(stretch.moves, "move")));
        }
        let did = Command::Step(if matches!(stretch.stop, Stop::Halted(_)) {
            stretch.moves
        } else {
            most
        });
        self.put_tree(tree, stretch.changed, &did);
        Ok(reply.then(stopped).doing(did))
    }

    /// `here` is `None` for `run all`.
    pub(in crate::workbench) fn run_moves(
        &mut self,
        here: Option<bool>,
        most: Option<usize>,
    ) -> Outcome {
        let mut tree = self.tree()?.copy();
        let top = if here == Some(true) { tree.cursor } else { 0 };
        let size = tree.size();
        let by_default = if tree.presentation().tree_may_be_endless { RUN_FOR } else { usize::MAX };
        let moves = most.unwrap_or(by_default);
        let stretch = match here {
            Some(_) => tree.run(top, moves, self.settings.max_nodes),
            None => tree.run_all(moves, self.settings.max_nodes),
        };
        let tally = tree.tally();
        let noun = tree.presentation().answer;
        let answers =
            if tally.successes == 0 { format!("No {noun}") } else { count(tally.successes, noun) };
        let nodes = count(tally.nodes, "node");
        let mut reply = Reply::new(Body::Node(tree.clone(), tree.cursor, Detail::None));
        match tally.open + tally.partial {
            _ if tree.search == Search::Path && here.is_some() => {
                reply = self
                    .node_reply(&*tree, tree.cursor)
                    .saying(format!("The strategy made {}.", count(stretch.moves, "step")))
            }
            _ if tree.search == Search::FirstSuccess && tree.has_ended() => {
                let verdict = if tally.successes > 0 { "holds" } else { "fails" };
                reply.said.push(format!("It {verdict}, in {nodes}. See `tree` and `proof`."))
            }
            0 => reply.said.push(format!("{answers} in {nodes}. See `tree` and `answers`.")),
            _ => reply.said.push(format!("{answers} so far in {nodes}.")),
        }
        if most.is_none() && stretch.stop == Stop::Counted {
            reply.said.push(format!(
                "It stopped after {}, and may never end. The same command goes on.",
                count(moves, "move")
            ));
        }
        reply.said.extend(self.on_stop(&stretch));
        if matches!(reply.body, Body::Node(_, _, Detail::None)) {
            reply.said.extend(on_gaps(&*tree));
        }
        let halted = matches!(stretch.stop, Stop::Halted(_));
        let moves = if halted { Some(stretch.moves) } else { most };
        let did = here.map_or(Command::RunAll(moves), |here| Command::Run { here, moves });
        let changed = tree.size() > size;
        self.put_tree(tree, changed, &did);
        Ok(reply.doing(did))
    }

    pub(in crate::workbench) fn goto(&mut self, id: usize) -> Outcome {
        let mut tree = self.tree()?.copy();
        let id = find_node(&tree, id)?;
        let switched = tree.goto(id);
        let mut reply = self.node_reply(&*tree, id);
        if switched {
            reply
                .said
                .push("This node is in an old alternative, which is now the active one.".into());
        }
        self.put_tree(tree, switched, &Command::Goto(id));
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
        let from = tree.cursor;
        let open = tree.next_open().ok_or_else(|| tree.whats_left())?;
        let reply = self.goto(open)?;
        Ok(if open == from { reply.saying("This is the only open node.") } else { reply })
    }
}
