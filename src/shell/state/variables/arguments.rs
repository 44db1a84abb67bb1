//! The positional parameters, and how far `getopts` has come in them.

use crate::memory::vector::{Bytes, Vector};
use alloc::rc::Rc;

#[derive(Clone, Default)]
pub struct Arguments {
    /// Shared, so that a checkpoint costs the same however many there are.
    list: Option<Rc<Vector<Bytes>>>,
    shifted: usize,
    pub option_place: OptionPlace,
}

#[derive(Clone, Copy, Default)]
pub struct OptionPlace {
    /// The words that `getopts` has begun to read.
    pub words_done: u32,
    /// Where the next letter stands in the last of them, or 0 if that is used up.
    pub offset: u32,
}

impl Arguments {
    pub fn new(fields: &[&[u8]]) -> Self {
        let mut list = Vector::new();
        for field in fields {
            list.push(Bytes::of(field));
        }
        Self {
            list: (!list.is_empty()).then(|| Rc::new(list)),
            shifted: 0,
            option_place: OptionPlace::default(),
        }
    }

    #[inline]
    pub fn all(&self) -> &[Bytes] {
        self.list.as_ref().and_then(|list| list.get(self.shifted..)).unwrap_or_default()
    }

    pub fn copy(&self) -> Vector<Bytes> {
        let mut copy = Vector::new();
        self.all().iter().for_each(|argument| copy.push(argument.clone()));
        copy
    }

    pub fn shift(&mut self, count: usize) {
        self.shifted += count;
        if self.all().is_empty() {
            self.list = None;
        }
    }
}
