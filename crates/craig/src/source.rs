//! Where input comes from.

use std::path::Path;

use craig_formats::{Document, DocumentKind, Input};
use craig_logic::{Part, Workspace};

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

    /// Reads the input into `workspace`, and reports its warnings.
    pub(crate) fn read(self, workspace: &mut Workspace, options: &Options) -> Result<Document> {
        let Some(text) = self.formula else {
            let document = craig_formats::read(self.input, workspace, &options.reading())?;
            document.warnings.iter().for_each(|warning| options.on_warning.notify(warning));
            return Ok(document);
        };
        let name = self.input.name();
        let root = craig_formats::parse_formula(text, &name, workspace, &options.reading())?;
        Ok(Document { name, ..Document::new(DocumentKind::Text, vec![Part::Formula(root)]) })
    }
}
