#![no_main]

#[path = "../exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|source: &[u8]| exercise::exercise(source, None));
