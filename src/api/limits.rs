//! Limits on one piece of work. The unwinding that stops it ends here, as an `Err`.

use super::{Error, ErrorKind};
use crate::halt::{self, Halt, Progress, Watch};
use crate::term::Term;
use crate::words::number;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Stops work from another thread, or from inside a callback. Its clones are one switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops all work under this switch, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

/// What one call may take. By default there are only nomstep's own limits.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    effort: Option<u64>,
    terms: Option<usize>,
    cancel: Cancel,
}

impl Limits {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// At most about this many small steps, such as a look at one subterm. They are counted the
    /// same on every machine, but not in every release.
    #[must_use]
    pub fn effort(self, steps: u64) -> Self {
        Self { effort: Some(steps), ..self }
    }

    /// At most about this many more distinct subterms in memory. Each takes some 150 bytes.
    #[must_use]
    pub fn terms(self, terms: usize) -> Self {
        Self { terms: Some(terms), ..self }
    }

    /// Only until `cancel` is thrown.
    #[must_use]
    pub fn cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Does `work`. If it passes a limit that is an error, whatever it has made of being stopped.
    pub(super) fn run<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let guard = Rc::new(Guard {
            limits: self.clone(),
            first_tick: halt::ticks(),
            terms_before: Term::alive(),
            passed: OnceCell::new(),
            outer: halt::watch(),
        });
        let result = halt::watched(guard.clone(), || {
            halt::poll();
            work()
        });
        match guard.passed.get() {
            Some(error) => Err(error.clone()),
            None => result.map_err(Error::halted)?,
        }
    }
}

/// Does `work` under nomstep's own limits, and under those of a call that this is inside.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    halt::catch(work).map_err(Error::halted)
}

struct Guard {
    limits: Limits,
    first_tick: u64,
    terms_before: usize,
    passed: OnceCell<Error>,
    /// That of a call whose callback made this one.
    outer: Option<Rc<dyn Watch>>,
}

impl Guard {
    fn check(&self) -> Result<(), Error> {
        let passed = |limit: String| {
            Err(Error::new(ErrorKind::Limit, format!("This needs more than the limit of {limit}.")))
        };
        if self.limits.cancel.0.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "The work was cancelled."));
        }
        if let Some(most) = self.limits.effort
            && halt::ticks() - self.first_tick > most
        {
            return passed(format!("{} steps", number(most)));
        }
        if let Some(most) = self.limits.terms
            && Term::alive().saturating_sub(self.terms_before) > most
        {
            return passed(format!("{} terms", number(most)));
        }
        Ok(())
    }
}

impl Watch for Guard {
    /// It stops the work as Ctrl-C does, which no inner search takes for its own bound.
    fn poll(&self, progress: Progress) -> Option<Halt> {
        let Err(error) = self.check() else { return self.outer.as_ref()?.poll(progress) };
        self.passed.get_or_init(|| error);
        Some(Halt::Interrupted)
    }
}
