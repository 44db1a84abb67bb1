//! An expanded array literal, as a byte string that can travel in a field to `local` and its kin.
//!
//! Each element is a NUL, `=` or `+`, and its value. Before that may stand a NUL, `[` and its subscript.
//! A NUL ends the whole. No data holds a NUL, so none can pass for a literal.

use crate::memory::vector::Bytes;
use crate::profile::ARRAYS;
use crate::syntax::tree::Update;
use crate::text::{position, up_to};

pub const EMPTY: &[u8] = &[0];

pub struct Element<'a> {
    pub subscript: Option<&'a [u8]>,
    pub update: Update,
    pub value: &'a [u8],
}

/// Comes before the element that it is for.
#[inline(always)]
pub fn push_subscript(out: &mut Bytes, subscript: &[u8]) {
    out.append(b"\0[");
    out.append(subscript);
}

pub fn push_element(out: &mut Bytes, update: Update, value: &[u8]) {
    out.append(if update == Update::Append { b"\0+" } else { b"\0=" });
    out.append(value);
}

pub fn finish(out: &mut Bytes) {
    out.push(0);
}

#[inline(always)]
pub fn is_literal(value: &[u8]) -> bool {
    ARRAYS && matches!(value, [0, ..])
}

#[inline(always)]
pub fn starts_with_subscript(literal: &[u8]) -> bool {
    matches!(literal, [_, b'[', ..])
}

/// Whether a literal stands anywhere in the field, as it does after `name=`.
#[inline(always)]
pub fn is_within(field: &[u8]) -> bool {
    position(field, 0).is_some()
}

/// The literal as plain text, in parentheses.
pub fn spell(mut literal: &[u8]) -> Bytes {
    let mut text = Bytes::of(b"(");
    while let Some(element) = take_element(&mut literal) {
        if let Some(subscript) = element.subscript {
            text.push(b'[');
            text.append(subscript);
            text.append(if element.update == Update::Append { b"]+=" } else { b"]=" });
        }
        text.append(element.value);
        text.push(b' ');
    }
    text.strip(b' ');
    text.push(b')');
    text
}

pub fn take_element<'a>(literal: &mut &'a [u8]) -> Option<Element<'a>> {
    let mut subscript = None;
    loop {
        let [_, kind, rest @ ..] = *literal else { return None };
        let value = up_to(rest, 0);
        *literal = &rest[value.len()..];
        if *kind != b'[' {
            return Some(Element {
                subscript,
                update: if *kind == b'+' { Update::Append } else { Update::Replace },
                value,
            });
        }
        subscript = Some(value);
    }
}
