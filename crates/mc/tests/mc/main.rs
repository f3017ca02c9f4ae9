//! The model checker against explicit-state search and another solver.

mod evidence;
mod model;
mod verdicts;
