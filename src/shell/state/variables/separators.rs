//! `IFS`: which characters separate fields.

use super::{Variables, known};
use crate::text::ByteSet;

pub const WILDCARDS: ByteSet = ByteSet::of(b"*?[(");
const DEFAULT_SEPARATORS: &[u8] = b" \t\n";

/// `IFS`, prepared for scanning.
#[derive(Default)]
pub struct Separators {
    /// Every byte that is not part of a separator.
    others: ByteSet,
    /// Those of them that are no wildcard either.
    inert: ByteSet,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    /// IFS white space.
    Blank,
    Other,
}

impl Separators {
    pub fn new(value: Option<&[u8]>) -> Self {
        let separators = ByteSet::of(value.unwrap_or(DEFAULT_SEPARATORS));
        Self { others: separators.complement(), inert: separators.union(&WILDCARDS).complement() }
    }

    /// The bytes that neither separate fields nor make a pattern.
    #[inline(always)]
    pub fn inert(&self) -> &ByteSet {
        &self.inert
    }

    /// Whether `value` is sure to be exactly one field as it stands.
    #[inline(always)]
    pub fn leave_whole(&self, value: &[u8]) -> bool {
        !value.is_empty() && self.inert.span(value) == value.len()
    }

    /// How many leading bytes of `text` are sure not to be separators.
    pub fn span_of_others(&self, text: &[u8]) -> usize {
        self.others.span(text)
    }
}

impl Variables {
    #[inline(always)]
    pub fn separators(&self) -> &Separators {
        &self.separators
    }

    fn separator_list(&self) -> &[u8] {
        self.value(known::IFS).unwrap_or(DEFAULT_SEPARATORS)
    }

    /// The length of the character that `text` starts with, and the kind of separator that it is.
    pub fn classify(&self, text: &[u8]) -> (usize, Option<Separator>) {
        let (character, length) = self.encoding.decode(text);
        let kind = match *text {
            [first, ..] if self.separators.others.contains(first) => None,
            [b' ' | b'\t' | b'\n', ..] => Some(Separator::Blank),
            [0..0x80, ..] => Some(Separator::Other),
            _ => {
                let mut rest = self.separator_list();
                while !rest.is_empty() && self.encoding.decode(rest).0 != character {
                    rest = &rest[self.encoding.decode(rest).1..];
                }
                (!rest.is_empty()).then_some(Separator::Other)
            }
        };
        (length, kind)
    }

    /// What `"$*"` joins with.
    pub fn joiner(&self) -> &[u8] {
        let list = self.separator_list();
        &list[..self.encoding.decode(list).1]
    }
}
