//! Integers as text.

use crate::memory::vector::Bytes;

use core::mem::MaybeUninit;

/// Room for any `i64` in decimal.
pub struct Digits([MaybeUninit<u8>; 20]);

impl Default for Digits {
    #[inline(always)]
    fn default() -> Self {
        Self([MaybeUninit::uninit(); 20])
    }
}

impl Digits {
    pub fn format(&mut self, value: i64) -> &[u8] {
        let mut rest = value.unsigned_abs();
        let mut start = self.0.len();
        loop {
            // `rest / 10`, by its reciprocal. A size-optimised build would emit a slow division.
            let tenth = ((u128::from(rest) * 0xcccc_cccc_cccc_cccd) >> 67) as u64;
            start -= 1;
            self.0[start].write(b'0' + (rest - tenth * 10) as u8);
            rest = tenth;
            if rest == 0 {
                break;
            }
        }
        if value < 0 {
            start -= 1;
            self.0[start].write(b'-');
        }
        let written = &self.0[start..];
        // SAFETY: every byte from `start` on has just been written.
        unsafe { core::slice::from_raw_parts(written.as_ptr().cast(), written.len()) }
    }
}

pub fn push_decimal(out: &mut Bytes, value: i64) {
    out.append(Digits::default().format(value));
}

/// Appends at least `width` lower-case digits of `value`.
pub fn push_digits(out: &mut Bytes, mut value: u64, radix: u8, width: usize) {
    let start = out.len();
    while value > 0 || out.len() == start {
        let digit = (value % u64::from(radix)) as u8;
        out.push(if digit < 10 { b'0' + digit } else { b'a' - 10 + digit });
        value /= u64::from(radix);
    }
    out.fill_to(start + width, b'0');
    out[start..].reverse();
}

/// Takes the digits that `text` starts with. Gives `None` if their value does not fit.
pub fn take_digits(text: &mut &[u8], radix: u8) -> Option<u64> {
    let mut value = Some(0u64);
    while let [byte, rest @ ..] = *text
        && let Some(digit) = char::from(*byte).to_digit(radix.clamp(2, 16).into())
    {
        value = value.and_then(|value| value.checked_mul(radix.into())?.checked_add(digit.into()));
        *text = rest;
    }
    value
}

/// The value of a text that is digits and nothing else. Large values stop at `u64::MAX`.
pub fn parse_digits(mut text: &[u8], radix: u8) -> Option<u64> {
    if text.is_empty() {
        return None;
    }
    let value = take_digits(&mut text, radix);
    text.is_empty().then(|| value.unwrap_or(u64::MAX))
}

/// Like `parse_digits` in decimal, with large values stopping at `i32::MAX`.
pub fn parse_natural(text: &[u8]) -> Option<i32> {
    parse_digits(text, 10).map(|value| value.min(i32::MAX as u64) as i32)
}

/// Takes a `+` or `-`. Returns whether it was `-`.
pub fn take_sign(text: &mut &[u8]) -> bool {
    let [sign @ (b'-' | b'+'), rest @ ..] = *text else { return false };
    *text = rest;
    *sign == b'-'
}

/// A whole text as a decimal integer, which may have a sign, and blanks around it.
pub fn parse_decimal(text: &[u8]) -> Option<i64> {
    let mut digits = super::trim(text);
    let is_negative = take_sign(&mut digits);
    let size = parse_digits(digits, 10)?;
    if is_negative { 0i64.checked_sub_unsigned(size) } else { size.try_into().ok() }
}
