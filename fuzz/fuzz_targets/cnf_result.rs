//! Our own results in CNF.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| craig_fuzz::read_after(
    "c craig circuit, version 1\n",
    data
));
