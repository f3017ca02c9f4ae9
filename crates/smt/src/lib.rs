//! A Boolean SMT-LIB front end to the craig interpolation engine.
