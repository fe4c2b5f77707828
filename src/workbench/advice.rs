//! Sentences about a node: what its constraints wait for, what it means, and what to try next.

use super::choosing::Named;
use super::{Body, Detail, Outcome, Reply, Workbench};
use crate::derivation::{Derivation, Status};
use crate::fixpoint::Materials;
use crate::rules::{Misfit, Outlook, Position, Standing};
use crate::syntax::Choice;
use crate::term::{Constraint, Perm, Var};
use crate::words::{capitalised, list};

/// UPG Remark 3.9.
const WHY_FRESHNESS_WAITS: &str = "Take `unify a # X, a = X`, which has no solution. If `a # X` were solved first, it would \
     move into the context. Were X then bound to a with no second look at the context, the wrong \
     answer a#X, X/a would come out (UPG Remark 3.9). Once the equations are done, no variable is \
     instantiated any more, so what is found to be fresh stays fresh.";

/// One sentence on what can be done with a constraint.
pub fn on_standing<'a>(position: Position<'a>, index: usize, constraint: &'a Constraint) -> String {
    let n = index + 1;
    match position.standing(index, constraint) {
        Standing::Movable(moves) => {
            format!(
                "Constraint {n} is not stuck: `apply {}` fits, and says: {}.",
                moves[0],
                position.explain(moves[0])
            )
        }
        Standing::Waits(equation) => format!(
            "Constraint {n} waits: {}.",
            Misfit::TooEarly(position.state.problem.system, equation)
        ),
        Standing::Solved => format!(
            "Constraint {n} is a fixed-point equation on an unprotected variable. With a \
             commutative symbol it has infinitely many solutions, so no rule takes it apart, and \
             it stays in the answer."
        ),
        Standing::Cut(cause) => {
            format!("Constraint {n} is cut, not failed: {cause}. `set bound N` allows more.")
        }
        Standing::Clash(cause) => format!(
            "No rule fits constraint {n}: {cause}. It has no solution, so this node is doomed."
        ),
    }
}

/// What can be done at the cursor: on the constraint at `index` if anything, or else elsewhere.
pub fn instead(tree: &Derivation, index: Option<usize>) -> String {
    let position = tree.position(tree.cursor);
    let here = index
        .and_then(|index| Some(position.standing(index, position.state.constraints.get(index)?)));
    match (here, tree[tree.cursor].outlook) {
        (Some(Standing::Movable(moves)), _) => {
            format!(
                "What fits it is {}.",
                list(moves.iter().map(|mv| format!("`apply {mv}`")), "or")
            )
        }
        (_, Outlook::Open(default)) => format!("You can go on with `apply {default}`."),
        _ => whats_left(tree),
    }
}

pub fn whats_left(tree: &Derivation) -> String {
    match tree.next_open() {
        Some(open) => format!("`next` goes to node {open}, which is open."),
        None => "No node is open: `answers` lists the answers, and `tree` draws the derivation."
            .to_string(),
    }
}

/// What a node with no move is, and what is left to do.
pub fn on_leaf(tree: &Derivation, id: usize) -> Vec<String> {
    let position = tree.position(id);
    let verdict = match (tree[id].outlook, position.doom()) {
        (Outlook::Open(_), _) => return Vec::new(),
        (_, Some((index, cause))) => {
            format!("This branch fails on constraint {}: {cause}.", index + 1)
        }
        (Outlook::Cut, _) => "This branch is cut, not failed: it met the bound on AC steps that \
                              can loop. `set bound N` allows more."
            .to_string(),
        _ if position.state.constraints.is_empty() => {
            "This branch succeeds: no constraint is left.".to_string()
        }
        _ => "This branch succeeds: only fixed-point equations are left.".to_string(),
    };
    vec![verdict, whats_left(tree)]
}

impl Workbench {
    /// A node, with what there is to say about it.
    pub(super) fn node_reply(&self, tree: &Derivation, id: usize) -> Reply {
        let mut after = on_leaf(tree, id);
        if matches!(tree[id].outlook, Outlook::Open(_))
            && let Some((index, cause)) = tree.position(id).doom()
        {
            after.push(format!(
                "Constraint {} dooms this node: {cause}. The other constraints still reduce, but \
                 no branch from here succeeds.",
                index + 1
            ));
        }
        if let Some(ancestor) = tree.loops_back(id) {
            after.insert(
                0,
                format!(
                    "These are the equations of node {ancestor} again, renamed: the loop of ACM \
                     §5."
                ),
            );
        }
        if tree[id].status() == Status::Success {
            let fixpoints = tree[id].state.constraints.iter().filter_map(Constraint::as_fixpoint);
            after.splice(1..1, self.on_fixpoints(tree, fixpoints.map(|(pi, x)| (pi.clone(), x))));
        }
        Reply::new(Body::Node(tree.clone(), id, Detail::State)).then(after)
    }

    /// With no commutative symbol in sight, what these fixed-point equations amount to.
    pub(super) fn on_fixpoints(
        &self,
        tree: &Derivation,
        fixpoints: impl Iterator<Item = (Perm, Var)>,
    ) -> Option<String> {
        let meaning = |(pi, x): (Perm, Var)| {
            format!(
                "`{}` amounts to {}",
                Constraint::fixpoint(&pi, x),
                list(pi.domain().iter().map(|a| format!("{a}#{x}")), "and")
            )
        };
        let meanings: Vec<String> = fixpoints.take(3).map(meaning).collect();
        (!meanings.is_empty()
            && !Materials::new(tree.problem(), &self.desk.signature).can_commute())
        .then(|| format!("With no commutative symbol in sight, {}.", meanings.join("; ")))
    }

    pub(super) fn why(&self, choice: &Choice) -> Outcome {
        let tree = self.tree()?;
        let (named, position) = (Named::new(tree, choice)?, tree.position(tree.cursor));
        let mut reply = Reply::new(Body::Nothing);
        let mut too_early = false;
        if named.rule.is_some() {
            let fits = |mv| format!("`apply {mv}` fits: {}.", position.explain(mv));
            reply.said.extend(named.candidates().into_iter().take(self.settings.rows).map(fits));
            if reply.said.is_empty() {
                let (refusal, misfit) = named.why_none();
                too_early = matches!(misfit, Some(Misfit::TooEarly(..)));
                reply.said.push(
                    misfit
                        .filter(|_| too_early)
                        .map_or(refusal, |early| format!("{}.", capitalised(&early.to_string()))),
                );
            }
        } else if let Some((index, constraint)) = named.constraint {
            too_early = matches!(position.standing(index, constraint), Standing::Waits(_));
            reply.said.push(on_standing(position, index, constraint));
        } else {
            let constraints =
                position.state.constraints.iter().enumerate().take(self.settings.rows);
            reply.said.extend(
                constraints.map(|(index, constraint)| on_standing(position, index, constraint)),
            );
            reply.said.extend(on_leaf(tree, tree.cursor));
        }
        Ok(reply.then(too_early.then(|| WHY_FRESHNESS_WAITS.to_string())))
    }

    pub(super) fn hint(&mut self) -> Outcome {
        let tree = self.tree()?;
        let position = tree.position(tree.cursor);
        let mut reply = Reply::new(Body::Nothing);
        match tree[tree.cursor].outlook {
            Outlook::Open(default) if tree[tree.cursor].status() == Status::Open => {
                reply.said.push(format!("Try `apply {default}`: {}.", position.explain(default)));
                let doomed = |(index, cause): (usize, Misfit)| {
                    format!(
                        "This branch will fail all the same, on constraint {}: {cause}.",
                        index + 1
                    )
                };
                reply.said.extend(position.doom().map(doomed));
            }
            Outlook::Open(_) => reply
                .said
                .push(format!("A move has been made at this node already. {}", whats_left(tree))),
            _ => reply.said = on_leaf(tree, tree.cursor),
        }
        if tree[tree.cursor].status() == Status::Open {
            let state = tree[tree.cursor].state.fingerprint();
            self.recent.hinted.insert_mut(state);
        }
        Ok(reply)
    }
}
