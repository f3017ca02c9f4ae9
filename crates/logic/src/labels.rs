//! The names that comments such as `c 2 cache` give to DIMACS variables.
//!
//! A label does not change what a variable is: its atom stays the number.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// What a comment says of one variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// Its name, which other variables may have too.
    pub name: Arc<str>,
    /// Whether `$` follows the number, by which feature models mark an auxiliary variable.
    pub is_auxiliary: bool,
}

/// The labels of variables, by their DIMACS numbers.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    labels: BTreeMap<u32, Label>,
    numbers: FxHashMap<Arc<str>, Vec<u32>>,
}

impl Labels {
    /// The label of `number`.
    pub fn get(&self, number: u32) -> Option<&Label> {
        self.labels.get(&number)
    }

    /// The variables that are called `name`.
    pub fn numbers(&self, name: &str) -> &[u32] {
        self.numbers.get(name).map_or(&[], Vec::as_slice)
    }

    /// The variables that `name` stands for: all that are called so, or the one that it singles out
    /// as `cache#2` does.
    pub fn resolve(&self, name: &str) -> Vec<u32> {
        let singled_out = || {
            let number = name.rsplit_once('#')?.1.parse().ok()?;
            let suffixes = name.strip_prefix(&*self.get(number)?.name)?;
            suffixes.trim_start_matches(&format!("#{number}")).is_empty().then_some(number)
        };
        match self.numbers(name) {
            [] => singled_out().into_iter().collect(),
            numbers => numbers.to_vec(),
        }
    }

    /// Whether no variable has a label.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    /// All labels, in the order of their numbers.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &Label)> {
        self.labels.iter().map(|(&number, label)| (number, label))
    }
}

/// A variable keeps its first label.
impl Extend<(u32, Label)> for Labels {
    fn extend<I: IntoIterator<Item = (u32, Label)>>(&mut self, labels: I) {
        for (number, label) in labels {
            self.labels.entry(number).or_insert_with(|| {
                self.numbers.entry(Arc::clone(&label.name)).or_default().push(number);
                label
            });
        }
    }
}
