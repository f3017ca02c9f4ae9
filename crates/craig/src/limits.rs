//! The limits of the options, for a search outside this crate.

use crate::{Error, Options, Result};

impl Options {
    /// For a search of your own, in which `what` has grown to `size` gates or literals: fails if
    /// that passes the [size limit](Self::size_limit), or if the interrupt is raised.
    pub fn check_limits(&self, what: &str, size: usize) -> Result<()> {
        let limit = self.settings.size_limit;
        if size > limit {
            return Err(Error::SizeLimit(format!("{what} has passed the size limit of {limit}")));
        }
        self.settings.interrupt.check().map_err(|_| Error::Interrupted)
    }
}
