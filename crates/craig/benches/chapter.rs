//! Forgetting, definitions and decomposition on generated problems.

#![allow(missing_docs)]

use craig::{Forget, Options, Problem};
use criterion::{Criterion, criterion_group, criterion_main};
use fastrand::Rng;

const INPUTS: i32 = 100;
const GATES: i32 = 10_000;
const BLOCKS: usize = 20;
const BLOCK_SIZE: usize = 10;

fn signed(rng: &mut Rng, atom: i32) -> i32 {
    if rng.bool() { atom } else { -atom }
}

/// The clauses of a random circuit of AND, XOR and if-then-else gates. Each gate reads the one
/// before, so all matter, and the last is the output.
fn circuit() -> Problem {
    let (rng, mut clauses) = (&mut Rng::with_seed(1), Vec::new());
    for gate in INPUTS + 1..=INPUTS + GATES {
        let middle = gate / 2;
        let [a, b, c] = [gate - 1, rng.i32(1..middle), rng.i32(middle..gate - 1)];
        let [a, b, c] = [a, b, c].map(|atom| signed(rng, atom));
        let choice = |c: i32, t: i32, e: i32| {
            [[-gate, -c, t], [gate, -c, -t], [-gate, c, e], [gate, c, -e]].map(Vec::from)
        };
        match rng.u8(..4) {
            0 => clauses.extend(choice(a, -b, b)),
            1 => clauses.extend(choice(a, b, c)),
            _ => clauses.extend([vec![-gate, a], vec![-gate, b], vec![gate, -a, -b]]),
        }
    }
    clauses.push(vec![INPUTS + GATES]);
    rng.shuffle(&mut clauses);
    let mut problem = Problem::new();
    problem.add_clauses(clauses).unwrap();
    problem
}

/// For each block, random clauses that link its atoms and that all hold when every atom is true.
fn blocks(rng: &mut Rng) -> Vec<Vec<Vec<i32>>> {
    let mut atoms: Vec<i32> = (1..=(BLOCKS * BLOCK_SIZE) as i32).collect();
    rng.shuffle(&mut atoms);
    let block = |atoms: &[i32]| {
        let clause = |at: usize| {
            let [a, b, c] = [0, 1, rng.usize(2..BLOCK_SIZE)].map(|k| atoms[(at + k) % BLOCK_SIZE]);
            vec![a, signed(rng, b), signed(rng, c)]
        };
        (0..BLOCK_SIZE).map(clause).collect()
    };
    atoms.chunks(BLOCK_SIZE).map(block).collect()
}

/// The blocks as one formula in which no conjunct mentions only one of them: some block holds, and
/// each is equivalent to the next.
fn entangled_formula() -> Problem {
    let literal = |literal: &i32| literal.to_string();
    let clause =
        |c: &Vec<i32>| format!("({})", c.iter().map(literal).collect::<Vec<_>>().join(" | "));
    let block =
        |b: &Vec<Vec<i32>>| format!("({})", b.iter().map(clause).collect::<Vec<_>>().join(" & "));
    let blocks: Vec<String> = blocks(&mut Rng::with_seed(1)).iter().map(block).collect();
    let links: Vec<String> =
        blocks.windows(2).map(|pair| format!("({})", pair.join(" <-> "))).collect();
    Problem::from_formulas([format!("({}) & {}", blocks.join(" | "), links.join(" & "))]).unwrap()
}

/// The blocks as clauses, each split four ways on atoms of two other blocks.
fn entangled_clauses() -> Problem {
    let rng = &mut Rng::with_seed(1);
    let (blocks, mut clauses) = (blocks(rng), Vec::new());
    for (index, block) in blocks.iter().enumerate() {
        for clause in block {
            let [x, y] = [1, 7].map(|k| blocks[(index + k) % BLOCKS][rng.usize(..BLOCK_SIZE)][0]);
            clauses
                .extend([[x, y], [x, -y], [-x, y], [-x, -y]].map(|p| [&p, &clause[..]].concat()));
        }
    }
    let mut problem = Problem::new();
    problem.add_clauses(clauses).unwrap();
    problem
}

fn chapter(criterion: &mut Criterion) {
    let (mut group, options) = (criterion.benchmark_group("chapter"), Options::new());
    group.sample_size(10);
    let (circuit, auxiliaries) = (circuit(), Forget::all_but(1..=INPUTS as u32));
    group.bench_function("forget", |bencher| {
        bencher.iter(|| {
            let found = circuit.forget(&auxiliaries, &options).unwrap();
            assert_eq!(found.formula().atoms().len(), INPUTS as usize);
        });
    });
    group.bench_function("define-all", |bencher| {
        bencher.iter(|| {
            let found = circuit.define_all(&options).unwrap();
            assert!(found.atoms.len() >= GATES as usize);
        });
    });
    for (name, theory) in [("formula", entangled_formula()), ("clauses", entangled_clauses())] {
        group.bench_function(format!("decompose-{name}"), |bencher| {
            bencher.iter(|| assert_eq!(theory.decompose(&options).unwrap().len(), BLOCKS));
        });
    }
    group.finish();
}

criterion_group!(benches, chapter);
criterion_main!(benches);
