//! What a file seems to be, where nothing says that it is for a shell.

use super::interpreter::FirstLine;
use super::{is_match, last_name};
use crate::text::{index_in, pieces};

/// By the bytes that stand at an offset.
const ARCHIVES: [(usize, &[u8], &str); 15] = [
    (257, b"ustar\0", "a tar archive"),
    (257, b"ustar  \0", "a tar archive"),
    (0, b"\x1f\x8b", "gzip data"),
    (0, b"\xfd7zXZ\0", "xz data"),
    (0, b"\x5d\0\0", "lzma data"),
    (0, b"\x28\xb5\x2f\xfd", "zstd data"),
    (4, b"1AY&SY", "bzip2 data"),
    (0, b"\x04\x22\x4d\x18", "lz4 data"),
    (0, b"\x02\x21\x4c\x18", "lz4 data"),
    (0, b"PK\x03\x04", "a zip archive"),
    (0, b"07070", "a cpio archive"),
    (0, b"\xc7\x71", "a cpio archive"),
    (0, b"hsqs", "a squashfs image"),
    (0, b"!<arch>\n", "an ar archive"),
    (0, b"\xed\xab\xee\xdb", "an rpm package"),
];

/// Lines that little else than shell code has.
const SHELL_LINES: &[u8] =
    b"fi\nesac\nexit [0-9]\n. [/$]*\n. \"[/$]*\nif *; then\nfor *; do\nwhile *; do\n\\[ * ] [&|][&|] *\nexport [A-Z]*=*";

pub fn archive_kind(text: &[u8]) -> Option<&'static str> {
    let has = |offset, magic| text.get(offset..).is_some_and(|rest: &[u8]| rest.starts_with(magic));
    let kind = ARCHIVES.iter().find(|&&(offset, magic, _)| has(offset, magic))?.2;
    (!text.starts_with(b"#!")).then_some(kind)
}

/// Whether the program is known to be no shell. Any other may hand the file to one.
pub fn names_other_language(line: &FirstLine) -> bool {
    const PROGRAMS: &str = "awk gawk mawk nawk sed make perl python pypy ruby lua luajit node nodejs php tclsh wish \
        expect guile ucode nft execlineb bpftrace false true";
    let program = last_name(line.command().first().copied().unwrap_or_default());
    index_in(PROGRAMS, &program[..program.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()])
        .is_some()
}

pub fn looks_like_shell_code(text: &[u8]) -> bool {
    let is_shell = |line: &[u8]| {
        pieces(SHELL_LINES, b'\n').any(|pattern| {
            pattern.strip_prefix(b"\\").unwrap_or(pattern).first() == line.first() && is_match(pattern, line)
        })
    };
    pieces(text, b'\n').map(<[u8]>::trim_ascii).any(is_shell)
}
