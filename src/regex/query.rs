//! What a search is asked and what it answers, with or without the `regex` feature.

use crate::memory::vector::Vector;
use crate::text::Encoding;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    /// With glibc's escapes.
    Posix,
    /// POSIX, with musl's escapes.
    Musl,
    /// regex-lite's own syntax, and its leftmost-first match.
    Perl,
}

pub struct Query<'a> {
    pub pattern: &'a [u8],
    pub flavour: Flavour,
    pub encoding: Encoding,
    pub fold_case: bool,
}

/// Byte offsets of the start and end of each group that took part, the whole match first.
pub type Groups = Vector<Option<(usize, usize)>>;
