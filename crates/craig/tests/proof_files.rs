//! Proofs as editors and shells save them, and the names of formats.

use craig::{Format, Options, Problem, ProofFormat, Source};

fn is_accepted(clauses: &[&[i32]], bytes: &[u8]) -> bool {
    let mut problem = Problem::new();
    problem.add_clauses(clauses).unwrap();
    problem.read_proof(Source::bytes("f", bytes), &Options::new()).is_ok()
}

#[test]
fn text_proofs_are_decoded_and_binary_ones_are_not() {
    let square: &[&[i32]] = &[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]];
    for text in [
        "c é\n1 0\n0\n",
        "d 7 0\n1 0\n0\n",
        "a 5 1 0\na 6 0\n",
        "5 1 0 1 2 0\n6 0 5 3 4 0\n",
        "5 * 1 2 0\n6 * 3 4 0\n7 * 5 6 0\n",
    ] {
        let marked = format!("\u{feff}{text}");
        assert!(is_accepted(square, marked.as_bytes()), "{text}");
        for text in [text, &marked] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert!(is_accepted(square, &bytes), "{text}");
            }
        }
    }
    assert!(is_accepted(&[&[1], &[-1]], b"a\0a\0"));
    assert!(is_accepted(&[&[1], &[-1]], b"d\0a\0"));
}

#[test]
fn formats_are_known_by_their_names() {
    let names = Format::ALL.iter().map(|format| format.name());
    assert!(names.eq(["text", "aig", "aag", "cnf", "smt2", "verilog", "dot"]));
    let names = ProofFormat::ALL.iter().map(|format| format.name());
    assert!(names.eq(["lrat", "binary-lrat", "drat", "binary-drat", "tracecheck"]));
    assert_eq!("smt2".parse(), Ok(Format::Smt2));
    assert_eq!("binary-drat".parse(), Ok(ProofFormat::DratBinary));
    assert!("v".parse::<Format>().unwrap_err().to_string().starts_with("`v` is not one of text, "));
}
