//! Oracles and generators for the tests that span crates.
