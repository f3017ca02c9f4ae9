//! The quantifier prefixes of QDIMACS files, which bind variables within their own part.
//!
//! A problem keeps the matrix, because definitions are about that. Each other question is asked of
//! a copy in which the quantifiers are resolved.

use std::borrow::Cow;
use std::ops::Range;

use craig_formats::Quantifier;
use craig_logic::{Circuit, Cnf, Edge, Part, QuantifyError, Var, Workspace};
use rustc_hash::FxHashMap;

use crate::{Atom, Error, Options, Problem, Result};

/// Blocks of variables, the outermost first.
type Blocks = [(Quantifier, Vec<Var>)];

/// The prefix of one file.
#[derive(Clone, Debug)]
pub(crate) struct Binder {
    /// The name of the file.
    pub(crate) file: String,
    /// Its part, or the parts that this was split into.
    pub(crate) parts: Range<usize>,
    pub(crate) blocks: Vec<(Quantifier, Vec<Var>)>,
}

impl Binder {
    /// Moves a negation inward past the prefix.
    pub(crate) fn negate(&mut self) {
        for (quantifier, _) in &mut self.blocks {
            *quantifier = match quantifier {
                Quantifier::Exists => Quantifier::Forall,
                Quantifier::Forall => Quantifier::Exists,
            };
        }
    }
}

impl Problem {
    /// An equisatisfiable problem without quantifiers and with the same interpolants, and the
    /// variables that stand for its outermost existential blocks.
    ///
    /// Those need no expansion, only variables that no other part has.
    pub(crate) fn skolemized(&self, options: &Options) -> Result<(Cow<'_, Self>, Vec<Var>)> {
        self.without_prefixes(true, options)
    }

    /// An equivalent problem without quantifiers.
    pub(crate) fn expanded(&self, options: &Options) -> Result<Cow<'_, Self>> {
        Ok(self.without_prefixes(false, options)?.0)
    }

    /// Whether a question under `options` must first resolve quantifiers.
    pub(crate) fn is_quantified(&self, options: &Options) -> bool {
        !self.binders.is_empty() && !options.matrix_only
    }

    fn without_prefixes(
        &self,
        skolemize: bool,
        options: &Options,
    ) -> Result<(Cow<'_, Self>, Vec<Var>)> {
        if !self.is_quantified(options) {
            return Ok((Cow::Borrowed(self), Vec::new()));
        }
        let (mut problem, mut witnesses) = (self.clone(), Vec::new());
        let mut outer_blocks = Vec::new();
        for Binder { file, parts, blocks } in std::mem::take(&mut problem.binders) {
            if parts.len() > 1 {
                return Err(Error::invalid(format!(
                    "{file}: its quantifiers bind variables on both sides of the split; pass \
                     --matrix-only to ignore them"
                )));
            }
            let inner = match &blocks[..] {
                [(Quantifier::Exists, vars), inner @ ..] if skolemize => {
                    outer_blocks.push((parts.start, vars.clone()));
                    inner
                }
                all => all,
            };
            if !inner.is_empty() {
                let (part, circuit) =
                    (&mut problem.parts[parts.start], &mut problem.workspace.circuit);
                let matrix = part.to_formula(circuit);
                let spent = &mut problem.expanded_gates;
                *part = Part::Formula(expand(circuit, matrix, inner, &file, spent, options)?);
                problem.file_orders.clear();
            }
        }
        let mut owners = problem.parts_per_var();
        for (part, vars) in outer_blocks {
            witnesses.extend(problem.rename_apart(part, &vars, &mut owners));
        }
        Ok((Cow::Owned(problem), witnesses))
    }

    /// By variable: how many parts have it.
    fn parts_per_var(&self) -> Vec<usize> {
        let mut counts = vec![0; self.workspace.vocabulary.len()];
        for part in &self.parts {
            part.signature(&self.workspace.circuit).vars().for_each(|var| counts[var.index()] += 1);
        }
        counts
    }

    /// Replaces in `part` those of `vars` that another part has too; returns what all of them that
    /// occur have become.
    fn rename_apart(&mut self, part: usize, vars: &[Var], owners: &mut [usize]) -> Vec<Var> {
        let Workspace { circuit, vocabulary } = &mut self.workspace;
        let occurring: Vec<Var> = self.parts[part].signature(circuit).vars().collect();
        let (mut fresh, mut own) = (FxHashMap::default(), Vec::new());
        for &var in vars.iter().filter(|var| occurring.binary_search(var).is_ok()) {
            if owners[var.index()] > 1 {
                owners[var.index()] -= 1;
                let mut name = format!("{} of part {}", vocabulary.atom(var), part + 1);
                while vocabulary.find(&Atom::from(name.as_str())).is_some() {
                    name.push('\'');
                }
                fresh.insert(var, vocabulary.intern(&name.into()));
            }
            own.push(fresh.get(&var).copied().unwrap_or(var));
        }
        let renamed = |var: Var| fresh.get(&var).copied().unwrap_or(var);
        match &mut self.parts[part] {
            _ if fresh.is_empty() => {}
            Part::Clauses(cnf) => {
                let mut copy = Cnf::new();
                for clause in cnf.iter() {
                    copy.push_iter(clause.iter().map(|l| renamed(l.var()).lit(l.is_positive())));
                }
                *cnf = copy;
            }
            Part::Formula(root) => {
                let inputs: FxHashMap<Var, Edge> =
                    fresh.iter().map(|(&old, &new)| (old, circuit.input(new))).collect();
                *root = circuit.substitute(&[*root], |var| inputs.get(&var).copied())[0];
            }
        }
        own
    }
}

/// Eliminates `blocks` from `matrix`, the innermost first. The gates that this makes are added to
/// those `spent`, and the size limit bounds their total.
pub(crate) fn expand(
    circuit: &mut Circuit,
    matrix: Edge,
    blocks: &Blocks,
    file: &str,
    spent: &mut usize,
    options: &Options,
) -> Result<Edge> {
    let (limit, interrupt) = (options.settings.size_limit, &options.settings.interrupt);
    let before = circuit.node_count();
    options.settings.on_stage.notify("expand");
    let result = blocks.iter().rev().try_fold(matrix, |body, (quantifier, vars)| {
        log::info!("{file}: expanding a block of {} variables", vars.len());
        let left = limit.saturating_sub(*spent + circuit.node_count() - before);
        match quantifier {
            Quantifier::Exists => circuit.exists(body, vars, left, interrupt),
            Quantifier::Forall => circuit.forall(body, vars, left, interrupt),
        }
    });
    *spent += circuit.node_count() - before;
    result.map_err(|error| match error {
        QuantifyError::Interrupted(_) => Error::Interrupted,
        QuantifyError::SizeLimit => Error::SizeLimit(format!(
            "{file}: expanding the quantifier prefix, which --matrix-only would ignore, takes over \
             {limit} gates"
        )),
    })
}
