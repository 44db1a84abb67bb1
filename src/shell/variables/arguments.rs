//! The positional parameters, and how far `getopts` has come in them.

use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;

#[derive(Default)]
pub struct Arguments {
    list: Vector<Bytes>,
    shifted: usize,
    pub option_place: OptionPlace,
}

#[derive(Clone, Copy, Default)]
pub struct OptionPlace {
    /// The words that `getopts` has begun to read.
    pub words_done: u32,
    /// Where the next letter stands in the last of them, or 0 if that is used up.
    pub offset: u32,
    /// `OPTIND` has changed since `getopts` last ran.
    pub restarts: Option<Bash>,
}

impl Arguments {
    pub fn new(fields: &[&[u8]]) -> Self {
        let mut list = Vector::new();
        for field in fields {
            list.push(Bytes::of(field));
        }
        Self { list, ..Self::default() }
    }

    #[inline]
    pub fn all(&self) -> &[Bytes] {
        self.list.get(self.shifted..).unwrap_or_default()
    }

    pub fn copy(&self) -> Vector<Bytes> {
        let mut copy = Vector::new();
        self.all().iter().for_each(|argument| copy.push(argument.clone()));
        copy
    }

    pub fn shift(&mut self, count: usize) {
        (self.shifted, self.option_place) = (self.shifted + count, OptionPlace::default());
        if self.shifted == self.list.len() {
            *self = Self::default();
        }
    }
}
