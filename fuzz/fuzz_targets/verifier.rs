//! The checker of certificates: it accepts no refutation of clauses that have a model, and its
//! verdict does not depend on how the text arrives.

#![no_main]

use std::io::Write;

use craig_fuzz::draw::Draw;
use craig_interpolate::Verifier;
use craig_tests::Sample;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let draw = &mut Draw(data);
    let clauses = draw.clauses(9);
    judge(&clauses, draw.0);
    judge(&clauses, steps(draw, clauses.len()).as_bytes());
});

/// Well-formed steps and deletions, which get past the parser to the checks behind it.
fn steps(draw: &mut Draw, mut last: usize) -> String {
    let mut text = String::new();
    while !draw.0.is_empty() {
        let id = if draw.one_in(16) { draw.below(last.min(254) + 2) } else { last + 1 };
        let literals = draw.clauses(1).concat().into_iter().map(|literal| format!("{literal} "));
        let head = if draw.one_in(8) { "d".to_owned() } else { literals.collect::<String>() + "0" };
        let hints = (0..draw.below(5)).map(|_| format!("{} ", 1 + draw.below(last.clamp(1, 256))));
        text += &format!("{id} {head} {}0\n", hints.collect::<String>());
        last += 1;
    }
    text
}

fn judge(clauses: &[Vec<i32>], text: &[u8]) {
    let [whole, bytewise] = [usize::MAX, 1].map(|size| {
        let mut verifier = Verifier::new(clauses.iter().map(|c| c.iter().map(|&l| i64::from(l))));
        let written = text.chunks(size).try_for_each(|chunk| verifier.write_all(chunk));
        written.and_then(|()| verifier.finish()).map_err(|error| error.to_string())
    });
    assert_eq!(whole, bytewise);
    match whole {
        Ok(()) => assert_eq!(Sample::of_clauses(clauses.to_vec()).table, 0),
        Err(cause) => assert!(!cause.contains(['\n', '\r'])),
    }
}
