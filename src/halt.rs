//! Stopping long work: Ctrl-C, the limits, and deep recursion.
//!
//! A loop that may be long calls [`tick`], and a recursion goes through [`deep`]. When the work must
//! stop, they unwind to the nearest [`catch`], as a cancelled query does in rust-analyzer. The rules can
//! then be written as the papers write them, with no error path in every clause. This is sound
//! because a command works on a copy of the session, which is kept only if the command ends.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

/// Why work stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("stopped by Ctrl-C")]
    Interrupted,
    #[error("this needs more than the limit of {0}")]
    Limit(&'static str),
    /// The allowance of [`within`] ran out.
    #[error("the search met its bound on effort")]
    Effort,
}

/// How far the work has come, as a count of something.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub count: usize,
    pub of: &'static str,
}

/// The outside world, which is asked now and then whether the work may go on.
pub trait Watch {
    fn poll(&self, progress: Progress) -> Option<Halt>;
}

const POLL_EVERY: u64 = 1 << 10;
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;
const MAX_SEGMENTS: u32 = 128;

thread_local! {
    static TICKS: Cell<u64> = const { Cell::new(0) };
    static LAST_TICK: Cell<u64> = const { Cell::new(u64::MAX) };
    static SEGMENTS: Cell<u32> = const { Cell::new(0) };
    static PROGRESS: Cell<Progress> = const { Cell::new(Progress { count: 0, of: "" }) };
    static WATCH: RefCell<Option<Rc<dyn Watch>>> = const { RefCell::new(None) };
}

/// Puts this thread's work under `watch`.
pub fn set_watch(watch: Rc<dyn Watch>) {
    WATCH.set(Some(watch));
}

pub fn watch() -> Option<Rc<dyn Watch>> {
    WATCH.with_borrow(Clone::clone)
}

/// Runs `work` under another watch, or says what stopped it.
pub fn watched<T>(watch: Rc<dyn Watch>, work: impl FnOnce() -> T) -> Result<T, Halt> {
    /// The caller's own code may panic in the middle of the work.
    struct Restore(Option<Rc<dyn Watch>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            WATCH.set(self.0.take());
        }
    }

    let _outer = Restore(WATCH.replace(Some(watch)));
    catch(work)
}

/// How many pieces of work this thread has done.
pub fn ticks() -> u64 {
    TICKS.get()
}

pub fn report(count: usize, of: &'static str) {
    PROGRESS.set(Progress { count, of });
}

/// Counts one small piece of work, and stops here if the work must stop.
#[inline]
pub fn tick() {
    let ticks = TICKS.get() + 1;
    TICKS.set(ticks);
    if ticks > LAST_TICK.get() {
        raise(Halt::Effort);
    }
    #[cfg(test)]
    if ticks == INTERRUPT_AT.get() {
        raise(Halt::Interrupted);
    }
    if ticks.is_multiple_of(POLL_EVERY) {
        poll();
    }
}

/// Counts a pass over so many numbers, of which some 16 are one piece of work.
#[inline]
pub fn spend(numbers: usize) {
    for _ in 0..=numbers / 16 {
        tick();
    }
}

/// Asks the watch at once. Call it beside a step that is not small.
#[cold]
pub fn poll() {
    if let Some(halt) = WATCH.with_borrow(|watch| watch.as_ref()?.poll(PROGRESS.get())) {
        raise(halt);
    }
}

/// Runs one level of a recursion, on a new piece of stack if this one is nearly full.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    tick();
    if cfg!(target_family = "wasm") {
        return counted(level);
    }
    if stacker::remaining_stack().is_some_and(|left| left > RED_ZONE) {
        return level();
    }
    let segments = SEGMENTS.get();
    if segments == MAX_SEGMENTS {
        raise(Halt::Limit("512 MiB of stack"));
    }
    SEGMENTS.set(segments + 1);
    let result = stacker::grow(SEGMENT, level);
    SEGMENTS.set(segments);
    result
}

/// A browser's own stack can neither grow nor be measured, so there each level counts as a segment.
fn counted<T>(level: impl FnOnce() -> T) -> T {
    let levels = SEGMENTS.get();
    if levels == 600 {
        raise(Halt::Limit("600 levels of nesting in a browser"));
    }
    SEGMENTS.set(levels + 1);
    let result = level();
    SEGMENTS.set(levels);
    result
}

#[cold]
pub fn raise(halt: Halt) -> ! {
    panic::resume_unwind(Box::new(halt))
}

/// Runs `work` to its end, or says what stopped it.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
    let segments = SEGMENTS.get();
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        SEGMENTS.set(segments);
        match payload.downcast::<Halt>() {
            Ok(halt) => *halt,
            Err(bug) => panic::resume_unwind(bug),
        }
    })
}

/// Runs `work` as a part of other work: a limit stops only this part, and Ctrl-C the whole.
pub fn catch_limit<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
    match catch(work) {
        Err(Halt::Interrupted) => raise(Halt::Interrupted),
        result => result,
    }
}

/// Runs `work` for at most `effort` ticks. No clock is involved, so the result is repeatable.
pub fn within<T>(effort: u64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = LAST_TICK.get();
    LAST_TICK.set(outer.min(TICKS.get().saturating_add(effort)));
    let result = catch(work);
    LAST_TICK.set(outer);
    match result {
        Ok(value) => Some(value),
        Err(Halt::Effort) if TICKS.get() <= outer => None,
        Err(halt) => raise(halt),
    }
}

#[cfg(test)]
thread_local!(static INTERRUPT_AT: Cell<u64> = const { Cell::new(0) });

/// Runs `work` as if Ctrl-C came at one of its ticks, and says whether it got that far.
#[cfg(test)]
pub fn interrupting<T>(tick: u64, work: impl FnOnce() -> T) -> (T, bool) {
    INTERRUPT_AT.set(TICKS.get() + tick);
    (work(), TICKS.get() >= INTERRUPT_AT.replace(0))
}

/// For extra work whose failure must not refuse a command: at a limit it gives the default.
pub fn or_default<T: Default>(work: impl FnOnce() -> T) -> T {
    match catch(work) {
        Ok(result) => result,
        Err(Halt::Limit(_)) => T::default(),
        Err(halt) => raise(halt),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn descend(levels: u32) -> u32 {
        if levels == 0 { 0 } else { deep(|| descend(levels - 1)) + 1 }
    }

    #[test]
    fn recursion_outgrows_the_thread_stack() {
        assert_eq!(catch(|| descend(500_000)), Ok(500_000));
    }

    #[test]
    fn an_allowance_stops_only_its_own_work() {
        assert_eq!(within(1000, || within(10, || descend(100))), Some(None));
        assert_eq!(within(10, || within(1000, || descend(100))), None);
        assert_eq!(within(1000, || descend(100)), Some(100));
    }
}
