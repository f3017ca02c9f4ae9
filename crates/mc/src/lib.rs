//! An interpolation-based model checker for AIGER safety properties.
