//! Telling the formats apart by the start of a file.

use rustc_hash::FxHashSet;

use crate::ProofFormat;

/// How much of a file decides its format.
pub(super) const SAMPLE: usize = 1 << 18;

/// The format of a file that starts with `sample`, for inputs with ids up to `last_input`.
pub(super) fn detect(sample: &[u8], last_input: u64) -> ProofFormat {
    match sample {
        [b'a', ..] => binary(sample),
        [b'd', rest @ ..]
            if rest.contains(&0) || !rest.first().is_none_or(u8::is_ascii_whitespace) =>
        {
            binary(sample)
        }
        _ => text(sample, last_input),
    }
}

/// A zero byte ends each list. In DRAT every list has a tag; in LRAT the hints have none.
fn binary(sample: &[u8]) -> ProofFormat {
    let mut lists: Vec<&[u8]> = sample.split(|&byte| byte == 0).collect();
    let is_whole = sample.len() < SAMPLE;
    lists.pop_if(|last| last.is_empty());
    let has_tag = |list: &&[u8]| matches!(list.first(), Some(b'a' | b'd'));
    // The lowest bit of a number's first byte is its sign, and ids have none.
    let is_positive = |list: &&[u8]| {
        let mut numbers = list[1..].split_inclusive(|&byte| byte < 0x80);
        numbers.all(|number| number[0] & 1 == 0)
    };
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
fn text(sample: &[u8], last_input: u64) -> ProofFormat {
    let text = String::from_utf8_lossy(sample).to_ascii_lowercase();
    let (mut format, mut defined) = (None, FxHashSet::default());
    let mut lines: Vec<&str> = text.split(['\n', '\r']).collect();
    if sample.len() == SAMPLE && lines.len() > 1 {
        lines.pop();
    }
    for line in lines {
        let words: Vec<&str> = line.split_ascii_whitespace().collect();
        let (id, rest) = match words[..] {
            ["d", ..] if format.is_none() => return ProofFormat::Drat,
            [first, ref rest @ ..] => match first.parse::<i128>() {
                Ok(id) => (id, rest),
                Err(_) => continue,
            },
            [] => continue,
        };
        let hints = match rest {
            ["d", ..] => return ProofFormat::Lrat,
            ["*", ..] => return ProofFormat::TraceCheck,
            _ => rest.iter().position(|&word| word == "0").map_or(&[][..], |at| &rest[at + 1..]),
        };
        let has_hints = id > 0 && hints.first().is_some_and(|word| !word.starts_with('c'));
        if format.is_none() && !has_hints {
            return ProofFormat::Drat;
        }
        if hints.iter().any(|word| word.starts_with('-')) {
            return ProofFormat::Lrat;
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
    format.unwrap_or(ProofFormat::Drat)
}
