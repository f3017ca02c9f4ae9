//! Small, checkable Craig interpolants for propositional logic.
