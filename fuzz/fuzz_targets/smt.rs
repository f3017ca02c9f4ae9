//! SMT-LIB scripts, read and run.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let options = craig::Options::new().threads(1).size_limit(10_000);
    let settings = craig_smt::Settings { options, ..Default::default() };
    let mut answers = Vec::new();
    craig_smt::run("f", data, &mut answers, &settings).expect("memory can be read and written");
    let answers = String::from_utf8(answers).expect("answers are UTF-8");
    assert!(answers.is_empty() || answers.ends_with('\n'));
});
