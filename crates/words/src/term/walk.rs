//! Visiting the subterms of terms, and replacing some of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Operator, Term, TermMap};

/// The distinct subterms of `roots`, each after its operands. One that `is_done` is left out, and
/// is not entered.
pub(crate) fn post_order(roots: &[Term], mut is_done: impl FnMut(&Term) -> bool) -> Vec<&Term> {
    let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<(&Term, bool)> = roots.iter().rev().map(|root| (root, false)).collect();
    while let Some((term, is_entered)) = pending.pop() {
        if is_entered {
            order.push(term);
        } else if !seen.contains(term) && !is_done(term) {
            seen.insert(term);
            pending.push((term, true));
            pending.extend(term.operands().iter().rev().map(|operand| (operand, false)));
        }
    }
    order
}

/// The free variables of `roots`, in the order in which they first occur.
pub(crate) fn free_variables(roots: &[Term]) -> Vec<Term> {
    let order = post_order(roots, |_| false);
    let mut variables: Vec<&Term> = order.iter().copied().filter(|t| t.is_variable()).collect();
    if roots.iter().any(Term::has_quantifier) {
        // Only a variable that some quantifier binds needs a walk of its own.
        let bound: FxHashSet<&Term> = order.iter().flat_map(|term| term.bound()).collect();
        variables.retain(|&variable| {
            !bound.contains(variable)
                || post_order(roots, |term| term.bound().contains(variable)).contains(&variable)
        });
    }
    variables.into_iter().cloned().collect()
}

impl Term {
    /// The term with each of `parameters` replaced by the argument of its sort, all at once. Nothing
    /// is renamed, so no quantifier of this term may bind a variable that is free in an argument.
    #[doc(hidden)]
    pub fn instantiate(&self, parameters: &[Self], arguments: &[Self]) -> Self {
        debug_assert!(parameters.iter().map(Self::sort).eq(arguments.iter().map(Self::sort)));
        let mut images: FxHashMap<&Self, Self> =
            parameters.iter().zip(arguments.to_vec()).collect();
        for term in self.parametric_subterms() {
            let operands = term.operands().iter().map(|o| images.get(o).unwrap_or(o).clone());
            images.insert(term, term.with_operands(operands.collect()));
        }
        images.remove(self).unwrap_or_else(|| self.clone())
    }

    /// The subterms that an instance adds at most. One that is wide or has many operands counts as several.
    #[doc(hidden)]
    pub fn instance_size(&self) -> usize {
        self.parametric_subterms().into_iter().map(Self::weight).sum()
    }

    fn parametric_subterms(&self) -> Vec<&Self> {
        post_order(std::slice::from_ref(self), |term| !term.0.has_parameter || term.is_variable())
    }

    /// The memory of this node and of its value, in that of a narrow node with few operands.
    pub(super) fn weight(&self) -> usize {
        1 + self.operands().len() / 16 + self.width() / 1024
    }

    /// The operator of each distinct subterm.
    #[doc(hidden)]
    pub fn operators(&self) -> impl Iterator<Item = Operator> {
        post_order(std::slice::from_ref(self), |_| false).into_iter().filter_map(Self::operator)
    }

    /// The term with subterms replaced by their `images`, to which those of the others are added.
    pub(crate) fn replaced(&self, images: &mut TermMap<Self>) -> Self {
        for term in post_order(std::slice::from_ref(self), |term| images.contains_key(term)) {
            let operands = term.operands().iter().map(|operand| images[operand].clone());
            images.insert(term.clone(), term.with_operands(operands.collect()));
        }
        images[self].clone()
    }

    /// The number of distinct subterms.
    pub(crate) fn node_count(&self) -> usize {
        post_order(std::slice::from_ref(self), |_| false).len()
    }

    /// The terms whose conjunction this is, through `and` and through a negated `or` or `=>`.
    pub(crate) fn conjuncts(&self) -> Vec<Self> {
        let (mut pending, mut found, mut seen) =
            (vec![self.clone()], Vec::new(), FxHashSet::default());
        while let Some(next) = pending.pop() {
            if !seen.insert(next.clone()) {
                continue;
            }
            let (inner, is_positive) = next.as_literal();
            let operands = inner.operands().iter().rev();
            match (inner.operator(), is_positive) {
                (Some(Operator::And), true) | (Some(Operator::Not), false) => {
                    pending.extend(operands.cloned());
                }
                (Some(Operator::Or), false) => pending.extend(operands.map(Self::negated)),
                (Some(Operator::Implies), false) => {
                    pending.extend(operands.clone().take(1).map(Self::negated));
                    pending.extend(operands.skip(1).cloned());
                }
                _ if next.as_truth() == Some(true) => {}
                _ => found.push(next),
            }
        }
        found
    }

    /// The variables that this term binds, if it is a quantifier.
    pub(crate) fn bound(&self) -> &[Self] {
        match (self.operator(), self.operands()) {
            (Some(Operator::Exists | Operator::Forall), [variables @ .., _]) => variables,
            _ => &[],
        }
    }
}
