#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| nomstep::fuzzing::command(text));
