//! What craig's own layers above this crate need to read from options and shapes.
//!
//! None of this is part of the stable interface.

use crate::shape::Arrangement;
use crate::{Atom, Effort, Form, Interrupt, Options, Result, Shape, Strength, System};

#[doc(hidden)]
impl Options {
    pub fn chosen_effort(&self) -> Effort {
        self.settings.effort
    }

    pub fn chosen_form(&self) -> Form {
        self.settings.form
    }

    pub fn chosen_interrupt(&self) -> Interrupt {
        Interrupt(self.settings.interrupt.clone())
    }

    /// The atoms that are avoided, preferred or given a cost.
    pub fn named_atoms(&self) -> Vec<Atom> {
        self.steered_atoms()
    }

    pub fn chosen_seed(&self) -> u64 {
        self.settings.seed
    }

    pub fn chosen_size_limit(&self) -> usize {
        self.settings.size_limit
    }

    pub fn allows_truncated(&self) -> bool {
        self.reading().allow_truncated
    }

    pub fn announce_stage(&self, stage: &str) {
        self.settings.on_stage.notify(stage);
    }

    pub fn warn(&self, warning: &str) {
        self.on_warning.notify(warning);
    }

    pub fn asks_for_lyndon(&self) -> bool {
        self.settings.lyndon
    }

    pub fn is_interrupted(&self) -> bool {
        self.settings.interrupt.is_raised()
    }

    /// Whether any interpolant will do, provided that it has no avoided atom.
    pub fn accepts_any_function(&self) -> bool {
        let settings = &self.settings;
        (settings.system, settings.strength, settings.form, settings.lyndon)
            == (System::Auto, Strength::Any, Form::Circuit, false)
            && !self.is_one_sided()
            && !self.has_costs()
    }
}

/// The parts of a shape at the nodes of a tree.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct PartTree {
    pub node_of_part: Vec<usize>,
    pub parents: Vec<Option<usize>>,
}

#[doc(hidden)]
impl Shape {
    /// The tree for `part_count` parts, unless the shape is disjunctive.
    pub fn to_tree(&self, part_count: usize) -> Result<Option<PartTree>> {
        let Arrangement::Tree(tree) = self.arrange(part_count)? else { return Ok(None) };
        Ok(Some(PartTree {
            node_of_part: (0..part_count).map(|part| tree.node_of(part)).collect(),
            parents: (0..tree.node_count()).map(|node| tree.parent(node)).collect(),
        }))
    }
}
