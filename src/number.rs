//! Integers as text.

/// Room for any `i64` in decimal.
use crate::vector::Bytes;

#[derive(Default)]
pub struct Digits([u8; 20]);

impl Digits {
    pub fn format(&mut self, value: i64) -> &[u8] {
        let mut rest = value.unsigned_abs();
        let mut start = self.0.len();
        loop {
            // A size-optimised build would otherwise emit a slow division here.
            let tenth = ((u128::from(rest) * 0xcccc_cccc_cccc_cccd) >> 67) as u64;
            start -= 1;
            self.0[start] = b'0' + (rest - tenth * 10) as u8;
            rest = tenth;
            if rest == 0 {
                break;
            }
        }
        if value < 0 {
            start -= 1;
            self.0[start] = b'-';
        }
        &self.0[start..]
    }
}

pub fn push_decimal(out: &mut Bytes, value: i64) {
    out.append(Digits::default().format(value));
}

/// Appends at least `width` lower-case digits of `value`.
pub fn push_digits(out: &mut Bytes, value: u64, radix: u8, width: usize) {
    let (rest, digit) = (value / u64::from(radix), (value % u64::from(radix)) as u8);
    if rest > 0 || width > 1 {
        push_digits(out, rest, radix, width.saturating_sub(1));
    }
    out.push(if digit < 10 { b'0' + digit } else { b'a' - 10 + digit });
}

/// The value of a text that is decimal digits and nothing else. Large values stop at `i32::MAX`.
pub fn parse_natural(text: &[u8]) -> Option<i32> {
    let mut value = 0u64;
    for &byte in text {
        if !byte.is_ascii_digit() {
            return None;
        }
        value = (value * 10 + u64::from(byte - b'0')).min(i32::MAX as u64);
    }
    (!text.is_empty()).then_some(value as i32)
}
