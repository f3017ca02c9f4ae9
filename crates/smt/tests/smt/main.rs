//! Scripts in, answers out.

mod commands;
mod interpolants;
mod limits;
mod options;
mod oracle;
mod paths;
mod random;
mod reading;
mod words;

use craig_smt::Settings;

const PQR: &str = "(declare-const p Bool) (declare-const q Bool) (declare-fun r () Bool) ";

fn answers_with(script: &[u8], settings: &Settings) -> String {
    let mut out = Vec::new();
    craig_smt::run("s", script, &mut out, settings).unwrap();
    String::from_utf8(out).unwrap()
}

fn answers(script: &str) -> String {
    answers_with(script.as_bytes(), &Settings::default())
}

/// The answers, joined by spaces, to a script over p, q and r.
fn over_pqr(script: &str) -> String {
    answers(&format!("{PQR}{script}")).lines().collect::<Vec<_>>().join(" ")
}

/// The last command must fail for a cause that has `words`, and the script must go on.
#[track_caller]
fn assert_refused(script: &str, words: &str) {
    let answers = over_pqr(&format!("{script} (echo \"on\")"));
    let (_, error) = answers.split_once("(error \"s:1: ").unwrap_or_else(|| panic!("{answers}"));
    assert!(error.contains(words) && error.ends_with("\") \"on\""), "{answers}");
    assert!(!error.contains("(error"), "{answers}");
}
