//! Models that outlive the call that found them.

use std::sync::Arc;

use craig_logic::{Assignment, Var};

use super::Cdcl;
use super::cones::Definitions;
use super::extension::Extension;

/// The values that a search has given, and all that is needed to work out the others.
#[derive(Debug)]
pub struct PartialModel {
    /// By literal, as on the trail.
    values: Vec<i8>,
    extension: Arc<Extension>,
    /// Present if the search kept to a cone.
    definitions: Option<Arc<Definitions>>,
}

impl PartialModel {
    /// The value of `var` in the [complete](Self::complete) model, if it takes no work to tell.
    #[inline]
    pub fn value(&self, var: Var) -> Option<bool> {
        match (self.values.get(var.positive().index())?, &self.definitions) {
            (0, Some(definitions)) => (!definitions.defines(var)).then_some(false),
            (0, None) => None,
            (value, _) => Some(*value > 0),
        }
    }

    /// A value for every variable, eliminated or outside the cone.
    pub fn complete(&self) -> Assignment {
        let values = self.values.chunks_exact(2).map(|pair| pair[0] > 0).collect();
        match &self.definitions {
            Some(definitions) => definitions.complete(values),
            None => self.extension.complete(values),
        }
    }
}

impl Cdcl {
    /// After a satisfiable call, a model that is cheap to take and stays valid.
    pub fn partial_model(&self) -> PartialModel {
        PartialModel {
            values: self.trail.values.clone(),
            extension: Arc::clone(&self.extension),
            definitions: self.config.search_in_cones.then(|| Arc::clone(&self.cones.definitions)),
        }
    }
}
