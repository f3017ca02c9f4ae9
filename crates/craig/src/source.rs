//! Where input comes from.

use std::path::Path;

use craig_formats::{Document, Input, ReadOptions};
use craig_logic::Workspace;

use crate::{Options, Result};

/// An input. Its format and compression are known by its content.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub(crate) input: Input<'a>,
    formula: Option<&'a str>,
}

impl<'a> Source<'a> {
    /// The file at `path`.
    pub fn file(path: &'a (impl AsRef<Path> + ?Sized)) -> Self {
        Self { input: Input::Path(path.as_ref()), formula: None }
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self { input: Input::Stdin, formula: None }
    }

    /// The content of a file, which messages call `name`.
    pub fn bytes(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { input: Input::Bytes { name, bytes }, formula: None }
    }

    /// One formula as text, which messages call `name`.
    pub fn formula(name: &'a str, text: &'a str) -> Self {
        Self { formula: Some(text), ..Self::bytes(name, text.as_bytes()) }
    }

    /// Reads the input into `workspace`, and reports its warnings. The `expanded_gates` of earlier
    /// inputs count toward the size limit.
    pub(crate) fn read(
        self,
        workspace: &mut Workspace,
        expanded_gates: usize,
        options: &Options,
    ) -> Result<Document> {
        let reading = options.reading();
        let size_limit = reading.size_limit.saturating_sub(expanded_gates);
        let reading = &ReadOptions { size_limit, ..reading };
        let document = match self.formula {
            Some(text) => {
                craig_formats::parse_formula(text, &self.input.name(), workspace, reading)
            }
            None => craig_formats::read(self.input, workspace, reading),
        }?;
        document.warnings.iter().for_each(|warning| options.on_warning.notify(warning));
        Ok(document)
    }
}
