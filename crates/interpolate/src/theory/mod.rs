//! The parts read as one theory: forgetting, definitions and decomposition.

mod decompose;
mod define;
mod forget;

pub use self::decompose::{Splitting, decompose};
pub use self::define::{Definability, Definitions, check_definitions, define, define_all};
pub use self::forget::{forget, forget_inessential};
