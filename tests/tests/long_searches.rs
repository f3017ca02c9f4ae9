//! Problems on which `auto` should not wait for a proof, or not keep all that one uses.

use craig::{Interpolants, Interrupt, Options, Outcome};
use craig_tests::judge::tree_fault;
use craig_tests::path;
use craig_tests::structured::{Builder, Clauses, partial_sums, problem_of};
use fastrand::Rng;

/// The result, which must be the same on one thread, and have a valid certificate.
fn certified(parts: &[Clauses]) -> Interpolants {
    let (problem, options) =
        (problem_of(parts), Options::new().set("recording_per_gate", 4000.0).unwrap());
    let [found, alone] = [2, 1].map(|threads| {
        problem.interpolate(&options.clone().threads(threads)).unwrap().interpolants().unwrap()
    });
    assert_eq!(found.to_string(), alone.to_string());
    assert_eq!(tree_fault(parts, &path(2), &found, false), None);
    let folder = tempfile::tempdir().unwrap();
    problem.certify(&found, folder.path(), &options).unwrap();
    assert!(problem.check_certificate(&found, folder.path(), &options).unwrap().is_none());
    found
}

/// Tseitin's formula on a random graph of degree four: only vertex 0 has an odd number of true edges.
/// A has the first `in_a` vertices. Also returns the edges that leave those.
fn odd_graph(vertices: usize, in_a: usize) -> (Vec<Clauses>, Vec<i32>) {
    let (rng, mut edges_at) = (&mut Rng::with_seed(1), vec![Vec::new(); vertices]);
    let (mut order, mut crossing): (Vec<usize>, _) = ((0..vertices).collect(), Vec::new());
    for cycle in 0..2 {
        rng.shuffle(&mut order);
        for at in 0..vertices {
            let (edge, ends) =
                ((cycle * vertices + at + 1) as i32, [order[at], order[(at + 1) % vertices]]);
            for end in ends {
                edges_at[end].push(edge);
            }
            crossing.extend(((ends[0] < in_a) != (ends[1] < in_a)).then_some(edge));
        }
    }
    let mut parts = vec![Clauses::new(); 2];
    for (vertex, edges) in edges_at.iter().enumerate() {
        for row in (0..16_u32).filter(|row| (row.count_ones() % 2 == 1) != (vertex == 0)) {
            let denied = edges
                .iter()
                .zip(0..)
                .map(|(&edge, at)| if row >> at & 1 == 1 { -edge } else { edge });
            parts[usize::from(vertex >= in_a)].push(denied.collect());
        }
    }
    (parts, crossing)
}

#[test]
fn a_parity_argument_gets_the_parity_of_the_cut() {
    let (parts, crossing) = odd_graph(300, 150);
    let found = problem_of(&parts).interpolate(&Options::new()).unwrap().interpolants().unwrap();
    assert_eq!(found.gate_count(), 3 * (crossing.len() - 1));
    let rng = &mut Rng::with_seed(0);
    for _ in 0..100 {
        let values: Vec<bool> = (0..=600).map(|_| rng.bool()).collect();
        let is_odd = crossing.iter().fold(false, |sum, &edge| sum != values[edge as usize]);
        assert_eq!(found[0].evaluate(|atom| values[atom.number().unwrap() as usize]), is_odd);
    }
    certified(&odd_graph(22, 11).0);
}

/// Each pigeon sits in a hole of its own. A has only that no two share one of the first four.
fn pigeons(count: i32, holes: i32) -> Vec<Clauses> {
    let sits = |pigeon: i32, hole: i32| pigeon * holes + hole + 1;
    let mut parts = vec![Clauses::new(); 2];
    for pigeon in 0..count {
        parts[1].push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for hole in 0..holes {
            let apart = (0..pigeon).map(|other| vec![-sits(pigeon, hole), -sits(other, hole)]);
            parts[usize::from(hole >= 4)].extend(apart);
        }
    }
    parts
}

#[test]
fn a_small_projection_is_delivered_without_a_proof() {
    // A says that the top bit of x times y is true, and B that the one of y times x is false.
    let (mut builder, bits) = (Builder::default(), 8);
    let [x, y] = [(); 2].map(|()| builder.inputs(bits));
    let parts = [([x.clone(), y.clone()], 1), ([y, x], -1)].map(|(words, sign)| {
        let product = partial_sums(&mut builder, &words, false);
        builder.clauses.push(vec![sign * product[bits - 1][bits - 1]]);
        std::mem::take(&mut builder.clauses)
    });
    let found = certified(&parts);
    assert_eq!(found.statistics().resolutions, None);
    assert!(found.gate_count() <= 300, "{} gates", found.gate_count());
}

#[test]
fn a_projection_is_no_result_until_the_sides_are_refuted() {
    let interrupt = Interrupt::new().with_time_limit(std::time::Duration::from_millis(500));
    let options = Options::new().interrupt(&interrupt);
    assert!(matches!(
        problem_of(&pigeons(15, 14)).interpolate(&options),
        Err(craig::Error::Interrupted)
    ));
    // The last pigeon may stay away, which the solver tries only after a long search.
    let mut parts = pigeons(9, 8);
    let last = parts[1].iter().rposition(|clause| clause[0] > 0).unwrap();
    parts[1][last].push(-100);
    parts[1].extend([vec![100, -101], vec![100, 101, -102]]);
    assert!(!matches!(
        problem_of(&parts).interpolate(&Options::new()).unwrap(),
        Outcome::Interpolants(_)
    ));
}

#[test]
fn needless_conjuncts_of_a_projection_are_left_out() {
    let rng = &mut Rng::with_seed(5);
    let atoms: Vec<i32> = (1..=80).collect();
    let mut random = |count: usize, atoms: &[i32]| -> Clauses {
        (0..count)
            .map(|_| (0..3).map(|_| craig_tests::random_literal(rng, atoms)).collect())
            .collect()
    };
    let mut parts = vec![random(260, &atoms), random(260, &atoms)];
    parts[1].extend(random(4000, &(100..3000).collect::<Vec<_>>()));
    let whole = Options::new()
        .set("selection", 0.0)
        .and_then(|options| options.set("support", 0.0))
        .unwrap();
    let projected = problem_of(&parts).interpolate(&whole).unwrap().interpolants().unwrap();
    assert!(certified(&parts).gate_count() < projected.gate_count());
}
