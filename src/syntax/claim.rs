//! The grammar of what a student says that a rule yields.

use super::build::Reader;
use super::command::Claim;
use super::fault::Res;
use super::problem::{and, empty_set, fresh_atoms, maybe_braced};
use super::token::{end, keyword, sign};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::separated_list1;

impl Reader<'_> {
    /// A binding or a constraint.
    fn claimed_item<'a>(&self, input: &'a str, claim: &mut Claim) -> Res<'a, ()> {
        if let (rest, Some((x, _, t))) = opt(|input| self.binding(input, false)).parse(input)? {
            claim.bindings.push((x, t));
            return Ok((rest, ()));
        }
        let (rest, found) = self.constraint(input)?;
        claim.formulas.extend(found.iter().map(Into::into));
        Ok((rest, ()))
    }

    /// One item, a set of them, or a substitution.
    fn claimed_part<'a>(&self, input: &'a str, claim: &mut Claim) -> Res<'a, ()> {
        if sign("{").parse(input).is_ok() && fresh_atoms(input).is_err() {
            let items = separated_list1(and, |input| self.claimed_item(input, claim));
            return maybe_braced(items).map(drop).parse(input);
        }
        if self.starts_substitution(input) {
            let (rest, found) = self.bindings(input)?;
            claim.bindings.extend(found.into_iter().map(|(x, _, t)| (x, t)));
            return Ok((rest, ()));
        }
        self.claimed_item(input, claim)
    }

    fn child<'a>(&self, input: &'a str) -> Res<'a, Claim> {
        let mut claim = Claim::default();
        let before = self.evaluated.get();
        let (rest, _) =
            separated_list1(and, |input| self.claimed_part(input, &mut claim)).parse(input)?;
        claim.unevaluated = self.evaluated.get() > before;
        Ok((rest, claim))
    }

    /// One child, or several with `or` between them.
    pub fn claim<'a>(&self, input: &'a str) -> Res<'a, Vec<Claim>> {
        let nothing = opt(alt((empty_set, value((), keyword("nothing")))));
        if let Ok((rest, _)) = (nothing, end).parse(input) {
            return Ok((rest, vec![Claim::default()]));
        }
        let failure = alt((keyword("failure"), keyword("fail"), keyword("fails"), sign("⊥")));
        if self.is_textbook()
            && let Ok((rest, _)) = (failure, end).parse(input)
        {
            return Ok((rest, vec![Claim { fails: true, ..Claim::default() }]));
        }
        self.in_claim.set(true);
        separated_list1(keyword("or"), |input| self.child(input)).parse(input)
    }
}
