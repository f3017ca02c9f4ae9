//! Readers and writers of problems and results for the craig interpolation engine.
