//! Which engines have run, so that a test can tell that it tried the one that it is meant for.

#[cfg(test)]
thread_local!(static ENGINES: std::cell::RefCell<Vec<&'static str>> = Default::default());
#[cfg(test)]
thread_local!(static IS_CLOSED: std::cell::Cell<fn(&str) -> bool> = std::cell::Cell::new(|_| false));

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
    if IS_CLOSED.get()(shortcut) {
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

/// The result of `work` when it may not take some shortcuts.
#[cfg(test)]
pub fn without<T>(is_closed: fn(&str) -> bool, work: impl FnOnce() -> T) -> T {
    let before = IS_CLOSED.replace(is_closed);
    let result = work();
    IS_CLOSED.set(before);
    result
}
