//! The parts of a problem, and their encoding as clauses.

use craig_logic::{Circuit, Cnf, Encoding, Interrupt, Interrupted, Part, Tseitin};

use crate::Partition;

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
