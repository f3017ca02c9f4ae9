//! Results that a call has found and is still improving on, for a caller that may have to end it at once.
//!
//! None of this is part of the stable interface.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use craig_interpolate::{DraftObserver, Settings, Statistics};
use craig_logic::Workspace;

use crate::{Interpolants, Options, Problem};

/// Makes the interpolants of a draft. It takes no lock that the call holds.
type Draft = Box<dyn FnOnce() -> Interpolants + Send>;

/// A callback that hears of each better draft.
#[derive(Clone)]
pub(crate) struct Listener(Arc<dyn Fn(Draft) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").finish_non_exhaustive()
    }
}

impl Options {
    /// The name of the stage from which a call has its final result.
    #[doc(hidden)]
    pub const DELIVERY: &str = craig_interpolate::DELIVERY;

    /// Calls `callback` with each valid result that interpolating or defining goes on to improve.
    #[doc(hidden)]
    pub fn on_draft(mut self, callback: impl Fn(Draft) + Send + Sync + 'static) -> Self {
        self.on_draft = Some(Listener(Arc::new(callback)));
        self
    }
}

impl Problem {
    /// The `settings` for a task over this problem's variables, which tell the listener of `options`.
    pub(crate) fn drafting<'s>(
        &self,
        mut settings: Cow<'s, Settings>,
        options: &Options,
    ) -> Cow<'s, Settings> {
        let Some(Listener(callback)) = options.on_draft.clone() else { return settings };
        let outline = Arc::new(Self {
            workspace: Workspace {
                vocabulary: self.workspace.vocabulary.clone(),
                ..Workspace::default()
            },
            declared_vars: self.declared_vars,
            conclusions: self.conclusions.clone(),
            ..Self::default()
        });
        settings.to_mut().on_draft = DraftObserver::new(move |draft| {
            let outline = Arc::clone(&outline);
            callback(Box::new(move || {
                let formulas =
                    outline.flip_conclusions(outline.formulas_of((*draft).as_ref().clone()));
                let mut statistics = Statistics::default();
                (statistics.engine, statistics.cut_short) = ("draft", true);
                Interpolants { formulas, statistics, proof: None, labelling: None, evidence: None }
            }));
        });
        settings
    }
}
