//! Differences between neighbouring numbers, in one to four bytes each.
//!
//! Numbers go in pairs behind one byte that holds both lengths, so that neither writing nor
//! reading branches on the data.

/// Zero bytes that must follow the last pair, since a read always loads four bytes.
pub(crate) const PADDING: usize = 4;
/// The most bytes that one pair takes.
pub(crate) const MAX_PAIR: usize = 9;

#[inline]
fn fold(value: u32, previous: u32) -> u32 {
    let difference = value.wrapping_sub(previous) as i32;
    (difference << 1 ^ difference >> 31) as u32
}

#[inline]
fn unfold(folded: u32, previous: u32) -> u32 {
    previous.wrapping_add(folded >> 1 ^ (folded & 1).wrapping_neg())
}

/// Writes `pair` relative to `previous` at the start of `out`; returns the bytes used.
#[inline]
pub(crate) fn write_pair(out: &mut [u8], pair: [u32; 2], previous: [u32; 2]) -> usize {
    let out = &mut out[..MAX_PAIR];
    let (first, second) = (fold(pair[0], previous[0]), fold(pair[1], previous[1]));
    let [a, b] = [first, second].map(|value| (value | 1).ilog2() as usize / 8);
    out[0] = (a | b << 2) as u8;
    out[1..5].copy_from_slice(&first.to_le_bytes());
    out[2 + a..6 + a].copy_from_slice(&second.to_le_bytes());
    3 + a + b
}

/// Reads the pair at the start of `bytes`; returns it and the bytes used.
#[inline]
pub(crate) fn read_pair(bytes: &[u8], previous: [u32; 2]) -> ([u32; 2], usize) {
    let (a, b) = (usize::from(bytes[0] & 3), usize::from(bytes[0] >> 2 & 3));
    let load = |at: usize, extra: usize| {
        let word = bytes[at..at + 4].try_into().expect("a slice of four bytes");
        u32::from_le_bytes(word) & u32::MAX >> (24 - 8 * extra)
    };
    ([unfold(load(1, a), previous[0]), unfold(load(2 + a, b), previous[1])], 3 + a + b)
}
