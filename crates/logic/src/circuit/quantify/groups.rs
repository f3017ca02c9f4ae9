//! Dividing a quantified formula into conjuncts that can be quantified apart.

use std::collections::BTreeMap;

use super::{Elimination, QuantifyError};
use crate::{Circuit, Edge, Interrupt, NodeId, Var};

impl Circuit {
    /// Formulas of which no two share one of `vars`, and whose conjunction equals `root` once
    /// `vars` are quantified existentially. Those of `vars` that `root` defines are substituted.
    pub fn independent_conjuncts(
        &mut self,
        root: Edge,
        vars: &[Var],
        interrupt: &Interrupt,
    ) -> Result<Vec<Edge>, QuantifyError> {
        let mut elimination = Elimination::new(self, vars, usize::MAX, interrupt);
        elimination.region(&[root])?;
        let substituted = elimination.substitute_definitions(root)?;
        let body = elimination.and_all(substituted)?;
        elimination.region(&[body])?;
        let conjuncts = elimination.conjuncts(body);
        let region = elimination.region(&conjuncts)?;
        let position = |id: NodeId| region.binary_search(&id).ok();
        let mut links: Vec<usize> = (0..region.len()).collect();
        for (gate, id) in region.iter().enumerate() {
            let operands = elimination.circuit.operands(id.edge()).into_iter().flatten();
            for operand in operands.filter_map(|operand| position(operand.node())) {
                let representative = find(&mut links, operand);
                links[representative] = gate;
            }
        }
        let mut groups: BTreeMap<Option<usize>, Vec<Edge>> = BTreeMap::new();
        for conjunct in conjuncts {
            let group = position(conjunct.node()).map(|member| find(&mut links, member));
            groups.entry(group).or_default().push(conjunct);
        }
        groups.into_values().map(|group| elimination.and_all(group)).collect()
    }
}

fn find(links: &mut [usize], mut member: usize) -> usize {
    while links[member] != member {
        links[member] = links[links[member]];
        member = links[member];
    }
    member
}
