//! Small problems and options drawn from a fuzzer's bytes. Exhausted bytes read as zero.

use craig::{Effort, Options, System};
use craig_tests::{ATOMS, Sample, Table, literal_table};

/// The bytes that have not been used yet.
pub struct Draw<'a>(pub &'a [u8]);

impl Draw<'_> {
    /// A number below `bound`, which is from 1 to 256.
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.split_off_first().copied().unwrap_or(0)) % bound
    }

    /// True for about one byte value in `odds`, and false for zero.
    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 1
    }

    fn literal(&mut self) -> i32 {
        let code = self.below(2 * ATOMS as usize) as i32;
        (code / 2 + 1) * if code % 2 == 0 { 1 } else { -1 }
    }

    /// Up to `most` clauses, which may be empty, tautological or repeated.
    pub fn clauses(&mut self, most: usize) -> Vec<Vec<i32>> {
        let count = self.below(most + 1);
        let clause = |_| {
            let length = match self.below(64) {
                63 => 0,
                other => [3, 2, 3, 4, 3, 2, 3, 1][other % 8],
            };
            (0..length).map(|_| self.literal()).collect()
        };
        (0..count).map(clause).collect()
    }

    /// A formula of at most `depth` levels.
    fn formula(&mut self, depth: u32) -> Sample {
        let kind = if depth == 0 { 0 } else { self.below(8) };
        if kind == 0 {
            let literal = self.literal();
            let text = format!("{}{}", if literal < 0 { "!" } else { "" }, literal.abs());
            let table = literal_table(literal);
            return Sample { text, clauses: None, table, literals: vec![literal] };
        }
        let [a, b] = [(); 2].map(|()| self.formula(depth - 1));
        let (operator, table, signs): (_, Table, [&[i32]; 2]) = match kind {
            1..4 => ("&", a.table & b.table, [&[1], &[1]]),
            4 => ("|", a.table | b.table, [&[1], &[1]]),
            5 => ("->", !a.table | b.table, [&[-1], &[1]]),
            6 => ("^", a.table ^ b.table, [&[1, -1], &[1, -1]]),
            _ => ("<->", !(a.table ^ b.table), [&[1, -1], &[1, -1]]),
        };
        let mut literals = Vec::new();
        for (operand, signs) in [&a, &b].into_iter().zip(signs) {
            for sign in signs {
                literals.extend(operand.literals.iter().map(|literal| sign * literal));
            }
        }
        literals.sort_unstable();
        literals.dedup();
        let text = format!("({} {operator} {})", a.text, b.text);
        Sample { text, clauses: None, table, literals }
    }

    /// Two to five parts, each clauses or a formula.
    pub fn parts(&mut self) -> Vec<Sample> {
        let count = 2 + self.below(4);
        let part = |_| {
            if self.one_in(3) { self.formula(4) } else { Sample::of_clauses(self.clauses(24)) }
        };
        (0..count).map(part).collect()
    }

    /// The parents of any tree of `count` nodes.
    pub fn tree(&mut self, count: usize) -> Vec<Option<usize>> {
        let mut loose: Vec<usize> = (0..count).collect();
        let (mut placed, mut parents) = (Vec::new(), vec![None; count]);
        while !loose.is_empty() {
            let node = loose.swap_remove(self.below(loose.len()));
            parents[node] = (!placed.is_empty()).then(|| placed[self.below(placed.len())]);
            placed.push(node);
        }
        parents
    }

    /// Any system and effort, and whether they ask for Lyndon interpolants.
    pub fn options(&mut self) -> (Options, bool) {
        let system = System::ALL.get(self.below(System::ALL.len() + 3)).copied();
        let lyndon = self.one_in(3) && system != Some(System::Hkpym);
        let options = Options::new()
            .system(system.unwrap_or_default())
            .effort(Effort::ALL[self.below(Effort::ALL.len())])
            .seed(self.below(4) as u64)
            .size_limit(20_000)
            .threads(1)
            .lyndon(lyndon);
        (options, lyndon)
    }
}
