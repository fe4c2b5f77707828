//! `claim`.

use crate::mistake::{Slip, WrongWork};
use crate::syntax::{Choice, Claim, Command, Refusal};
use crate::term::{Constraint, Context, Formula, Shape, Vocabulary};
use crate::tree::{Accepted, AnyTree, GivenNames, Layout, Move, Objection};
use crate::workbench::{Deed, Method, Open, Outcome, Question, Workbench};

/// The most moves against which one claim is tried.
const MOST_PLACES: usize = 200;

/// As [`AnyTree::check`]. If the rule fits in several places, what is claimed shows which is meant.
fn check_at_any_place(
    tree: &dyn AnyTree,
    choice: &Choice,
    claims: &[Claim],
    room: usize,
) -> Result<Accepted, Objection> {
    let no_move = match tree.check(choice, claims, room) {
        Err(no_move @ Objection::NoMove(_)) if choice.number.is_none() => no_move,
        checked => return checked,
    };
    let mut moves = tree.legal_moves(tree.cursor);
    moves.retain(|mv| choice.allows(mv));
    if !(2..=MOST_PLACES).contains(&moves.len()) || choice.variable.is_some() {
        return Err(no_move);
    }
    let mut accepted = Vec::new();
    for mv in moves {
        match tree.check(&mv.into(), claims, room) {
            Ok(found) => accepted.push(found),
            Err(Objection::Slip(_)) => {}
            Err(_) => return Err(no_move),
        }
    }
    // A term is the whole node, so two moves that yield it come to the same.
    if accepted.len() > 1 && tree.presentation().layout != Layout::Single {
        return Err(no_move);
    }
    accepted.into_iter().next().ok_or(Objection::Slip(
        "several moves fit, and none of them yields that. Name one, as in `claim RULE N: …`, to \
         hear what is wrong"
            .into(),
    ))
}

impl Open {
    /// The names that the student has given on the branch of the cursor.
    fn names_in_use(&self) -> GivenNames {
        let cursor = self.tree.cursor;
        let mut branch = std::iter::once(cursor).chain(self.tree.ancestors(cursor));
        branch.find_map(|id| self.given_names.get(&id)).cloned().unwrap_or_default()
    }

    /// The move that is claimed, and the first claim as it was accepted: as written, or with the
    /// student's own names translated.
    fn check(
        &self,
        choice: &Choice,
        claims: &[Claim],
        room: usize,
    ) -> Result<(Accepted, Claim), Objection> {
        let names = self.names_in_use();
        let mut claims = claims.to_vec();
        let mut checked = check_at_any_place(&*self.tree, choice, &claims, room);
        if matches!(checked, Err(Objection::Slip(_))) && !names.is_empty() {
            claims = claims.iter().map(|claim| names.translate(claim)).collect();
            checked = check_at_any_place(&*self.tree, choice, &claims, room);
        }
        let mut accepted = checked?;
        accepted.names = names.followed_by(accepted.names);
        Ok((accepted, claims.swap_remove(0)))
    }
}

impl Workbench {
    fn wrong_claim(&self, slip: Slip, claims: &[Claim]) -> Refusal {
        let is_harmless =
            slip.is_only_of_form || claims.iter().any(|claim| self.may_be_mistyped(claim));
        let counts = !slip.mistakes.is_empty() || !is_harmless;
        Refusal {
            wrong_work: Some(WrongWork { mistakes: slip.mistakes, counts }),
            ..format!("Not quite: {}. Nothing was applied.", slip.text).into()
        }
    }

    /// Whether a claim is empty, or has a name that the question of the sheet has not.
    fn may_be_mistyped(&self, claim: &Claim) -> bool {
        if claim.bindings.is_empty() && claim.formulas.is_empty() && !claim.fails {
            return true;
        }
        let nothing = Context::default();
        let bindings = claim.bindings.iter().map(|(_, t)| t);
        let mut written = Vocabulary::of(
            &nothing,
            claim.formulas.iter().flat_map(Formula::terms).chain(bindings),
        );
        written.vars.extend(claim.bindings.iter().map(|(x, _)| *x));
        let known = match self.open_question() {
            Some(Question::Problem(problem, _)) => problem.names.clone(),
            Some(Question::Derive(judgement)) => {
                Vocabulary::of(&judgement.context, Formula::from(&judgement.goal).terms())
            }
            // A step of a program may make new variables and atoms.
            Some(Question::Program(program, _)) => {
                return !written.has_only_symbols_of(&program.names);
            }
            _ => return false,
        };
        !written.has_only_symbols_of(&known)
            || written.vars.iter().any(|x| !known.has_var(*x))
            || written.atoms.iter().any(|a| !known.atoms.contains(a))
    }

    /// Whether `mv` is the `C` of unification, and its two children differ.
    fn has_another_pairing(&self, mv: Move) -> bool {
        let Ok(tree) = self.derivation() else { return false };
        let redex = tree.state(tree.cursor).constraints.get(mv.index);
        let Some(Constraint::Equal(_, right)) = redex else { return false };
        mv.rule == "C" && matches!(right.shape(), Shape::Comm(_, t0, t1) if t0 != t1)
    }

    /// A script goes on in the first child, whichever it claimed. A person goes on in their own.
    pub(in crate::workbench) fn claim(
        &mut self,
        choice: &Choice,
        claims: &[Claim],
        attended: bool,
    ) -> Outcome {
        self.need_rule(choice)?;
        let checked = self.need_open()?.check(choice, claims, self.settings.max_nodes);
        let (Accepted { mv, child, remark, names }, claim) =
            checked.map_err(|objection| match objection {
                Objection::NoMove(why) => self.no_such_move(choice, why),
                Objection::TooMany(mv) => self.too_many(mv).into(),
                Objection::Slip(slip) => self.wrong_claim(slip, claims),
            })?;

        if attended
            && self.method() != Method::Any
            && claims.len() == 1
            && self.has_another_pairing(mv)
        {
            return Err(format!(
                "That is one child, and it is right. `{}` makes another, and both matter. Write the \
                 two with `or` between them. This does not count as a mistake.",
                mv.rule
            )
            .into());
        }
        let mut reply = self.make(
            mv,
            if attended { child } else { 0 },
            // The first child alone makes the same move, and every version can read it.
            Command::Claim(mv.into(), vec![claim]),
        )?;
        reply.said.insert(0, remark.map_or("Right.".into(), |remark| format!("Right. {remark}")));
        let cursor = self.tree()?.cursor;
        if let Some(open) = &mut self.desk.open {
            let first_child = if attended { cursor - child } else { cursor };
            open.claimed.insert_mut(first_child);
            open.given_names.insert_mut(first_child + child, names);
        }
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
}
