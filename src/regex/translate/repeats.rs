//! The repeats after an atom: `*`, `+`, `?` and intervals.

use super::{Operand, Translation};
use crate::profile::BASH;
use crate::regex::sieve::Point;
use crate::text::number::parse_natural;
use crate::text::position;

impl Translation<'_> {
    pub(super) fn repeats(&mut self, mut operand: Operand, before: Point) {
        if operand == Operand::Anchor {
            return;
        }
        while let operator @ (b'*' | b'+' | b'?' | b'{') = self.peek() {
            self.at += 1;
            let mut is_optional = operator != b'+';
            match operator {
                b'{' => is_optional = self.interval(operand) == 0,
                // After another repeat, regex-lite would take `?` to mean "lazy".
                b'?' => self.text.push_str("{0,1}"),
                _ => self.put(operator),
            }
            if operator != b'?' {
                self.sieve.repeat(before);
            }
            if is_optional {
                self.sieve.join(before);
            }
            self.may_stop_short |= operand == Operand::Compound;
            operand = Operand::Compound;
        }
    }

    /// Gives the minimum.
    fn interval(&mut self, operand: Operand) -> i32 {
        // The zero stands in for a missing minimum.
        self.text.push_str("{0");
        let least = self.count();
        let mut most = least;
        let is_valid = if self.accept(b',') {
            self.put(b',');
            most = self.count();
            most.is_none_or(|most| most >= least.unwrap_or(0))
        } else {
            least.is_some()
        };
        self.put(b'}');
        let is_closed = self.accept(b'}');
        if !is_valid || !is_closed {
            self.fail("invalid interval");
        }
        // glibc leaves out a lone optional round that would be empty. So does a lazy repeat, and if what follows
        // has a fixed length, that is all it changes in the longest match.
        let has_one_optional_round =
            matches!((least, most), (Some(least @ 1..), Some(most)) if most - least == 1);
        if BASH && operand == Operand::Compound && has_one_optional_round && self.rest_has_fixed_length() {
            self.put(b'?');
        }
        least.unwrap_or(0)
    }

    fn rest_has_fixed_length(&self) -> bool {
        self.pattern[self.at..].iter().all(|&byte| position(b"*+?{|", byte).is_none())
    }

    fn count(&mut self) -> Option<i32> {
        let start = self.text.len();
        while let digit @ b'0'..=b'9' = self.peek() {
            self.at += 1;
            self.put(digit);
        }
        parse_natural(self.text.as_bytes().get(start..)?)
    }
}
