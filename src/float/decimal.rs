//! An exact decimal number. A digit's *place* is the power of ten that it stands for.

use crate::memory::vector::Bytes;

#[derive(Default)]
pub struct Decimal {
    /// Least significant first. The last is not zero, so the number zero has none.
    pub digits: Bytes,
    /// The place of `digits[0]`.
    pub exponent: i32,
}

impl Decimal {
    /// The most twos or fives in one factor: ten times 5^26 still fits in 64 bits.
    const LONGEST_STEP: u32 = 26;

    pub fn digit(&self, place: i32) -> u8 {
        // A place below the first digit wraps to an index beyond the last.
        self.digits.get((place - self.exponent) as usize).copied().unwrap_or(0)
    }

    /// The place of the leading digit, or 0 for zero.
    pub fn highest_place(&self) -> i32 {
        if self.digits.is_empty() { 0 } else { self.exponent + self.digits.len() as i32 - 1 }
    }

    /// The place of the last digit that is not zero, or 0 for zero.
    pub fn lowest_place(&self) -> i32 {
        self.digits.iter().position(|&digit| digit != 0).map_or(0, |index| self.exponent + index as i32)
    }

    /// Multiplies the digits by `factor` and adds `carry` to the least significant.
    pub fn multiply_add(&mut self, factor: u64, mut carry: u64) {
        for digit in &mut self.digits {
            carry += u64::from(*digit) * factor;
            *digit = (carry % 10) as u8;
            carry /= 10;
        }
        while carry != 0 {
            self.digits.push((carry % 10) as u8);
            carry /= 10;
        }
    }

    /// Multiplies by 2^`power`. To halve is to multiply by five and move the point.
    pub fn scale(&mut self, power: i32) {
        let base = if power < 0 { 5 } else { 2 };
        self.exponent += power.min(0);
        let mut factor = 1;
        for remaining in (0..power.unsigned_abs()).rev() {
            factor *= base;
            if remaining % Self::LONGEST_STEP == 0 {
                self.multiply_add(factor, 0);
                factor = 1;
            }
        }
    }

    /// Drops the digits below `place`, rounding to nearest and ties to even.
    pub fn round(&mut self, place: i32) {
        if place <= self.exponent {
            return;
        }
        let breaks_tie = self.lowest_place() < place - 1 || self.digit(place) & 1 == 1;
        let carry = self.digit(place - 1) + u8::from(breaks_tie) > 5;
        self.digits.remove_range(0, self.digits.len().min((place - self.exponent) as usize));
        self.exponent = place;
        self.multiply_add(1, carry.into());
    }
}
