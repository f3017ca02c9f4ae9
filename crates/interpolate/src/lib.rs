//! Interpolation systems, compaction and checking for the craig interpolation engine.
