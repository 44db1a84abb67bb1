//! Conversion between text and `f64`, as C99's `strtod` and `printf` do it.
//!
//! The C library's and `core`'s conversions are each several times this size. Both directions here
//! rest on one exact decimal number that can be scaled by a power of two.

mod decimal;
mod format;
mod parse;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "tiny", test))]
pub use format::format;
pub use parse::parse;

/// The stored bits of a significand; a normal number has one more, implied.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// The power of two of the smallest normal number, which subnormal numbers share.
const MIN_POWER: i32 = f64::MIN_EXP - 1;

/// Drops the low `count` bits (1 to 64) of `bits`, rounding to nearest and ties to even.
fn round_off(bits: u64, count: u32) -> u64 {
    const HALF: u64 = 1 << 63;
    let kept = bits.checked_shr(count).unwrap_or(0);
    let dropped = bits << (u64::BITS - count);
    let rounds_up = dropped > HALF || dropped == HALF && kept % 2 == 1;
    kept + u64::from(rounds_up)
}
