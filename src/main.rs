//! The nomstep program.

use std::alloc::System;
use std::process::ExitCode;

/// Counts the bytes in use, so that a command can be stopped before it fills memory.
#[global_allocator]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    nomstep::__main(|| ALLOCATOR.allocated())
}
