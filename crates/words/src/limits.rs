//! How wide and how large words may get. Both are checked before anything is built.

use craig::{Error, Options, Result, Store};

/// The most bits of a word.
pub const MAX_WIDTH: usize = 1 << 16;

/// An operation is refused if the store's nodes and its own could together pass this. That is
/// enough for one product of 1400 bits, and more than a solver gets through.
pub const MAX_GATES: usize = 1 << 23;

/// The most bits of all terms that one solver has blasted. Many take no gate, but each takes memory.
pub(crate) const MAX_BITS: usize = 1 << 26;

/// The subterms that skolemizing may copy for all assertions together. One takes about the memory of
/// ten gates.
pub(crate) fn max_copies(options: &Options) -> usize {
    options.chosen_size_limit() / 10
}

pub(crate) fn require_width(width: usize) -> Result<()> {
    match width {
        0 => Err(Error::InvalidArgument("a word has at least one bit".into())),
        1..=MAX_WIDTH => Ok(()),
        _ => Err(Error::SizeLimit(format!("a width of {width} passes the limit of {MAX_WIDTH}"))),
    }
}

pub(crate) fn require_room(store: &Store, gates: usize) -> Result<()> {
    let fits = || store.node_count().saturating_add(gates) <= MAX_GATES;
    if fits() {
        return Ok(());
    }
    // Gates that nothing uses any more do not count.
    store.collect_garbage();
    if fits() {
        return Ok(());
    }
    Err(too_many_gates(gates as u64))
}

pub(crate) fn too_many_gates(gates: u64) -> Error {
    Error::SizeLimit(format!("about {gates} more gates pass the limit of {MAX_GATES} in all"))
}

/// Fails once the interrupt of `options` is raised.
pub(crate) fn heed(options: &Options) -> Result<()> {
    if options.is_interrupted() { Err(Error::Interrupted) } else { Ok(()) }
}
