//! Interpolants as arrays that the solver owns and the caller reads.

use craig::{Aig, Atom};

use crate::error::{Error, Result};

/// Interpolants as an and-inverter graph, numbered as in AIGER.
///
/// Node 0 is false, the inputs follow from node 1, and the gates follow them, each after its
/// operands. A literal is twice its node, plus one if it is negated.
#[repr(C)]
pub struct CraigAig {
    /// The number of inputs.
    pub input_count: usize,
    /// The solver's variable for each input, in ascending order.
    pub inputs: *const i32,
    /// The number of AND gates.
    pub gate_count: usize,
    /// Two operand literals for each gate.
    pub gates: *const u32,
    /// The number of interpolants.
    pub output_count: usize,
    /// The literal of each interpolant.
    pub outputs: *const u32,
}

/// Interpolants as clauses that define auxiliary variables and assert nothing.
#[repr(C)]
pub struct CraigCnf {
    /// The number of auxiliaries, which are numbered consecutively.
    pub auxiliary_count: usize,
    /// The length of `literals`, zeros included.
    pub literal_count: usize,
    /// The clauses, each ended by 0, as `ipasir_add` takes them.
    pub literals: *const i32,
    /// The number of interpolants.
    pub output_count: usize,
    /// For each interpolant a literal that the clauses make equivalent to it.
    pub outputs: *const i32,
}

pub(crate) struct Circuit {
    aig: Aig,
    inputs: Vec<i32>,
    /// The clauses and outputs of the latest encoding.
    encoded: (Vec<i32>, Vec<i32>),
}

impl Circuit {
    pub(crate) fn new(aig: Aig) -> Self {
        let number = |atom: &Atom| atom.number().expect("clauses have only numbers") as i32;
        Self { inputs: aig.inputs.iter().map(number).collect(), aig, encoded: Default::default() }
    }

    pub(crate) fn as_aig(&self) -> CraigAig {
        CraigAig {
            input_count: self.inputs.len(),
            inputs: self.inputs.as_ptr(),
            gate_count: self.aig.gates.len(),
            gates: self.aig.gates.as_flattened().as_ptr(),
            output_count: self.aig.outputs.len(),
            outputs: self.aig.outputs.as_ptr(),
        }
    }

    /// One auxiliary for each gate, and a last one that is false if a constant needs it.
    pub(crate) fn encode(&mut self, first: i32) -> Result<CraigCnf> {
        let Aig { gates, outputs, .. } = &self.aig;
        let has_constant = gates.as_flattened().iter().chain(outputs).any(|&literal| literal < 2);
        let auxiliary_count = gates.len() + usize::from(has_constant);
        self.require_free(first, auxiliary_count)?;
        let literal = |code: u32| {
            let variable = match (code as usize / 2).checked_sub(1) {
                None => first + gates.len() as i32,
                Some(index) if index < self.inputs.len() => self.inputs[index],
                Some(index) => first + (index - self.inputs.len()) as i32,
            };
            if code % 2 == 1 { -variable } else { variable }
        };
        let mut clauses = Vec::with_capacity(10 * gates.len() + 2);
        for (index, operands) in gates.iter().enumerate() {
            let (gate, [a, b]) = (first + index as i32, operands.map(literal));
            clauses.extend([-gate, a, 0, -gate, b, 0, gate, -a, -b, 0]);
        }
        if has_constant {
            clauses.extend([literal(1), 0]);
        }
        self.encoded = (clauses, outputs.iter().map(|&output| literal(output)).collect());
        let (literals, outputs) = &self.encoded;
        Ok(CraigCnf {
            auxiliary_count,
            literal_count: literals.len(),
            literals: literals.as_ptr(),
            output_count: outputs.len(),
            outputs: outputs.as_ptr(),
        })
    }

    fn require_free(&self, first: i32, count: usize) -> Result {
        let wanted = i64::from(first)..i64::from(first) + count as i64;
        let cause = if first < 1 || wanted.end - 1 > i64::from(i32::MAX) {
            format!("do not fit between 1 and {}", i32::MAX)
        } else if let Some(taken) =
            self.inputs.iter().find(|&&input| wanted.contains(&input.into()))
        {
            format!("include {taken}, a variable of the interpolant")
        } else {
            return Ok(());
        };
        Err(Error::argument(format!("{count} auxiliaries from {first} on {cause}")))
    }
}
