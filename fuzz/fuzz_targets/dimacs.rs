//! CNF, GCNF and QDIMACS.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for start in ["p cnf 9 2\n", "p gcnf 9 2 2\n", "p "] {
        craig_fuzz::read_after(start, data);
    }
});
