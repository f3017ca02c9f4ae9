//! Skolemization: an `exists` that is asserted, or a `forall` that is denied, needs only new variables.

use rustc_hash::FxHashMap;

use super::{Operator, Term, TermMap};

/// The operands of a term, each with whether it is asserted, or `None` if it is both asserted and
/// denied.
type Operands = Vec<(Term, Option<bool>)>;

impl Term {
    /// A term that has the same models, apart from new variables. Their names contain `scope`,
    /// which must differ from that of every other term that this one is conjoined with.
    ///
    /// Renaming copies the body of a quantifier, which can be exponential if bodies are shared. So
    /// the copied subterms are taken from `room`, and quantifiers stay once that is used up.
    pub(crate) fn skolemized(&self, scope: usize, room: &mut usize) -> Self {
        if !self.has_quantifier() {
            return self.clone();
        }
        let mut images: FxHashMap<(Self, bool), Self> = FxHashMap::default();
        let (mut pending, mut count) = (vec![(self.clone(), true, None::<Operands>)], 0);
        while let Some((term, is_asserted, operands)) = pending.pop() {
            let key = (term.clone(), is_asserted);
            if let Some(operands) = operands {
                let image = |(operand, polarity): (Self, Option<bool>)| {
                    let key = polarity.map(|polarity| (operand.clone(), polarity));
                    key.and_then(|key| images.get(&key).cloned()).unwrap_or(operand)
                };
                let mut operands: Vec<Self> = operands.into_iter().map(image).collect();
                let image = if term.is_existential(is_asserted) {
                    operands.remove(0)
                } else {
                    term.with_operands(operands)
                };
                images.insert(key, image);
            } else if term.has_quantifier() && *room > 0 && !images.contains_key(&key) {
                let operands = if term.is_existential(is_asserted) {
                    let fresh = |variable: &Self| {
                        count += 1;
                        (
                            variable.clone(),
                            Self::symbol(&format!("|{scope}|{count}"), variable.sort()),
                        )
                    };
                    let mut renaming: TermMap<Self> = term.bound().iter().map(fresh).collect();
                    let body = &term.operands()[term.bound().len()];
                    let body = body.replaced(&mut renaming);
                    let copies = renaming.iter().filter(|(old, new)| old != new);
                    *room = room.saturating_sub(copies.map(|(_, new)| new.weight()).sum());
                    vec![(body, Some(is_asserted))]
                } else {
                    term.polarities(is_asserted)
                };
                let inner = operands.clone().into_iter();
                pending.push((term, is_asserted, Some(operands)));
                pending.extend(
                    inner.filter_map(|(operand, polarity)| Some((operand, polarity?, None))),
                );
            }
        }
        images.remove(&(self.clone(), true)).unwrap_or_else(|| self.clone())
    }

    fn is_existential(&self, is_asserted: bool) -> bool {
        self.operator() == Some(if is_asserted { Operator::Exists } else { Operator::Forall })
    }

    fn polarities(&self, is_asserted: bool) -> Operands {
        let polarity = |at: usize| match self.operator()? {
            Operator::And | Operator::Or => Some(is_asserted),
            Operator::Not => Some(!is_asserted),
            Operator::Implies => Some(is_asserted == (at + 1 == self.operands().len())),
            Operator::Ite if at > 0 => Some(is_asserted),
            _ => None,
        };
        self.operands().iter().enumerate().map(|(at, term)| (term.clone(), polarity(at))).collect()
    }
}
