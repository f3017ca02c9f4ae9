//! Writing proofs and reading them.

mod common;

use std::collections::HashMap;
use std::io::{self, BufReader, Read};

use common::{deep_refutation, random_refutation, replay};
use craig_logic::{Cnf, Interrupt};
use craig_proofs::ImportErrorKind::{Interrupted, Invalid, Io, Malformed, NotResolution};
use craig_proofs::ProofFormat::{Drat, DratBinary, Lrat, LratBinary, TraceCheck};
use craig_proofs::{
    ImportError, Imported, Numbering, ProofFormat, Refutation, read_proof, write_proof,
};
use fastrand::Rng;

fn square() -> Cnf {
    Cnf::from_dimacs([[1, 2], [1, -2], [-1, 2], [-1, -2]])
}

fn read(bytes: &[u8], inputs: &Cnf, numbering: &Numbering) -> Result<Imported, ImportError> {
    let imported =
        read_proof(BufReader::with_capacity(7, bytes), "f", inputs, numbering, &Interrupt::new())?;
    replay(&imported.refutation, inputs);
    Ok(imported)
}

fn written(
    format: ProofFormat,
    proof: &Refutation,
    inputs: &Cnf,
    numbering: &Numbering,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_proof(&mut bytes, format, proof, inputs, numbering).unwrap();
    bytes
}

/// Accepts only rising ids, live hints that are each unit, and a conflict in the last. A
/// literal that a clause repeats counts twice.
fn check_lrat_strictly(text: &str, mut live: HashMap<i64, Vec<i64>>) {
    let mut latest = *live.keys().max().unwrap();
    for line in text.lines() {
        let numbers: Vec<i64> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
        let lists: Vec<&[i64]> = numbers[1..].split(|&number| number == 0).collect();
        if line.contains('d') {
            assert!(lists[0].iter().all(|id| live.remove(id).is_some()));
            continue;
        }
        let mut falsified = lists[0].to_vec();
        for (position, hint) in (1..).zip(lists[1]) {
            let open: Vec<i64> =
                live[hint].iter().copied().filter(|lit| !falsified.contains(lit)).collect();
            assert_eq!(open.len(), usize::from(position < lists[1].len()), "{line}");
            assert!(open.iter().all(|lit| !falsified.contains(&-lit)), "{line}");
            falsified.extend(open.iter().map(|lit| -lit));
        }
        assert!(numbers[0] > std::mem::replace(&mut latest, numbers[0]));
        live.insert(latest, lists[0].to_vec());
    }
    assert!(live[&latest].is_empty());
}

#[test]
fn every_format_reads_back_under_any_numbering() {
    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let (inputs, proof) = random_refutation(&mut rng);
        let mut numbers = vec![1, 2, 3, 48, 50, 1000, 2_000_000_000];
        let mut positions: Vec<u32> = (0..inputs.len() as u32 + 50).collect();
        rng.shuffle(&mut numbers);
        rng.shuffle(&mut positions);
        positions.truncate(inputs.len());
        let numbering = Numbering::new(numbers).with_positions(rng.bool().then_some(positions));
        for &format in ProofFormat::ALL {
            let bytes = written(format, &proof, &inputs, &numbering);
            let imported = read(&bytes, &inputs, &numbering);
            assert_eq!(imported.map(|imported| imported.format), Ok(format), "seed {seed}");
        }
        let clauses = inputs
            .iter()
            .map(|clause| clause.iter().map(|&lit| numbering.to_dimacs(lit)).collect());
        let live = (0..inputs.len()).map(|index| numbering.clause_id(index) as i64).zip(clauses);
        let text = String::from_utf8(written(Lrat, &proof, &inputs, &numbering)).unwrap();
        check_lrat_strictly(&text, live.collect());
    }
}

#[test]
fn the_bytes_are_the_standard_ones() {
    let (inputs, proof) = deep_refutation(2);
    let numbering = Numbering::new(vec![1, 64]);
    let bytes = |format| written(format, &proof, &inputs, &numbering);
    assert_eq!(bytes(Lrat), b"4 64 0 2 1 0\n4 d 1 2 0\n5 0 3 4 0\n");
    assert_eq!(bytes(LratBinary), b"a\x08\x80\x01\0\x04\x02\0d\x02\x04\0a\x0a\0\x06\x08\0");
    assert_eq!(bytes(Drat), b"64 0\nd -1 64 0\n0\n");
    assert_eq!(bytes(DratBinary), b"a\x80\x01\0d\x03\x80\x01\0a\0");
    assert_eq!(bytes(TraceCheck), b"1 1 0 0\n2 -1 64 0 0\n3 -64 0 0\n4 64 0 1 2 0\n5 0 4 3 0\n");
}

#[test]
fn deep_proofs_and_empty_inputs_read_back() {
    let empty = Cnf::from_dimacs([&[1][..], &[]]);
    let trivial = Refutation::of_empty_input(&empty).unwrap();
    for (inputs, proof) in [deep_refutation(50_000), (empty, trivial)] {
        for &format in ProofFormat::ALL {
            let bytes = written(format, &proof, &inputs, &Numbering::default());
            let imported = read(&bytes, &inputs, &Numbering::default()).unwrap();
            assert_eq!(imported.format, format);
            assert_eq!(imported.refutation.resolution_count(), proof.resolution_count());
        }
    }
}

#[test]
fn files_as_people_save_them_are_read() {
    let proofs = [
        (Drat, "c é\n1 0\nd 2 1 0\nd 7 0\n0\n"),
        (Drat, "d 7 0\n3 1 0\n1 1 0\ns UNSATISFIABLE\n"),
        (Lrat, "4 d 0\n9000000000000 1 0 1 2 0\n\n5 d 1 77 0\n6 0 9000000000000 3 4 0\n"),
        (Lrat, "5 1 -1 0 0\n6 1 2 0 5 4 2 1 0\n7 1 0 2 6 0\n8 0 3 4 7 0\n"),
        (Drat, "%RUPD32 2 4      \n-1 0\n0\n"),
        (
            Drat,
            "c FRAT\no 1 1 2 0\no 2 -2 1 0\na 5 1 0 l 2 1 0\nd 1 2 1 0\nr 5 9 0\na 6 0\nf 6 0\n",
        ),
        (Drat, "a 5 2 0\nt 1 0\na 6 0 l 5 2 4 0\n"),
        (TraceCheck, "9 0 4 8 3 0\n8 1 0 1 2 0\n1 -2 1 0 0\n2 1 2 0 0\n"),
        (TraceCheck, "5 * 1 2 0\n6 * 3 4 0\n7 * 5 6 0\n"),
    ];
    for (format, text) in proofs {
        let variants: [Vec<u8>; 5] = [
            text.into(),
            text.trim_end().into(),
            text.to_uppercase().into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \r\n").replace(' ', "\t ").into(),
        ];
        for bytes in variants {
            let imported = read(&bytes, &square(), &Numbering::default());
            assert_eq!(imported.map(|imported| imported.format), Ok(format), "{text}");
        }
    }
}

#[test]
fn binary_variants_of_other_solvers_are_read() {
    let proofs: [(_, &[u8]); 7] = [
        (DratBinary, b"a\x02\0a\0s UNSATISFIABLE\n"),
        (DratBinary, b"c banner\nc \nd\x0e\0c report\na\x02\0s UNSATISFIABLE\nc exit 20"),
        (LratBinary, b"c banner\na\x0a\x02\0\x02\x04\0c x\na\x0c\0\x0a\x06\x08\0s UNSATISFIABLE\n"),
        // Ids without a sign bit: 5 and 6, then 12 and 14, which also read as 6 and 7.
        (LratBinary, b"a\x05\x02\0\x02\x04\0d\x02\0a\x06\0\x0a\x06\x08\0"),
        (LratBinary, b"a\x0c\x02\0\x02\x04\0a\x0e\0\x18\x06\x08\0"),
        // FRAT, with and without hints.
        (DratBinary, b"o\x01\x02\x04\0a\x05\x02\0l\x02\x04\0d\x01\x02\x04\0a\x06\0f\x06\0"),
        (DratBinary, b"o\x01\x02\x04\0a\x05\x04\0a\x06\0"),
    ];
    for (format, bytes) in proofs {
        let imported = read(bytes, &square(), &Numbering::default());
        assert_eq!(
            imported.map(|imported| imported.format),
            Ok(format),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn frat_cannot_bring_inputs_of_its_own() {
    let refused =
        |text: &str| read(text.as_bytes(), &Cnf::from_dimacs([[1, 2]]), &Numbering::default());
    let error = refused("o 1 1 0\no 2 -1 0\na 3 0 l 1 2 0\n").unwrap_err();
    assert_eq!((error.kind(), error.line()), (Invalid, 3));
    let error = refused("o 1 1 2 0\no x 1 1 2 0\n").unwrap_err();
    assert!(error.kind() == NotResolution && error.cause().contains("XOR"), "{error}");
}

#[test]
fn faults_have_a_kind_a_line_and_a_cause() {
    let signs =
        |bits: i32| [1, 2, 3].map(|var| if bits >> (var - 1) & 1 == 1 { -var } else { var });
    let mut cube = Cnf::from_dimacs((0..8).map(signs));
    cube.reserve_vars(4);
    let faults: [(&[u8], _, &str); 16] = [
        (b"", Invalid, "f:1: the proof ends without the empty clause"),
        (b"1 2 0\r\n0\r\n", Invalid, "f:2: lemma 2 does not follow"),
        (b"1 2 0\r1 x 0", Malformed, "f:2: expected a number, found `x`"),
        (b"1 2 0\n1 2", Malformed, "f:2: the file ends in the middle of a step"),
        (b"1 2147483648 0", Malformed, "f:1: literal 2147483648 is beyond"),
        (b"99999999999999999999 0", Malformed, "f:1: a number is too large"),
        (b"p cnf 3 8\n", Malformed, "f:1: a `p` header starts a formula"),
        (b"a\x02\x04\0a\x82", Malformed, "f:2: the file ends in the middle of a step"),
        (b"-4 1 0\n4 -1 0\n4 2 0\n4 0\n2 0\n", NotResolution, "f:2: lemma 2 is a RAT step"),
        (b"d 1 2 3 0\n1 0\n2 0\n", Invalid, "f:2: lemma 1 does not follow"),
        (b"-9 1 0\n9 -1 0\n9 2 0\n9 0\n2 0\n", NotResolution, "f:2: lemma 2 has a variable that"),
        (b"9 5 0 0\n10 -5 0 -9 0\n11 0 9 10 0\n", NotResolution, "f:1: step 9 has a variable that"),
        (b"9 1 0 1 2 0\n10 0 9 0\n", Invalid, "f:1: step 9 does not follow"),
        (b"8 d 1 0\n9 2 3 0 1 2 0\n", Invalid, "f:2: step 9 names clause 1, which is deleted"),
        (b"9 0 10 0\n10 1 0 9 0\n", Invalid, "f:2: step 10 depends on itself"),
        (b"1 1 0 0\n9 0 1 0\n", Invalid, "f:1: clause 1 has no antecedents and is not in"),
    ];
    for (bytes, kind, start) in faults {
        let error = read(bytes, &cube, &Numbering::default()).unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().starts_with(start),
            "{error}, not {start}"
        );
        assert_eq!(error.cause().contains("--no-factor"), kind == NotResolution);
    }
}

#[test]
fn failed_reads_and_interrupts_are_told_apart() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("cut archive"))
        }
    }
    let (numbering, interrupt) = (Numbering::default(), Interrupt::new());
    let error =
        read_proof(BufReader::new(Broken), "f", &square(), &numbering, &interrupt).unwrap_err();
    assert_eq!((error.kind(), error.cause()), (Io, "cut archive"));
    interrupt.raise();
    let error = read_proof(&b"1 0\n0\n"[..], "f", &square(), &numbering, &interrupt).unwrap_err();
    assert_eq!(error.kind(), Interrupted);
}

/// `read` replays whatever is accepted, so damage can only give an error or another refutation.
#[test]
fn damaged_files_never_panic_or_prove_too_much() {
    let mut refused = 0;
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (inputs, proof) = random_refutation(&mut rng);
        for &format in ProofFormat::ALL {
            let mut bytes = written(format, &proof, &inputs, &Numbering::default());
            for _ in 0..rng.usize(1..4) {
                let at = rng.usize(..bytes.len());
                match rng.u8(..4) {
                    0 => bytes[at] = rng.u8(..),
                    1 => bytes[at] ^= 1 << rng.u8(..3),
                    2 => bytes.insert(at, *rng.choice(b"-0 1\nd*a\0").unwrap()),
                    _ => bytes.truncate(at + 1),
                }
            }
            refused += usize::from(read(&bytes, &inputs, &Numbering::default()).is_err());
        }
    }
    assert!(refused > 3000);
}
