//! What the model checkers have in common: one verdict on all properties, with its evidence.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use craig::TransitionSystem;
use craig_mc::{Checker, Engine, Verdict};

use crate::commands::mc::evidence::{
    lacks_witness_circuit, note_unsaved, save_counterexample, save_witness_circuit,
};
use crate::commands::mc::{refusal, why_undecided};
use crate::console::note;
use crate::exit::{Exit, Result};
use crate::guard::Files;
use crate::inputs::source;
use crate::limits::Limits;
use crate::output;

/// A check of the properties of a model as one.
pub struct Check<'a> {
    pub model: &'a Path,
    /// The only property to check, if not all are.
    pub property: Option<usize>,
    pub engines: &'a [Engine],
    pub max_depth: Option<usize>,
    /// Takes the place of the seed in `limits`.
    pub seed: Option<u64>,
    pub limits: &'a Limits,
    /// Where the witness goes if a property fails.
    pub counterexample: Option<&'a Path>,
    /// Where the witness circuit goes if all hold. It may be the same file.
    pub certificate: Option<&'a Path>,
}

impl Check<'_> {
    /// Saves the evidence, and then ends with the output and the status that `answer` gives for the
    /// verdict, or for the lack of one.
    pub fn run(
        &self,
        answer: impl Fn(Option<&Verdict>) -> (String, Exit) + Clone + Send + 'static,
    ) -> Result {
        for path in [self.counterexample, self.certificate] {
            Files::reading([self.model]).writing(path).guard()?;
        }
        let known = Arc::new(OnceLock::new());
        let (shared, farewell) = (Arc::clone(&known), answer.clone());
        let certificate = self.certificate.map(Path::to_owned);
        let options = self.limits.start_with_farewell(move || {
            let verdict = shared.get();
            if let Some(path) = certificate.as_ref().filter(|_| verdict.is_some_and(Verdict::holds))
            {
                note_unsaved(path);
            }
            farewell(verdict)
        });
        let options = self.seed.into_iter().fold(options, craig::Options::seed);
        let decided = match TransitionSystem::read(source(self.model), &options) {
            Ok(system) => self.decide(&system, &options, &known)?,
            Err(error) => Err(error),
        };
        if let Err(error) = decided {
            note(format_args!("note: {}", why_undecided(error, self.model)?.message()));
        }
        let (text, exit) = answer(known.get());
        output::print(|out| out.write_all(text.as_bytes()))?;
        Ok(exit)
    }

    /// Makes the verdict `known` and saves its evidence. The inner error says why there is none.
    fn decide(
        &self,
        system: &TransitionSystem,
        options: &craig::Options,
        known: &OnceLock<Verdict>,
    ) -> Result<craig::Result<()>> {
        let checker = Checker::new(system).options(options).max_depth(self.max_depth);
        let checker = checker.engines(self.engines.iter().copied());
        let count = checker.property_count().map_err(|error| refusal(error, self.model))?;
        let check = |checker: Checker| match self.property {
            Some(property) => checker.property(property).check(),
            None => checker.check_together().map(|report| report.verdict),
        };
        let verdict = match check(checker.clone().invariants(false)) {
            Ok(verdict) => known.get_or_init(|| verdict),
            Err(error) => return Ok(Err(error)),
        };
        if let (Verdict::Unsafe(witness), Some(path)) = (verdict, self.counterexample) {
            save_counterexample(path, witness)?;
        } else if let Some(path) = self.certificate {
            let remade =
                lacks_witness_circuit(verdict).then(|| check(checker.max_depth(None))).transpose();
            let properties = self.property.map_or(0..count, |property| property..property + 1);
            let proof = remade.as_ref().ok().and_then(Option::as_ref);
            save_witness_circuit(path, system, properties, proof.unwrap_or(verdict))?;
            return Ok(remade.map(drop));
        }
        Ok(Ok(()))
    }
}
