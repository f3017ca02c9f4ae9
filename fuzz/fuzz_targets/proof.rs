//! Proof files of every format: whatever is accepted must give a true interpolant.

#![no_main]

use craig::{Effort, Options, Problem, ProofFormat, Source, System, Verdict};
use craig_fuzz::draw::Draw;
use craig_tests::{Sample, path, problem_of, tree_fault};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let square = [vec![vec![1, 2], vec![-1, 2]], vec![vec![1, -2], vec![-1, -2]]];
    import(&square.map(Sample::of_clauses), data);

    // Random bytes are rarely a proof, so real ones are damaged too.
    let draw = &mut Draw(data);
    let format = ProofFormat::ALL[draw.below(ProofFormat::ALL.len())];
    let edits: Vec<_> = (0..draw.below(4)).map(|_| [(); 3].map(|()| draw.below(256))).collect();
    let mut clauses = [(); 2].map(|()| draw.clauses(24));
    let parts = clauses.clone().map(Sample::of_clauses);
    let verdict = problem_of(&parts).solve(&Options::new().keep_proof(true)).unwrap();
    let Verdict::Unsatisfiable(Some(proof)) = verdict else { return };
    let mut bytes = Vec::new();
    proof.write(&mut bytes, format).unwrap();
    assert!(import(&parts, &bytes), "our own {format} proof is refused");
    for [kind, position, byte] in edits {
        let position = position % (bytes.len() + 1);
        let end = bytes.len().min(position + kind % 3);
        bytes.splice(position..end, (kind % 4 > 0).then_some(byte as u8));
    }
    import(&parts, &bytes);

    // With one clause weakened the problem may have a model, and then no proof may pass.
    if let Some(clause) = clauses[0].first_mut() {
        clause.extend(draw.clauses(1).concat());
        import(&clauses.map(Sample::of_clauses), &bytes);
    }
});

/// Whether `bytes` are accepted as a refutation of the two `parts`.
fn import(parts: &[Sample; 2], bytes: &[u8]) -> bool {
    let problem: Problem = problem_of(parts);
    let options = Options::new().effort(Effort::Fast).threads(1);
    let proof = match problem.read_proof(Source::bytes("f", bytes), &options) {
        Ok(proof) => proof,
        Err(error) => {
            assert!(!error.to_string().contains(['\n', '\r']));
            return false;
        }
    };
    for proof in [&proof, &proof.compress(&options).unwrap()] {
        proof.statistics().unwrap();
        for system in [System::McMillan, System::Hkpym] {
            let found = problem.interpolate_from(proof, &options.clone().system(system)).unwrap();
            assert_eq!(tree_fault(parts, &path(2), &found, false), None);
        }
    }
    true
}
