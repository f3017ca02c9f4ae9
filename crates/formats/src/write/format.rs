//! The formats of results, by name and by extension.

use std::path::Path;
use std::str::FromStr;

use strum::{IntoStaticStr, VariantArray, VariantNames};

use super::Compression;

/// A format for results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IntoStaticStr, VariantArray, VariantNames)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// Formula text.
    Text,
    /// Binary AIGER.
    Aig,
    /// ASCII AIGER.
    Aag,
    /// DIMACS clauses that define each gate, with the roots named in comments and not asserted.
    Cnf,
    /// SMT-LIB declarations and definitions.
    Smt2,
    /// A Verilog module.
    Verilog,
    /// A Graphviz drawing.
    Dot,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = <Self as VariantArray>::VARIANTS;

    /// The name on the command line, which [`parse`](str::parse) reads back.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The format that an extension such as `aig` stands for. Given a whole path, its extension
    /// counts, or the one before `.gz`, `.xz` or `.bz2`.
    pub fn from_extension(extension: impl AsRef<Path>) -> Option<Self> {
        let path = extension.as_ref();
        let plain = Compression::strip(path);
        let extension = plain.extension().unwrap_or(path.as_os_str()).to_str()?;
        Some(match extension.to_ascii_lowercase().as_str() {
            "txt" | "text" | "formula" => Self::Text,
            "aig" => Self::Aig,
            "aag" => Self::Aag,
            "cnf" | "dimacs" => Self::Cnf,
            "smt2" | "smt" => Self::Smt2,
            "v" | "sv" | "verilog" => Self::Verilog,
            "dot" | "gv" => Self::Dot,
            _ => return None,
        })
    }
}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        let found = Self::ALL.iter().find(|format| format.name() == name);
        found.copied().ok_or_else(|| UnknownFormat(name.to_owned()))
    }
}

/// A name that stands for no [`Format`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not one of {known}", known = <Format as VariantNames>::VARIANTS.join(", "))]
pub struct UnknownFormat(String);
