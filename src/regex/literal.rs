//! A short cut for expressions such as `error|warning`, `\.txt$` and `"$quoted"`.
//!
//! Each alternative is also a pattern with the same meaning, and the pattern matcher scans for one some
//! twenty times faster than regex-lite.

use super::{Flavour, Query};
use crate::pattern::{Extent, Rules};
use crate::text::QUOTE;

/// The leftmost-longest match, if any. The outer `None` means that the expression is not this simple.
pub fn search(query: &Query, subject: &[u8]) -> Option<Option<(usize, usize)>> {
    let mut rest = query.pattern;
    if query.flavour != Flavour::Posix || !is_simple(rest) {
        return None;
    }
    let rules = Rules { encoding: query.encoding, fold_case: query.fold_case, extended: false };
    let mut best: Option<(usize, usize)> = None;
    let mut length = 0;
    loop {
        let found = match rest[length..] {
            [] | [b'|', ..] => rules.find(&rest[..length], subject).ok()?,
            [b'$', ..] => {
                let start = rules.suffix(&rest[..length], subject, Extent::Longest).ok()?;
                length += 1;
                start.map(|start| (start, subject.len()))
            }
            [first, ..] => {
                length += if matches!(first, QUOTE | b'\\') { 2 } else { 1 };
                continue;
            }
        };
        if let Some((start, end)) = found
            && best.is_none_or(|best| start < best.0 || start == best.0 && end > best.1)
        {
            best = found;
        }
        let Some(others) = rest.get(length + 1..) else { return Some(best) };
        (rest, length) = (others, 0);
    }
}

fn is_simple(mut pattern: &[u8]) -> bool {
    loop {
        pattern = match pattern {
            [] | [b'$'] => return true,
            [QUOTE, _, rest @ ..] | [b'\\', b'.', rest @ ..] | [b'$', b'|', rest @ ..] => rest,
            [QUOTE | b'\\' | b'^' | b'$' | b'.' | b'[' | b'(' | b'*' | b'+' | b'?' | b'{', ..] => {
                return false;
            }
            [_, rest @ ..] => rest,
        };
    }
}
