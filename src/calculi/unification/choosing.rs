//! From what the student named to one legal move, or to the reason why there is none.

use super::Derivation;
use super::advice::{instead, on_leaf, on_standing};
use crate::rules::{self, Misfit, Position, Rule, RuleAt, Standing};
use crate::term::{Constraint, Shape, Side, System, Term, Var};
use crate::tree::Choice;
use crate::words::{clip, count, did_you_mean, list};
use itertools::Itertools;

pub fn find_rule(system: System, name: &str) -> Result<&'static Rule, String> {
    if let Some(rule) = rules::find(system, name) {
        return Ok(rule);
    }
    match (system, name.to_lowercase().as_str()) {
        (System::Orbit, "ac") => {
            return Err("After `use orbit`, the rule `orbit` takes the place of `AC`.".into());
        }
        (System::C | System::Upg, "orbit") => {
            return Err(
                "`orbit` is a rule of the problems that are opened after `use orbit`.".into()
            );
        }
        (System::Mm, _) if rules::is_rule_name(name) => {
            return Err(format!(
                "`{}` is a nominal rule. `rules` lists the six of `use mm`.",
                clip(name, 30)
            ));
        }
        (System::C | System::Orbit | System::Upg, _) if rules::find(System::Mm, name).is_some() => {
            return Err(format!(
                "`{name}` is a first-order rule, for the problems that are opened after `use mm`."
            ));
        }
        _ => {}
    }
    let (other, papers) = if system != System::Upg {
        (System::Upg, ["UPG", "PV"])
    } else {
        (System::C, ["PV", "UPG"])
    };
    let Some(foreign) = rules::find(other, name) else {
        let near = did_you_mean(name, rules::of(system).iter().map(|rule| rule.name));
        return Err(format!("There is no rule `{}`.{near} `rules` lists them.", clip(name, 30)));
    };
    let counterpart = match foreign.name {
        "var" => " Its counterpart is `inst`.",
        "inst" => " Its counterpart is `var`.",
        "unit" | "atom" => " Its counterpart is `refl`.",
        "refl" => " There, identical sides are taken apart down to `unit`, `atom` and `susp`.",
        "susp" => " Its counterparts are `inv` and `fp`.",
        "inv" | "fp" => " Its counterpart is `susp`.",
        _ => "",
    };
    Err(format!(
        "There is no rule `{}` here.{counterpart} It is one of {}'s rules, and those in use are {}'s.",
        foreign.name, papers[0], papers[1]
    ))
}

/// `var` is UPG's name for `inst`, but where `#var` fits it is more likely that a `#` was left out.
fn find_rule_at_cursor(tree: &Derivation, name: &str) -> Result<&'static Rule, String> {
    let system = tree.problem().system;
    let refusal = match find_rule(system, name) {
        Ok(rule) => return Ok(rule),
        Err(refusal) => refusal,
    };
    let Some(with_sign) = rules::find(system, &format!("#{name}")) else { return Err(refusal) };
    let meant = format!(
        "There is no rule `{name}` here. The one for a freshness constraint is `{}`",
        with_sign.name
    );
    match tree.position(tree.cursor).moves().find(|mv| mv.rule == with_sign) {
        Some(mv) if tree.reveals => Err(format!("{meant}: `apply {mv}` fits.")),
        _ if tree.reveals => Err(refusal),
        _ => Err(format!("{refusal} For a freshness constraint there is `{}`.", with_sign.name)),
    }
}

/// Constraint `number`, counted from 1, with its position.
pub fn find_constraint(
    position: Position<'_>,
    number: usize,
) -> Result<(usize, &Constraint), String> {
    let constraints = &position.state.constraints;
    let found = number.checked_sub(1).and_then(|index| Some((index, constraints.get(index)?)));
    found.ok_or_else(|| {
        format!(
            "There is no constraint {number}: this node has {}.",
            count(constraints.len(), "constraint")
        )
    })
}

/// A choice, with its names looked up at the cursor.
pub struct Named<'t> {
    pub tree: &'t Derivation,
    pub rule: Option<&'static Rule>,
    pub constraint: Option<(usize, &'t Constraint)>,
    side: Option<Side>,
    variable: Option<Var>,
}

/// The side of `constraint` that is a suspension on X, the left one first.
fn side_of(constraint: &Constraint, x: Var) -> Option<Side> {
    let Constraint::Equal(s, t) = constraint else { return None };
    let is_x = |t: &Term| matches!(t.shape(), Shape::Susp(_, y) if *y == x);
    if is_x(s) {
        Some(Side::Left)
    } else if is_x(t) {
        Some(Side::Right)
    } else {
        None
    }
}

impl<'t> Named<'t> {
    pub fn new(tree: &'t Derivation, choice: &Choice) -> Result<Self, String> {
        let rule =
            choice.rule.as_deref().map(|name| find_rule_at_cursor(tree, name)).transpose()?;
        let side = choice.variant.map(Side::named);
        if let (Some(rule), Some(side)) = (rule, side)
            && !rule.has_sides()
        {
            let why = if rule.branches() {
                "it always makes all its children"
            } else {
                "only `inst` and `var` do"
            };
            return Err(format!(
                "`{}` takes no side: {why}. Leave out `{}`.",
                rule.name,
                side.name()
            ));
        }
        let constraint =
            choice.number.map(|n| find_constraint(tree.position(tree.cursor), n)).transpose()?;
        let named = Self { tree, rule, constraint, side, variable: choice.variable };
        match choice.variable {
            Some(x) => named.narrowed_to(x),
            None => Ok(named),
        }
    }

    /// If no move instantiates X, names the equation and the side that a refusal is to speak of.
    fn narrowed_to(self, x: Var) -> Result<Self, String> {
        if let Some(rule) = self.rule.filter(|rule| !rule.instantiates()) {
            let name = rule.name;
            return Err(format!(
                "`{name}` takes no variable: only instantiation does. Leave out `{x}`."
            ));
        }
        if !self.candidates().is_empty() {
            return Ok(self);
        }
        for (index, constraint) in self.position().state.constraints.iter().enumerate() {
            if self.constraint.is_none_or(|(named, _)| named == index)
                && let Some(side) = side_of(constraint, x)
                && self.side.is_none_or(|named| named == side)
            {
                return Ok(Self {
                    constraint: Some((index, constraint)),
                    side: Some(side),
                    ..self
                });
            }
        }
        let place = match (self.constraint, self.side) {
            (None, None) => "any equation here",
            _ => "what you named",
        };
        Err(format!("{x} is not a whole side of {place}. {}", instead(self.tree, None)))
    }

    fn position(&self) -> Position<'t> {
        self.tree.position(self.tree.cursor)
    }

    /// The legal moves that agree with all that was named. With no side named, `left` stands for both.
    pub fn candidates(&self) -> Vec<RuleAt> {
        let position = self.position();
        let legal: Vec<RuleAt> = match self.constraint.map(|(index, c)| position.standing(index, c))
        {
            Some(Standing::Movable(moves)) => moves,
            Some(_) => Vec::new(),
            None => position.moves().collect(),
        };
        let binds = |mv: &RuleAt, x| {
            let constraint = position.state.constraints.get(mv.index);
            mv.rule.instantiates() && constraint.and_then(|c| side_of(c, x)) == Some(mv.side)
        };
        let agrees = |mv: &RuleAt| {
            self.rule.is_none_or(|rule| rule == mv.rule)
                && self.variable.is_none_or(|x| binds(mv, x))
                && self.side.is_none_or(|side| mv.rule.instantiates() && side == mv.side)
        };
        legal
            .into_iter()
            .filter(agrees)
            .dedup_by(|one, other| (one.rule, one.index) == (other.rule, other.index))
            .collect()
    }

    pub fn the_move(&self) -> Result<RuleAt, String> {
        match self.candidates()[..] {
            [only] => Ok(only),
            [] => Err(self.why_none().0),
            ref several => {
                let commands = list(several.iter().map(|mv| format!("`apply {mv}`")), "or");
                Err(format!("More than one move fits. Choose {commands}."))
            }
        }
    }

    /// Why `rule` does not fit the constraint at `index`.
    fn misfit(&self, rule: &'static Rule, index: usize) -> Misfit {
        let on = |side| {
            self.position().check(RuleAt { rule, index, side }).err().unwrap_or(Misfit::Form)
        };
        match (self.side, on(Side::Left)) {
            (Some(side), _) => on(side),
            (None, left) if !rule.has_sides() => left,
            (None, left) => match (left, on(Side::Right)) {
                (Misfit::NoVariable(_), Misfit::NoVariable(_)) => Misfit::Form,
                (Misfit::Protected(x), Misfit::Protected(y)) => Misfit::BothProtected(x, y),
                (Misfit::NoVariable(_), other) | (other, _) => other,
            },
        }
    }

    /// Why no move agrees with what was named and what can be done instead, with the misfit behind it.
    pub fn why_none(&self) -> (String, Option<Misfit>) {
        let Some(rule) = self.rule_meant() else { return (self.on_no_rule(), None) };
        let Some((index, constraint)) = self.constraint.or_else(|| self.nearest_to(rule)) else {
            let name = rule.name;
            let redex = rule.redex;
            let instead = instead(self.tree, None);
            return (
                format!("`{name}` fits no constraint here: it takes `{redex}`. {instead}"),
                None,
            );
        };
        let name = rule.name;
        let number = index + 1;
        let misfit = self.misfit(rule, index);
        let refusal = match &misfit {
            Misfit::TooEarly(..) => {
                if self.tree.reveals {
                    format!("Not yet: {misfit}. `why {name} {number}` shows what could go wrong.")
                } else {
                    format!("Not yet: {misfit}.")
                }
            }
            Misfit::Form => format!(
                "`{name}` does not fit constraint {number}: it takes the form `{}`.",
                rule.redex
            ),
            _ => format!("`{name}` does not fit constraint {number}: {misfit}."),
        };
        let besides = self.besides(&misfit, index, constraint);
        (format!("{refusal}{besides} {}", instead(self.tree, Some(index))), Some(misfit))
    }

    /// Only instantiation takes a side, so naming one names that rule.
    fn rule_meant(&self) -> Option<&'static Rule> {
        if self.rule.is_some() || self.side.is_none() {
            return self.rule;
        }
        rules::of(self.tree.problem().system).iter().copied().find(|rule| rule.instantiates())
    }

    fn on_no_rule(&self) -> String {
        let Some((index, constraint)) = self.constraint else {
            let leaf = on_leaf(self.tree, self.tree.cursor).join(" ");
            return format!("There is no move here. {leaf}");
        };
        format!("{} {}", on_standing(self.position(), index, constraint), instead(self.tree, None))
    }

    /// The first constraint that has the form of the rule's redex, or else the only one.
    fn nearest_to(&self, rule: &'static Rule) -> Option<(usize, &'t Constraint)> {
        let constraints = &self.position().state.constraints;
        let has_the_form = |index| !matches!(self.misfit(rule, index), Misfit::Form);
        constraints.iter().enumerate().find(|(i, _)| constraints.len() == 1 || has_the_form(*i))
    }

    /// What else there is to say of a constraint that a rule does not fit, after a space.
    fn besides(&self, misfit: &Misfit, index: usize, constraint: &'t Constraint) -> String {
        if !self.tree.reveals {
            return String::new();
        }
        match (self.position().standing(index, constraint), misfit) {
            (Standing::Movable(_), _) | (Standing::Waits(_), Misfit::TooEarly(..)) => String::new(),
            (Standing::Cut(_), Misfit::Bound(_)) => " `set bound N` allows more.".into(),
            (Standing::Clash(cause), _) if cause == *misfit => {
                " No other rule fits it, so this node is doomed.".into()
            }
            _ => format!(" {}", on_standing(self.position(), index, constraint)),
        }
    }
}
