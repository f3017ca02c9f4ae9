//! Gaussian elimination on the parity constraints of both sides.
//!
//! If some of them add up to 0 = 1, the sum of those in A is an interpolant. Resolution can need
//! exponentially many steps to show the same (Urquhart, 1987).

use std::cmp::Ordering;
use std::sync::Arc;

use craig_logic::{Circuit, Cnf, Edge, Parity, Var};
use rustc_hash::FxHashMap;

use super::evidence::{Evidence, Step};
use super::{Bid, Board, Candidate, Context, Engine, Finding, Origin, Report, Turn};
use crate::problem::{Interpolant, Side};
use crate::run::tuning::cost::PARITIES_PER_LITERAL;

/// Without a constraint on this many variables, the solver does as well.
const MIN_VARS: usize = 3;
/// The work of adding two rows, apart from that for their variables.
const WORK_PER_SUM: u64 = 10;

/// The claim that an odd or an even number of the variables is true; they are in ascending order.
#[derive(Clone, Default)]
pub(crate) struct Equation {
    pub(crate) vars: Vec<Var>,
    pub(crate) is_odd: bool,
}

impl From<Parity> for Equation {
    fn from(Parity { vars, is_odd }: Parity) -> Self {
        Self { vars: vars.to_vec(), is_odd }
    }
}

/// A sum of constraints, and the sum of those of them that are A's.
struct Row {
    whole: Equation,
    of_a: Equation,
}

pub(crate) struct Gauss<'a> {
    context: Context<'a>,
    /// The rows that have yet to be reduced, the next one last. Absent until the sides are read.
    pending: Option<Vec<Row>>,
    /// By its last variable. An encoder numbers a gate after its inputs, so most rows need no step.
    basis: FxHashMap<Var, Row>,
}

impl<'a> Gauss<'a> {
    pub(crate) fn new(context: Context<'a>) -> Self {
        Self { context, pending: None, basis: FxHashMap::default() }
    }

    fn reading(&self) -> u64 {
        PARITIES_PER_LITERAL * self.context.literal_count()
    }

    fn read(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for side in [Side::A, Side::B] {
            for parity in self.context.cut.side(side).collect::<Cnf>().implied_parities() {
                let whole = Equation::from(parity);
                let of_a = if side == Side::A { whole.clone() } else { Equation::default() };
                rows.push(Row { whole, of_a });
            }
        }
        if rows.iter().all(|row| row.whole.vars.len() < MIN_VARS) {
            rows.clear();
        }
        rows.reverse();
        rows
    }
}

impl Engine for Gauss<'_> {
    fn bid(&self, _: &Board) -> Option<Bid> {
        // The result would be an exclusive or of shared variables, at three gates for each.
        let bid = Bid::expecting(3 * self.context.shared.len());
        Some(if self.pending.is_none() { bid.at_once(self.reading()) } else { bid })
    }

    fn advance(&mut self, turn: Turn, _: &Board) -> Report {
        let Some(pending) = &mut self.pending else {
            self.pending = Some(self.read());
            return Report::running(self.reading(), []);
        };
        let mut work = 0;
        while let Some(row) = pending.pop() {
            match row.whole.vars.last().map(|&pivot| (pivot, self.basis.get(&pivot))) {
                Some((_, Some(other))) => {
                    let sum = Row {
                        whole: row.whole.plus(&other.whole),
                        of_a: row.of_a.plus(&other.of_a),
                    };
                    work += WORK_PER_SUM + (sum.whole.vars.len() + sum.of_a.vars.len()) as u64;
                    pending.push(sum);
                }
                Some((pivot, None)) => _ = self.basis.insert(pivot, row),
                None if row.whole.is_odd => {
                    let interpolant = row.of_a.formula();
                    let Equation { vars, is_odd } = row.of_a;
                    let evidence = self.context.kept.map(|cut| {
                        Evidence::common(&Step::Parity(Arc::clone(cut), vars.clone(), is_odd))
                    });
                    let found =
                        Candidate { engine: "gauss", origin: Origin::Other, interpolant, evidence };
                    return Report::over(work, [Finding::Refuted, Finding::Raw(found)]);
                }
                None => {}
            }
            if work > turn.slice {
                return Report::running(work, []);
            }
        }
        Report::over(work, [])
    }
}

impl Equation {
    /// The equation 0 = 1.
    pub(crate) const CONTRADICTION: Self = Self { vars: Vec::new(), is_odd: true };

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self {
            vars: symmetric_difference(&self.vars, &other.vars),
            is_odd: self.is_odd != other.is_odd,
        }
    }

    /// The equation as a chain of exclusive ors.
    pub(crate) fn formula(&self) -> Interpolant {
        let mut circuit = Circuit::new();
        let sum = self.vars.iter().fold(Edge::FALSE, |sum, &var| {
            let atom = circuit.input(var);
            circuit.xor(sum, atom)
        });
        Interpolant::new(&circuit, &[sum ^ !self.is_odd])
    }
}

/// The members of just one of two sets, which are in ascending order.
fn symmetric_difference<T: Copy + Ord>(mut left: &[T], mut right: &[T]) -> Vec<T> {
    let mut members = Vec::with_capacity(left.len() + right.len());
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
        members.extend((a != b).then(|| *a.min(b)));
        (left, right) = match a.cmp(b) {
            Ordering::Less => (after_a, right),
            Ordering::Equal => (after_a, after_b),
            Ordering::Greater => (left, after_b),
        };
    }
    members.extend(left.iter().chain(right));
    members
}

/// Some parity constraints of `cnf` that add up to `target` or to 0 = 1, if about `work` suffices to
/// find them.
pub(crate) fn summands(cnf: &Cnf, target: &Equation, mut work: u64) -> Option<Vec<Equation>> {
    type Basis = FxHashMap<Var, (Equation, Vec<usize>)>;
    let equations: Vec<Equation> = cnf.implied_parities().into_iter().map(Equation::from).collect();
    let mut reduce = |basis: &Basis, mut row: Equation, mut used: Vec<usize>| {
        while let Some((other, theirs)) = row.vars.last().and_then(|pivot| basis.get(pivot)) {
            (row, used) = (row.plus(other), symmetric_difference(&used, theirs));
            work = work.checked_sub(WORK_PER_SUM + (row.vars.len() + used.len()) as u64)?;
        }
        Some((row, used))
    };
    let chosen =
        |used: Vec<usize>| used.into_iter().map(|index| equations[index].clone()).collect();
    let mut basis = Basis::default();
    for (index, equation) in equations.iter().enumerate() {
        let (row, used) = reduce(&basis, equation.clone(), vec![index])?;
        match row.vars.last() {
            Some(&pivot) => _ = basis.insert(pivot, (row, used)),
            None if row.is_odd => return Some(chosen(used)),
            None => {}
        }
    }
    let (rest, used) = reduce(&basis, target.clone(), Vec::new())?;
    (rest.vars.is_empty() && !rest.is_odd).then(|| chosen(used))
}
