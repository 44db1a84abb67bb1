//! Quoting of output that the shell must be able to read back.

use crate::memory::vector::Bytes;
use crate::syntax::is_reserved_word;
use crate::text::names::NAME_BYTES;

/// Appends `text` in single quotes.
pub fn quote(out: &mut Bytes, text: &[u8]) {
    out.push(b'\'');
    for &byte in text {
        match byte {
            b'\'' => out.append(b"'\\''"),
            // Lest a saved listing be taken for a script with CRLF line ends.
            b'\r' => out.append(b"\r''"),
            _ => out.push(byte),
        }
    }
    out.push(b'\'');
}

/// Appends `text`, in quotes unless it reads back the same without them in any position.
pub fn quote_if_needed(out: &mut Bytes, text: &[u8]) {
    let bare = const { NAME_BYTES.with_range(b'+', b':').with_range(b'%', b'%') };
    let is_safe = text == b"[" || text == b"]" || !text.is_empty() && bare.span(text) == text.len();
    if is_safe && !is_reserved_word(text) { out.append(text) } else { quote(out, text) }
}
