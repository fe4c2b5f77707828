//! Signals that end or stop the program, and a terminal that goes away.
//!
//! The signals are blocked and taken by a thread, which puts the terminal right and then lets the
//! signal through. So each still does just what it would have done, be that nothing.

use super::full_screen;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::signal::Signal::{self, SIGHUP, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use nix::sys::signal::{SigSet, kill, raise};
use nix::sys::termios::{SetArg, Termios, tcgetattr, tcsetattr};
use nix::unistd::{Pid, getpgrp, tcgetpgrp};
use std::io::{self, Write, stdin, stdout};
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{OnceLock, mpsc};
use std::thread;
use std::time::Duration;

/// What a shell reports for a program that the loss of its terminal ended.
const HUNG_UP: i32 = 128 + SIGHUP as i32;
/// How long a terminal that takes no output may keep a signal waiting.
const PATIENCE: Duration = Duration::from_secs(1);

/// The terminal's modes before the prompt took it.
static AS_FOUND: OnceLock<std::sync::Mutex<Termios>> = OnceLock::new();
/// Whether the program has been stopped since the screen was last drawn.
static WAS_STOPPED: AtomicBool = AtomicBool::new(false);

/// Call before any other thread is started, since threads inherit what is blocked.
pub fn start() {
    let all = SIGTERM | SIGHUP | SIGQUIT | SIGTSTP;
    if tcgetattr(stdin()).is_err() || all.thread_block().is_err() {
        return;
    }
    thread::spawn(move || {
        while let Ok(signal) = all.wait() {
            pass_on(signal);
        }
    });
}

/// Call when the prompt opens. From here on the program ends with its terminal, even if SIGHUP
/// is ignored, for there would be nothing to do but to read an end of file over and over.
pub fn guard_terminal() {
    let Ok(modes) = tcgetattr(stdin()) else { return };
    let _ = AS_FOUND.set(modes.into());
    thread::spawn(|| {
        let input = stdin();
        let mut waited_on = [PollFd::new(input.as_fd(), PollFlags::empty())];
        while poll(&mut waited_on, PollTimeout::NONE) == Err(nix::Error::EINTR) {}
        if waited_on[0].revents().is_some_and(|events| events.contains(PollFlags::POLLHUP)) {
            std::process::exit(HUNG_UP);
        }
    });
    take_stops(false);
}

/// The line editor stops the program by itself at Ctrl-Z, so SIGTSTP is taken only in the explorer.
pub fn take_stops(taken: bool) {
    let stop = SigSet::from(SIGTSTP);
    let _ =
        if taken && AS_FOUND.get().is_some() { stop.thread_block() } else { stop.thread_unblock() };
}

/// Ctrl-Z, where the terminal sends it as a key. It stops the whole job, a script around nomstep too.
pub fn stop_the_job() -> io::Result<()> {
    take_stops(false);
    let stopped = kill(Pid::from_raw(0), SIGTSTP);
    take_stops(true);
    Ok(stopped?)
}

pub fn was_stopped() -> bool {
    WAS_STOPPED.swap(false, Relaxed)
}

fn let_through(signal: Signal) {
    let only = SigSet::from(signal);
    let _ = only.thread_unblock().and_then(|()| raise(signal));
    let _ = only.thread_block();
}

fn pass_on(signal: Signal) {
    // A job in the background must leave the terminal to whoever has it now.
    let as_found = AS_FOUND.get().filter(|_| tcgetpgrp(stdin()) == Ok(getpgrp()));
    let Some(as_found) = as_found.and_then(|modes| modes.lock().ok()).map(|modes| modes.clone())
    else {
        return let_through(signal);
    };
    let (restored, is_restored) = mpsc::channel();
    let (go_on, may_go_on) = mpsc::channel();
    thread::spawn(move || {
        // Nothing else is printed until the program goes on, if it does.
        let mut output = stdout().lock();
        let modes = tcgetattr(stdin());
        let was_exploring = full_screen::give_back();
        if !was_exploring && modes.as_ref().is_ok_and(|modes| *modes != as_found) {
            let _ = output.write_all(b"\x1b[?2004l\r\n").and_then(|()| output.flush());
        }
        let _ = tcsetattr(stdin(), SetArg::TCSANOW, &as_found);
        let _ = restored.send(());

        let _ = may_go_on.recv();
        if was_exploring {
            WAS_STOPPED.store(true, Relaxed);
            let _ = full_screen::take();
            // The explorer waits for a key or for a change of size.
            let _ = raise(SIGWINCH);
        } else if let Ok(modes) = modes {
            let _ = tcsetattr(stdin(), SetArg::TCSANOW, &modes);
        }
    });
    let _ = is_restored.recv_timeout(PATIENCE);
    let_through(signal);
    let _ = go_on.send(());
}
