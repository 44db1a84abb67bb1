//! Text to number.

use super::decimal::Decimal;
use super::{FRACTION_BITS, MIN_POWER, round_off};
use crate::memory::vector::{Bytes, Vector};
use crate::text::number::take_sign;

/// No tie between two doubles has more significant digits, so later ones only matter as "some".
const DECIMAL_DIGITS_KEPT: usize = 768;
/// With one more digit for the rest, these fill 64 bits.
const HEX_DIGITS_KEPT: usize = 15;
/// Beyond this power of two or ten, every number is zero or infinite.
const POWER_OUT_OF_RANGE: i64 = 1200;

/// Reads a number as `strtod` does, but skips no blanks. Gives the bytes consumed, 0 if there is none.
pub fn parse(text: &[u8]) -> (f64, usize) {
    let mut unsigned = text;
    let negative = take_sign(&mut unsigned);
    let Some((magnitude, rest)) = magnitude(unsigned) else { return (0.0, 0) };
    (if negative { -magnitude } else { magnitude }, text.len() - rest.len())
}

/// What follows the lower-case `word`, if `text` starts with it in either case.
fn after<'a>(mut text: &'a [u8], word: &[u8]) -> Option<&'a [u8]> {
    for &expected in word {
        match text {
            [byte, rest @ ..] if byte.to_ascii_lowercase() == expected => text = rest,
            _ => return None,
        }
    }
    Some(text)
}

fn magnitude(text: &[u8]) -> Option<(f64, &[u8])> {
    if let Some(rest) = after(text, b"inf") {
        return Some((f64::INFINITY, after(rest, b"inity").unwrap_or(rest)));
    }
    if let Some(rest) = after(text, b"nan") {
        return Some((f64::NAN, after_payload(rest).unwrap_or(rest)));
    }
    after(text, b"0x").and_then(|digits| finite(digits, 16)).or_else(|| finite(text, 10))
}

/// Skips the `(...)` that may follow `nan`.
fn after_payload(text: &[u8]) -> Option<&[u8]> {
    let mut rest = after(text, b"(")?;
    while let [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_', tail @ ..] = rest {
        rest = tail;
    }
    after(rest, b")")
}

fn finite(mut text: &[u8], radix: u32) -> Option<(f64, &[u8])> {
    let is_hex = radix == 16;
    let limit = if is_hex { HEX_DIGITS_KEPT } else { DECIMAL_DIGITS_KEPT };
    let mut digits = Vector::new();
    // The number is 0.DIGITS times the radix to this power.
    let mut point = 0i64;
    let (mut seen_digit, mut seen_point) = (false, false);
    while let [byte, rest @ ..] = text {
        if let Some(digit) = char::from(*byte).to_digit(radix) {
            seen_digit = true;
            point += i64::from(!seen_point);
            if digit == 0 && digits.is_empty() {
                point -= 1;
            } else if digits.len() < limit + usize::from(digit != 0) {
                digits.push(digit as u8);
            }
        } else if *byte == b'.' && !seen_point {
            seen_point = true;
        } else {
            break;
        }
        text = rest;
    }
    if !seen_digit {
        return None;
    }
    let (written, rest) = exponent(text, if is_hex { b"p" } else { b"e" }).unwrap_or((0, text));
    let power = written + if is_hex { point * 4 } else { point };
    let power = power.clamp(-POWER_OUT_OF_RANGE, POWER_OUT_OF_RANGE) as i32;
    let (bits, power) = if is_hex { hex_to_binary(&digits, power) } else { decimal_to_binary(digits, power) };
    Some((nearest(bits, power), rest))
}

fn exponent<'a>(text: &'a [u8], letter: &[u8]) -> Option<(i64, &'a [u8])> {
    /// Larger than the length of any text, so that no run of zeros can make up for it.
    const SATURATED: i64 = 1 << 56;
    let mut digits = after(text, letter)?;
    let negative = take_sign(&mut digits);
    let (mut value, mut rest) = (0, digits);
    while let [digit @ b'0'..=b'9', tail @ ..] = rest {
        value = SATURATED.min(value * 10 + i64::from(digit - b'0'));
        rest = tail;
    }
    (rest.len() < digits.len()).then_some((if negative { -value } else { value }, rest))
}

/// Turns 0.DIGITS times 2^`power` into an integer and a power of two.
fn hex_to_binary(digits: &[u8], mut power: i32) -> (u64, i32) {
    let mut bits = 0;
    for &digit in digits {
        bits = bits << 4 | u64::from(digit);
        power -= 4;
    }
    (bits, power)
}

/// Turns 0.DIGITS times 10^`power` into an integer of 57 to 63 bits and a power of two.
fn decimal_to_binary(mut digits: Bytes, power: i32) -> (u64, i32) {
    /// log2(10), with 16 bits after the point.
    const BITS_PER_DIGIT: i32 = 217_706;
    digits.reverse();
    let mut number = Decimal { exponent: power - digits.len() as i32, digits };
    let shift = 61 - ((power * BITS_PER_DIGIT) >> 16);
    number.scale(shift);
    let mut bits = 0;
    for place in (0..number.highest_place() + 1).rev() {
        bits = bits * 10 + u64::from(number.digit(place));
    }
    // The last bit is far below those that are kept, and records that a tie is not quite one.
    (bits | u64::from(number.lowest_place() < 0), -shift)
}

/// The double nearest to `bits` times 2^`power`.
fn nearest(bits: u64, power: i32) -> f64 {
    let spare = bits.leading_zeros();
    let leading_power = power + 63 - spare as i32;
    let stored_power = leading_power.max(MIN_POWER);
    let excess = 63 - FRACTION_BITS + (stored_power - leading_power) as u32;
    if bits == 0 || excess > u64::BITS {
        return 0.0;
    }
    if leading_power >= f64::MAX_EXP {
        return f64::INFINITY;
    }
    // The implied bit, and any carry from rounding, add themselves to the exponent field.
    f64::from_bits((((stored_power - MIN_POWER) as u64) << FRACTION_BITS) + round_off(bits << spare, excess))
}
