//! An expanded array literal, as a byte string that can travel in a field to `local` and its kin.
//!
//! Each element is a NUL, its index if it has one, `=` or `+`, and its value. A NUL ends the whole.
//! No data holds a NUL, so none can pass for a literal.

use crate::memory::vector::Bytes;
use crate::profile::ARRAYS;
use crate::syntax::tree::Update;
use crate::text::number::push_decimal;
use crate::text::pieces;

pub const EMPTY: &[u8] = &[0];

pub fn push_element(out: &mut Bytes, index: Option<i64>, update: Update, value: &[u8]) {
    out.push(0);
    if let Some(index) = index {
        push_decimal(out, index);
    }
    out.push(if update == Update::Append { b'+' } else { b'=' });
    out.append(value);
}

pub fn finish(out: &mut Bytes) {
    out.push(0);
}

#[inline(always)]
pub fn is_literal(value: &[u8]) -> bool {
    ARRAYS && matches!(value, [0, ..])
}

pub fn elements(literal: &[u8]) -> impl Iterator<Item = (Option<i64>, Update, &[u8])> {
    pieces(literal, 0).filter_map(|element| {
        let (index, rest) = element.split_at(element.iter().position(|byte| matches!(byte, b'=' | b'+'))?);
        let update = if rest[0] == b'+' { Update::Append } else { Update::Replace };
        Some((crate::arith::number(index).filter(|_| !index.is_empty()), update, &rest[1..]))
    })
}
