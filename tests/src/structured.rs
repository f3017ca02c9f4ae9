//! Contradictory clause sets with the structure of real problems, too large for truth tables.

use craig::{Formula, Problem};
use fastrand::Rng;

/// Clauses of DIMACS literals.
pub type Clauses = Vec<Vec<i32>>;

/// Writes the clauses of gates as they are made.
#[derive(Default)]
pub struct Builder {
    /// The clauses so far.
    pub clauses: Clauses,
    /// The largest variable so far.
    pub top: i32,
}

impl Builder {
    /// A new variable.
    pub fn input(&mut self) -> i32 {
        self.top += 1;
        self.top
    }

    /// `count` new variables.
    pub fn inputs(&mut self, count: usize) -> Vec<i32> {
        (0..count).map(|_| self.input()).collect()
    }

    /// A new variable with the given value.
    pub fn constant(&mut self, value: bool) -> i32 {
        let output = self.input();
        self.clauses.push(vec![if value { output } else { -output }]);
        output
    }

    /// The conjunction.
    pub fn and(&mut self, a: i32, b: i32) -> i32 {
        let output = self.input();
        self.clauses.extend([vec![-output, a], vec![-output, b], vec![output, -a, -b]]);
        output
    }

    /// The disjunction.
    pub fn or(&mut self, a: i32, b: i32) -> i32 {
        -self.and(-a, -b)
    }

    /// If `condition` then `a` else `b`.
    pub fn ite(&mut self, condition: i32, a: i32, b: i32) -> i32 {
        let output = self.input();
        for (guard, value) in [(-condition, a), (condition, b)] {
            self.clauses.extend([vec![guard, -output, value], vec![guard, output, -value]]);
        }
        output
    }

    /// The exclusive or.
    pub fn xor(&mut self, a: i32, b: i32) -> i32 {
        self.ite(a, -b, b)
    }

    /// The sum bits and the carry of two words, with the carry built in one of two ways.
    pub fn add(&mut self, left: &[i32], right: &[i32], by_multiplexer: bool) -> Vec<i32> {
        let (mut sum, mut carry) = (Vec::new(), self.constant(false));
        for (&a, &b) in left.iter().zip(right) {
            let differ = self.xor(a, b);
            sum.push(self.xor(differ, carry));
            carry = if by_multiplexer {
                self.ite(differ, carry, a)
            } else {
                let (both, passed) = (self.and(a, b), self.and(differ, carry));
                self.or(both, passed)
            };
        }
        sum.push(carry);
        sum
    }

    /// Requires that two words differ.
    pub fn require_difference(&mut self, left: &[i32], right: &[i32]) {
        let differences = left.iter().zip(right).map(|(&a, &b)| self.xor(a, b)).collect();
        self.clauses.push(differences);
    }

    /// `count` random gates over `signals`, which they join.
    pub fn random_gates(&mut self, rng: &mut Rng, signals: &mut Vec<i32>, count: usize) {
        for _ in 0..count {
            let [a, b, c] = [(); 3].map(|()| crate::random_literal(rng, signals));
            signals.push(match rng.u8(..5) {
                0 => self.xor(a, b),
                1 => self.ite(a, b, c),
                _ => self.and(a, b),
            });
        }
    }
}

/// Two adders of `bits` bits whose results differ.
pub fn miter(bits: usize) -> Clauses {
    let mut builder = Builder::default();
    let (left, right) = (builder.inputs(bits), builder.inputs(bits));
    let (first, second) = (builder.add(&left, &right, false), builder.add(&right, &left, true));
    builder.require_difference(&first, &second);
    builder.clauses
}

/// Two parities of `bits` bits, in orders that differ locally, with different values.
pub fn xor_chains(rng: &mut Rng, bits: usize) -> Clauses {
    let mut builder = Builder::default();
    let mut inputs = builder.inputs(bits);
    for sign in [1, -1] {
        inputs.chunks_mut(4).for_each(|chunk| rng.shuffle(chunk));
        let parity = inputs[1..].iter().fold(inputs[0], |parity, &bit| builder.xor(parity, bit));
        builder.clauses.push(vec![sign * parity]);
    }
    builder.clauses
}

/// A counter that may go up in each of `steps` steps, and ends with a bit set that needs more.
/// Gives the clauses of each step.
pub fn counter(steps: usize) -> Vec<Clauses> {
    let (mut builder, mut frames) = (Builder::default(), Vec::new());
    let mut state: Vec<i32> = (0..steps.ilog2() + 2).map(|_| builder.constant(false)).collect();
    for _ in 0..steps {
        let mut carry = builder.input();
        for bit in &mut state {
            (*bit, carry) = (builder.xor(*bit, carry), builder.and(*bit, carry));
        }
        frames.push(std::mem::take(&mut builder.clauses));
    }
    frames.push(vec![vec![state[state.len() - 1]]]);
    frames
}

/// Two copies of a random machine that start alike, read the same inputs, and differ in the end.
/// Gives the clauses of each step.
pub fn unrolling(rng: &mut Rng, latches: usize, steps: usize) -> Vec<Clauses> {
    let (mut builder, mut frames, design) = (Builder::default(), Vec::new(), rng.u64(..));
    let mut states =
        [(); 2].map(|()| (0..latches).map(|_| builder.constant(false)).collect::<Vec<_>>());
    for _ in 0..steps {
        let inputs = builder.inputs(2);
        for state in &mut states {
            let mut signals = [&inputs[..], state].concat();
            builder.random_gates(&mut Rng::with_seed(design), &mut signals, 2 * latches);
            *state = signals.split_off(signals.len() - latches);
        }
        frames.push(std::mem::take(&mut builder.clauses));
    }
    builder.require_difference(&states[0], &states[1]);
    frames.push(builder.clauses);
    frames
}

/// Random three-literal clauses, sorted by their largest variable; nearly always contradictory.
pub fn sorted_clauses(rng: &mut Rng, vars: usize) -> Clauses {
    let atoms: Vec<i32> = (1..=vars as i32).collect();
    let clause = |_| (0..3).map(|_| crate::random_literal(rng, &atoms)).collect();
    let mut clauses: Clauses = (0..5 * vars).map(clause).collect();
    clauses.sort_by_key(|clause| clause.iter().map(|literal| literal.abs()).max());
    clauses
}

/// A problem of a random family, mostly of 30 to 200 variables and now and then of up to 2,000,
/// cut at random into `parts`.
pub fn random_parts(rng: &mut Rng, parts: usize) -> Vec<Clauses> {
    let scale = [1, 3, 10][usize::from(rng.u8(..10) == 0) + usize::from(rng.u8(..40) == 0)];
    let size = rng.usize(3..8);
    let clauses = match rng.u8(..8) {
        0 => miter(size * scale),
        1 => xor_chains(rng, 3 * size * scale),
        2 => counter((size * scale).min(40)).concat(),
        3 => unrolling(rng, size.min(5), size * scale / 2 + 1).concat(),
        4 | 5 => sorted_clauses(rng, 3 * size + scale),
        _ => sorted_clauses(rng, 20 + 3 * size + 3 * scale),
    };
    let mut ends: Vec<usize> = (1..parts).map(|_| rng.usize(..=clauses.len())).collect();
    ends.extend([0, clauses.len()]);
    ends.sort_unstable();
    ends.windows(2).map(|range| clauses[range[0]..range[1]].to_vec()).collect()
}

/// The problem that has `parts`.
pub fn problem_of(parts: &[Clauses]) -> Problem {
    let mut problem = Problem::new();
    for part in parts {
        problem.add_clauses(part).unwrap();
    }
    problem
}

/// The partial sums of the low half of a product, from the first row to the last.
pub fn partial_sums(
    builder: &mut Builder,
    words: &[Vec<i32>; 2],
    by_multiplexer: bool,
) -> Vec<Vec<i32>> {
    let [left, right] = words;
    let mut sums: Vec<Vec<i32>> =
        vec![left.iter().map(|&bit| builder.and(bit, right[0])).collect()];
    for (shift, &factor) in right.iter().enumerate().skip(1) {
        let row: Vec<i32> =
            left[..left.len() - shift].iter().map(|&bit| builder.and(bit, factor)).collect();
        let high = builder.add(&sums[shift - 1][shift..], &row, by_multiplexer);
        sums.push([&sums[shift - 1][..shift], &high[..row.len()]].concat());
    }
    sums
}

/// `clauses` in their order, as at most `count` parts of about the same size.
pub fn split(clauses: &[Vec<i32>], count: usize) -> Vec<Clauses> {
    clauses.chunks(clauses.len().div_ceil(count)).map(<[_]>::to_vec).collect()
}

/// Each of `clauses` as a formula over numbered atoms.
pub fn formulas_of(clauses: &[Vec<i32>]) -> Vec<Formula> {
    let as_text = |clause: &Vec<i32>| {
        clause.iter().map(i32::to_string).collect::<Vec<_>>().join(" | ").replace('-', "!")
    };
    clauses.iter().map(|clause| as_text(clause).parse().expect("a clause is a formula")).collect()
}
