//! Archives, encodings and the detection of formats.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| craig_fuzz::read_after("", data));
