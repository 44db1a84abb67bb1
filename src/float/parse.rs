//! Text to number.

use super::decimal::Decimal;
use super::{FRACTION_BITS, MIN_POWER, round_off};
use crate::memory::vector::{Bytes, Vector};
use crate::text::number::{take_digits, take_sign};

/// No tie between two doubles has more significant digits, so later ones only matter as "some".
const DECIMAL_DIGITS_KEPT: usize = 768;
/// With one more digit for the rest, these fill 64 bits.
const HEX_DIGITS_KEPT: usize = 15;
/// Beyond this power of two or ten, every number is zero or infinite.
const POWER_OUT_OF_RANGE: i64 = 1200;
const INFINITY: u64 = f64::INFINITY.to_bits();

/// Reads a number as `strtod` does, but skips no blanks. Gives the bytes consumed, 0 if there is none.
pub fn parse(text: &[u8]) -> (f64, usize) {
    let mut rest = text;
    let negative = take_sign(&mut rest);
    let Some(magnitude) = magnitude(&mut rest) else { return (0.0, 0) };
    (f64::from_bits(magnitude | u64::from(negative) << 63), text.len() - rest.len())
}

/// Takes the lower-case `word`, if `text` starts with it in either case.
fn take(text: &mut &[u8], word: &str) -> bool {
    let mut rest = *text;
    for expected in word.bytes() {
        match rest {
            [byte, tail @ ..] if byte.to_ascii_lowercase() == expected => rest = tail,
            _ => return false,
        }
    }
    *text = rest;
    true
}

/// Takes a number without a sign, and gives its bits.
fn magnitude(text: &mut &[u8]) -> Option<u64> {
    if take(text, "inf") {
        take(text, "inity");
        return Some(INFINITY);
    }
    if take(text, "nan") {
        skip_nan_payload(text);
        return Some(f64::NAN.to_bits());
    }
    // Without digits after it, `0x` is the number 0 and then an `x`.
    let mut rest = *text;
    if take(&mut rest, "0x")
        && let Some(bits) = finite(&mut rest, 16)
    {
        *text = rest;
        return Some(bits);
    }
    finite(text, 10)
}

/// Takes the `(name)` that may follow `nan`, if it is closed.
fn skip_nan_payload(text: &mut &[u8]) {
    let mut rest = *text;
    if take(&mut rest, "(") {
        while let [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_', tail @ ..] = rest {
            rest = tail;
        }
        if take(&mut rest, ")") {
            *text = rest;
        }
    }
}

fn finite(text: &mut &[u8], radix: u32) -> Option<u64> {
    let is_hex = radix == 16;
    let limit = if is_hex { HEX_DIGITS_KEPT } else { DECIMAL_DIGITS_KEPT };
    let mut digits = Vector::new();
    // The number is 0.DIGITS times the radix to this power.
    let mut point = 0i64;
    let (mut seen_digit, mut seen_point) = (false, false);
    while let [byte, rest @ ..] = *text {
        if let Some(digit) = char::from(*byte).to_digit(radix) {
            seen_digit = true;
            point += i64::from(!seen_point);
            if digit == 0 && digits.is_empty() {
                point -= 1;
            } else if digits.len() < limit + usize::from(digit != 0) {
                // One digit past the limit, if it is not zero, stands for all the rest.
                digits.push(digit as u8);
            }
        } else if *byte == b'.' && !seen_point {
            seen_point = true;
        } else {
            break;
        }
        *text = rest;
    }
    if !seen_digit {
        return None;
    }
    let power = if is_hex { take_exponent(text, "p", point * 4) } else { take_exponent(text, "e", point) };
    let (bits, power) = if is_hex { hex_to_binary(&digits, power) } else { decimal_to_binary(digits, power) };
    Some(nearest(bits, power))
}

/// Takes an exponent if there is one, and adds it to `power`.
fn take_exponent(text: &mut &[u8], letter: &str, mut power: i64) -> i32 {
    /// Larger than the length of any text, so that no run of zeros can make up for it.
    const SATURATED: u64 = 1 << 56;
    let mut rest = *text;
    if take(&mut rest, letter) {
        let negative = take_sign(&mut rest);
        if let [b'0'..=b'9', ..] = rest {
            let written = take_digits(&mut rest, 10).unwrap_or(SATURATED).min(SATURATED) as i64;
            power += if negative { -written } else { written };
            *text = rest;
        }
    }
    power.clamp(-POWER_OUT_OF_RANGE, POWER_OUT_OF_RANGE) as i32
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

/// The bits of the double nearest to `bits` times 2^`power`.
fn nearest(bits: u64, power: i32) -> u64 {
    let spare = bits.leading_zeros();
    let leading_power = power + 63 - spare as i32;
    let stored_power = leading_power.max(MIN_POWER);
    let excess = 63 - FRACTION_BITS + (stored_power - leading_power) as u32;
    if bits == 0 || excess > u64::BITS {
        return 0;
    }
    if leading_power >= f64::MAX_EXP {
        return INFINITY;
    }
    // The implied bit, and any carry from rounding, add themselves to the exponent field.
    (((stored_power - MIN_POWER) as u64) << FRACTION_BITS) + round_off(bits << spare, excess)
}
