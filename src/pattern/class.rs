//! Character classes and case, the same in every locale.
//!
//! ASCII is exact. The rest of Unicode is a short table of blocks, with case for the Latin, Greek and
//! Cyrillic letters in everyday use. A byte that is not a character is in no class.

use crate::text::Char;
use Kind::*;

/// Each character is of one kind, and no class splits a kind.
#[derive(Clone, Copy)]
enum Kind {
    Control,
    Tab,
    LineBreak,
    Space,
    Digit,
    UpperHex,
    LowerHex,
    Upper,
    Lower,
    Caseless,
    Underscore,
    Symbol,
    /// Only for a block: capitals, each followed by its small letter.
    Pairs,
    Stray,
}

/// A set of kinds.
#[derive(Clone, Copy)]
pub struct Class(u16);

/// Names are padded with blanks, which saves a pointer and a length for each.
static CLASSES: [([u8; 6], Class); 13] = [
    (*b"space ", Class::of(&[Space, Tab, LineBreak])),
    (*b"digit ", Class::of(&[Digit])),
    (*b"alnum ", Class::of(&[UpperHex, LowerHex, Upper, Lower, Caseless, Digit])),
    (*b"alpha ", Class::of(&[UpperHex, LowerHex, Upper, Lower, Caseless])),
    (*b"blank ", Class::of(&[Space, Tab])),
    (*b"upper ", Class::of(&[UpperHex, Upper])),
    (*b"lower ", Class::of(&[LowerHex, Lower])),
    (*b"xdigit", Class::of(&[UpperHex, LowerHex, Digit])),
    (*b"punct ", Class::of(&[Underscore, Symbol])),
    (*b"print ", Class::of(&[UpperHex, LowerHex, Upper, Lower, Caseless, Digit, Underscore, Symbol, Space])),
    (*b"graph ", Class::of(&[UpperHex, LowerHex, Upper, Lower, Caseless, Digit, Underscore, Symbol])),
    (*b"cntrl ", Class::of(&[Control, Tab, LineBreak])),
    (*b"word  ", Class::of(&[UpperHex, LowerHex, Upper, Lower, Caseless, Digit, Underscore])),
];

impl Class {
    const fn of(kinds: &[Kind]) -> Self {
        match kinds {
            [] => Self(0),
            [kind, others @ ..] => Self(1 << *kind as u8 | Self::of(others).0),
        }
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        let mut padded = [b' '; 6];
        padded.get_mut(..name.len())?.copy_from_slice(name);
        for &(known, class) in &CLASSES {
            if known == padded {
                return Some(class);
            }
        }
        None
    }

    pub fn contains(self, character: Char) -> bool {
        self.0 >> describe(character).0 as u8 & 1 != 0
    }
}

/// The same letter in the other case, or `character` itself.
pub fn other_case(character: Char) -> Char {
    Char(character.0.wrapping_add_signed(describe(character).1.into()))
}

/// A run of code points of one kind, all as far from their other case, or else a run of pairs.
#[cfg(feature = "regex")]
#[derive(Clone, Copy)]
pub struct Block(usize);

#[cfg(feature = "regex")]
impl Block {
    pub fn of(character: Char) -> Self {
        Self(block_index(character))
    }

    /// Its first code point, if it holds capitals that are each followed by their small letter.
    pub fn first_of_pairs(self) -> Option<u32> {
        let (first, kind, _) = BLOCKS[self.0];
        matches!(kind, Pairs).then_some(first.into())
    }

    /// The first code point of the next block.
    pub fn end(self) -> Option<u32> {
        BLOCKS.get(self.0 + 1).map(|&(first, ..)| first.into())
    }

    /// Its member in a set of blocks. Some blocks share one.
    pub fn bit(self) -> u64 {
        1 << (self.0 % u64::BITS as usize)
    }
}

/// The kind of `character`, and the distance to its other case.
fn describe(character: Char) -> (Kind, i8) {
    match BLOCKS[block_index(character)] {
        _ if character.is_stray() => (Stray, 0),
        // A capital lies an even distance from the start of its block.
        (first, Pairs, _) if (character.0 ^ u32::from(first)) & 1 == 0 => (Upper, 1),
        (_, Pairs, _) => (Lower, -1),
        (_, kind, distance) => (kind, distance),
    }
}

fn block_index(character: Char) -> usize {
    let (mut low, mut high) = (0, BLOCKS.len());
    while high - low > 1 {
        let middle = (low + high) / 2;
        if BLOCKS[middle].0 as u32 <= character.0 { low = middle } else { high = middle }
    }
    low
}

/// No character from here on has another case.
const END_OF_CASE: u16 = 0x530;

/// Each block's first code point, its kind, and the distance to the other case.
#[rustfmt::skip]
static BLOCKS: &[(u16, Kind, i8)] = &[
    // ASCII
    (0x00, Control, 0), (0x09, Tab, 0), (0x0a, LineBreak, 0), (0x0e, Control, 0), (0x20, Space, 0),
    (0x21, Symbol, 0), (0x30, Digit, 0), (0x3a, Symbol, 0), (0x41, UpperHex, 32), (0x47, Upper, 32),
    (0x5b, Symbol, 0), (0x5f, Underscore, 0), (0x60, Symbol, 0), (0x61, LowerHex, -32), (0x67, Lower, -32),
    (0x7b, Symbol, 0), (0x7f, Control, 0),
    // Latin
    (0xa0, Symbol, 0), (0xc0, Upper, 32), (0xd7, Symbol, 0), (0xd8, Upper, 32), (0xdf, Lower, 0),
    (0xe0, Lower, -32), (0xf7, Symbol, 0), (0xf8, Lower, -32), (0xff, Lower, 121), (0x100, Pairs, 0),
    (0x130, Upper, 0), (0x131, Lower, 0), (0x132, Pairs, 0), (0x138, Lower, 0), (0x139, Pairs, 0),
    (0x149, Lower, 0), (0x14a, Pairs, 0), (0x178, Upper, -121), (0x179, Pairs, 0), (0x17f, Lower, 0),
    (0x180, Caseless, 0), (0x1f8, Pairs, 0), (0x220, Caseless, 0),
    // Greek
    (0x386, Upper, 38), (0x387, Symbol, 0), (0x388, Upper, 37), (0x38c, Upper, 64), (0x38e, Upper, 63),
    (0x390, Lower, 0), (0x391, Upper, 32), (0x3ac, Lower, -38), (0x3ad, Lower, -37), (0x3b0, Lower, 0),
    (0x3b1, Lower, -32), (0x3c2, Lower, 0), (0x3c3, Lower, -32), (0x3cc, Lower, -64), (0x3cd, Lower, -63),
    (0x3cf, Caseless, 0),
    // Cyrillic
    (0x400, Upper, 80), (0x410, Upper, 32), (0x430, Lower, -32), (0x450, Lower, -80), (0x460, Pairs, 0),
    (0x482, Symbol, 0), (0x48a, Pairs, 0), (0x4c0, Caseless, 0), (0x4d0, Pairs, 0),
    // Other scripts, with the large runs of punctuation and symbols
    (END_OF_CASE, Caseless, 0), (0x2000, Space, 0), (0x200b, Symbol, 0), (0x2c00, Caseless, 0),
    (0x3000, Space, 0), (0x3001, Symbol, 0), (0x3040, Caseless, 0), (0xe000, Symbol, 0),
];
