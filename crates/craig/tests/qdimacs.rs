//! Quantifier prefixes, against the truth tables of small random formulas.

use std::fmt::Write;

use craig::{Error, Forget, Formula, Options, Outcome, Problem, Source, Store, Verdict};
use fastrand::Rng;

const VARS: i32 = 5;

/// A prefix, in which `true` is existential, and a matrix.
struct Qbf(Vec<(bool, i32)>, Vec<Vec<i32>>);

/// Bit `n` of a row is the value of variable `n + 1`.
fn rows() -> std::ops::Range<u32> {
    0..1 << VARS
}

fn holds(formula: &Formula, row: u32) -> bool {
    formula.evaluate(|atom| row >> (atom.number().unwrap() - 1) & 1 == 1)
}

impl Qbf {
    fn random(rng: &mut Rng) -> Self {
        let mut vars: Vec<i32> = (1..=VARS).collect();
        rng.shuffle(&mut vars);
        let prefix = vars[..rng.usize(..4)].iter().map(|&var| (rng.u8(..3) > 0, var)).collect();
        let literal = |rng: &mut Rng| rng.i32(1..=VARS) * if rng.bool() { 1 } else { -1 };
        let clause = |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| literal(rng)).collect();
        Self(prefix, (0..rng.usize(1..6)).map(|_| clause(rng)).collect())
    }

    fn text(&self) -> String {
        let mut text = format!("p cnf {VARS} {}\n", self.1.len());
        for &(exists, var) in &self.0 {
            writeln!(text, "{} {var} 0", if exists { 'e' } else { 'a' }).unwrap();
        }
        for literal in self.1.iter().flat_map(|clause| clause.iter().chain(&[0])) {
            writeln!(text, "{literal}").unwrap();
        }
        text
    }

    /// The value with the quantifiers from `depth` inward.
    fn value(&self, depth: usize, row: u32) -> bool {
        let Some(&(exists, var)) = self.0.get(depth) else {
            let is_true = |literal: &i32| (row >> (literal.abs() - 1) & 1 == 1) == (*literal > 0);
            return self.1.iter().all(|clause| clause.iter().any(is_true));
        };
        let bit = 1 << (var - 1);
        let [low, high] = [row & !bit, row | bit].map(|row| self.value(depth + 1, row));
        if exists { low || high } else { low && high }
    }

    fn binds(&self, number: u32) -> bool {
        self.0.iter().any(|&(_, var)| var as u32 == number)
    }
}

fn problem(parts: &[&Qbf]) -> Problem {
    let mut problem = Problem::new();
    for part in parts {
        problem.read(Source::bytes("f", part.text().as_bytes()), &Options::new()).unwrap();
    }
    problem
}

#[test]
fn each_part_binds_its_own_variables() {
    let (options, mut outcomes) = (Options::new(), [0; 2]);
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let ([a, b], entails) = ([(); 2].map(|()| Qbf::random(rng)), rng.bool());
        let mut problem = problem(&[&a, &b]);
        if entails {
            problem.negate(1).unwrap();
        }
        let in_b = |row| b.value(0, row) != entails;
        let has_model = rows().any(|row| a.value(0, row) && in_b(row));
        assert_eq!(matches!(problem.solve(&options).unwrap(), Verdict::Satisfiable(_)), has_model);
        outcomes[usize::from(has_model)] += 1;
        match problem.interpolate(&options).unwrap() {
            Outcome::Satisfiable(model) => {
                let bit = |(atom, value): (craig::Atom, _)| {
                    u32::from(value) << (atom.number().unwrap() - 1)
                };
                let row = model.values().into_iter().map(bit).sum();
                assert!(a.value(0, row) && in_b(row), "seed {seed}");
            }
            Outcome::Interpolants(found) => {
                let separates =
                    |row| if holds(&found[0], row) { !in_b(row) } else { !a.value(0, row) };
                assert!(rows().all(separates), "seed {seed}");
                let mut numbers = found.atoms().into_iter().map(|atom| atom.number().unwrap());
                assert!(!numbers.any(|number| a.binds(number) || b.binds(number)), "seed {seed}");
                assert!(problem.check(&found, &options).unwrap().is_none(), "seed {seed}");
                let folder = tempfile::tempdir().unwrap();
                problem.certify(&found, &folder, &options).unwrap();
                assert!(problem.check_certificate(&found, &folder, &options).unwrap().is_none());
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}

#[test]
fn forgetting_and_reading_give_the_quantified_formula() {
    let options = Options::new();
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let ([a, b], left) = ([(); 2].map(|()| Qbf::random(rng)), rng.bool());
        let found = problem(&[&a, &b]).forget(&Forget::atoms([1]).left(left), &options).unwrap();
        let text = a.text();
        let read =
            |options| Store::new().read(Source::bytes("f", text.as_bytes()), options).unwrap();
        let matrix_only = Options::new().matrix_only(true);
        let (whole, matrix) = (read(&options), read(&matrix_only));
        for row in rows() {
            let [low, high] = [row & !1, row | 1].map(|row| a.value(0, row) && b.value(0, row));
            assert_eq!(holds(found.formula(), row), if left { low && high } else { low || high });
            assert_eq!(holds(&whole[0], row), a.value(0, row), "seed {seed}");
            assert_eq!(holds(&matrix[0], row), a.value(a.0.len(), row), "seed {seed}");
        }
    }
}

#[test]
fn a_prefix_obeys_the_size_limit_and_cannot_be_split() {
    let matrix = vec![vec![1, 2, 3], vec![-1, 2, 4], vec![-2, 5, 1], vec![-2, -3, -4]];
    let mut problem = problem(&[&Qbf(vec![(false, 1), (true, 2)], matrix)]);
    let tight = Options::new().size_limit(1);
    assert!(matches!(problem.solve(&tight), Err(Error::SizeLimit(_))));
    assert!(matches!(problem.solve(&tight.matrix_only(true)), Ok(Verdict::Satisfiable(_))));
    problem.split_last(2).unwrap();
    assert!(matches!(problem.interpolate(&Options::new()), Err(Error::InvalidArgument(_))));
}
