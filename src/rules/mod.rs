//! Floor 2: finding and applying moves.
//!
//! A rule is written once, in the file of its figure. `moves`, `apply`, `why`, `hint`, `rules`,
//! `claim` and completion all draw on that one definition.

pub mod ac;
mod equations;
mod freshness;
mod misfit;
mod mm;
pub mod orbit;
mod position;
mod ranked;
mod rule;
mod sequence;
mod state;
mod tags;
mod upg;

pub use misfit::Misfit;
pub use mm::ORIENT;
pub use position::{Position, RuleAt, Standing};
pub use rule::{Rule, Yield};
pub use state::State;

use crate::term::System;
use equations::{AA, AB, APP, C, FP, INST, INV, PAIR, REFL};
use freshness::*;

static PV: [&Rule; 17] = pv(&ac::AC);
static ORBIT: [&Rule; 17] = pv(&orbit::ORBIT);

/// In the order in which the default move tries them.
const fn pv(ac: &'static Rule) -> [&'static Rule; 17] {
    [
        &REFL, &PAIR, &APP, &C, &AA, &AB, &INST, &INV, &FP, ac, &F_UNIT, &F_ATOM, &F_APP, &F_PAIR,
        &F_AA, &F_AB, &F_VAR,
    ]
}

static UPG: [&Rule; 15] = [
    &upg::UNIT,
    &PAIR,
    &APP,
    &AA,
    &AB,
    &upg::ATOM,
    &upg::SUSP,
    &upg::VAR,
    &F_UNIT,
    &F_ATOM,
    &F_APP,
    &F_PAIR,
    &F_AA,
    &F_AB,
    &F_VAR,
];

static MM: [&Rule; 6] =
    [&mm::DELETE, &mm::DECOMPOSE, &ORIENT, &mm::ELIMINATE, &mm::CLASH, &mm::OCCURS];

pub fn of(system: System) -> &'static [&'static Rule] {
    match system {
        System::C => &PV,
        System::Orbit => &ORBIT,
        System::Upg => &UPG,
        System::Mm => &MM,
    }
}

/// The rule that `name` names, in any letter case and in its paper's own spelling.
pub fn find(system: System, name: &str) -> Option<&'static Rule> {
    let name = name.to_lowercase().replace(['(', ')', '=', '?'], "").replace("#-", "#");
    let name = name.trim_start_matches('-');
    of(system)
        .iter()
        .copied()
        .find(|rule| rule.name.eq_ignore_ascii_case(name) || rule.aliases.contains(&name))
}

pub fn is_rule_name(name: &str) -> bool {
    System::ALL.into_iter().any(|system| find(system, name).is_some())
}
