//! Holds what is read to a sorted signature (UPG Def. 2.3).

use super::build::{Read, Reader};
use super::fault::{Checked, Span, refuse};
use super::sorts::{SortId, Sorts};
use crate::term::{Sort, Symbol, Theory};
use crate::words::list;

impl Reader<'_> {
    /// Works out a sort, if the signature is sorted.
    pub(super) fn sort(&self, infer: impl FnOnce(&mut Sorts) -> SortId) -> SortId {
        if self.scope.signature.is_sorted() {
            infer(&mut self.sorts.borrow_mut())
        } else {
            SortId::default()
        }
    }

    /// Refuses, with `complaint` about the two sorts, unless they can be the same.
    pub fn same_sort(
        &self,
        one: SortId,
        other: SortId,
        span: Span,
        complaint: impl FnOnce(String, String) -> String,
    ) -> Checked<()> {
        let mut sorts = self.sorts.borrow_mut();
        if !self.scope.signature.is_sorted() || sorts.unify(one, other) {
            return Ok(());
        }
        refuse(span, complaint(sorts.describe(one), sorts.describe(other)))
    }

    pub(super) fn result_sort(
        &self,
        (f, at): (Symbol, Span),
        args: &[Read],
        span: Span,
    ) -> Checked<SortId> {
        let signature = self.scope.signature;
        if !signature.is_sorted() {
            return Ok(SortId::default());
        }
        let Some(arity) = signature.arities.get(&f) else {
            let known = list(signature.arities.keys().map(|g| format!("`{g}`")), "and");
            return refuse(
                at,
                format!(
                    "The signature is sorted, and gives arities to {known} but not to `{f}`. \
                     Declare one with `arity`, or `reset` to go without sorts."
                ),
            );
        };
        let result = Sort::Named(arity.result.clone());
        let mut wanted = vec![&arity.argument];
        while let Some(Sort::Pair(first, rest)) =
            wanted.last().filter(|_| wanted.len() < args.len().max(1))
        {
            wanted.splice(wanted.len() - 1.., [&**first, &**rest]);
        }
        match (self.theory(f), &arity.argument) {
            (Theory::Free, _) => {}
            (Theory::Comm, Sort::Pair(s, t)) if s == t => {}
            (Theory::Ac, Sort::Pair(s, t)) if s == t && **s == result => {
                wanted.resize(args.len(), &result)
            }
            (theory, _) => {
                let places = if theory == Theory::Ac {
                    "two arguments and its result"
                } else {
                    "two arguments"
                };
                return refuse(
                    at,
                    format!(
                        "`{f}` is {}, so its {places} need one sort, but its arity is `{arity}`.",
                        theory.adjective()
                    ),
                );
            }
        }
        let check = |wanted: &Sort, found: SortId, span: Span, what: &dyn Fn() -> String| {
            let wanted = self.sort(|sorts| sorts.declared(wanted, signature));
            self.same_sort(wanted, found, span, |wanted, found| {
                format!("`{f} : {arity}` needs {wanted} here, but {} has {found}.", what())
            })
        };
        if wanted.len() == args.len() {
            for (wanted, arg) in wanted.iter().zip(args) {
                check(wanted, arg.sort, arg.span, &|| format!("`{}`", self.quote(arg.span)))?;
            }
        } else {
            let found = self.sort(|sorts| sorts.tuple(args.iter().map(|arg| arg.sort)));
            check(&arity.argument, found, span, &|| "its argument".to_string())?;
        }
        Ok(self.sort(|sorts| sorts.declared(&result, signature)))
    }
}
