//! The classes of bytes that end a run of text, in one table.

/// A union of the classes below. Each one that is public has NUL, as `Input::skip_to` needs.
#[derive(Clone, Copy)]
pub struct Class(u8);

impl Class {
    /// A newline, or the end of the input.
    pub const LINE_END: Self = Self(1);
    const SEPARATOR: Self = Self(2);
    /// What has a meaning in double quotes.
    const ACTIVE: Self = Self(4);
    const APOSTROPHE: Self = Self(8);
    /// What may start a pattern, braces or a tilde prefix.
    const WILD: Self = Self(16);
    /// What parts the operands of `${…}` and of splices.
    const DIVIDER: Self = Self(32);
    pub const NOT_IN_NAME: Self = Self(64);
    /// The first bytes of all but ordinary words: of operators, reserved words, descriptors and comments.
    pub const MAY_START_TOKEN: Self = Self(128);

    /// What ends an unquoted word.
    pub const DELIMITER: Self = Self::LINE_END.and(Self::SEPARATOR);
    pub const SPECIAL_IN_STRING: Self = Self::LINE_END.and(Self::ACTIVE);
    pub const SPECIAL_IN_QUOTES: Self = Self::SPECIAL_IN_STRING.and(Self::APOSTROPHE);
    /// What a word without quoting and substitution cannot hold.
    pub const NOT_PLAIN: Self = Self::SPECIAL_IN_QUOTES.and(Self::SEPARATOR);
    pub const SPECIAL_IN_WORD: Self = Self::NOT_PLAIN.and(Self::WILD);
    pub const SPECIAL_ANYWHERE: Self = Self::SPECIAL_IN_WORD.and(Self::DIVIDER);

    const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        CLASSES[byte as usize] & self.0 != 0
    }

    /// Adds `bytes` to the class, or takes them out of `NOT_IN_NAME`, which starts with every byte.
    const fn toggle(self, table: &mut [u8; 256], mut bytes: &[u8]) {
        while let [byte, rest @ ..] = bytes {
            table[*byte as usize] ^= self.0;
            bytes = rest;
        }
    }
}

static CLASSES: [u8; 256] = {
    let mut table = [Class::NOT_IN_NAME.0; 256];
    Class::LINE_END.toggle(&mut table, b"\0\n");
    Class::SEPARATOR.toggle(&mut table, b" \t;&|<>()");
    Class::ACTIVE.toggle(&mut table, b"\\$`\"");
    Class::APOSTROPHE.toggle(&mut table, b"'");
    Class::WILD.toggle(&mut table, b"*?[]{~");
    Class::DIVIDER.toggle(&mut table, b"/:,}");
    Class::NOT_IN_NAME.toggle(&mut table, b"0123456789_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    Class::MAY_START_TOKEN.toggle(&mut table, b"\0;&|<>()0123456789#\\");
    // The first bytes of the reserved words.
    Class::MAY_START_TOKEN.toggle(&mut table, b"cdefistuw!{}[]");
    table
};
