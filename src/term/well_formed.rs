//! Holds terms to a signature (UPG Def. 2.3). Without an arity in it, every term is well-sorted.

use super::sorts::SortId;
use super::{
    Arity, Atom, Constraint, Problem, Shape, Signature, Sort, Sorts, Symbol, System, Term, Var,
};
use crate::halt::deep;
use crate::words::list;

pub struct IllSorted {
    pub culprit: Culprit,
    pub message: String,
}

/// The part of an application that is at fault.
pub enum Culprit {
    Symbol,
    /// From 0.
    Argument(usize),
    Whole,
}

type Checked<T> = Result<T, IllSorted>;

impl Sorts {
    /// Makes two sorts the same, or else complains with what each is.
    fn same(
        &mut self,
        [one, other]: [SortId; 2],
        culprit: Culprit,
        complaint: impl FnOnce(String, String) -> String,
    ) -> Checked<()> {
        if self.unify(one, other) {
            return Ok(());
        }
        Err(IllSorted { culprit, message: complaint(self.describe(one), self.describe(other)) })
    }

    pub fn check_term(&mut self, t: &Term, signature: &Signature) -> Checked<()> {
        if signature.is_sorted() { self.of(t, signature).map(drop) } else { Ok(()) }
    }

    pub fn check_swapping(&mut self, a: Atom, b: Atom, signature: &Signature) -> Checked<()> {
        if !signature.is_sorted() {
            return Ok(());
        }
        let sorts = [self.atom(a), self.atom(b)];
        self.same(sorts, Culprit::Whole, |one, other| {
            format!(
                "Only atoms of one sort can be swapped, but `{a}` has {one} and `{b}` has {other}."
            )
        })
    }

    pub fn check_equation(&mut self, s: &Term, t: &Term, signature: &Signature) -> Checked<()> {
        if !signature.is_sorted() {
            return Ok(());
        }
        let sorts = [self.of(s, signature)?, self.of(t, signature)?];
        self.same(sorts, Culprit::Whole, |left, right| {
            format!(
                "The sides of an equation need one sort, but the left has {left} and the right \
                 has {right}."
            )
        })
    }

    pub fn check_binding(&mut self, x: Var, t: &Term, signature: &Signature) -> Checked<()> {
        if !signature.is_sorted() {
            return Ok(());
        }
        let sorts = [self.var(x), self.of(t, signature)?];
        self.same(sorts, Culprit::Whole, |wanted, found| {
            format!("`{x}` has {wanted}, but `{t}` has {found}.")
        })
    }

    /// Whether these bindings are well-sorted, beside all that is known already.
    pub fn allow(&self, bindings: &[(Var, Term)], signature: &Signature) -> bool {
        let mut sorts = self.clone();
        bindings.iter().all(|(x, t)| sorts.check_binding(*x, t, signature).is_ok())
    }

    fn of(&mut self, t: &Term, signature: &Signature) -> Checked<SortId> {
        if let Some(known) = self.checked.get(t) {
            return Ok(*known);
        }
        let sort = deep(|| match t.shape() {
            Shape::Atom(a) => Ok(self.atom(*a)),
            Shape::Susp(pi, x) => {
                pi.pairs().iter().try_for_each(|(a, b)| self.check_swapping(*a, *b, signature))?;
                Ok(self.var(*x))
            }
            Shape::Unit | Shape::Pair(..) => {
                let parts: Checked<Vec<_>> =
                    t.shape().children().map(|part| self.of(part, signature)).collect();
                Ok(self.tuple(parts?.into_iter()))
            }
            Shape::Abs(a, body) => self.of(body, signature).map(|body| self.abs(*a, body)),
            Shape::App(f, _) | Shape::Comm(f, ..) | Shape::Sum(f, _) => {
                self.of_application(*f, t, signature)
            }
        })?;
        self.checked.insert(t.clone(), sort);
        Ok(sort)
    }

    fn of_application(&mut self, f: Symbol, t: &Term, signature: &Signature) -> Checked<SortId> {
        let of_symbol = |message| IllSorted { culprit: Culprit::Symbol, message };
        let arity = signature.arities.get(&f.declared()).ok_or_else(|| {
            let known = list(signature.arities.keys().map(|g| format!("`{g}`")), "and");
            of_symbol(format!(
                "The signature is sorted, and gives arities to {known} but not to `{f}`. Declare \
                 one with `arity`, or `reset` to go without sorts."
            ))
        })?;
        for (i, (wanted, argument)) in
            places(f, arity, t).map_err(of_symbol)?.into_iter().enumerate()
        {
            let sorts = [self.declared(wanted, signature), self.of(argument, signature)?];
            self.same(sorts, Culprit::Argument(i), |wanted, found| {
                format!("`{f} : {arity}` needs {wanted} here, but `{argument}` has {found}.")
            })?;
        }
        Ok(self.named(&arity.result, signature))
    }
}

/// Each argument of the application `t`, with the sort that it must have.
fn places<'a>(
    f: Symbol,
    arity: &'a Arity,
    t: &'a Term,
) -> Result<Vec<(&'a Sort, &'a Term)>, String> {
    let all = |sort: &'a Sort| Ok(t.shape().children().map(|argument| (sort, argument)).collect());
    match (t.shape(), &arity.argument) {
        (Shape::App(_, argument), sort) => {
            let (mut places, mut rest) = (Vec::new(), (sort, argument));
            while let (Sort::Pair(first_sort, sorts), Shape::Pair(first, others)) =
                (rest.0, rest.1.shape())
            {
                places.push((&**first_sort, first));
                rest = (sorts, others);
            }
            places.push(rest);
            Ok(places)
        }
        (Shape::Comm(..), Sort::Pair(one, other)) if one == other => all(one),
        (Shape::Sum(..), Sort::Pair(one, other))
            if one == other && **one == Sort::Named(arity.result.clone()) =>
        {
            all(one)
        }
        (Shape::Sum(..), _) => Err(format!(
            "`{f}` is associative-commutative, so its two arguments and its result need one sort, \
             but its arity is `{arity}`."
        )),
        _ => Err(format!(
            "`{f}` is commutative, so its two arguments need one sort, but its arity is `{arity}`."
        )),
    }
}

impl Signature {
    /// The sorts in `problem`, if it is well-formed under these declarations.
    pub fn admits(&self, problem: &Problem) -> Option<Sorts> {
        let names = &problem.names;
        let is_constant = |name: &str| self.constants.contains(&Symbol::new(name));
        let as_declared = names.symbols.iter().all(|(f, (theory, arities))| {
            self.theory(*f) == *theory && (!is_constant(f.text()) || arities.iter().eq([&0]))
        });
        let mut sorts = Sorts::default();
        let well_sorted = problem.constraints.iter().all(|constraint| match constraint {
            Constraint::Equal(s, t) => sorts.check_equation(s, t, self).is_ok(),
            Constraint::Fresh(_, t) => sorts.check_term(t, self).is_ok(),
        });
        let no_clash = !names.atoms.iter().any(|a| is_constant(a.text()));
        let reads_back = problem.system != System::Mm
            || (names.vars.iter().all(|x| self.reads_as_variable(x.text()))
                && !names.symbols.keys().any(|f| self.reads_as_variable(f.text()))
                && !names.symbols.keys().any(|f| self.theories.contains_key(&f.declared())));
        (reads_back && as_declared && well_sorted && no_clash).then_some(sorts)
    }
}
