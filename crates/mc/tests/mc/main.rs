//! The model checker against explicit-state search and another solver.

mod evidence;
mod induction;
mod misuse;
mod model;
mod together;
mod unroller;
mod verdicts;
