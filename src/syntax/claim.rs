//! The grammar of what a student says that a rule yields.

use super::build::Reader;
use super::command::Claim;
use super::fault::Res;
use super::problem::{and, empty_set};
use super::token::{end, keyword, sign};
use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::separated_list1;

impl Reader<'_> {
    /// A substitution, a binding, a constraint or a set of constraints.
    fn claimed_part<'a>(&self, input: &'a str, claim: &mut Claim) -> Res<'a, ()> {
        if self.starts_substitution(input) {
            let (rest, found) = self.bindings(input)?;
            claim.bindings.extend(found.into_iter().map(|(x, _, t)| (x, t)));
            return Ok((rest, ()));
        }
        if let (rest, Some((x, _, t))) = opt(|input| self.binding(input, false)).parse(input)? {
            claim.bindings.push((x, t));
            return Ok((rest, ()));
        }
        let is_set = sign("{").parse(input).is_ok();
        let (rest, found) = if is_set { self.constraints(input)? } else { self.constraint(input)? };
        claim.formulas.extend(found.iter().map(Into::into));
        Ok((rest, ()))
    }

    fn child<'a>(&self, input: &'a str) -> Res<'a, Claim> {
        let (mut claim, before) = (Claim::default(), self.evaluated.get());
        let (rest, _) =
            separated_list1(and, |input| self.claimed_part(input, &mut claim)).parse(input)?;
        claim.unevaluated = self.evaluated.get() > before;
        Ok((rest, claim))
    }

    /// One child, or several with `or` between them. If the rule `binds`, `{X = t}` is its binding.
    pub fn claim<'a>(&self, input: &'a str, binds: bool) -> Res<'a, Vec<Claim>> {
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
        if binds
            && (sign("{"), |input| self.variable(input)).parse(input).is_ok()
            && let Ok((rest, found)) = self.bindings(input)
            && end(rest).is_ok()
        {
            let bindings = found.into_iter().map(|(x, _, t)| (x, t)).collect();
            let unevaluated = self.evaluated.get() > 0;
            return Ok((rest, vec![Claim { bindings, unevaluated, ..Claim::default() }]));
        }
        separated_list1(keyword("or"), |input| self.child(input)).parse(input)
    }
}
