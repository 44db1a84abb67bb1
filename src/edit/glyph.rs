//! Text as the terminal shows it.
//!
//! Valid UTF-8 counts as such in any locale: a rescue system seldom sets one, and text in another
//! encoding is hardly ever valid by chance.

use crate::memory::vector::Bytes;
use crate::text::Encoding;

/// Combining marks and format characters in common use. The full tables would take kilobytes.
const ZERO_WIDTH: &[(u16, u16)] = &[
    (0x0300, 0x036f),
    (0x0483, 0x0489),
    (0x0591, 0x05bd),
    (0x064b, 0x065f),
    (0x0941, 0x0948),
    (0x094d, 0x094d),
    (0x0e31, 0x0e31),
    (0x0e34, 0x0e3a),
    (0x0e47, 0x0e4e),
    (0x1160, 0x11ff),
    (0x1ab0, 0x1aff),
    (0x1dc0, 0x1dff),
    (0x200b, 0x200f),
    (0x202a, 0x202e),
    (0x2060, 0x206f),
    (0x20d0, 0x20ff),
    (0x3099, 0x309a),
    (0xfe00, 0xfe0f),
    (0xfe20, 0xfe2f),
    (0xfeff, 0xfeff),
];

/// East Asian scripts, and the commonest emoji of the first plane.
const WIDE: &[(u16, u16)] = &[
    (0x1100, 0x115f),
    (0x26a1, 0x26a1),
    (0x2705, 0x2705),
    (0x2728, 0x2728),
    (0x274c, 0x274c),
    (0x2b50, 0x2b50),
    (0x2e80, 0xa4cf),
    (0xac00, 0xd7a3),
    (0xf900, 0xfaff),
    (0xfe30, 0xfe6f),
    (0xff01, 0xff60),
    (0xffe0, 0xffe6),
];

fn columns_of(code: u32) -> usize {
    let is_in =
        |ranges: &[(u16, u16)]| ranges.iter().any(|range| (range.0.into()..=range.1.into()).contains(&code));
    match code {
        0x1_f300..=0x1_f6ff | 0x1_f900..=0x1_faff | 0x2_0000..=0x3_ffff => 2,
        ..0x300 => 1,
        _ if is_in(ZERO_WIDTH) => 0,
        _ => 1 + usize::from(is_in(WIDE)),
    }
}

/// A character with the combining marks after it. The cursor never rests inside one.
pub struct Glyph {
    pub length: usize,
    pub columns: usize,
}

impl Glyph {
    /// The first glyph of `text`. Its length is 0 only for empty text.
    pub fn first(text: &[u8]) -> Self {
        let (base, mut length) = Encoding::Utf8.decode(text);
        while let (mark, size) = Encoding::Utf8.decode(&text[length..])
            && columns_of(mark.0) == 0
        {
            length += size;
        }
        Self { length, columns: columns_of(base.0) }
    }
}

/// Appends `text` in a form that cannot command the terminal, and returns its width.
pub fn push_visible(out: &mut Bytes, mut text: &[u8], encoding: Encoding) -> usize {
    let mut width = 0;
    while let [first, ..] = *text {
        let Glyph { length, columns } = Glyph::first(text);
        let caret = [b'^', first ^ 0x40];
        let (shown, columns): (&[u8], usize) = match *text {
            [..b' ' | 0x7f, ..] => (&caret, 2),
            // The C1 controls, as bytes and in UTF-8.
            [0x80..0xa0, ..] | [0xc2, 0x80..0xa0, ..] => (b"?", 1),
            [0xa0..=0xff, ..] if length == 1 && encoding == Encoding::Utf8 => (b"?", 1),
            _ => (&text[..length], columns),
        };
        out.append(shown);
        width += columns;
        text = &text[length..];
    }
    width
}
