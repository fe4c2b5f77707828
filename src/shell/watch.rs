//! Watches long work for Ctrl-C, memory and time, and shows its progress.

use crate::halt::{self, Halt, Progress, Watch};
use crate::words::number;
use indicatif::{ProgressBar, ProgressStyle};
use std::cell::{Cell, RefCell};
use std::io::{IsTerminal, Write};
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Low enough that a vector can double once more within 2 GiB.
const MEMORY: usize = 768 << 20;
/// What a command may use beyond that, so that a full session can still be looked at and undone.
const HEADROOM: usize = 32 << 20;
/// Work that is shorter than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

static INTERRUPT: AtomicBool = AtomicBool::new(false);
/// Whether Ctrl-C is for the current work. Otherwise it ends the program, as it would any other.
static LISTENING: AtomicBool = AtomicBool::new(false);

/// The prompt to show again after Ctrl-C, on a terminal where no line editor does that.
static PROMPT: Mutex<Option<String>> = Mutex::new(None);

type RawProgress = dyn Fn(&str) -> bool;

pub struct Watcher {
    is_working: Cell<bool>,
    /// Where the terminal sends Ctrl-C as a key: shows the progress, and says whether it was pressed.
    pub in_raw_mode: RefCell<Option<Box<RawProgress>>>,
    allocated: fn() -> usize,
    ceiling: Cell<usize>,
    started: Cell<Instant>,
    deadline: Cell<Option<Instant>>,
    interrupted: Cell<bool>,
    at_prompt: Cell<bool>,
    shows_progress: bool,
    spinner: RefCell<Option<ProgressBar>>,
}

impl Watcher {
    pub fn start(allocated: fn() -> usize) -> Rc<Self> {
        // No handler is set if the parent ignores SIGINT, as a shell does for a background job.
        let _ = ctrlc::try_set_handler(|| {
            if LISTENING.load(Relaxed) {
                INTERRUPT.store(true, Relaxed);
                if let Ok(Some(prompt)) = PROMPT.lock().as_deref() {
                    let _ = write!(std::io::stderr(), "\n{prompt}");
                }
            } else {
                std::process::exit(super::INTERRUPTED.into())
            }
        });
        let watcher = Rc::new(Self {
            allocated,
            ceiling: MEMORY.into(),
            started: Instant::now().into(),
            deadline: None.into(),
            interrupted: false.into(),
            is_working: false.into(),
            in_raw_mode: None.into(),
            at_prompt: false.into(),
            shows_progress: std::io::stderr().is_terminal(),
            spinner: None.into(),
        });
        halt::set_watch(watcher.clone());
        watcher
    }

    /// In the REPL, Ctrl-C never ends the program.
    pub fn enter_repl(&self) {
        self.at_prompt.set(true);
        LISTENING.store(true, Relaxed);
    }

    /// Runs `read`, which waits for a line after `prompt`, and says whether Ctrl-C came meanwhile.
    pub fn waiting<T>(&self, prompt: &str, read: impl FnOnce() -> T) -> (T, bool) {
        let show = |prompt| PROMPT.lock().map(|mut shown| *shown = prompt).ok();
        INTERRUPT.store(false, Relaxed);
        show(Some(prompt.to_string()));
        let line = read();
        show(None);
        (line, INTERRUPT.swap(false, Relaxed))
    }

    /// Call before each piece of work that Ctrl-C may stop.
    pub fn begin(&self) {
        INTERRUPT.store(false, Relaxed);
        LISTENING.store(true, Relaxed);
        self.interrupted.set(false);
        self.is_working.set(true);
        self.started.set(Instant::now());
        self.ceiling.set(MEMORY.max((self.allocated)() + HEADROOM));
        halt::report(0, "");
    }

    /// Call after it. Says whether Ctrl-C was pressed.
    pub fn end(&self) -> bool {
        self.clear_progress();
        self.is_working.set(false);
        LISTENING.store(self.at_prompt.get(), Relaxed);
        self.was_interrupted()
    }

    pub fn was_interrupted(&self) -> bool {
        self.interrupted.get() || INTERRUPT.load(Relaxed)
    }

    pub fn set_deadline(&self, allowed: Option<Duration>) {
        self.deadline.set(allowed.map(|allowed| Instant::now() + allowed));
    }

    pub fn out_of_time(&self) -> Option<Halt> {
        self.deadline
            .get()
            .filter(|deadline| Instant::now() > *deadline)
            .map(|_| Halt::Limit("time for one submission (`--timeout`)"))
    }

    /// Call before anything is printed.
    pub fn clear_progress(&self) {
        if let Some(spinner) = self.spinner.take() {
            spinner.finish_and_clear();
            self.started.set(Instant::now());
        }
    }

    fn show(&self, progress: Progress) {
        let so_far = if progress.of.is_empty() {
            "working".to_string()
        } else {
            format!("{} {}", number(progress.count), progress.of)
        };
        let message = format!("{so_far}; Ctrl-C stops");
        if let Some(show) = &*self.in_raw_mode.borrow() {
            INTERRUPT.fetch_or(show(&message), Relaxed);
            return;
        }
        let mut spinner = self.spinner.borrow_mut();
        let spinner = spinner.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            ProgressBar::new_spinner().with_style(style.tick_chars("-\\|/ "))
        });
        spinner.set_message(message);
    }
}

impl Watch for Watcher {
    fn poll(&self, progress: Progress) -> Option<Halt> {
        if INTERRUPT.swap(false, Relaxed) {
            self.interrupted.set(true);
            return Some(Halt::Interrupted);
        }
        if (self.allocated)() > self.ceiling.get() {
            // What was found so far may be kept, and it takes a little more to show it.
            self.ceiling.set(self.ceiling.get() + HEADROOM);
            return Some(Halt::Limit("768 MiB of memory"));
        }
        if (self.shows_progress || self.in_raw_mode.borrow().is_some())
            && self.is_working.get()
            && self.started.get().elapsed() > PATIENCE
        {
            self.show(progress);
            self.started.set(Instant::now() - PATIENCE + Duration::from_millis(80));
        }
        self.out_of_time()
    }
}
