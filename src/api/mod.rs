//! Floor 6: the public face of the library. All of it is promised, so it stays small.

mod derivation;
mod error;
mod judgement;
mod limits;
mod problem;
mod session;
mod term;

pub use derivation::{Derivation, Move, Node, Status};
pub use error::{Error, ErrorKind};
pub use judgement::{Context, Substitution};
pub use limits::{Cancel, Limits};
pub use problem::{Answer, Ending, Problem};
pub use session::{Output, Session};
pub use term::{Form, Signature, Term};
