//! DIMACS `.sat`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| craig_fuzz::read_after("p satex 9", data));
