//! The parts of a problem, and their encoding as clauses.

use craig_logic::{Circuit, Cnf, Encoding, Interrupt, Interrupted, Part, Tseitin, Var};

use super::{Allowed, Partition, Tree, flags};

/// Parts over the first `var_count` variables.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    /// Holds the parts that are formulas.
    pub circuit: &'a Circuit,
    /// Auxiliaries are numbered from here.
    pub var_count: usize,
    /// The parts in order.
    pub parts: &'a [Part],
}

impl Task<'_> {
    /// What the cuts of `tree` may use of `vars`.
    pub(crate) fn allowed(&self, tree: &Tree, lyndon: bool, vars: &[Var]) -> Allowed {
        let (is_wanted, mut occurrences) = (flags(vars, self.var_count), Vec::new());
        for (index, part) in self.parts.iter().enumerate() {
            let literals = part.literals(self.circuit);
            let wanted = literals.iter().filter(|lit| is_wanted.contains(lit.var().index()));
            occurrences.extend(wanted.map(|&lit| (lit, tree.node_of(index))));
        }
        Allowed::at_cuts(tree, lyndon, occurrences)
    }

    /// The clauses of each part: its own, or a formula's encoding with private auxiliaries.
    pub fn encode(
        &self,
        encoding: Encoding,
        interrupt: &Interrupt,
    ) -> Result<Partition, Interrupted> {
        self.encode_groups(self.parts.iter().map(std::iter::once), encoding, interrupt)
    }

    /// Like [`encode`](Self::encode), with one part of the result for each group of parts.
    pub(crate) fn encode_groups<'p>(
        &self,
        groups: impl IntoIterator<Item = impl IntoIterator<Item = &'p Part>>,
        encoding: Encoding,
        interrupt: &Interrupt,
    ) -> Result<Partition, Interrupted> {
        let (mut cnf, mut ends) = (Cnf::with_vars(self.var_count), Vec::new());
        for group in groups {
            let (mut simplified, mut encoder) = (Circuit::new(), Tseitin::new(encoding));
            for part in group {
                interrupt.check()?;
                match part {
                    Part::Clauses(clauses) => cnf.append(clauses),
                    Part::Formula(root) => {
                        let root = simplified.import(self.circuit, &[*root])[0];
                        encoder.assert(&simplified, root, &mut cnf);
                    }
                }
            }
            ends.push(cnf.len());
        }
        Ok(Partition::new(cnf, ends))
    }
}
