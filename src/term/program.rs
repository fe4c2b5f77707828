//! What is declared for rewriting.

use super::{Context, Term};
use std::fmt;

/// ∇ ⊢ l → r (PV §4.5)
#[derive(Clone)]
pub struct RewriteRule {
    pub name: &'static str,
    pub context: Context,
    pub left: Term,
    pub right: Term,
}

/// As `rule` takes it.
impl fmt::Display for RewriteRule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}: {}{:#} -> {:#}",
            self.name,
            self.context.before_turnstile(),
            self.left,
            self.right
        )
    }
}
