//! `BASH_COMPAT`: the version of bash whose ways a script has asked for.

use super::Variables;
use super::known::ForBash;

/// A version without its dot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(u8);

impl Level {
    const OLDEST: Self = Self(31);
    const PRESENT: Self = Self(52);

    // The last version with each behaviour.
    pub const QUOTED_REGEX_IS_ACTIVE: Self = Self(31);
    pub const COMPARES_BYTES: Self = Self(40);
    pub const REPLACEMENT_KEEPS_QUOTES: Self = Self(42);
    pub const BREAK_LEAVES_FUNCTION: Self = Self(43);
    pub const BREAK_ENDS_SUBSHELL: Self = Self(44);
    pub const RANDOM_TAKES_LOW_BITS: Self = Self(50);
    pub const AT_MEANS_WHOLE_ARRAY: Self = Self(51);

    pub fn parse(text: &[u8]) -> Option<Self> {
        match *text {
            [] => Some(Self::PRESENT),
            [major @ b'0'..=b'9', minor @ b'0'..=b'9'] | [major @ b'0'..=b'9', b'.', minor @ b'0'..=b'9'] => {
                Some(Self((major - b'0') * 10 + (minor - b'0')))
                    .filter(|level| (Self::OLDEST..=Self::PRESENT).contains(level))
            }
            _ => None,
        }
    }
}

impl Variables {
    /// It is read at each use, so a local or a temporary assignment counts while it lasts.
    pub fn level(&self) -> Level {
        self.value(ForBash::Compatibility.symbol()).and_then(Level::parse).unwrap_or(Level::PRESENT)
    }
}
