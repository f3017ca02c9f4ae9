//! Words, and the operations that only move or combine their bits.

use std::borrow::Cow;
use std::sync::Arc;

use craig::{Aig, Error, Formula, Model, Result, Store};
use num_bigint::BigUint;

use crate::choice::Choice;
use crate::circuits::FULL_ADDER_GATES;
use crate::limits::{require_room, require_width};
use crate::sum::Sum;

/// A bit-vector: a cheap handle to one [`Formula`] for each bit.
///
/// The operations are those of SMT-LIB. They fail if the widths do not fit, or would pass
/// [`MAX_WIDTH`](crate::MAX_WIDTH) or [`MAX_GATES`](crate::MAX_GATES). `==` compares structure;
/// [`equals`](Self::equals) gives the formula.
#[derive(Clone, Debug)]
pub struct Word {
    pub(crate) bits: Arc<[Formula]>,
    /// The same value as a sum of other words, if it was made as one.
    pub(crate) sum: Option<Arc<Sum>>,
    /// The same value as a choice between other words, if it was made as one.
    pub(crate) choice: Option<Arc<Choice>>,
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.bits == other.bits
    }
}

impl Eq for Word {}

impl Word {
    /// The word whose bits are the atoms `name[0]`, `name[1]` and so on.
    pub fn variable(store: &Store, name: &str, width: usize) -> Result<Self> {
        Self::from_fn(store, width, |index| store.atom(format!("{name}[{index}]")))
    }

    /// The word of `value`, modulo two to the `width`.
    pub fn constant(store: &Store, value: impl Into<BigUint>, width: usize) -> Result<Self> {
        require_width(width)?;
        Ok(Self::of_value(store, &value.into(), width))
    }

    /// The word whose bit at each index is what `bit` gives; index 0 is the least significant.
    pub fn from_fn(store: &Store, width: usize, bit: impl FnMut(usize) -> Formula) -> Result<Self> {
        require_width(width)?;
        require_room(store, width)?;
        Ok(Self::of((0..width).map(bit)).copy_to(store))
    }

    pub(crate) fn of(bits: impl IntoIterator<Item = Formula>) -> Self {
        Self { bits: bits.into_iter().collect(), sum: None, choice: None }
    }

    pub(crate) fn of_value(store: &Store, value: &BigUint, width: usize) -> Self {
        let one = store.constant(true);
        Self::of((0..width as u64).map(|at| if value.bit(at) { one.clone() } else { !&one }))
    }

    /// The number of bits.
    pub fn width(&self) -> usize {
        self.bits.len()
    }

    /// The bits, the least significant first.
    pub fn bits(&self) -> &[Formula] {
        &self.bits
    }

    /// The store that holds the bits. A result is in the store of its first operand.
    pub fn store(&self) -> &Store {
        self.bits[0].store()
    }

    /// The same word in `store`, which costs a copy unless it is there already.
    pub fn copy_to(&self, store: &Store) -> Self {
        if self.bits.iter().all(|bit| bit.store() == store) {
            return self.clone();
        }
        Self::of(copy(&self.bits, store))
    }

    /// The value, if every bit is written true or false.
    pub fn as_constant(&self) -> Option<BigUint> {
        self.bits.iter().map(Formula::as_constant).collect::<Option<Vec<_>>>().map(number)
    }

    /// The value in `model`, where atoms that the problem does not mention are false.
    pub fn value(&self, model: &Model) -> BigUint {
        let aig = Aig::new(&self.bits);
        let holds = |atom| u64::from(model.value(atom) == Some(true));
        let values = aig.simulate(&aig.inputs.iter().map(holds).collect::<Vec<_>>());
        number(values.into_iter().map(|value| value & 1 == 1))
    }

    /// This word above the bits of `low`.
    pub fn concat(&self, low: &Self) -> Result<Self> {
        require_width(self.width() + low.width())?;
        Ok(Self::of(low.copy_to(self.store()).bits.iter().chain(self.bits()).cloned()))
    }

    /// The bits from `high` down to `low`, both included.
    pub fn extract(&self, high: usize, low: usize) -> Result<Self> {
        match self.bits.get(low..=high).filter(|_| low <= high) {
            Some(bits) if bits.len() == self.width() => Ok(self.clone()),
            Some(bits) => Ok(Self::of(bits.iter().cloned())),
            None => Err(Error::InvalidArgument(format!(
                "a word of {} bits has no bits {high} down to {low}",
                self.width()
            ))),
        }
    }

    /// The word with `extra` zeros above it.
    pub fn zero_extend(&self, extra: usize) -> Result<Self> {
        self.extend(extra, self.store().constant(false))
    }

    /// The word with `extra` copies of its sign above it.
    pub fn sign_extend(&self, extra: usize) -> Result<Self> {
        self.extend(extra, self.sign().clone())
    }

    fn extend(&self, extra: usize, fill: Formula) -> Result<Self> {
        require_width(self.width().saturating_add(extra))?;
        if extra == 0 {
            return Ok(self.clone());
        }
        Ok(Self::of(self.bits.iter().cloned().chain(std::iter::repeat_n(fill, extra))))
    }

    /// The concatenation of `count` copies.
    pub fn repeat(&self, count: usize) -> Result<Self> {
        require_width(self.width().saturating_mul(count))?;
        Ok(Self::of(self.bits.iter().cycle().take(self.width() * count).cloned()))
    }

    /// The bits moved up by `distance`, with those that leave coming in below.
    pub fn rotate_left(&self, distance: usize) -> Self {
        self.rotate_right(self.width() - distance % self.width())
    }

    /// The bits moved down by `distance`, with those that leave coming in above.
    pub fn rotate_right(&self, distance: usize) -> Self {
        let (low, high) = self.bits.split_at(distance % self.width());
        Self::of(high.iter().chain(low).cloned())
    }

    /// Each bit negated.
    pub fn not(&self) -> Self {
        Self::of(self.bits.iter().map(|bit| !bit))
    }

    /// The conjunction, bit by bit.
    pub fn and(&self, other: &Self) -> Result<Self> {
        self.bitwise(other, |a, b| a & b)
    }

    /// The disjunction, bit by bit.
    pub fn or(&self, other: &Self) -> Result<Self> {
        self.bitwise(other, |a, b| a | b)
    }

    /// The exclusive or, bit by bit.
    pub fn xor(&self, other: &Self) -> Result<Self> {
        self.bitwise(other, |a, b| a ^ b)
    }

    /// `then` where `condition` holds, and `otherwise` elsewhere.
    pub fn ite(condition: &Formula, then: &Self, otherwise: &Self) -> Result<Self> {
        let otherwise = then.partner(otherwise)?;
        let condition = then.store().all([condition]);
        Ok(match condition.as_constant() {
            Some(true) => then.clone(),
            Some(false) => otherwise.into_owned(),
            None => {
                let word = then.bitwise(&otherwise, |a, b| condition.ite(a, b))?;
                Self {
                    choice: Choice::new(condition, [then.clone(), otherwise.into_owned()]),
                    ..word
                }
            }
        })
    }

    fn bitwise(&self, other: &Self, gate: impl Fn(&Formula, &Formula) -> Formula) -> Result<Self> {
        let other = self.partner(other)?;
        Ok(Self::of(self.bits.iter().zip(other.bits()).map(|(a, b)| gate(a, b))))
    }

    pub(crate) fn sign(&self) -> &Formula {
        &self.bits[self.width() - 1]
    }

    /// `other` as the second operand of an operation of a size linear in the width.
    pub(crate) fn partner<'a>(&self, other: &'a Self) -> Result<Cow<'a, Self>> {
        if self.width() != other.width() {
            let (left, right) = (self.width(), other.width());
            return Err(Error::InvalidArgument(format!("the widths {left} and {right} differ")));
        }
        require_room(self.store(), FULL_ADDER_GATES * self.width())?;
        Ok(if other.store() == self.store() {
            Cow::Borrowed(other)
        } else {
            Cow::Owned(other.copy_to(self.store()))
        })
    }
}

/// A word of one bit.
impl From<Formula> for Word {
    fn from(bit: Formula) -> Self {
        Self::of([bit])
    }
}

fn copy(bits: &[Formula], store: &Store) -> Vec<Formula> {
    Aig::new(bits).to_formulas(store).expect("the graph of formulas has no bad literal")
}

/// The number of some bits, the least significant first.
fn number(bits: impl IntoIterator<Item = bool>) -> BigUint {
    let digits: Vec<u8> = bits.into_iter().map(u8::from).collect();
    BigUint::from_radix_le(&digits, 2).expect("bits are binary digits")
}
