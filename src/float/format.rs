//! Number to text.

use super::decimal::Decimal;
use super::{FRACTION_BITS, MIN_POWER, round_off};
use crate::memory::vector::Bytes;
use crate::text::number::push_digits;

const DEFAULT_PRECISION: usize = 6;

/// Appends what `printf` gives for the absolute value of `magnitude`, with no sign or padding.
///
/// `conversion` is one of `aAeEfFgG`, `alternate` is the `#` flag, and `precision` is at most 2^24.
pub fn format(out: &mut Bytes, magnitude: f64, conversion: u8, precision: Option<usize>, alternate: bool) {
    let start = out.len();
    let bits = magnitude.abs().to_bits();
    // Taking one less than the exponent field away leaves the implied bit, which a subnormal number lacks.
    let biased = (bits >> FRACTION_BITS).max(1) - 1;
    let significand = bits - (biased << FRACTION_BITS);
    let power = if bits == 0 { 0 } else { biased as i32 + MIN_POWER };
    let style = conversion.to_ascii_lowercase();
    if !magnitude.is_finite() {
        out.append(if magnitude.is_nan() { b"nan" } else { b"inf" });
    } else if style == b'a' {
        hexadecimal(out, significand, precision, alternate);
        exponent(out, b'p', power, 1);
    } else {
        let mut number = Decimal::default();
        number.multiply_add(1, significand);
        number.scale(power - FRACTION_BITS as i32);
        decimal(out, &mut number, style, precision.unwrap_or(DEFAULT_PRECISION) as i32, alternate);
    }
    if style != conversion {
        out[start..].make_ascii_uppercase();
    }
}

fn hexadecimal(out: &mut Bytes, mut significand: u64, precision: Option<usize>, alternate: bool) {
    let exact = FRACTION_BITS.saturating_sub(significand.trailing_zeros()).div_ceil(4) as usize;
    let precision = precision.unwrap_or(exact);
    if precision < exact {
        let excess = FRACTION_BITS - 4 * precision as u32;
        significand = round_off(significand, excess) << excess;
    }
    out.append(b"0x");
    for index in 0..precision + 1 {
        out.push(b"0123456789abcdef"[(significand >> FRACTION_BITS & 0xf) as usize]);
        significand <<= 4;
        if index == 0 && (precision > 0 || alternate) {
            out.push(b'.');
        }
    }
}

fn decimal(out: &mut Bytes, number: &mut Decimal, style: u8, mut precision: i32, alternate: bool) {
    if style == b'g' && precision > 0 {
        // It counts the leading digit too.
        precision -= 1;
    }
    number.round(if style == b'f' { 0 } else { number.highest_place() } - precision);
    let highest = number.highest_place();
    let mut last = if style == b'f' { 0 } else { highest } - precision;
    if style == b'g' && !alternate {
        last = number.lowest_place();
    }
    if style == b'e' || style == b'g' && (highest < -4 || highest > precision) {
        number.exponent -= highest;
        positional(out, number, last - highest, alternate);
        exponent(out, b'e', highest, 2);
    } else {
        positional(out, number, last.min(0), alternate);
    }
}

/// Writes the digits from the leading one, or from the units if they are higher, down to place `last`.
fn positional(out: &mut Bytes, number: &Decimal, last: i32, keep_point: bool) {
    let mut place = number.highest_place().max(0);
    while place >= last {
        out.push(b'0' + number.digit(place));
        if place == 0 && (last < 0 || keep_point) {
            out.push(b'.');
        }
        place -= 1;
    }
}

fn exponent(out: &mut Bytes, letter: u8, power: i32, least_digits: usize) {
    out.push(letter);
    out.push(if power < 0 { b'-' } else { b'+' });
    push_digits(out, power.unsigned_abs().into(), 10, least_digits);
}
