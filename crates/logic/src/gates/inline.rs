//! Eliminating the variables that gates define, which takes only a substitution.

use crate::{Circuit, Cnf, Edge, Netlist, Prefix, Var};

impl Circuit {
    /// The conjunction of those clauses of `cnf` that `is_wanted` accepts by position, with the
    /// variables that `is_local` accepts replaced by the gates that any of its clauses define them
    /// as. `cnf` has no tautology or repeated literal.
    pub fn inline_gates(
        &mut self,
        cnf: &Cnf,
        is_local: impl Fn(Var) -> bool,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Edge {
        let vars: Vec<Var> = Var::range(cnf.var_count()).collect();
        let netlist =
            Netlist::recover(cnf, &Prefix::inner(vars.iter().map(|&v| is_local(v))), &vars);
        let mut formulas: Vec<Edge> = vars.iter().map(|&var| self.input(var)).collect();
        netlist.unfold(self, &mut formulas);
        let mut root = Edge::TRUE;
        for at in (0..cnf.len()).filter(|&at| is_wanted(at) && !netlist.is_implied[at]) {
            let lits = cnf[at].iter().map(|lit| formulas[lit.var().index()] ^ lit.is_negative());
            let clause = self.or_all(lits);
            root = self.and(root, clause);
        }
        root
    }
}
