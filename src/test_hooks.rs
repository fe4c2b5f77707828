//! Which engines have run, so that a test can tell that it tried the one that it is meant for.

#[cfg(test)]
thread_local!(static ENGINES: std::cell::RefCell<Vec<&'static str>> = Default::default());
#[cfg(test)]
thread_local!(pub static WITHOUT_SHORTCUTS: std::cell::Cell<bool> = Default::default());

/// Notes that an engine has done the current work. Outside the tests it does nothing.
#[inline]
pub fn note_engine(_engine: &'static str) {
    #[cfg(test)]
    ENGINES.with_borrow_mut(|engines| {
        if !engines.contains(&_engine) {
            engines.push(_engine);
        }
    });
}

/// Whether to take a shortcut that is open. Only a test says no, to compare it with the long way.
pub fn allows(shortcut: &'static str) -> bool {
    #[cfg(test)]
    if WITHOUT_SHORTCUTS.get() {
        return false;
    }
    note_engine(shortcut);
    true
}

/// The result of `work`, and the engines that did it.
#[cfg(test)]
pub fn engines_of<T>(work: impl FnOnce() -> T) -> (T, Vec<&'static str>) {
    ENGINES.take();
    let result = work();
    (result, ENGINES.take())
}
