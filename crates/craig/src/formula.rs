//! Handles to formulas.

use std::borrow::Cow;
use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};
use std::str::FromStr;
use std::sync::Arc;

use craig_logic::{Circuit, Edge, Var, Workspace};
use rustc_hash::FxHashMap;

use crate::store::{Root, copy};
use crate::{Atom, Error, Store};

/// A propositional formula: a cheap handle to a node of a [`Store`].
///
/// The operators `!`, `&`, `|` and `^` build formulas and simplify them a little. `Display` gives
/// text that [`parse`](str::parse) reads back. `==` compares structure, not meaning.
///
/// ```
/// let store = craig::Store::new();
/// let (p, q) = (store.atom("p"), store.atom("q"));
/// let formula = &p & !&q;
/// assert_eq!(formula.to_string(), "p & !q");
/// assert!(formula.evaluate(|atom| atom.to_string() == "p"));
/// assert_eq!(formula.substitute(|_| Some(p.clone())).as_constant(), Some(false));
/// ```
#[derive(Clone)]
pub struct Formula {
    root: Arc<Root>,
    negated: bool,
}

impl Formula {
    pub(crate) fn of(root: Arc<Root>) -> Self {
        Self { root, negated: false }
    }

    /// Valid only while the store stays locked.
    pub(crate) fn edge(&self) -> Edge {
        self.root.edge() ^ self.negated
    }

    pub(crate) fn inspect<T>(&self, look: impl FnOnce(&Workspace, Edge) -> T) -> T {
        let contents = self.store().lock();
        look(&contents.workspace, self.edge())
    }

    pub(crate) fn copy_into(&self, target: &mut Workspace) -> Edge {
        self.inspect(|workspace, root| copy(workspace, &[root], target)[0])
    }

    fn combine(&self, other: &Self, gate: impl FnOnce(&mut Circuit, Edge, Edge) -> Edge) -> Self {
        let other = self.store().adopt(other);
        self.store().make(|workspace| gate(&mut workspace.circuit, self.edge(), other.edge()))
    }

    fn support(&self) -> Vec<(Var, Atom)> {
        self.store().support(&[Cow::Borrowed(self)])
    }

    /// The store that holds the formula.
    pub fn store(&self) -> &Store {
        &self.root.store
    }

    /// The implication from this formula to `conclusion`.
    pub fn implies(&self, conclusion: &Self) -> Self {
        !self | conclusion
    }

    /// The equivalence of the two formulas.
    pub fn iff(&self, other: &Self) -> Self {
        !(self ^ other)
    }

    /// `then` where this formula holds, and `otherwise` elsewhere.
    pub fn ite(&self, then: &Self, otherwise: &Self) -> Self {
        let otherwise = self.store().adopt(otherwise);
        self.combine(then, |circuit, condition, then| {
            circuit.ite(condition, then, otherwise.edge())
        })
    }

    /// The value, if the formula is written true or false.
    pub fn as_constant(&self) -> Option<bool> {
        self.inspect(|_, root| root.is_constant().then_some(root == Edge::TRUE))
    }

    /// The atoms that occur, numbers first and then names, each in ascending order.
    pub fn atoms(&self) -> Vec<Atom> {
        let mut atoms: Vec<Atom> = self.support().into_iter().map(|(_, atom)| atom).collect();
        atoms.sort_unstable();
        atoms
    }

    /// The number of AND gates in the formula's and-inverter graph.
    pub fn gate_count(&self) -> usize {
        self.inspect(|workspace, root| workspace.circuit.gate_count(&[root]))
    }

    /// The number of distinct subformulas of the negation normal form.
    pub fn dag_size(&self) -> usize {
        self.inspect(|workspace, root| workspace.circuit.dag_size(root))
    }

    /// The number of their occurrences, or `u64::MAX` if there are more.
    pub fn tree_size(&self) -> u64 {
        self.inspect(|workspace, root| workspace.circuit.tree_size(root))
    }

    /// The truth value, given that of each atom.
    pub fn evaluate(&self, mut value: impl FnMut(&Atom) -> bool) -> bool {
        let values: FxHashMap<Var, bool> =
            self.support().into_iter().map(|(var, atom)| (var, value(&atom))).collect();
        self.inspect(|workspace, root| workspace.circuit.evaluate(root, |var| values[&var]))
    }

    /// Replaces all at once the atoms for which `replacement` has a formula.
    pub fn substitute(&self, replacement: impl FnMut(&Atom) -> Option<Self>) -> Self {
        self.store().substitute(std::slice::from_ref(self), replacement).swap_remove(0)
    }

    /// Replaces each atom by the one that `new_name` gives.
    pub fn rename(&self, mut new_name: impl FnMut(&Atom) -> Atom) -> Self {
        self.substitute(|atom| Some(self.store().atom(new_name(atom))))
    }

    /// The formula as one SMT-LIB term, with `let` for shared subterms.
    pub fn to_smt2(&self) -> String {
        self.inspect(craig_formats::smt2_term)
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

impl Not for &Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        !self.clone()
    }
}

/// Implements an operator for formulas and references to them on either side.
macro_rules! operator {
    ($trait:ident, $method:ident, $gate:path) => {
        operator!($trait, $method, $gate: Formula, Formula; Formula, &Formula; &Formula, Formula; &Formula, &Formula);
    };
    ($trait:ident, $method:ident, $gate:path: $($left:ty, $right:ty);*) => {$(
        impl $trait<$right> for $left {
            type Output = Formula;

            fn $method(self, other: $right) -> Formula {
                self.combine(&other, $gate)
            }
        }
    )*};
}

operator!(BitAnd, bitand, Circuit::and);
operator!(BitOr, bitor, Circuit::or);
operator!(BitXor, bitxor, Circuit::xor);

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        let other = self.store().adopt(other);
        self.inspect(|_, root| root == other.edge())
    }
}

impl Eq for Formula {}

/// Parses formula text into a new store.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Store::new().parse(text)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.inspect(craig_formats::formula_text))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}
