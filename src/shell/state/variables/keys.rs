//! The keys that subscripts have given, so that an element of any array can be selected by one number.

use crate::memory::vector::{Bytes, Vector};

/// A stack, which each command unwinds to where it found it.
#[derive(Default)]
pub struct Keys(Vector<Bytes>);

impl Keys {
    /// The number that stands for `key` as the index of an associative array, until the present command ends.
    pub fn add(&mut self, key: &[u8]) -> i64 {
        self.0.push(Bytes::of(key));
        self.0.len() as i64 - 1
    }

    /// The array itself stands for its element `0`.
    pub fn get(&self, index: Option<i64>) -> &[u8] {
        index.and_then(|index| self.0.get(index as usize)).map_or(b"0", |key| key)
    }

    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn restore(&mut self, mark: usize) {
        if self.0.len() > mark {
            self.0.truncate(mark);
        }
    }
}
