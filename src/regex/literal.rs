//! A short cut for expressions such as `error|warning`, `\.txt$` and `"$quoted"`.
//!
//! Each alternative is also a pattern with the same meaning, and the pattern matcher scans for one some
//! twenty times faster than regex-lite.

use super::{Flavour, Groups, Query};
use crate::pattern::{Extent, Rules};
use crate::text::{ByteSet, QUOTE};

const OPERATORS: ByteSet = ByteSet::of(b"\\^$.[(*+?{");

/// Adds the leftmost-longest match, if any, to `groups`. `None` means that the expression is not this simple.
#[inline(never)]
pub fn search(query: &Query, subject: &[u8], groups: &mut Groups) -> Option<()> {
    if query.flavour == Flavour::Perl {
        return None;
    }
    let mut rest = query.pattern;
    let rules = Rules { encoding: query.encoding, fold_case: query.fold_case, extended: false };
    let mut best = None;
    let mut length = 0;
    loop {
        // The end of the expression ends an alternative too.
        let byte_at = |index: usize| rest.get(index).copied().unwrap_or(b'|');
        let found = match (byte_at(length), byte_at(length + 1)) {
            (b'|', _) => rules.find(rest.get(..length)?, subject).ok()?,
            (b'$', b'|') => {
                let start = rules.suffix(rest.get(..length)?, subject, Extent::Longest).ok()?;
                length += 1;
                start.map(|start| (start, subject.len()))
            }
            (QUOTE, _) | (b'\\', b'.') => {
                length += 2;
                continue;
            }
            (byte, _) if OPERATORS.contains(byte) => return None,
            _ => {
                length += 1;
                continue;
            }
        };
        if let Some((start, end)) = found
            && best.is_none_or(|(best_start, best_end)| {
                start < best_start || start == best_start && end > best_end
            })
        {
            best = found;
        }
        let Some(others) = rest.get(length + 1..) else { break };
        rest = others;
        length = 0;
    }
    if best.is_some() {
        groups.push(best);
    }
    Some(())
}
