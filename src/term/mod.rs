//! Floor 1: atoms, permutations, terms, substitutions, contexts, signatures and problems.

mod answer;
mod canon;
mod constraint;
mod context;
pub mod group;
mod mark;
mod name;
mod names_in;
mod node;
mod perm;
pub mod print;
mod problem;
mod program;
mod renaming;
mod share;
mod signature;
mod sorts;
mod subst;
mod well_formed;

pub use answer::{Answer, MAX_WRITTEN};
pub use canon::Canon;
pub use constraint::{Constraint, Formula, Side};
pub use context::Context;
pub use mark::Mark;
pub use name::{Atom, INFIX, Symbol, Var};
pub use node::{Shape, Term, subterms};
pub use perm::{Compose, Perm};
pub use problem::{Kind, Problem, System, Vocabulary};
pub use program::{CONS, Clause, NIL, RewriteRule};
pub use signature::{Arity, Signature, Sort, SortKind, Theory};
pub use sorts::Sorts;
pub use subst::{Delayed, Resolver, Subst};
pub use well_formed::{Culprit, IllSorted};
