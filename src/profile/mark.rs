//! The bytes by which `--check` knows a build from its file, without running it.
//!
//! They follow the text that `--version` prints, in one object with it. So no linker drops them, and they need no
//! long signature of their own. The layout is the same on every processor, and must stay so in later releases.

use super::{Part, STARTS_AS_ASH};

/// What a build holds.
#[derive(Clone, Copy, Default)]
pub struct Contents(u16);

#[allow(dead_code)]
impl Contents {
    pub const SHELL: Self = Self(1);
    pub const ASH_COMPAT: Self = Self(2);
    const FIRST_PART: u16 = 4;

    pub const fn of(part: Part) -> Self {
        Self(Self::FIRST_PART << part as u16)
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    const fn built() -> Self {
        let mut contents = if cfg!(feature = "tiny") { Self::SHELL } else { Self(0) };
        if STARTS_AS_ASH {
            contents = contents.and(Self::ASH_COMPAT);
        }
        let mut index = 0;
        while index < Part::ALL.len() {
            if Part::ALL[index].is_built() {
                contents = contents.and(Self::of(Part::ALL[index]));
            }
            index += 1;
        }
        contents
    }

    /// Reads the mark that `bytes` start with.
    pub fn in_mark(bytes: &[u8]) -> Option<Self> {
        let version = bytes.strip_prefix(b"brackish ").filter(|rest| matches!(rest, [b'0'..=b'9', ..]))?;
        let length = version.iter().take_while(|byte| byte.is_ascii_graphic()).count();
        let rest = &version[length..];
        match *rest.strip_prefix(b" (ash_compat)").unwrap_or(rest) {
            [END_OF_TEXT, low, high, ..] => Some(Self(u16::from_le_bytes([low, high]))),
            _ => None,
        }
    }
}

const TEXT: &str = if STARTS_AS_ASH {
    concat!("brackish ", env!("CARGO_PKG_VERSION"), " (ash_compat)")
} else {
    concat!("brackish ", env!("CARGO_PKG_VERSION"))
};

/// No text in UTF-8 has it.
const END_OF_TEXT: u8 = 0xff;
const TAIL: [u8; 3] = {
    let [low, high] = Contents::built().0.to_le_bytes();
    [END_OF_TEXT, low, high]
};

static MARK: [u8; TEXT.len() + TAIL.len()] = {
    let mut mark = [0; TEXT.len() + TAIL.len()];
    let (text, tail) = mark.split_at_mut(TEXT.len());
    text.copy_from_slice(TEXT.as_bytes());
    tail.copy_from_slice(&TAIL);
    mark
};

/// As a `const` that points into a `static`, it crashes clippy 1.95.
pub static VERSION: &str = match str::from_utf8(MARK.split_at(TEXT.len()).0) {
    Ok(text) => text,
    Err(_) => unreachable!(),
};
