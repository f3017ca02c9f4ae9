//! The parts read as one theory: forgetting, definitions and decomposition.

mod blocks;
mod conjuncts;
mod decompose;
mod define;
mod forget;
mod primes;
#[cfg(test)]
mod tests;

pub use self::decompose::{Splitting, decompose};
pub use self::define::{Definability, Definitions, check_definitions, define, define_all};
pub use self::forget::{forget, forget_inessential};

/// Is shown each result that is right but may still be made smaller, so that a caller who cannot wait
/// for a slow step has one to deliver.
type Offer<'a, T> = &'a dyn Fn(&T);
