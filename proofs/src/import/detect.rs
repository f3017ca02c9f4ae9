//! Telling the formats apart by the start of a file.

use rustc_hash::FxHashSet;

use crate::ProofFormat;

/// How much of a file decides its format.
pub(super) const SAMPLE: usize = 1 << 18;

/// A format, or a variant that is read but never written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Standard(ProofFormat),
    /// Binary LRAT as CaDiCaL wrote it before 1.9: a step's own id has no sign bit.
    LratUnsignedIds,
    Frat,
    FratBinary,
}

impl Syntax {
    /// The format whose steps these are read as.
    pub(super) fn format(self) -> ProofFormat {
        match self {
            Self::Standard(format) => format,
            Self::LratUnsignedIds => ProofFormat::LratBinary,
            Self::Frat => ProofFormat::Drat,
            Self::FratBinary => ProofFormat::DratBinary,
        }
    }
}

/// The syntax of a file that starts with `sample`, for inputs with ids up to `last_input`.
pub(super) fn detect(sample: &[u8], last_input: u64) -> Syntax {
    let has_zero = sample.contains(&0);
    let is_binary = match without_status_lines(sample) {
        [b'o', ..] if has_zero => return Syntax::FratBinary,
        [b'a' | b'd', rest @ ..] => has_zero || !rest.first().is_none_or(u8::is_ascii_whitespace),
        _ => false,
    };
    if !is_binary {
        return text(sample, last_input);
    }
    let is_whole = sample.len() < SAMPLE;
    let mut lists: Vec<&[u8]> = sample.split(|&byte| byte == 0).map(without_status_lines).collect();
    // After the last zero there is nothing, a status line without its end, or part of a step.
    let is_alone = lists.len() == 1;
    lists.pop_if(|last| !is_alone && (!is_whole || matches!(last, [] | [b'c' | b's', ..])));
    match binary(&lists, is_whole) {
        ProofFormat::LratBinary
            if !ids_fit(&lists, last_input, true) && ids_fit(&lists, last_input, false) =>
        {
            Syntax::LratUnsignedIds
        }
        format => Syntax::Standard(format),
    }
}

/// A solver that prints its proof puts its comments and its verdict between the steps.
fn without_status_lines(mut bytes: &[u8]) -> &[u8] {
    while let [b'c' | b's', b' ' | b'\r' | b'\n', ..] = bytes
        && let Some(end) = bytes.iter().position(|&byte| byte == b'\n' || byte == 0)
        && bytes[end] != 0
    {
        bytes = &bytes[end + 1..];
    }
    bytes
}

/// The numbers of a binary list, with their sign bits in place.
fn codes(list: &[u8]) -> impl Iterator<Item = u64> {
    let value =
        |bytes: &[u8]| bytes.iter().rfold(0, |high, byte| high << 7 | u64::from(byte & 0x7f));
    list.split_inclusive(|&byte| byte < 0x80).map(value)
}

/// Whether the steps of binary LRAT have new ids and known hints, if their ids are read so.
fn ids_fit(lists: &[&[u8]], last_input: u64, has_sign_bit: bool) -> bool {
    let (mut lists, mut defined) = (lists.iter(), FxHashSet::default());
    while let Some(list) = lists.next() {
        let [b'a', step @ ..] = list else { continue };
        let Some(code) = codes(step).next() else { return false };
        let id = if has_sign_bit { code >> 1 } else { code };
        let mut hints = lists.next().into_iter().flat_map(|hints| codes(hints));
        let is_known = |code: u64| code >> 1 <= last_input || defined.contains(&(code >> 1));
        if (has_sign_bit && code & 1 == 1) || id <= last_input || !hints.all(is_known) {
            return false;
        }
        defined.insert(id);
    }
    true
}

/// A zero byte ends each list. In DRAT every list has a tag; in LRAT the hints have none.
fn binary(lists: &[&[u8]], is_whole: bool) -> ProofFormat {
    let has_tag = |list: &&[u8]| matches!(list.first(), Some(b'a' | b'd'));
    // The lowest bit of a number's first byte is its sign, and ids have none.
    let is_positive = |list: &&[u8]| codes(&list[1..]).all(|code| code & 1 == 0);
    // A first hint of 50 reads as the tag `d`, so tags alone do not rule LRAT out.
    let is_lrat = !lists.iter().all(has_tag)
        || match lists[..] {
            [.., [b'a', id @ ..], hints @ [b'd', ..]] if is_whole => {
                let mut deletions = lists.iter().filter(|list| list[0] == b'd');
                id.iter().filter(|&&byte| byte < 0x80).count() == 1
                    && id[0] & 1 == 0
                    && is_positive(&hints)
                    && deletions.all(is_positive)
                    && !lists.contains(&&b"a"[..])
            }
            _ => lists.iter().all(|list| list[0] == b'd' && is_positive(list)),
        };
    if is_lrat { ProofFormat::LratBinary } else { ProofFormat::DratBinary }
}

/// A line of DRAT has one zero and the others have two. TraceCheck differs from LRAT in that it
/// restates inputs, may name clauses before they come, and has no deletions or negated hints.
fn text(sample: &[u8], last_input: u64) -> Syntax {
    let text = String::from_utf8_lossy(sample).to_ascii_lowercase();
    let (mut format, mut defined) = (None, FxHashSet::default());
    let mut lines: Vec<&str> = text.split(['\n', '\r']).collect();
    if sample.len() == SAMPLE && lines.len() > 1 {
        lines.pop();
    }
    for line in lines {
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let (id, rest) = match words[..] {
            ["o" | "a", _, .., "0"] if format.is_none() => return Syntax::Frat,
            ["d", ..] if format.is_none() => return Syntax::Standard(ProofFormat::Drat),
            [first, ref rest @ ..] => match first.parse::<i128>() {
                Ok(id) => (id, rest),
                Err(_) => continue,
            },
            [] => continue,
        };
        let hints = match rest {
            ["d", ..] => return Syntax::Standard(ProofFormat::Lrat),
            ["*", ..] => return Syntax::Standard(ProofFormat::TraceCheck),
            _ => rest.iter().position(|&word| word == "0").map_or(&[][..], |at| &rest[at + 1..]),
        };
        let has_hints = id > 0 && hints.first().is_some_and(|word| !word.starts_with('c'));
        if format.is_none() && !has_hints {
            return Syntax::Standard(ProofFormat::Drat);
        }
        if hints.iter().any(|word| word.starts_with('-')) {
            return Syntax::Standard(ProofFormat::Lrat);
        }
        let is_input = |id: i128| id <= i128::from(last_input);
        let mut named = hints.iter().filter_map(|word| word.parse::<i128>().ok());
        let restates_input = is_input(id) && hints.first() == Some(&"0");
        if restates_input || named.any(|hint| !is_input(hint) && !defined.contains(&hint)) {
            format = Some(ProofFormat::TraceCheck);
        }
        format.get_or_insert(ProofFormat::Lrat);
        defined.insert(id);
    }
    Syntax::Standard(format.unwrap_or(ProofFormat::Drat))
}
