//! Writing a refutation for other tools.

use std::io::{self, BufWriter, Write};

use craig_logic::{Cnf, Lit};
use rustc_hash::FxHashMap;

use crate::clauses::{Clauses, normalized};
use crate::{Chain, ClauseId, Link, Numbering, ProofFormat, Refutation};

/// Writes `refutation`, and in LRAT and DRAT deletes each clause after its last use.
///
/// A refutation that fails its check against `inputs` is an error of kind `InvalidData`.
pub fn write_proof(
    out: &mut dyn Write,
    format: ProofFormat,
    refutation: &Refutation,
    inputs: &Cnf,
    numbering: &Numbering,
) -> io::Result<()> {
    let derived = refutation.check(inputs);
    let derived = derived.map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
    let mut writer = Writer {
        out: BufWriter::with_capacity(1 << 16, out),
        format,
        clauses: Clauses { inputs, derived },
        numbering,
        first_step_id: numbering.last_clause_id(inputs) + 1,
        restated: FxHashMap::default(),
    };
    if format == ProofFormat::TraceCheck {
        for leaf in refutation.leaves() {
            writer.add(ClauseId::input(leaf), &[])?;
        }
    }
    if refutation.root().is_input() {
        // Checkers look for an empty clause among the steps.
        writer.clauses.derived.push(&[]);
        writer.add(ClauseId::step(0), &[refutation.root()])?;
    } else if format == ProofFormat::TraceCheck {
        for (index, chain) in refutation.chains().enumerate() {
            writer.add(ClauseId::step(index), &chain.antecedents().collect::<Vec<_>>())?;
        }
    } else {
        if writer.has_ids() {
            writer.restate_without_repeats(refutation)?;
        }
        writer.steps_with_deletions(refutation)?;
    }
    writer.out.flush()
}

/// The links of `chain` that propagate once `clause` is false, then the one that is falsified.
///
/// A chain may resolve on a variable twice, but strict checkers accept no satisfied hint.
fn hints_of(chain: Chain, clause: &[Lit], is_false: &mut [bool]) -> Vec<ClauseId> {
    let mut conflict = chain.first;
    let links: Vec<Link> = chain.collect();
    let mut hints = Vec::with_capacity(links.len() + 1);
    for lit in clause {
        is_false[lit.index()] = true;
    }
    for link in links.iter().rev() {
        if is_false[link.pivot.index()] {
            conflict = link.clause;
            break;
        } else if !std::mem::replace(&mut is_false[(!link.pivot).index()], true) {
            hints.push(link.clause);
        }
    }
    hints.push(conflict);
    for lit in clause.iter().copied().chain(links.iter().map(|link| !link.pivot)) {
        is_false[lit.index()] = false;
    }
    hints
}

struct Writer<'a> {
    out: BufWriter<&'a mut dyn Write>,
    format: ProofFormat,
    clauses: Clauses<'a>,
    numbering: &'a Numbering,
    first_step_id: u64,
    /// By the index of an input clause: the id of the step that stands in for it.
    restated: FxHashMap<usize, u64>,
}

impl Writer<'_> {
    /// Strict LRAT checkers count `1 1` as two open literals, so such a clause is never unit for
    /// them. It can still be falsified, which proves the clause without its repeats.
    fn restate_without_repeats(&mut self, refutation: &Refutation) -> io::Result<()> {
        for leaf in refutation.leaves() {
            let literals = normalized(&self.clauses.inputs[leaf]);
            if literals.len() == self.clauses.inputs[leaf].len() {
                continue;
            }
            if self.format.is_binary() {
                self.out.write_all(b"a")?;
            }
            self.number(self.first_step_id as i64)?;
            literals.iter().try_for_each(|&lit| self.number(self.numbering.to_dimacs(lit)))?;
            self.number(0)?;
            self.id(ClauseId::input(leaf))?;
            self.end_line()?;
            self.restated.insert(leaf, self.first_step_id);
            self.first_step_id += 1;
        }
        Ok(())
    }

    fn steps_with_deletions(&mut self, refutation: &Refutation) -> io::Result<()> {
        let inputs = self.clauses.inputs;
        let slot = |id: ClauseId| id.index() + if id.is_input() { 0 } else { inputs.len() };
        let mut uses_left = vec![0_u32; inputs.len() + refutation.step_count()];
        refutation.chains().flat_map(Chain::antecedents).for_each(|id| uses_left[slot(id)] += 1);
        let mut is_false = vec![false; 2 * inputs.var_count()];
        for (index, chain) in refutation.chains().enumerate() {
            let step = ClauseId::step(index);
            self.add(step, &hints_of(chain.clone(), &self.clauses[step], &mut is_false))?;
            if self.clauses[step].is_empty() {
                break;
            }
            let spent = chain.antecedents().filter(|&id| {
                uses_left[slot(id)] -= 1;
                uses_left[slot(id)] == 0
            });
            self.delete(step, &spent.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn has_ids(&self) -> bool {
        !matches!(self.format, ProofFormat::Drat | ProofFormat::DratBinary)
    }

    fn add(&mut self, id: ClauseId, hints: &[ClauseId]) -> io::Result<()> {
        if self.format.is_binary() {
            self.out.write_all(b"a")?;
        }
        if self.has_ids() {
            self.id(id)?;
            self.literals(id)?;
            self.number(0)?;
            hints.iter().try_for_each(|&hint| self.id(hint))?;
        } else {
            self.literals(id)?;
        }
        self.end_line()
    }

    fn delete(&mut self, latest: ClauseId, spent: &[ClauseId]) -> io::Result<()> {
        let tag: &[u8] = if self.format.is_binary() { b"d" } else { b"d " };
        if !self.has_ids() {
            for &id in spent {
                // DRAT checkers disagree on what deleting a unit means.
                if self.clauses[id].windows(2).any(|pair| pair[0] != pair[1]) {
                    self.out.write_all(tag)?;
                    self.literals(id)?;
                    self.end_line()?;
                }
            }
        } else if !spent.is_empty() {
            if !self.format.is_binary() {
                self.id(latest)?;
            }
            self.out.write_all(tag)?;
            spent.iter().try_for_each(|&id| self.id(id))?;
            self.end_line()?;
        }
        Ok(())
    }

    fn id(&mut self, id: ClauseId) -> io::Result<()> {
        let number = if id.is_input() {
            let restated = self.restated.get(&id.index()).copied();
            restated.unwrap_or_else(|| self.numbering.clause_id(id.index()))
        } else {
            self.first_step_id + id.index() as u64
        };
        self.number(number as i64)
    }

    fn literals(&mut self, id: ClauseId) -> io::Result<()> {
        (0..self.clauses[id].len())
            .try_for_each(|at| self.number(self.numbering.to_dimacs(self.clauses[id][at])))
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.out.write_all(if self.format.is_binary() { b"\0" } else { b"0\n" })
    }

    fn number(&mut self, number: i64) -> io::Result<()> {
        if self.format.is_binary() {
            let mut rest = number.unsigned_abs() << 1 | u64::from(number < 0);
            while rest >= 0x80 {
                self.out.write_all(&[rest as u8 | 0x80])?;
                rest >>= 7;
            }
            self.out.write_all(&[rest as u8])
        } else {
            self.out.write_all(itoa::Buffer::new().format(number).as_bytes())?;
            self.out.write_all(b" ")
        }
    }
}
