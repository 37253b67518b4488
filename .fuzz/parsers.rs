//! No input makes a parser panic, hang or run out of memory. See `docs/fuzzing.md`.
#![no_main]

#[path = "../tests/cli/readers.rs"]
mod readers;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    readers::read(input);
});
