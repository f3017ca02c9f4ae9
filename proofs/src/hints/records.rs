//! The bytes of hinted steps.
//!
//! A record is its length, its id, its hints and its literals, each number as the difference from
//! the one before. No record refers to the place of another, so dropping some is a plain copy and
//! needs no index. Records lie in small blocks: growth never moves them, and a reader can free
//! what it has passed.

use craig_logic::Lit;

const BLOCK: usize = 1 << 16;
/// Numbers are loaded and stored as whole words, so this many bytes follow the last one.
const WORD: usize = 8;

/// Writes a number below 2^56, seven bits a byte, with the length in unary in the lowest bits.
#[inline]
fn put(out: &mut [u8], at: &mut usize, number: u64) {
    let extra = (number | 1).ilog2() / 7;
    out[*at..*at + WORD].copy_from_slice(&((number << 1 | 1) << extra).to_le_bytes());
    *at += extra as usize + 1;
}

#[inline]
fn take(bytes: &[u8], at: &mut usize) -> u64 {
    let word = u64::from_le_bytes(bytes[*at..*at + WORD].try_into().expect("a whole word"));
    let length = word.trailing_zeros() + 1;
    *at += length as usize;
    word << (64 - 8 * length) >> (64 - 7 * length)
}

#[inline]
fn put_after(out: &mut [u8], at: &mut usize, previous: &mut usize, number: usize) {
    let difference = number as i64 - std::mem::replace(previous, number) as i64;
    put(out, at, (difference << 1 ^ difference >> 63) as u64);
}

#[inline]
fn take_after(bytes: &[u8], at: &mut usize, previous: &mut usize) -> usize {
    let folded = take(bytes, at);
    *previous = previous.wrapping_add((folded >> 1 ^ (folded & 1).wrapping_neg()) as usize);
    *previous
}

/// One step, still encoded.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) id: usize,
    /// The record without its length, then at least a word of anything.
    bytes: &'a [u8],
    length: usize,
    after_id: usize,
}

impl Record<'_> {
    /// Passes each hint to `visit`, and returns the literals.
    #[inline]
    pub(super) fn read(self, mut visit: impl FnMut(usize)) -> impl Iterator<Item = Lit> {
        let (mut at, mut previous) = (self.after_id, self.id);
        for _ in 0..take(self.bytes, &mut at) {
            visit(take_after(self.bytes, &mut at, &mut previous));
        }
        previous = 0;
        std::iter::from_fn(move || {
            (at < self.length)
                .then(|| Lit::from_code(take_after(self.bytes, &mut at, &mut previous) as u32))
        })
    }
}

/// Whole records, then a word of padding.
#[derive(Debug)]
pub(super) struct Block(Vec<u8>);

impl Block {
    pub(super) fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let mut at = 0;
        std::iter::from_fn(move || {
            (at + WORD < self.0.len()).then(|| {
                let length = take(&self.0, &mut at) as usize;
                let (bytes, mut after_id) = (&self.0[at..], 0);
                at += length;
                Record { id: take(bytes, &mut after_id) as usize, bytes, length, after_id }
            })
        })
    }

    pub(super) fn records_backward(&self) -> impl Iterator<Item = Record<'_>> {
        self.records().collect::<Vec<_>>().into_iter().rev()
    }
}

/// Records in the order of their arrival.
#[derive(Debug, Default)]
pub(super) struct Records {
    pub(super) blocks: Vec<Block>,
    pub(super) byte_count: usize,
    scratch: Vec<u8>,
}

impl Records {
    #[inline]
    pub(super) fn push(
        &mut self,
        id: usize,
        clause: impl ExactSizeIterator<Item = Lit>,
        hints: impl ExactSizeIterator<Item = usize>,
    ) {
        let mut out = std::mem::take(&mut self.scratch);
        out.resize(out.len().max(WORD * (clause.len() + hints.len() + 3)), 0);
        let (mut at, mut previous) = (0, id);
        put(&mut out, &mut at, id as u64);
        put(&mut out, &mut at, hints.len() as u64);
        hints.for_each(|hint| put_after(&mut out, &mut at, &mut previous, hint));
        previous = 0;
        clause.for_each(|lit| put_after(&mut out, &mut at, &mut previous, lit.index()));
        self.append(&out[..at]);
        self.scratch = out;
    }

    pub(super) fn copy(&mut self, record: Record) {
        self.append(&record.bytes[..record.length]);
    }

    fn append(&mut self, record: &[u8]) {
        let (mut header, mut header_length) = ([0; WORD], 0);
        put(&mut header, &mut header_length, record.len() as u64);
        let size = header_length + record.len();
        if self.blocks.last().is_none_or(|block| block.0.len() + size > block.0.capacity()) {
            let mut bytes = Vec::with_capacity(BLOCK.max(size + WORD));
            bytes.resize(WORD, 0);
            self.blocks.push(Block(bytes));
        }
        let Block(bytes) = self.blocks.last_mut().expect("a block with room");
        bytes.truncate(bytes.len() - WORD);
        bytes.extend_from_slice(&header[..header_length]);
        bytes.extend_from_slice(record);
        bytes.extend_from_slice(&[0; WORD]);
        self.byte_count += size;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_read_back() {
        for number in (0..56).flat_map(|bits| [1 << bits, (2 << bits) - 1]).chain([0]) {
            let (mut bytes, mut written, mut read) = ([0xff; 2 * WORD], 0, 0);
            put(&mut bytes, &mut written, number);
            bytes[written..].fill(0xff);
            assert_eq!((take(&bytes, &mut read), read), (number, written));
        }
    }
}
