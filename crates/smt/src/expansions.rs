//! The instances of defined functions, and the limit on their total size.
//!
//! A few short definitions can double a term many times over. The limit is on all instances that the
//! script still holds, and grows with its text, so that a long unrolling passes and a short script
//! that explodes is refused early.

use craig_words::Term;
use rustc_hash::FxHashMap;

/// Any script may expand to this fraction of the size limit, as a subterm takes about the memory of
/// ten gates,
const FREE_SHARE: usize = 10;
/// and to this many subterms more for each of its bytes, up to the whole size limit.
const SUBTERMS_PER_BYTE: usize = 16;

/// The body of a function, and its arguments.
type Call = (Term, Vec<Term>);

#[derive(Debug, Default)]
pub(crate) struct Expansions {
    instances: FxHashMap<Call, Term>,
    /// The keys of `instances` in order, each with the total size up to it.
    trail: Vec<(Call, usize)>,
    size_limit: usize,
    bytes_read: usize,
}

impl Expansions {
    pub(crate) fn new(size_limit: usize) -> Self {
        Self { size_limit, ..Self::default() }
    }

    pub(crate) fn note_read(&mut self, bytes: usize) {
        self.bytes_read = self.bytes_read.saturating_add(bytes);
    }

    pub(crate) fn limit(&self) -> usize {
        let earned = self.bytes_read.saturating_mul(SUBTERMS_PER_BYTE);
        earned.saturating_add(self.size_limit / FREE_SHARE).min(self.size_limit)
    }

    /// `body` with `arguments` for its `parameters`, unless its `size` would pass the limit.
    pub(crate) fn instance(
        &mut self,
        (parameters, body): (&[Term], &Term),
        arguments: &[Term],
        size: impl FnOnce() -> usize,
    ) -> Option<Term> {
        if parameters == arguments {
            return Some(body.clone());
        }
        let call = (body.clone(), arguments.to_vec());
        if let Some(known) = self.instances.get(&call) {
            return Some(known.clone());
        }
        let total = self.trail.last().map_or(0, |&(_, total)| total) + size();
        let instance = (total <= self.limit()).then(|| body.instantiate(parameters, arguments))?;
        self.instances.insert(call.clone(), instance.clone());
        self.trail.push((call, total));
        Some(instance)
    }

    pub(crate) fn len(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        for (call, _) in self.trail.drain(len.min(self.trail.len())..) {
            self.instances.remove(&call);
        }
    }
}
