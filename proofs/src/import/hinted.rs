//! What LRAT and TraceCheck share: steps with ids of the file's own choosing.

use craig_logic::Lit;
use rustc_hash::FxHashMap;

use super::Import;
use super::error::Fault;
use crate::{HintLog, Refutation, StepError};

/// What a message about a step needs.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub(super) id: i64,
    pub(super) line: u64,
    /// Whether the file claims no more than that the step preserves satisfiability.
    pub(super) is_rat: bool,
}

/// A log whose ids count the inputs and then the steps, whatever the file calls them.
pub(super) struct Steps {
    pub(super) log: HintLog,
    /// The log's id for each clause that the file may name now.
    pub(super) known: FxHashMap<i64, usize>,
    /// For each step, its source and whether it has a variable that the inputs lack.
    sources: Vec<(Source, bool)>,
    input_count: usize,
    var_count: usize,
}

impl Steps {
    pub(super) fn new(import: &Import) -> Self {
        let input_count = import.inputs.len();
        let mut log = HintLog::new();
        (0..input_count).for_each(|index| log.add_input(index));
        let ids = (0..input_count).map(|index| (import.numbering.clause_id(index) as i64, index));
        let var_count = import.inputs.var_count();
        Self { log, known: ids.collect(), sources: Vec::new(), input_count, var_count }
    }

    /// Records a step and returns its id in the log.
    pub(super) fn derive(&mut self, source: Source, clause: &[Lit], hints: &[usize]) -> usize {
        let id = self.input_count + self.sources.len();
        self.log.derive(id, clause.iter().copied(), hints.iter().copied());
        self.sources.push((source, clause.iter().any(|lit| lit.var().index() >= self.var_count)));
        id
    }

    pub(super) fn refute(self, import: &Import) -> Result<Refutation, Fault> {
        drop(self.known);
        log::info!("trimming and checking {} steps", self.sources.len());
        self.log.refute(import.inputs, import.interrupt).map_err(|error| match error {
            StepError::Interrupted(_) => Fault::interrupted(import.scanner.line),
            StepError::NoEmptyClause => Fault::no_empty_clause(import.scanner.line),
            StepError::Wrong(step) | StepError::NotResolution(step) => {
                let (Source { id, line, is_rat }, has_new_var) =
                    self.sources[step - self.input_count];
                if is_rat {
                    Fault::not_resolution(line, format!("step {id}"), has_new_var)
                } else {
                    Fault::invalid(line, format!("step {id} does not follow from its antecedents"))
                }
            }
        })
    }
}
