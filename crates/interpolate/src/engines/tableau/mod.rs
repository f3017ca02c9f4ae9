//! The biased analytic tableau, and the Craig-Lyndon separator read off it.
//!
//! The search is depth first and keeps only the current branch. A split is dropped when one of its
//! branches closes without the operand that it starts with.

pub(crate) mod branch;

use craig_logic::{Circuit, Edge, Nnf, Term};

use self::branch::{Branch, Origin};
use crate::problem::Side;
use crate::run::{Allowance, Limited};

/// A formula with the side that it stems from.
pub type Biased = (Side, Edge);

/// The formulas of a tableau from one split to the next.
#[derive(Clone, Debug)]
pub struct Section {
    /// An operand of the split above and its conjuncts, or at the root both sides and theirs.
    pub formulas: Vec<Biased>,
    /// Separates the formulas of the branch down to here.
    pub separator: Edge,
    /// What follows the formulas.
    pub ending: Ending,
}

/// How a [`Section`] ends.
#[derive(Clone, Debug)]
pub enum Ending {
    /// The second literal closes the branch, which has its complement, the first.
    Clash([Biased; 2]),
    /// This disjunction is split into the sections at these positions; false has none.
    Split(Biased, Vec<usize>),
}

/// A closed subtree.
struct Closed {
    separator: Edge,
    /// The levels of the formulas above that it uses, in ascending order.
    levels: Vec<u32>,
    ending: Ending,
}

/// A split on the current branch, with what its closed branches have given.
struct Split {
    disjunction: usize,
    side: Side,
    tried: usize,
    mark: usize,
    separator: Edge,
    levels: Vec<u32>,
    sections: Vec<usize>,
}

struct Search<'a> {
    nnf: &'a Nnf,
    circuit: &'a mut Circuit,
    branch: Branch<'a>,
    sections: Option<&'a mut Vec<Section>>,
    allowance: Allowance<'a>,
}

/// The separator of the formulas `sides`, or `None` if a branch stays open. If there are
/// `sections`, they receive the tableau, whose root is the last.
pub(crate) fn separate(
    circuit: &mut Circuit,
    sides: [Edge; 2],
    var_count: usize,
    sections: Option<&mut Vec<Section>>,
    mut allowance: Allowance,
) -> Limited<Option<Edge>> {
    let mut nnf = Nnf::default();
    let roots = sides.map(|root| nnf.add(circuit, root));
    allowance.grant(circuit.node_count());
    Search { nnf: &nnf, circuit, branch: Branch::new(&nnf, var_count), sections, allowance }
        .run(roots)
}

impl Search<'_> {
    fn run(&mut self, [left, right]: [Term; 2]) -> Limited<Option<Edge>> {
        let mut closed = self.extend(left, Origin { side: Side::A, level: 0 })?;
        if closed.is_none() {
            closed = self.extend(right, Origin { side: Side::B, level: 0 })?;
        }
        let mut splits: Vec<Split> = Vec::new();
        loop {
            let level = splits.len() as u32;
            match (closed.take(), splits.last_mut()) {
                (None, _) => match self.branch.next_disjunction() {
                    Some(disjunction) => splits.push(self.split(disjunction)),
                    None => return Ok(None),
                },
                (Some(Closed { separator, ending, .. }), None) => {
                    self.record(0, separator, ending);
                    return Ok(Some(separator));
                }
                (Some(below), Some(split)) if below.levels.last() == Some(&level) => {
                    self.absorb(below, split)?;
                }
                (Some(below), Some(split)) => {
                    self.branch.retreat(split.mark);
                    splits.pop();
                    closed = Some(below);
                    continue;
                }
            }
            let mut split = splits.pop().expect("a split is in progress");
            let junction = &self.nnf.junctions[split.disjunction];
            if let Some(&operand) = junction.operands.get(split.tried) {
                let origin = Origin { side: split.side, level: splits.len() as u32 + 1 };
                closed = self.extend(operand, origin)?;
                split.tried += 1;
                splits.push(split);
            } else {
                let ending = Ending::Split((split.side, junction.formula), split.sections);
                closed = Some(Closed { separator: split.separator, levels: split.levels, ending });
            }
        }
    }

    /// Adds `term` to the branch, and tells if that closes it.
    fn extend(&mut self, term: Term, origin: Origin) -> Limited<Option<Closed>> {
        let Some(Term::Literal(lit)) = self.branch.add(term, origin, &mut self.allowance)? else {
            return Ok(None);
        };
        let other = self.branch.origin(Term::Literal(!lit)).expect("its complement bars it");
        let literal = self.circuit.literal(lit);
        let separator = match (origin.side, other.side) {
            (Side::A, Side::A) => Edge::FALSE,
            (Side::B, Side::B) => Edge::TRUE,
            (Side::A, Side::B) => literal,
            (Side::B, Side::A) => !literal,
        };
        let ending = Ending::Clash([(other.side, !literal), (origin.side, literal)]);
        Ok(Some(Closed { separator, levels: vec![other.level, origin.level], ending }))
    }

    fn split(&self, disjunction: usize) -> Split {
        let Origin { side, level } =
            self.branch.origin(Term::Junction(disjunction)).expect("it is on the branch");
        Split {
            disjunction,
            side,
            tried: 0,
            mark: self.branch.mark(),
            separator: Edge::constant(side == Side::B),
            levels: vec![level],
            sections: Vec::new(),
        }
    }

    /// Takes in the closed branch of `split` that is the current one.
    fn absorb(&mut self, below: Closed, split: &mut Split) -> Limited<()> {
        split.separator = match split.side {
            Side::A => self.circuit.or(split.separator, below.separator),
            Side::B => self.circuit.and(split.separator, below.separator),
        };
        split.levels.extend(below.levels);
        self.allowance.spend(split.levels.len() as u64)?;
        split.levels.sort_unstable();
        split.levels.dedup();
        split.levels.pop();
        split.sections.extend(self.record(split.mark, below.separator, below.ending));
        self.branch.retreat(split.mark);
        Ok(())
    }

    /// Keeps the formulas since `mark` as a section, if sections are wanted.
    fn record(&mut self, mark: usize, separator: Edge, ending: Ending) -> Option<usize> {
        let sections = self.sections.as_mut()?;
        let biased = |term| {
            let formula = match term {
                Term::Literal(lit) => self.circuit.literal(lit),
                Term::Junction(index) => self.nnf.junctions[index].formula,
            };
            Some((self.branch.origin(term)?.side, formula))
        };
        let mut formulas: Vec<Biased> = self.branch.added_since(mark).filter_map(biased).collect();
        if let Ending::Clash([_, last]) = ending {
            formulas.push(last);
        }
        sections.push(Section { formulas, separator, ending });
        Some(sections.len() - 1)
    }
}
