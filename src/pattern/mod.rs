//! Pattern matching notation, for `case`, pathname expansion, `${v#p}` and `[[ == ]]`.
//!
//! A pattern is raw bytes and is never compiled. [`QUOTE`] or a backslash makes the next character
//! literal. Two matchers try a pattern at one place in the text: `plain` is fast and allocates nothing,
//! `extended` also knows groups such as `+(a|b)`. This file picks the places to try.

pub mod bracket;
pub mod class;
mod extended;
mod plain;
#[cfg(test)]
mod tests;
pub mod zsh;

use crate::memory::vector::Bytes;
use crate::text::{Char, Encoding, QUOTE, is_continuation, is_utf8};
use bracket::Notation;

#[derive(Clone, Copy)]
pub struct Rules {
    pub encoding: Encoding,
    /// Whether `?(`, `*(`, `+(`, `@(` and `!(` open groups.
    pub extended: bool,
    pub fold_case: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Shortest,
    Longest,
}

/// Groups nest beyond the limit, or beyond what the stack can hold.
#[derive(Debug, PartialEq, Eq)]
pub struct TooDeep;

/// Which of the matches that start at one place is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Shortest,
    Longest,
    /// The one that ends where the text does.
    Whole,
}

/// What came of trying a pattern at one place.
#[derive(Clone, Copy)]
enum Outcome {
    EndsAt(usize),
    NotHere,
    NotHereOrLater,
    TooDeep,
}

impl Outcome {
    #[inline(always)]
    fn end(self) -> Result<Option<usize>, TooDeep> {
        match self {
            Self::EndsAt(end) => Ok(Some(end)),
            Self::NotHere | Self::NotHereOrLater => Ok(None),
            Self::TooDeep => Err(TooDeep),
        }
    }
}

impl Rules {
    pub fn matches(self, pattern: &[u8], text: &[u8]) -> Result<bool, TooDeep> {
        Search::new(self, pattern, text, Goal::Whole).matches()
    }

    /// `name` starts with a period, which only a period in `pattern` matches.
    pub fn matches_hidden(self, pattern: &[u8], name: &[u8]) -> Result<bool, TooDeep> {
        let search = Search { is_hidden: true, ..Search::new(self, pattern, name, Goal::Whole) };
        Ok((search.rules.extended || !starts_with_wildcard(pattern)) && search.matches()?)
    }

    /// The end of the matching prefix of `text`.
    pub fn prefix(self, pattern: &[u8], text: &[u8], extent: Extent) -> Result<Option<usize>, TooDeep> {
        let goal = if extent == Extent::Shortest { Goal::Shortest } else { Goal::Longest };
        Search::new(self, pattern, text, goal).attempt(0).end()
    }

    /// The start of the matching suffix of `text`.
    pub fn suffix(self, pattern: &[u8], text: &[u8], extent: Extent) -> Result<Option<usize>, TooDeep> {
        let search = Search::new(self, pattern, text, Goal::Whole);
        match extent {
            Extent::Shortest => search.last_start(),
            Extent::Longest => Ok(search.first_from(0)?.map(|(start, _)| start)),
        }
    }

    /// The start and end of the longest of the leftmost matches.
    pub fn find(self, pattern: &[u8], text: &[u8]) -> Result<Option<(usize, usize)>, TooDeep> {
        Search::new(self, pattern, text, Goal::Longest).first_from(0)
    }

    /// Whether `pattern` can match anything but its own [`unescape`]d text, case aside.
    pub fn has_wildcards(self, pattern: &[u8]) -> bool {
        let mut at = 0;
        while at < pattern.len() {
            let after = self.element_end(pattern, at);
            match pattern[at] {
                b'*' | b'?' => return true,
                b'[' if after > at + 1 => return true,
                _ if self.extended && extended::opens_group(pattern, at) => return true,
                _ => at = after,
            }
        }
        false
    }

    /// These rules without what `pattern` has no use for.
    #[inline(never)]
    fn needed_by(mut self, pattern: &[u8]) -> Self {
        self.extended = self.extended && extended::may_have_group(pattern);
        // As in the peers, a pattern that is not UTF-8 matches bytes: `[$'\x80'-$'\xff']` finds what is not ASCII.
        if self.encoding == Encoding::Utf8 && !is_utf8(pattern) {
            self.encoding = Encoding::Bytes;
        }
        self
    }

    /// Where the one-character element at `at` ends, which is the same whatever character is tried on it.
    #[inline(always)]
    fn element_end(self, pattern: &[u8], at: usize) -> usize {
        self.element(pattern, at, Char(0)).1
    }

    /// Whether the one-character element at `at` accepts `character`, and where the element ends.
    fn element(self, pattern: &[u8], at: usize, character: Char) -> (bool, usize) {
        match pattern[at] {
            b'?' | b'*' => return (true, at + 1),
            b'[' => {
                if let Some(verdict) = bracket::test(self, Notation::Pattern, pattern, at, character) {
                    return (verdict.accepts, verdict.end);
                }
            }
            _ => {}
        }
        let (literal, end) = literal(self.encoding, Notation::Pattern, pattern, at);
        (literal == character || self.fold_case && literal == class::other_case(character), end)
    }
}

/// Appends `pattern` without its quote marks and escaping backslashes.
pub fn unescape(pattern: &[u8], out: &mut Bytes) {
    let mut at = 0;
    while at < pattern.len() {
        at += usize::from(is_escape(Notation::Pattern, pattern, at));
        out.push(pattern[at]);
        at += 1;
    }
}

#[inline(always)]
fn starts_with_wildcard(pattern: &[u8]) -> bool {
    matches!(pattern, [b'*' | b'?' | b'[', ..])
}

/// Whether the byte at `at` only serves to make the next character literal.
#[inline(always)]
fn is_escape(notation: Notation, pattern: &[u8], at: usize) -> bool {
    at + 1 < pattern.len()
        && (pattern[at] == QUOTE
            || pattern[at] == b'\\' && notation == Notation::Pattern && pattern[at + 1] != QUOTE)
}

/// The character written at `at`, escaped or not, and where it ends.
pub fn literal(encoding: Encoding, notation: Notation, pattern: &[u8], at: usize) -> (Char, usize) {
    character_at(encoding, pattern, at + usize::from(is_escape(notation, pattern, at)))
}

/// The character at `at` and where it ends. There is none at the end of `text`, so it ends there.
fn character_at(encoding: Encoding, text: &[u8], at: usize) -> (Char, usize) {
    if at < text.len() && text[at] < 0x80 {
        return (Char(text[at] as u32), at + 1);
    }
    let (character, length) = encoding.decode(&text[at..]);
    (character, at + length)
}

/// One question about a pattern and a text.
struct Search<'a> {
    rules: Rules,
    pattern: &'a [u8],
    text: &'a [u8],
    goal: Goal,
    /// No wildcard or negation may stand at the start of the text.
    is_hidden: bool,
}

impl<'a> Search<'a> {
    #[inline(always)]
    fn new(rules: Rules, pattern: &'a [u8], text: &'a [u8], goal: Goal) -> Self {
        Self { rules: rules.needed_by(pattern), pattern, text, goal, is_hidden: false }
    }

    #[inline(always)]
    fn matches(&self) -> Result<bool, TooDeep> {
        match self.attempt(0) {
            Outcome::TooDeep => Err(TooDeep),
            outcome => Ok(matches!(outcome, Outcome::EndsAt(_))),
        }
    }

    #[inline(always)]
    fn attempt(&self, start: usize) -> Outcome {
        if self.rules.extended { extended::attempt(self, start) } else { plain::attempt(self, start) }
    }

    /// The first match that starts at or after `start`.
    fn first_from(&self, mut start: usize) -> Result<Option<(usize, usize)>, TooDeep> {
        let first_byte = plain::required_byte(self, 0);
        while start <= self.text.len() {
            start = plain::next_candidate(self.text, first_byte, start);
            match self.attempt_between_characters(start) {
                Outcome::EndsAt(end) => return Ok(Some((start, end))),
                Outcome::NotHere => start += 1,
                Outcome::NotHereOrLater => break,
                Outcome::TooDeep => return Err(TooDeep),
            }
        }
        Ok(None)
    }

    /// The start of the match that starts last.
    fn last_start(&self) -> Result<Option<usize>, TooDeep> {
        let first_byte = plain::required_byte(self, 0);
        let mut high = self.text.len() + 1;
        while high > 0 {
            high -= 1;
            if matches!(first_byte, Some(byte) if high >= self.text.len() || self.text[high] != byte) {
                continue;
            }
            match self.attempt_between_characters(high) {
                Outcome::EndsAt(_) => return Ok(Some(high)),
                Outcome::NotHere => {}
                Outcome::NotHereOrLater => break,
                Outcome::TooDeep => return Err(TooDeep),
            }
        }
        // A `*` has read to the end in vain. To go on one place at a time would be quadratic, so bisect.
        let (mut low, mut last) = (0, None);
        while low < high {
            let middle = low + (high - low) / 2;
            match self.first_from(middle)? {
                Some((start, _)) => {
                    low = start + 1;
                    last = Some(start);
                }
                None => high = middle,
            }
        }
        Ok(last)
    }

    /// As `attempt`, but `start` may be any offset: no match starts inside a character.
    fn attempt_between_characters(&self, start: usize) -> Outcome {
        const LONGEST_TAIL: usize = 3;
        let mut lead = start;
        while lead > 0
            && lead < self.text.len()
            && is_continuation(self.text[lead])
            && start - lead < LONGEST_TAIL
        {
            lead -= 1;
            if character_at(self.rules.encoding, self.text, lead).1 > start {
                return Outcome::NotHere;
            }
        }
        self.attempt(start)
    }
}
