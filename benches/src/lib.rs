//! The benchmark harness of the craig interpolation engine.
