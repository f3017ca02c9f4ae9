//! The unique table, in which every term that is in use can be found by its structure.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::{Head, Node, Operator, PARAMETER, Sort, Term};

/// A table with fewer entries is never swept.
const MIN_SWEPT: usize = 1 << 12;

/// The entries are weak, so that dropping a term needs no lock. Dead ones are swept out whenever
/// the table has doubled.
struct Table {
    entries: HashTable<(u64, Weak<Node>)>,
    sweep_at: usize,
}

static TABLE: Mutex<Table> = Mutex::new(Table { entries: HashTable::new(), sweep_at: MIN_SWEPT });

/// The one term with this structure.
pub(super) fn intern(head: Head, operands: Vec<Term>, sort: Sort) -> Term {
    let mut hasher = FxHasher::default();
    (&head, &operands, sort).hash(&mut hasher);
    let hash = hasher.finish();
    let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
    let known = (table.entries.iter_hash(hash))
        .filter(|(other, _)| *other == hash)
        .filter_map(|(_, node)| node.upgrade())
        .find(|node| node.head == head && node.operands == operands && node.sort == sort);
    if let Some(node) = known {
        return Term(node);
    }
    if table.entries.len() >= table.sweep_at {
        table.entries.retain(|(_, node)| node.strong_count() > 0);
        let sweep_at = MIN_SWEPT.max(2 * table.entries.len());
        table.entries.shrink_to(sweep_at, |&(hash, _)| hash);
        table.sweep_at = sweep_at;
    }
    let is_quantifier = matches!(head, Head::Application(Operator::Exists | Operator::Forall));
    let is_parameter = matches!(&head, Head::Variable(name) if name.starts_with(PARAMETER));
    let node = Arc::new(Node {
        depth: operands.iter().map(|term| term.0.depth.saturating_add(1)).max().unwrap_or(0),
        has_words: sort != Sort::Bool || operands.iter().any(Term::has_words),
        has_quantifier: is_quantifier || operands.iter().any(Term::has_quantifier),
        has_parameter: is_parameter || operands.iter().any(|term| term.0.has_parameter),
        head,
        operands,
        sort,
        hash,
    });
    table.entries.insert_unique(hash, (hash, Arc::downgrade(&node)), |&(hash, _)| hash);
    Term(node)
}
