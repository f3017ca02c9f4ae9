//! The file formats of proofs.

use std::fmt;
use std::str::FromStr;

use strum::{IntoStaticStr, VariantArray, VariantNames};

/// A file format for proofs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IntoStaticStr, VariantArray, VariantNames)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum ProofFormat {
    /// Numbered clauses with hints, as text.
    Lrat,
    /// Numbered clauses with hints, in the binary encoding.
    #[strum(serialize = "binary-lrat")]
    LratBinary,
    /// Clauses without hints, as text; DRUP is a part of it.
    Drat,
    /// Clauses without hints, in the binary encoding.
    #[strum(serialize = "binary-drat")]
    DratBinary,
    /// Numbered clauses with their antecedents, the inputs among them.
    TraceCheck,
}

impl ProofFormat {
    /// Every format.
    pub const ALL: &[Self] = <Self as VariantArray>::VARIANTS;

    /// The name on the command line, which [`parse`](str::parse) reads back.
    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The format that a file extension, given without its dot, stands for.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "lrat" | "lrup" => Some(Self::Lrat),
            "blrat" | "lratb" | "lrit" => Some(Self::LratBinary),
            "drat" | "drup" | "rup" => Some(Self::Drat),
            "bdrat" | "dratb" | "bdrup" => Some(Self::DratBinary),
            "trace" | "tracecheck" | "tc" => Some(Self::TraceCheck),
            _ => None,
        }
    }

    /// Whether files of this format are not text.
    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::LratBinary | Self::DratBinary)
    }
}

impl fmt::Display for ProofFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Lrat => "LRAT",
            Self::LratBinary => "binary LRAT",
            Self::Drat => "DRAT",
            Self::DratBinary => "binary DRAT",
            Self::TraceCheck => "TraceCheck",
        })
    }
}

impl FromStr for ProofFormat {
    type Err = UnknownProofFormat;

    fn from_str(name: &str) -> Result<Self, UnknownProofFormat> {
        let found = Self::ALL.iter().find(|format| format.name() == name);
        found.copied().ok_or_else(|| UnknownProofFormat(name.to_owned()))
    }
}

/// A name that stands for no [`ProofFormat`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not one of {known}", known = <ProofFormat as VariantNames>::VARIANTS.join(", "))]
pub struct UnknownProofFormat(String);
