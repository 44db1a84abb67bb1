//! The buffer that built-ins print to.

use crate::memory::vector::Bytes;
use crate::text::number::{Digits, push_decimal};
use core::ops::{Deref, DerefMut};

pub struct Output(pub(super) Bytes);

// There is only one buffer. So a method that stays a call is compiled with its address, which no caller passes.
impl Output {
    #[inline(never)]
    pub fn print(&mut self, bytes: &[u8]) {
        self.append(bytes);
    }

    pub fn print_line(&mut self, bytes: &[u8]) {
        self.print(bytes);
        self.end_line();
    }

    #[inline(never)]
    pub fn end_line(&mut self) {
        self.push(b'\n');
    }

    pub fn print_all(&mut self, parts: &[&[u8]]) {
        parts.iter().for_each(|part| self.print(part));
    }

    pub fn print_number(&mut self, number: i64) {
        push_decimal(self, number);
    }

    /// Pads with blanks on the left.
    #[inline]
    pub fn print_aligned(&mut self, number: i64, width: usize) {
        let mut digits = Digits::default();
        let digits = digits.format(number);
        for _ in digits.len()..width {
            self.push(b' ');
        }
        self.print(digits);
    }

    /// Adds blanks until the text that began at `start` is `width` long.
    pub fn pad(&mut self, start: usize, width: usize) {
        self.fill_to(start + width, b' ');
    }

    /// Empties the buffer, and gives what it held.
    #[inline(always)]
    pub fn take(&mut self) -> Bytes {
        core::mem::take(&mut self.0)
    }
}

impl Deref for Output {
    type Target = Bytes;

    #[inline(always)]
    fn deref(&self) -> &Bytes {
        &self.0
    }
}

impl DerefMut for Output {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Bytes {
        &mut self.0
    }
}
