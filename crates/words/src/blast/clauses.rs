//! Clauses for a large formula, with one auxiliary for each multiplexer or long conjunction.
//!
//! A session encodes each AND gate by itself. Words are mostly multiplexers and exclusive ors, for
//! which that takes three times the auxiliaries and over twice the clauses.

use craig::{Aig, Formula, Options, Result, Session};

use crate::limits::heed;
use crate::multiplexer::multiplexer;

/// Gates: a smaller formula is solved at once either way.
const MIN_GATES: usize = 256;
/// The interrupt is polled at each auxiliary whose number is a multiple of this.
const GATES_PER_POLL: i32 = 8192;

/// Twice a node of the graph, plus one if it is negated.
type Literal = u32;

/// The atoms for auxiliaries: the even numbers, as the bits of symbols have the odd ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Auxiliaries {
    last: i32,
}

impl Auxiliaries {
    fn take(&mut self) -> Result<i32> {
        let exhausted = || craig::Error::SizeLimit("there are no more numbers for gates".into());
        self.last = self.last.checked_add(2).ok_or_else(exhausted)?;
        Ok(self.last)
    }
}

/// Adds `formula` to `part`, with which no other formula needs to share gates. An interrupt leaves
/// only definitions of auxiliaries behind, which constrain nothing.
pub(crate) fn add_alone(
    session: &mut Session,
    part: usize,
    formula: &Formula,
    auxiliaries: &mut Auxiliaries,
    options: &Options,
) -> Result<()> {
    let aig = Aig::new(std::slice::from_ref(formula));
    let numbers = aig.inputs.iter().map(|atom| Some(atom.number()? as i32));
    let is_plain = aig.gates.as_flattened().iter().all(|&operand| operand > 1);
    let numbers = [Some(0)].into_iter().chain(numbers).collect::<Option<Vec<i32>>>();
    let Some(mut numbers) = numbers.filter(|_| is_plain && aig.gates.len() >= MIN_GATES) else {
        return session.add_formula(part, formula);
    };
    let graph = Graph::new(&aig);
    let clauses: Vec<Vec<Literal>> = graph.outer_clauses();
    let number = |numbers: &[i32], literal: Literal| {
        numbers[literal as usize / 2] * if literal % 2 == 1 { -1 } else { 1 }
    };
    let mut clause = Vec::new();
    for definition in graph.definitions(clauses.iter().flatten().copied()) {
        let Some(definition) = definition else {
            numbers.push(0);
            continue;
        };
        let gate = auxiliaries.take()?;
        if gate % GATES_PER_POLL == 0 {
            heed(options)?;
        }
        match definition {
            Definition::Choice(operands) => {
                let [c, a, b] = operands.map(|operand| number(&numbers, operand));
                for clause in [[-gate, -c, a], [-gate, c, b], [gate, -c, -a], [gate, c, -b]] {
                    session.add_clause(part, &clause)?;
                }
            }
            Definition::All(operands) => {
                clause.clear();
                clause.push(gate);
                for operand in operands.into_iter().map(|operand| number(&numbers, operand)) {
                    session.add_clause(part, &[-gate, operand])?;
                    clause.push(-operand);
                }
                session.add_clause(part, &clause)?;
            }
        }
        numbers.push(gate);
    }
    clauses.iter().try_for_each(|literals| {
        session.add_clause(part, &literals.iter().map(|&l| number(&numbers, l)).collect::<Vec<_>>())
    })
}

#[derive(Clone)]
enum Definition {
    /// The condition and the two branches.
    Choice([Literal; 3]),
    All(Vec<Literal>),
}

struct Graph<'a> {
    aig: &'a Aig,
    /// By node.
    readers: Vec<u32>,
}

impl<'a> Graph<'a> {
    fn new(aig: &'a Aig) -> Self {
        let mut readers = vec![0; 1 + aig.inputs.len() + aig.gates.len()];
        for &operand in aig.gates.as_flattened() {
            readers[operand as usize / 2] += 1;
        }
        Self { aig, readers }
    }

    fn operands(&self, literal: Literal) -> Option<[Literal; 2]> {
        Some(self.aig.gates[(literal as usize / 2).checked_sub(1 + self.aig.inputs.len())?])
    }

    /// The operands of the gate of `literal`, if at most one other reads it.
    fn private_operands(&self, literal: Literal) -> Option<[Literal; 2]> {
        self.operands(literal).filter(|_| self.readers[literal as usize / 2] <= 1)
    }

    fn choice(&self, gate: Literal) -> Option<[Literal; 3]> {
        let is_private = |operand| self.private_operands(operand).is_some();
        let found = multiplexer(gate, |literal| self.operands(literal))?;
        self.operands(gate)?.into_iter().all(is_private).then_some(found)
    }

    /// The conjuncts below `pending`, as far as no other gate reads what lies between.
    fn conjuncts(&self, mut pending: Vec<Literal>) -> Vec<Literal> {
        let mut found = Vec::new();
        while let Some(next) = pending.pop() {
            match self.private_operands(next) {
                Some([a, b]) if next % 2 == 0 && self.choice(next).is_none() => {
                    pending.extend([b, a]);
                }
                _ => found.push(next),
            }
        }
        found
    }

    /// The output as clauses over nodes.
    fn outer_clauses(&self) -> Vec<Vec<Literal>> {
        let (mut pending, mut clauses) = (self.aig.outputs.clone(), Vec::new());
        let mut is_asserted = vec![false; 2 * self.readers.len()];
        while let Some(next) = pending.pop() {
            match self.operands(next) {
                _ if std::mem::replace(&mut is_asserted[next as usize], true) => {}
                Some([a, b]) if next % 2 == 0 => pending.extend([b, a]),
                _ if let Some([c, a, b]) = self.choice(next) => {
                    clauses.extend([vec![c ^ 1, a ^ 1], vec![c, b ^ 1]]);
                }
                _ => clauses.push(self.conjuncts(vec![next ^ 1]).iter().map(|l| l ^ 1).collect()),
            }
        }
        clauses
    }

    /// By gate: its definition, if `roots` need one.
    fn definitions(&self, roots: impl Iterator<Item = Literal>) -> Vec<Option<Definition>> {
        let mut is_needed = vec![false; self.readers.len()];
        roots.for_each(|root| is_needed[root as usize / 2] = true);
        let mut definitions = vec![None; self.aig.gates.len()];
        for (at, &[a, b]) in self.aig.gates.iter().enumerate().rev() {
            let node = 1 + self.aig.inputs.len() + at;
            if !is_needed[node] {
                continue;
            }
            let choice = self.choice(2 * node as u32).map(Definition::Choice);
            let definition = choice.unwrap_or_else(|| Definition::All(self.conjuncts(vec![b, a])));
            let operands = match &definition {
                Definition::Choice(operands) => &operands[..],
                Definition::All(operands) => operands,
            };
            for &operand in operands {
                is_needed[operand as usize / 2] = true;
            }
            definitions[at] = Some(definition);
        }
        definitions
    }
}
