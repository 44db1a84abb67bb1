//! Sets of bytes, for scanning text.

/// A set of bytes, one bit each.
#[derive(Clone, Copy, Default)]
pub struct ByteSet([u32; 8]);

impl ByteSet {
    pub const fn of(mut bytes: &[u8]) -> Self {
        let mut set = Self([0; 8]);
        while let [byte, rest @ ..] = bytes {
            set.0[*byte as usize / 32] |= 1 << (*byte % 32);
            bytes = rest;
        }
        set
    }

    pub const fn with_range(mut self, first: u8, last: u8) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[byte / 32] |= 1 << (byte % 32);
            byte += 1;
        }
        self
    }

    pub fn union(mut self, other: &Self) -> Self {
        for index in 0..self.0.len() {
            self.0[index] |= other.0[index];
        }
        self
    }

    pub const fn complement(mut self) -> Self {
        let mut index = 0;
        while index < self.0.len() {
            self.0[index] = !self.0[index];
            index += 1;
        }
        self
    }

    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 32)] >> (byte % 32) & 1 != 0
    }

    /// How many of the leading bytes of `text` are in the set.
    pub fn span(&self, text: &[u8]) -> usize {
        let mut length = 0;
        while length < text.len() && self.contains(text[length]) {
            length += 1;
        }
        length
    }
}
