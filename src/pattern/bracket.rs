//! Bracket expressions, for patterns and regular expressions alike.

use super::class::{Class, other_case};
use super::{Rules, literal};
use crate::text::{Char, index_in};

/// In a pattern, `!` negates as `^` does, a backslash escapes, and classes never ignore case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Pattern,
    Regex,
}

pub struct Verdict {
    pub accepts: bool,
    /// False after an unknown class or collating element, a bad range, or a `-` in the middle of the list.
    /// That is an error in a regular expression. In a pattern, a bad member just accepts nothing.
    pub is_valid: bool,
    /// The offset after the closing `]`.
    pub end: usize,
}

enum Member {
    Character(Char),
    Class(Class),
    /// `[:ascii:]`, which only patterns have. It cuts across the kinds that make a class.
    Ascii,
    Unknown,
}

/// Tries `character` on the bracket expression whose `[` is at `open`. Gives `None` if it is not closed.
pub fn test(
    rules: Rules,
    notation: Notation,
    pattern: &[u8],
    open: usize,
    character: Char,
) -> Option<Verdict> {
    let twin = if rules.fold_case { other_case(character) } else { character };
    let mut at = open + 1;
    let negated =
        at < pattern.len() && (pattern[at] == b'^' || pattern[at] == b'!' && notation == Notation::Pattern);
    at += usize::from(negated);
    let first = at;
    let (mut found, mut is_valid) = (false, true);
    while at < pattern.len() {
        if pattern[at] == b']' && at > first {
            return Some(Verdict { accepts: found != negated, is_valid, end: at + 1 });
        }
        if pattern[at] == b'-' && at > first && pattern.get(at + 1) != Some(&b']') {
            is_valid = false;
        }
        match member(rules, notation, pattern, &mut at) {
            Member::Character(Char(low)) => {
                let mut high = low;
                if at + 1 < pattern.len() && pattern[at] == b'-' && pattern[at + 1] != b']' {
                    at += 1;
                    match member(rules, notation, pattern, &mut at) {
                        Member::Character(Char(last)) if last >= low => high = last,
                        _ => {
                            is_valid = false;
                            continue;
                        }
                    }
                }
                found |= low <= character.0 && character.0 <= high || low <= twin.0 && twin.0 <= high;
            }
            Member::Class(class) => {
                found |= class.contains(character) || notation == Notation::Regex && class.contains(twin);
            }
            Member::Ascii => found |= character.0 < 0x80,
            Member::Unknown => is_valid = false,
        }
    }
    None
}

/// Reads a character, a `[:class:]`, a `[.symbol.]` or an `[=equivalent=]`.
#[inline(always)]
fn member(rules: Rules, notation: Notation, pattern: &[u8], at: &mut usize) -> Member {
    let byte = pattern[*at];
    // Most members are ASCII, and neither a quote mark, a `[` nor a backslash.
    if matches!(byte, b' '..b'[' | b']'..0x80) {
        *at += 1;
        return Member::Character(Char(byte as u32));
    }
    compound_member(rules, notation, pattern, at)
}

/// Of POSIX's names for characters, those of the ones that are awkward to write in brackets.
fn named_character(name: &[u8]) -> Member {
    match index_in("tab newline space hyphen", name).and_then(|index| b"\t\n -".get(index)) {
        Some(&byte) => Member::Character(Char(byte.into())),
        None => Member::Unknown,
    }
}

fn compound_member(rules: Rules, notation: Notation, pattern: &[u8], at: &mut usize) -> Member {
    if let [b'[', delimiter @ (b':' | b'.' | b'='), ..] = pattern[*at..] {
        let start = *at + 2;
        let (character, character_end) = literal(rules.encoding, notation, pattern, start);
        let mut end = character_end;
        while end < pattern.len() && matches!(pattern[end], b'a'..=b'z' | b'A'..=b'Z' | b'-') {
            end += 1;
        }
        if end + 1 < pattern.len() && pattern[end] == delimiter && pattern[end + 1] == b']' {
            *at = end + 2;
            return match delimiter {
                b':' if notation == Notation::Pattern && matches!(&pattern[start..end], b"ascii") => {
                    Member::Ascii
                }
                b':' => Class::named(&pattern[start..end]).map_or(Member::Unknown, Member::Class),
                // As in the POSIX locale, each character collates alone and equals only itself.
                _ if end == character_end => Member::Character(character),
                b'.' if notation == Notation::Pattern => named_character(&pattern[start..end]),
                _ => Member::Unknown,
            };
        }
        if notation == Notation::Regex {
            *at = start;
            return Member::Unknown;
        }
    }
    let character;
    (character, *at) = literal(rules.encoding, notation, pattern, *at);
    Member::Character(character)
}
