//! Equality, order and overflow, as formulas.

use craig::{Formula, Result};

use crate::choice::equal_by_cases;
use crate::sum::Sum;
use crate::{Word, circuits};

impl Word {
    /// That the two words have the same value.
    pub fn equals(&self, other: &Self) -> Result<Formula> {
        let other = &*self.partner(other)?;
        let has_choice = self.choice.is_some() || other.choice.is_some();
        let by_cases = has_choice.then(|| equal_by_cases([self, other], Self::equals_as_sum));
        Ok(by_cases.flatten().unwrap_or_else(|| self.equals_as_sum(other)))
    }

    fn equals_as_sum(&self, other: &Self) -> Formula {
        let has_sum = self.sum.is_some() || other.sum.is_some();
        let difference = has_sum.then(|| Sum::of(self).plus(Sum::of(other).negated()));
        let solved = difference.and_then(|difference| difference.is_zero(self.store()));
        solved.unwrap_or_else(|| circuits::equal(&self.bits, &other.bits))
    }

    /// That this word is the smaller as an unsigned number.
    pub fn ult(&self, other: &Self) -> Result<Formula> {
        Ok(circuits::less(&self.bits, &self.partner(other)?.bits))
    }

    /// That it is not the larger.
    pub fn ule(&self, other: &Self) -> Result<Formula> {
        Ok(!self.partner(other)?.ult(self)?)
    }

    /// That this word is the smaller in two's complement.
    pub fn slt(&self, other: &Self) -> Result<Formula> {
        self.biased().ult(&other.biased())
    }

    /// That it is not the larger.
    pub fn sle(&self, other: &Self) -> Result<Formula> {
        self.biased().ule(&other.biased())
    }

    /// With the sign flipped, signed order becomes unsigned order.
    fn biased(&self) -> Self {
        Self::of(self.below_sign().iter().cloned().chain([!self.sign()]))
    }

    fn below_sign(&self) -> &[Formula] {
        &self.bits[..self.width() - 1]
    }

    /// That this is the most negative word, whose negation does not fit.
    pub fn neg_overflows(&self) -> Formula {
        self.sign() & !self.store().any(self.below_sign())
    }

    /// That the unsigned sum does not fit.
    pub fn uadd_overflows(&self, other: &Self) -> Result<Formula> {
        Ok(circuits::add(&self.bits, &self.partner(other)?.bits, false).1)
    }

    /// That the signed sum does not fit.
    pub fn sadd_overflows(&self, other: &Self) -> Result<Formula> {
        Ok(self.sign().iff(other.sign()) & (self.sign() ^ self.add(other)?.sign()))
    }

    /// That the signed difference does not fit. The unsigned one does not if [`ult`](Self::ult).
    pub fn ssub_overflows(&self, other: &Self) -> Result<Formula> {
        Ok((self.sign() ^ other.sign()) & (self.sign() ^ self.sub(other)?.sign()))
    }

    /// That the unsigned product does not fit.
    pub fn umul_overflows(&self, other: &Self) -> Result<Formula> {
        let (other, zero) = (self.partner(other)?, self.store().constant(false));
        // Unless two high bits meet, one more bit holds the whole product.
        let product = self.widened(&zero).mul(&other.widened(&zero))?;
        Ok(circuits::reach_beyond(&self.bits, &other.bits, zero) | product.sign())
    }

    /// That the signed product does not fit.
    pub fn smul_overflows(&self, other: &Self) -> Result<Formula> {
        let (other, zero) = (self.partner(other)?, self.store().constant(false));
        let product = self.widened(self.sign()).mul(&other.widened(other.sign()))?;
        let [a, b] = [self, &other]
            .map(|word| word.below_sign().iter().map(|bit| bit ^ word.sign()).collect::<Vec<_>>());
        Ok(circuits::reach_beyond(&a, &b, zero)
            | (product.sign() ^ &product.bits[self.width() - 1]))
    }

    /// That the signed quotient does not fit: the most negative word is divided by minus one.
    pub fn sdiv_overflows(&self, divisor: &Self) -> Result<Formula> {
        Ok(self.neg_overflows() & self.store().all(self.partner(divisor)?.bits()))
    }

    fn widened(&self, top: &Formula) -> Self {
        Self::of(self.bits.iter().chain([top]).cloned())
    }
}
