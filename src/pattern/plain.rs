//! The matcher for patterns without groups.
//!
//! Whatever an earlier `*` could take, a later one can take as well. So only the last `*` seen is ever
//! retried, and the time is at most the length of the pattern times that of the text.

use super::{Goal, Outcome, Search, character_at};
use crate::text::QUOTE;

pub fn attempt(search: &Search, mut position: usize) -> Outcome {
    let &Search { rules, pattern, text, goal, .. } = search;
    let mut at = 0;
    // What follows the last `*` (0 before the first), and the place in the text where it was last tried.
    let (mut retry_at, mut retry_position) = (0, 0);
    let mut retry_byte = None;
    let mut best = Outcome::NotHere;
    loop {
        if at >= pattern.len() {
            if position == text.len() || goal == Goal::Shortest {
                return Outcome::EndsAt(position);
            }
            if goal == Goal::Longest {
                best = Outcome::EndsAt(position);
            }
        } else if pattern[at] == b'*' {
            at += 1;
            if at == pattern.len() && goal != Goal::Shortest {
                return Outcome::EndsAt(text.len());
            }
            // A later start could only reach this `*` with less of the text left.
            best = Outcome::NotHereOrLater;
            retry_byte = required_byte(search, at);
            position = next_candidate(text, retry_byte, position);
            retry_at = at;
            retry_position = position;
            continue;
        } else if position >= text.len() {
            return best;
        } else if is_ordinary(pattern[at]) && !rules.fold_case {
            if pattern[at] == text[position] {
                at += 1;
                position += 1;
                continue;
            }
        } else {
            let (character, next_position) = character_at(rules.encoding, text, position);
            if let (true, next) = rules.element(pattern, at, character) {
                at = next;
                position = next_position;
                continue;
            }
        }
        if retry_at == 0 {
            return best;
        }
        retry_position =
            next_candidate(text, retry_byte, character_at(rules.encoding, text, retry_position).1);
        at = retry_at;
        position = retry_position;
    }
}

/// Whether `byte` is a whole character that stands for itself.
#[inline(always)]
pub fn is_ordinary(byte: u8) -> bool {
    // The first test settles the small letters. `[` and the backslash lie just below its range.
    matches!(byte, b']'..0x80) || !matches!(byte, QUOTE | b'*' | b'?' | b'['..)
}

/// The byte with which any match of the pattern from `at` must begin, where that is plain to see.
pub fn required_byte(search: &Search, at: usize) -> Option<u8> {
    let pattern = search.pattern;
    if search.rules.fold_case || search.rules.extended || at >= pattern.len() {
        None
    } else if is_ordinary(pattern[at]) {
        Some(pattern[at])
    } else if pattern[at] == QUOTE && at + 1 < pattern.len() && pattern[at + 1] < 0x80 {
        Some(pattern[at + 1])
    } else {
        None
    }
}

/// Skips the places, from `position` on, that lack the `required` byte.
#[inline(always)]
pub fn next_candidate(text: &[u8], required: Option<u8>, mut position: usize) -> usize {
    if let Some(byte) = required {
        while position < text.len() && text[position] != byte {
            position += 1;
        }
    }
    position
}
