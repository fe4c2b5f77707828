//! Timing, and the table that every benchmark prints.

use std::process::ExitCode;
use std::time::{Duration, Instant};

/// The median time of `runs` runs of `work`, and its last result.
pub fn median<T>(runs: usize, mut work: impl FnMut() -> T) -> (Duration, T) {
    let mut timed = || {
        let start = Instant::now();
        let result = work();
        (start.elapsed(), result)
    };
    let mut times: Vec<Duration> = (1..runs).map(|_| timed().0).collect();
    let (last, result) = timed();
    times.push(last);
    times.sort();
    (times[runs / 2], result)
}

#[derive(Default)]
pub struct Report {
    missed: usize,
}

impl Report {
    pub fn line(&mut self, what: &str, figures: &str, target: &str, met: bool) {
        self.missed += usize::from(!met);
        println!("{} {what:<46} {figures}  [{target}]", if met { "ok    " } else { "MISSED" });
    }

    pub fn status(self) -> ExitCode {
        if self.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }
}
