//! Sums, products, quotients and shifts, with SMT-LIB's meaning for every operand.

use std::hash::BuildHasher;

use craig::{Formula, Result};
use rustc_hash::FxBuildHasher;

use crate::Word;
use crate::circuits::{self, FULL_ADDER_GATES};
use crate::limits::require_room;
use crate::sum::Sum;

/// The AND gates of a multiplexer.
const MULTIPLEXER_GATES: usize = 3;

impl Word {
    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        let other = self.partner(other)?;
        self.combine(Sum::of(&other), || circuits::add(&self.bits, &other.bits, false).0)
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        let other = self.partner(other)?;
        self.combine(Sum::of(&other).negated(), || circuits::subtract(&self.bits, &other.bits).0)
    }

    /// The two's complement.
    pub fn neg(&self) -> Result<Self> {
        Self::constant(self.store(), 0_u8, self.width())?.sub(self)
    }

    /// Unless terms cancel, the circuit `as_written` is the better one: it reuses the operands'.
    fn combine(&self, addend: Sum, as_written: impl FnOnce() -> Vec<Formula>) -> Result<Self> {
        let own = Sum::of(self);
        let most_terms = own.term_count().max(addend.term_count());
        let total = own.plus(addend);
        if total.term_count() <= 1 || total.term_count() < most_terms {
            return total.build(self.store());
        }
        Ok(total.label(as_written()))
    }

    /// The low half of the product.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let other = &*self.partner(other)?;
        for (word, factor) in [(self, other), (other, self)] {
            let Some(factor) = factor.as_constant() else { continue };
            let total = Sum::of(word).times(&factor);
            if total.term_count() <= 1 {
                return total.build(self.store());
            }
            let digits = circuits::signed_digits(&factor, self.width());
            require_room(self.store(), FULL_ADDER_GATES * self.width() * digits.len())?;
            return Ok(total.label(circuits::scale(&word.bits, &digits)));
        }
        // One order for both ways to write the product makes them one circuit.
        let key =
            |word: &Self| (circuits::rows(&word.bits).len(), FxBuildHasher.hash_one(&word.bits));
        let (a, multiplier) = if key(self) < key(other) { (other, self) } else { (self, other) };
        let cells: usize = circuits::rows(&multiplier.bits).iter().map(|at| a.width() - at).sum();
        require_room(self.store(), (FULL_ADDER_GATES + 1) * cells)?;
        Ok(Self::of(circuits::multiply(&a.bits, &multiplier.bits)))
    }

    /// The unsigned quotient; by zero it is all ones.
    pub fn udiv(&self, divisor: &Self) -> Result<Self> {
        Ok(self.divide(divisor)?.0)
    }

    /// The unsigned remainder; by zero it is the dividend.
    pub fn urem(&self, divisor: &Self) -> Result<Self> {
        Ok(self.divide(divisor)?.1)
    }

    fn divide(&self, divisor: &Self) -> Result<(Self, Self)> {
        let (divisor, store, width) = (self.partner(divisor)?, self.store(), self.width());
        let constant = |value| Self::of_value(store, &value, width);
        match (self.as_constant(), divisor.as_constant().filter(|value| value.bits() > 0)) {
            (Some(a), Some(b)) => return Ok((constant(&a / &b), constant(a % b))),
            (_, Some(power)) if power.count_ones() == 1 => {
                let quotient = self.lshr(&constant((power.bits() - 1).into()))?;
                return Ok((quotient, self.and(&constant(power - 1_u8))?));
            }
            _ => {}
        }
        require_room(store, (FULL_ADDER_GATES + MULTIPLEXER_GATES) * width * width / 2)?;
        let (quotient, remainder) = circuits::divide(&self.bits, &divisor.bits);
        Ok((Self::of(quotient), Self::of(remainder)))
    }

    /// The signed quotient, rounded toward zero.
    pub fn sdiv(&self, divisor: &Self) -> Result<Self> {
        self.magnitude()?.udiv(&divisor.magnitude()?)?.neg_if(&(self.sign() ^ divisor.sign()))
    }

    /// The signed remainder that has the sign of the dividend.
    pub fn srem(&self, divisor: &Self) -> Result<Self> {
        self.magnitude()?.urem(&divisor.magnitude()?)?.neg_if(self.sign())
    }

    /// The signed remainder that has the sign of the divisor.
    pub fn smod(&self, divisor: &Self) -> Result<Self> {
        let remainder = self.srem(divisor)?;
        let has_wrong_sign = self.store().any(remainder.bits()) & (self.sign() ^ divisor.sign());
        Self::ite(&has_wrong_sign, &remainder.add(divisor)?, &remainder)
    }

    fn magnitude(&self) -> Result<Self> {
        self.neg_if(self.sign())
    }

    fn neg_if(&self, condition: &Formula) -> Result<Self> {
        Self::ite(condition, &self.neg()?, self)
    }

    /// The shift to the left; by the width or more it gives zero.
    pub fn shl(&self, distance: &Self) -> Result<Self> {
        let reversed = |word: &Self| Self::of(word.bits.iter().rev().cloned());
        Ok(reversed(&reversed(self).lshr(distance)?))
    }

    /// The shift to the right that brings in zeros.
    pub fn lshr(&self, distance: &Self) -> Result<Self> {
        self.shift_down(distance, &self.store().constant(false))
    }

    /// The shift to the right that brings in the sign.
    pub fn ashr(&self, distance: &Self) -> Result<Self> {
        self.shift_down(distance, self.sign())
    }

    fn shift_down(&self, distance: &Self, fill: &Formula) -> Result<Self> {
        let (distance, width) = (self.partner(distance)?, self.width());
        if let Some(value) = distance.as_constant() {
            let moved = self.bits.iter().skip(usize::try_from(value).unwrap_or(width));
            return Ok(Self::of(moved.chain(std::iter::repeat(fill)).take(width).cloned()));
        }
        require_room(self.store(), MULTIPLEXER_GATES * width * (width.ilog2() as usize + 2))?;
        Ok(Self::of(circuits::shift_down(&self.bits, &distance.bits, fill)))
    }
}
