//! Comparison of numbers: integers of any length, and floats where the dialect has them.

use crate::float;
use crate::text::trim;
use core::cmp::Ordering;

/// A decimal integer, kept as text so that its length has no limit.
pub struct Integer<'a> {
    negative: bool,
    /// Without leading zeros, so empty for zero.
    digits: &'a [u8],
}

impl<'a> Integer<'a> {
    pub fn parse(text: &'a [u8]) -> Option<Self> {
        let (negative, mut digits) = match trim(text) {
            [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
            unsigned => (false, unsigned),
        };
        if digits.is_empty() {
            return None;
        }
        for digit in digits {
            if !digit.is_ascii_digit() {
                return None;
            }
        }
        while let [b'0', rest @ ..] = digits {
            digits = rest;
        }
        Some(Self { negative: negative && !digits.is_empty(), digits })
    }

    fn compare(&self, other: &Self) -> Ordering {
        if self.negative != other.negative {
            return other.negative.cmp(&self.negative);
        }
        let magnitude =
            self.digits.len().cmp(&other.digits.len()).then_with(|| self.digits.cmp(other.digits));
        if self.negative { magnitude.reverse() } else { magnitude }
    }
}

/// Whether `text` is a decimal integer that arithmetic would not read as octal.
pub fn is_plain(text: &[u8]) -> bool {
    !matches!(trim(text), [b'0', _, ..] | [b'-' | b'+', b'0', _, ..]) && Integer::parse(text).is_some()
}

/// Whether `text` is a float that is not also a decimal integer.
pub fn is_fraction(text: &[u8]) -> bool {
    Integer::parse(text).is_none() && parse_float(text).is_ok()
}

fn parse_float(text: &[u8]) -> Result<f64, &[u8]> {
    let trimmed = trim(text);
    match float::parse(trimmed) {
        (value, length @ 1..) if length == trimmed.len() => Ok(value),
        _ => Err(text),
    }
}

/// The order of two numbers, which a NaN lacks. The error is the operand that is no number.
pub fn compare<'a>(left: &'a [u8], right: &'a [u8], floats: bool) -> Result<Option<Ordering>, &'a [u8]> {
    match (Integer::parse(left), Integer::parse(right)) {
        (Some(left), Some(right)) => Ok(Some(left.compare(&right))),
        _ if floats => Ok(parse_float(left)?.partial_cmp(&parse_float(right)?)),
        (None, _) => Err(left),
        _ => Err(right),
    }
}
