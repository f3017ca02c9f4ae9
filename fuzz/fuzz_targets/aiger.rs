//! Both forms of AIGER, as formulas and as models.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for start in ["aag ", "aig "] {
        craig_fuzz::read_after(start, data);
        let bytes = &[start.as_bytes(), data].concat();
        let input = craig_formats::Input::Bytes { name: "f", bytes };
        _ = craig_formats::read_model(input, &craig_fuzz::options(false));
    }
});
