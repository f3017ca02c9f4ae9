//! From AIGER's literals to the edges of a circuit.

use craig_logic::{Circuit, Edge, Interrupt, Var};
use rustc_hash::FxHashMap;

use crate::error::{ReadError, Result};

/// A literal, and the line that has it.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub literal: u32,
    pub line: u64,
}

#[derive(Clone, Copy)]
enum Definition {
    Built(Edge),
    Leaf(Var),
    /// `entered` marks the gates on the path being built, which shows a cycle.
    Gate {
        operands: [u32; 2],
        line: u64,
        entered: bool,
    },
}

/// Binary files number their variables in order. ASCII files may number them anyhow, and use a
/// gate before they define it.
#[derive(Default)]
pub(super) struct Netlist {
    pub circuit: Circuit,
    /// The inputs and latches of a binary file, and its gates so far.
    implicit_leaves: u32,
    implicit_gates: Vec<Edge>,
    explicit: FxHashMap<u32, Definition>,
}

impl Netlist {
    pub fn with_implicit_leaves(implicit_leaves: u32) -> Self {
        Self { implicit_leaves, ..Self::default() }
    }

    pub fn push_implicit_gate(&mut self, operands: [u32; 2], line: u64) -> Result<()> {
        let [left, right] = operands.map(|literal| self.built(Use { literal, line }));
        let (left, right) = left?.zip(right?).expect("a binary file has no unbuilt gate");
        // The format puts the later operand first.
        self.implicit_gates.push(self.circuit.and_as_written(right, left));
        Ok(())
    }

    pub fn largest_explicit_var(&self) -> u32 {
        self.explicit.keys().copied().max().unwrap_or(0)
    }

    pub fn define_leaf(&mut self, at: Use, var: Var) -> Result<()> {
        self.define(at, Definition::Leaf(var))
    }

    pub fn define_gate(&mut self, at: Use, operands: [u32; 2]) -> Result<()> {
        self.define(at, Definition::Gate { operands, line: at.line, entered: false })
    }

    fn define(&mut self, Use { literal, line }: Use, definition: Definition) -> Result<()> {
        let fault = if literal < 2 || literal % 2 == 1 {
            "cannot be defined: it is a constant or a negation"
        } else if self.explicit.insert(literal / 2, definition).is_some() {
            "is defined twice"
        } else {
            return Ok(());
        };
        Err(ReadError::malformed(line, format!("literal {literal} {fault}")))
    }

    /// Builds what `root` depends on.
    pub fn edge(&mut self, root: Use, interrupt: &Interrupt) -> Result<Edge> {
        let mut path = Vec::new();
        loop {
            let at = path.last().copied().unwrap_or(root);
            if let Some(edge) = self.built(at)? {
                if path.pop().is_none() {
                    return Ok(edge);
                }
                continue;
            }
            interrupt.poll(self.circuit.node_count())?;
            let var = at.literal / 2;
            let Definition::Gate { operands, line, .. } = self.explicit[&var] else {
                unreachable!("only a gate can be unbuilt")
            };
            self.explicit.insert(var, Definition::Gate { operands, line, entered: true });
            let [left, right] = operands.map(|literal| Use { literal, line });
            let missing = match (self.built(left)?, self.built(right)?) {
                (Some(left), Some(right)) => {
                    let gate = self.circuit.and_as_written(left, right);
                    self.explicit.insert(var, Definition::Built(gate));
                    continue;
                }
                (None, _) => left,
                (_, None) => right,
            };
            if let Definition::Gate { entered: true, .. } = self.explicit[&(missing.literal / 2)] {
                let cause = format!("gate {} depends on itself", 2 * var);
                return Err(ReadError::malformed(line, cause));
            }
            path.push(missing);
        }
    }

    /// `None` for a gate that is not built yet.
    fn built(&mut self, Use { literal, line }: Use) -> Result<Option<Edge>> {
        let var = literal / 2;
        let node = if var == 0 {
            Edge::FALSE
        } else if var <= self.implicit_leaves {
            self.circuit.input(Var::new(var as usize - 1))
        } else if let Some(&gate) =
            self.implicit_gates.get((var - self.implicit_leaves - 1) as usize)
        {
            gate
        } else {
            match self.explicit.get(&var) {
                Some(&Definition::Built(edge)) => edge,
                Some(&Definition::Leaf(var)) => self.circuit.input(var),
                Some(Definition::Gate { .. }) => return Ok(None),
                None => {
                    let cause = format!("literal {literal} is used but never defined");
                    return Err(ReadError::malformed(line, cause));
                }
            }
        };
        Ok(Some(node ^ (literal % 2 == 1)))
    }
}
