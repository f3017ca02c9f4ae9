//! Terms over Booleans and bit-vectors, as SMT-LIB has them.
//!
//! Terms are hash-consed (Filliâtre and Conchon, "Type-safe modular hash-consing", 2006), so equal
//! terms are one node, which is freed with its last handle. Nothing recurses on their depth.

mod evaluate;
mod operator;
mod polish;
mod print;
mod products;
mod skolem;
mod table;
mod walk;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use craig::{Error, Result};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::evaluate::{Assignment, Program, evaluate_operator, negate, ones, truncate};
pub use self::operator::{Operator, Sort};
pub(crate) use self::polish::polish;
pub(crate) use self::walk::{free_variables, post_order};
use crate::limits::require_width;

/// How the name of a parameter begins. No symbol has a bar in its name.
const PARAMETER: &str = "|p";

pub(crate) type TermMap<T> = FxHashMap<Term, T>;
pub(crate) type TermSet = FxHashSet<Term>;

/// A Boolean or bit-vector term: a cheap handle to a shared, immutable node.
///
/// A term is kept as written. `==` compares structure, and `Display` gives SMT-LIB with `let` for
/// shared subterms.
///
/// ```
/// use craig_words::{Operator, Term};
///
/// let (x, five) = (Term::word("x", 8)?, Term::constant(5_u8, 8)?);
/// let sum = Term::apply(Operator::Add, [&x, &five])?;
/// assert_eq!(sum, x.add(&five)?);
/// assert_eq!(sum.ult(&x)?.to_string(), "(bvult (bvadd x #x05) x)");
/// # Ok::<(), craig::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(Arc<Node>);

#[derive(Debug, PartialEq, Eq, Hash)]
enum Head {
    Variable(Box<str>),
    /// A Boolean is 0 or 1.
    Constant(BigUint),
    Application(Operator),
}

struct Node {
    head: Head,
    operands: Vec<Term>,
    sort: Sort,
    /// A hash of the structure, which is the same in every run.
    hash: u64,
    depth: u32,
    has_words: bool,
    has_quantifier: bool,
    has_parameter: bool,
}

impl Term {
    /// The Boolean variable `name`. A variable is identified by its name and its sort.
    pub fn boolean(name: &str) -> Self {
        Self::symbol(name, Sort::Bool)
    }

    /// The bit-vector variable `name`.
    pub fn word(name: &str, width: usize) -> Result<Self> {
        Self::variable(name, Sort::Word(width))
    }

    /// The variable `name` of `sort`.
    pub fn variable(name: &str, sort: Sort) -> Result<Self> {
        require_width(sort.width()).map(|()| Self::symbol(name, sort))
    }

    /// The parameter at `position` of any function, which [`instantiate`](Self::instantiate) replaces.
    #[doc(hidden)]
    pub fn parameter(position: usize, sort: Sort) -> Result<Self> {
        Self::variable(&format!("{PARAMETER}{position}"), sort)
    }

    /// The term true or false.
    pub fn truth(value: bool) -> Self {
        Self::value(value.into(), Sort::Bool)
    }

    /// The word of `value`, modulo two to the `width`.
    pub fn constant(value: impl Into<BigUint>, width: usize) -> Result<Self> {
        require_width(width).map(|()| Self::value(value.into(), Sort::Word(width)))
    }

    /// `operator` applied to `operands`, which must have the number and the sorts that it takes.
    pub fn apply<'a>(
        operator: Operator,
        operands: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Self> {
        let operands: Vec<Self> = operands.into_iter().cloned().collect();
        let sort = operator.result_sort(&operands)?;
        Ok(table::intern(Head::Application(operator), operands, sort))
    }

    /// The sort.
    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    /// The operator, unless this is a variable or a constant.
    pub fn operator(&self) -> Option<Operator> {
        if let Head::Application(operator) = self.0.head { Some(operator) } else { None }
    }

    /// The operands. Those of a quantifier are its variables and then its body.
    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// The name, if this is a variable.
    pub fn name(&self) -> Option<&str> {
        if let Head::Variable(name) = &self.0.head { Some(name) } else { None }
    }

    /// The value, if this is a constant; true is 1 and false is 0.
    pub fn as_constant(&self) -> Option<&BigUint> {
        if let Head::Constant(value) = &self.0.head { Some(value) } else { None }
    }

    /// The free variables, in the order in which they first occur.
    pub fn variables(&self) -> Vec<Self> {
        free_variables(std::slice::from_ref(self))
    }

    /// Whether a bit-vector occurs in the term.
    pub fn has_words(&self) -> bool {
        self.0.has_words
    }

    pub(crate) fn symbol(name: &str, sort: Sort) -> Self {
        table::intern(Head::Variable(name.into()), Vec::new(), sort)
    }

    pub(crate) fn value(value: BigUint, sort: Sort) -> Self {
        table::intern(Head::Constant(truncate(value, sort.width())), Vec::new(), sort)
    }

    /// An application whose operands are known to fit.
    pub(crate) fn of(operator: Operator, operands: impl Into<Vec<Self>>) -> Self {
        let operands = operands.into();
        let sort = operator.result_sort(&operands).expect("rewriting keeps sorts");
        table::intern(Head::Application(operator), operands, sort)
    }

    /// The same operator on other operands of the same sorts.
    pub(crate) fn with_operands(&self, operands: Vec<Self>) -> Self {
        match self.operator() {
            Some(operator) if operands != self.operands() => {
                table::intern(Head::Application(operator), operands, self.sort())
            }
            _ => self.clone(),
        }
    }

    /// The conjunction, with no operator for fewer than two operands.
    pub(crate) fn all(conjuncts: impl IntoIterator<Item = Self>) -> Self {
        let mut conjuncts: Vec<Self> = conjuncts.into_iter().collect();
        match conjuncts.len() {
            0 => Self::truth(true),
            1 => conjuncts.remove(0),
            _ => Self::of(Operator::And, conjuncts),
        }
    }

    /// The negation of a Boolean term, with no double negation.
    pub(crate) fn negated(&self) -> Self {
        match (self.as_truth(), self.operands_of(Operator::Not)) {
            (Some(value), _) => Self::truth(!value),
            (_, Some([inner])) => inner.clone(),
            _ => Self::of(Operator::Not, [self.clone()]),
        }
    }

    /// The term under an outer negation, and whether there was none.
    pub(crate) fn as_literal(&self) -> (&Self, bool) {
        self.operands_of(Operator::Not).map_or((self, true), |operands| (&operands[0], false))
    }

    pub(crate) fn operands_of(&self, operator: Operator) -> Option<&[Self]> {
        (self.operator() == Some(operator)).then(|| self.operands())
    }

    pub(crate) fn as_truth(&self) -> Option<bool> {
        self.as_constant().filter(|_| self.is_boolean()).map(|value| value.bit(0))
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.name().is_some()
    }

    pub(crate) fn is_boolean(&self) -> bool {
        self.sort() == Sort::Bool
    }

    pub(crate) fn width(&self) -> usize {
        self.sort().width()
    }

    pub(crate) fn has_quantifier(&self) -> bool {
        self.0.has_quantifier
    }

    pub(crate) fn require_boolean(&self) -> Result<()> {
        if self.is_boolean() {
            return Ok(());
        }
        Err(Error::InvalidArgument(format!("expected a Boolean term, not a {}", self.sort())))
    }

    /// An order that is the same in every run: shallow terms first, and variables by name.
    pub(crate) fn canonical_order(&self, other: &Self) -> Ordering {
        let (a, b) = (&self.0, &other.0);
        (a.depth, self.name(), a.hash).cmp(&(b.depth, other.name(), b.hash))
    }
}

/// Defines a method for each of the common operators with two operands.
macro_rules! binary_methods {
    ($($method:ident => $operator:ident),*) => {$(
        #[doc = concat!("Applies [`Operator::", stringify!($operator), "`].")]
        pub fn $method(&self, other: &Self) -> Result<Self> {
            Self::apply(Operator::$operator, [self, other])
        }
    )*};
}

/// Short forms of [`apply`](Self::apply).
impl Term {
    binary_methods!(and => And, or => Or, implies => Implies, equals => Equal);
    binary_methods!(add => Add, sub => Sub, mul => Mul);
    binary_methods!(ult => Ult, ule => Ule, slt => Slt, sle => Sle);

    /// Applies [`Operator::Not`].
    pub fn not(&self) -> Result<Self> {
        Self::apply(Operator::Not, [self])
    }

    /// Applies [`Operator::Ite`], with this term as the condition.
    pub fn ite(&self, then: &Self, otherwise: &Self) -> Result<Self> {
        Self::apply(Operator::Ite, [self, then, otherwise])
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Term({self})")
    }
}

/// Frees the operands in a loop, as recursion would overflow the stack on a deep term.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(Term(operand)) = self.operands.pop() {
            if let Some(mut unused) = Arc::into_inner(operand) {
                self.operands.append(&mut unused.operands);
            }
        }
    }
}
