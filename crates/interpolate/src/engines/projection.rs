//! One side with its local variables quantified away.
//!
//! That is the strongest or the weakest interpolant, and often far smaller than a proof's: when a
//! side has few local variables, or they are the gates of a circuit on the shared ones.

use craig_logic::{Circuit, Cnf, Edge, Gate, Interrupt, Lit, OccurrenceIndex, QuantifyError, Var};

use crate::problem::{Cut, Interpolant, PartitionCut, Side};

/// The projection of `side`, or of its clauses at the positions `core` if those suffice to
/// contradict the other side. It makes at most about `size_limit` gates by expansion.
pub(crate) fn project(
    cut: &PartitionCut,
    side: Side,
    core: Option<&[usize]>,
    size_limit: usize,
    interrupt: &Interrupt,
) -> Result<Interpolant, QuantifyError> {
    let (mut cnf, mut wanted) = (Cnf::with_vars(cut.var_count()), Vec::new());
    for position in cut.positions(side) {
        let mut lits = cut.clause(position).to_vec();
        lits.sort_unstable();
        lits.dedup();
        if lits.windows(2).all(|pair| pair[0].var() != pair[1].var()) {
            cnf.push(&lits);
            wanted.push(core.is_none_or(|core| core.binary_search(&position).is_ok()));
        }
    }
    let mut definitions = Definitions::new(&cnf, cut);
    definitions.define_all();
    let Definitions { mut circuit, formulas, defining, .. } = definitions;
    let mut conjuncts = Vec::new();
    for (position, clause) in cnf.iter().enumerate() {
        if wanted[position] && !defining[position] {
            let lits = clause.iter().map(|&lit| formula_of(&formulas, lit));
            conjuncts.push(circuit.or_all(lits));
        }
    }
    let body = circuit.and_all(conjuncts);
    let mut locals = circuit.support(&[body]);
    locals.retain(|&var| !cut.is_shared(var));
    let projection = circuit.exists(body, &locals, size_limit, interrupt)?;
    Ok(Interpolant::new(&circuit, &[projection ^ (side == Side::B)]))
}

fn formula_of(formulas: &[Option<Edge>], lit: Lit) -> Edge {
    formulas[lit.var().index()].expect("every variable has a formula") ^ lit.is_negative()
}

/// Gives each variable a formula: its gate where that forms no cycle, or else itself.
struct Definitions {
    circuit: Circuit,
    formulas: Vec<Option<Edge>>,
    /// By clause: whether it belongs to a gate in use, and so holds by construction.
    defining: Vec<bool>,
    gates: Vec<Gate<u32>>,
    /// By gate: its inputs that have no formula yet.
    missing: Vec<usize>,
    /// By variable: the gates that read it.
    readers: Vec<Vec<usize>>,
}

impl Definitions {
    fn new(cnf: &Cnf, cut: &PartitionCut) -> Self {
        let mut gates = OccurrenceIndex::new(cnf).gates(cnf);
        gates.retain(|gate| !cut.is_shared(gate.output.var()));
        let mut readers = vec![Vec::new(); cnf.var_count()];
        for (index, gate) in gates.iter().enumerate() {
            gate.inputs.iter().for_each(|input| readers[input.var().index()].push(index));
        }
        Self {
            circuit: Circuit::new(),
            formulas: vec![None; cnf.var_count()],
            defining: vec![false; cnf.len()],
            missing: gates.iter().map(|gate| gate.inputs.len()).collect(),
            gates,
            readers,
        }
    }

    /// Starts from the variables without a gate. Where cycles block all progress, the earliest
    /// variable stays itself, since encoders number inputs before their gates.
    fn define_all(&mut self) {
        let mut has_gate = vec![false; self.formulas.len()];
        self.gates.iter().for_each(|gate| has_gate[gate.output.var().index()] = true);
        let vars = Var::range(has_gate.len());
        for var in vars.clone().filter(|var| !has_gate[var.index()]).chain(vars) {
            if self.formulas[var.index()].is_none() {
                self.formulas[var.index()] = Some(self.circuit.input(var));
                self.define_readers(var);
            }
        }
    }

    fn define_readers(&mut self, var: Var) {
        let mut defined = vec![var];
        while let Some(var) = defined.pop() {
            for index in std::mem::take(&mut self.readers[var.index()]) {
                self.missing[index] -= 1;
                let Gate { output, kind, inputs, clauses } = &self.gates[index];
                if self.missing[index] > 0 || self.formulas[output.var().index()].is_some() {
                    continue;
                }
                let inputs: Vec<Edge> =
                    inputs.iter().map(|&l| formula_of(&self.formulas, l)).collect();
                let formula = kind.build(&inputs, &mut self.circuit);
                self.formulas[output.var().index()] = Some(formula ^ output.is_negative());
                for &position in clauses {
                    self.defining[position as usize] = true;
                }
                defined.push(output.var());
            }
        }
    }
}
