//! Files as people save them, damaged scripts and deep terms.

use std::io::Write;

use craig_smt::{Error, Settings};
use fastrand::Rng;
use flate2::{Compression, write::GzEncoder};

use crate::{PQR, answers, answers_with, over_pqr};

const SCRIPT: &str = "; é\n(declare-const |é\nx| Bool)\n(assert (! |é\nx| :named A))\n\
                      (define-const c Bool\n zz)\n(check-sat)\n(get-value (A))";

fn run_file(bytes: &[u8]) -> Result<String, Error> {
    let (folder, mut out) = (tempfile::tempdir().unwrap(), Vec::new());
    let path = folder.path().join("s");
    std::fs::write(&path, bytes).unwrap();
    craig_smt::Interpreter::new(Settings::default()).run_path(Some(&path), &mut out)?;
    Ok(String::from_utf8(out).unwrap().replace(path.to_str().unwrap(), "s"))
}

#[test]
fn every_way_of_saving_gives_the_same_answers() {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(SCRIPT.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    let marked = format!("\u{feff}{SCRIPT}");
    let cut = run_file(&gzip[..gzip.len() - 12]).unwrap_err().to_string();
    assert!(cut.ends_with("the archive is cut short"), "{cut}");
    for bytes in [
        SCRIPT.into(),
        SCRIPT.replace('\n', "\r\n").into(),
        SCRIPT.replace('\n', "\r").into(),
        SCRIPT.chars().map(|c| c as u8).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.into(),
        gzip,
    ] {
        let expected = "(error \"s:7: `zz` is not declared\")\nsat\n((A true))\n";
        assert_eq!(run_file(&bytes).unwrap(), expected);
    }
}

#[test]
fn an_early_end_names_where_the_open_thing_began() {
    for (script, thing) in
        [("\n(assert\n\n", "command"), ("(echo\n\"a\n", "\"\""), ("(a\n|b)\n", "|")]
    {
        let expected = format!("(error \"s:2: the script ends before this {thing} is closed\")\n");
        assert_eq!(answers(script), expected);
    }
}

#[test]
fn a_term_a_million_levels_deep_works() {
    let wrappers = "(not (let ((p (! (xor p q) :k))) (=> q (or r ".repeat(250_000);
    let script = format!("(assert {wrappers} p {}) (check-sat)", ")".repeat(1_000_000));
    assert_eq!(over_pqr(&format!("(assert (not r)) (assert (not q)) {script}")), "unsat");
}

#[test]
fn damaged_scripts_get_answers() {
    let script = format!(
        "{PQR} (define-fun f ((x Bool)) Bool (exists ((y Bool)) (and x y))) (push 2)
         (assert (! (let ((a p)) (f a)) :named A)) (assert (! (=> p q) :interpolation-group g))
         (check-sat-assuming ((not q))) (get-interpolants A (g) (not q)) (get-interpolant (g))
         (get-unsat-core) (pop 1) (check-sat) (get-value ((as p Bool))) (echo \"x\") (reset)"
    );
    let spaced = script.replace('(', "( ").replace(')', " )");
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    for mut rng in (0..2000).map(Rng::with_seed) {
        let mut damaged = tokens.clone();
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..damaged.len());
            damaged[at] = if rng.bool() { "" } else { tokens[rng.usize(..tokens.len())] };
        }
        let answers = answers_with(damaged.join(" ").as_bytes(), &Settings::default());
        let mut errors = answers.lines().filter(|line| line.starts_with("(error"));
        assert!(errors.all(|line| line.starts_with("(error \"s:1: ") && line.ends_with("\")")));
    }
}
