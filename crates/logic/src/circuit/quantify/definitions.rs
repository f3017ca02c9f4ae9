//! Substituting the quantified variables that a formula defines, all in one pass.
//!
//! Expanding them one by one would blur the definitions of the others, and can be exponential. The
//! conjuncts are read as clauses whose variables are subformulas, in which gates are then recovered.

use rustc_hash::FxHashMap;

use super::{Elimination, Expansion, Removal, Step};
use crate::{Cnf, Edge, Gate, GateKind, Lit, Netlist, NodeId, Prefix, Var};

/// A variable for each of some nodes.
#[derive(Default)]
struct Numbering {
    vars: FxHashMap<NodeId, Var>,
    nodes: Vec<Edge>,
}

impl Numbering {
    fn lit(&mut self, edge: Edge) -> Lit {
        let var = self.vars.entry(edge.node()).or_insert_with(|| {
            self.nodes.push(edge.node().edge());
            Var::new(self.nodes.len() - 1)
        });
        var.lit(!edge.is_negated())
    }
}

impl Elimination<'_> {
    /// The conjuncts of `root`, with the defined variables replaced and their definitions gone.
    pub(super) fn substitute_definitions(&mut self, root: Edge) -> Step<Vec<Edge>> {
        let (conjuncts, mut numbering) = (self.conjuncts(root), Numbering::default());
        let (mut cnf, owners) = self.as_clauses(&conjuncts, &mut numbering)?;
        let wired = self.wire(&mut numbering)?;
        cnf.reserve_vars(numbering.nodes.len());
        let prefix =
            Prefix::inner(numbering.nodes.iter().map(|e| !self.settled.contains(&e.node())));
        let is_input = |node: Edge| {
            self.settled.contains(&node.node()) || self.quantified.contains(&node.node())
        };
        let mut inputs: Vec<Var> = Var::range(cnf.var_count()).collect();
        inputs.retain(|var| is_input(numbering.nodes[var.index()]));
        inputs.sort_unstable_by_key(|var| numbering.nodes[var.index()]);
        let netlist = Netlist::recover_around(&cnf, &prefix, &inputs, wired);
        if !netlist.defined.iter().any(|(var, _)| is_input(numbering.nodes[var.index()])) {
            return Ok(conjuncts);
        }
        let mut formulas = numbering.nodes.clone();
        netlist.unfold(self.circuit, &mut formulas);
        let mut kept: Vec<Option<Edge>> = conjuncts.iter().copied().map(Some).collect();
        for (owner, _) in
            owners.into_iter().zip(&netlist.is_implied).filter(|&(_, &implied)| implied)
        {
            kept[owner] = None;
        }
        let kept: Vec<Edge> = kept.into_iter().flatten().collect();
        let nodes = numbering.nodes.iter().map(|node| node.node());
        let mut copies = nodes.zip(formulas.iter().copied()).collect();
        let region = self.region(&kept)?;
        let results = self.rebuild(&region, &mut copies, &kept)?;
        if let Some(trace) = &mut self.trace {
            let defined = netlist.defined.iter().map(|(var, _)| var.index());
            let pairs = (defined.map(|at| [numbering.nodes[at], formulas[at]]))
                .chain(region.iter().filter_map(|id| Some([id.edge(), *copies.get(id)?])));
            let removal = Removal::Definitions(pairs.filter(|[old, new]| old != new).collect());
            trace.push(Expansion { removal, conjuncts, results: results.clone() });
        }
        Ok(results)
    }

    /// The conjuncts that are clauses with a quantified variable, and the position of each among
    /// them. A disjunction is read both as its two operands and flattened, since `x <-> (a | b)`
    /// may define `x` by one subformula or by two.
    fn as_clauses(
        &mut self,
        conjuncts: &[Edge],
        numbering: &mut Numbering,
    ) -> Step<(Cnf, Vec<usize>)> {
        let (mut cnf, mut owners) = (Cnf::new(), Vec::new());
        for (owner, &conjunct) in conjuncts.iter().enumerate().filter(|(_, c)| c.is_negated()) {
            self.tick()?;
            let Some(pair) = self.circuit.operands(conjunct) else { continue };
            let mut readings = vec![pair.to_vec(), self.circuit.conjuncts(!conjunct, |_| true)];
            readings.dedup();
            for mut denied in readings {
                denied.sort_unstable();
                denied.dedup();
                let is_tautology = denied.windows(2).any(|pair| pair[0] == !pair[1]);
                if !is_tautology && denied.iter().any(|edge| self.quantified.contains(&edge.node()))
                {
                    cnf.push_iter(denied.into_iter().map(|edge| numbering.lit(!edge)));
                    owners.push(owner);
                }
            }
        }
        Ok((cnf, owners))
    }

    /// The gates by which the numbered subformulas depend on quantified variables. Knowing them
    /// keeps a variable from being defined by itself.
    fn wire(&mut self, numbering: &mut Numbering) -> Step<Vec<Gate<u32>>> {
        let region = self.region(&numbering.nodes)?;
        let gates = region.into_iter().filter_map(|id| {
            let inputs = self.circuit.operands(id.edge())?.map(|edge| numbering.lit(edge));
            let (output, inputs) = (numbering.lit(id.edge()), inputs.into_iter().collect());
            Some(Gate { output, kind: GateKind::And, inputs, clauses: [].into_iter().collect() })
        });
        Ok(gates.collect())
    }
}
