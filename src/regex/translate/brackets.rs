//! Bracket expressions, which become plain lists of ranges.

use super::{Form, TOO_COMPLEX, Translation};
use crate::memory::vector::Bytes;
use crate::pattern::bracket::{self, Notation};
use crate::pattern::class::{self, Block};
use crate::pattern::{Rules, literal};
use crate::regex::alphabet::{FIRST_BORROWED, from_scalar, to_scalar};
use crate::text::{Char, Encoding, remove_nul};
use core::num::NonZeroUsize;

/// The time to list a bracket expression's members grows with the square of its length.
const BRACKET_LIMIT: usize = 2 << 10;

/// Inside a bracket expression, quotes only keep a `]` from ending their reach: `["a-z"]` is a range.
pub fn unquote_brackets(pattern: &[u8], encoding: Encoding) -> Bytes {
    let rules = Rules { encoding, fold_case: false, extended: false };
    let (mut text, mut rest) = (Bytes::new(), pattern);
    while let Some(&byte) = rest.first() {
        let length = if byte == b'[' {
            bracket::test(rules, Notation::Regex, rest, 0, Char(0)).map_or(rest.len(), |verdict| verdict.end)
        } else {
            literal(encoding, Notation::Pattern, rest, 0).1
        };
        let start = text.len();
        text.append(&rest[..length]);
        rest = &rest[length..];
        if byte == b'[' {
            remove_nul(&mut text, start);
        }
    }
    text
}

impl Translation<'_> {
    /// Lists what the bracket expression at the start of `text` accepts, as ranges, and gives its length.
    ///
    /// It asks the pattern matcher wherever the answer may change, so both agree on syntax, classes and case.
    pub(super) fn bracket(&mut self, mut text: &[u8]) -> Option<NonZeroUsize> {
        let Form { encoding, fold_case, alphabet, .. } = self.form;
        let rules = Rules { encoding, fold_case, extended: false };
        let limit = alphabet.end;
        let (mut code, mut in_range) = (0, false);
        self.put(b'[');
        let empty = self.text.len();
        let cause = loop {
            let Some(verdict) = bracket::test(rules, Notation::Regex, text, 0, from_scalar(code)) else {
                break "unmatched [";
            };
            if !verdict.is_valid {
                break "invalid range, class or collating element";
            }
            if verdict.end > BRACKET_LIMIT {
                break TOO_COMPLEX;
            }
            text = &text[..verdict.end];
            if in_range != (verdict.accepts && code < limit) {
                if in_range {
                    self.put(b'-');
                    self.put_literal(Char(code - 1));
                } else {
                    self.put_literal(Char(code));
                }
                in_range = !in_range;
            }
            if code == limit {
                if self.text.len() == empty {
                    // regex-lite has no empty list, so this one excludes everything.
                    self.text.push_str("^\0-\u{10ffff}");
                }
                self.put(b']');
                return NonZeroUsize::new(text.len());
            }
            let next = next_candidate(&self.form, text, code).min(limit);
            if in_range {
                self.sieve.allow(code, next - 1);
            }
            code = next;
        };
        self.fail(cause);
        None
    }
}

/// The next code point after `code` on which `bracket` may give another answer.
fn next_candidate(form: &Form, mut bracket: &[u8], code: u32) -> u32 {
    let (block, following) = (Block::of(Char(code)), Char(code + 1));
    if block.first_of_pairs().is_some() && form.alphabet.stand_in(following) == following {
        return following.0;
    }
    let mut next = block.end().unwrap_or(if code < FIRST_BORROWED { FIRST_BORROWED } else { u32::MAX });
    if code >= 0x80 && !form.alphabet.may_name(block, form.fold_case) {
        return next;
    }
    let twin = if form.fold_case { class::other_case(Char(code)).0 } else { code };
    while !bracket.is_empty() {
        let (named, length) = form.encoding.decode(bracket);
        // The answer changes where the character or its twin gets to a named one, or leaves it.
        for from in [code, twin] {
            if let Some(distance) = u32::from(to_scalar(named)).checked_sub(from)
                && let edge = code + distance.max(1)
                && char::from_u32(edge).is_some()
            {
                next = next.min(edge);
            }
        }
        bracket = &bracket[length..];
    }
    next
}
