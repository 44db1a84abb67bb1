//! zsh's patterns, written anew with groups for the usual matcher.
//!
//! ```text
//! alternatives := exclusion { | exclusion }
//! exclusion    := sequence { ~ sequence }
//! sequence     := { atom [ # | ## ] } [ ^ sequence ]
//! atom         := element | ( alternatives ) | < [ number ] - [ number ] >
//! ```

use super::Rules;
use crate::memory::stack::{self, TOO_DEEP};
use crate::memory::vector::Bytes;
use crate::text::number::{Digits, take_digits};
use crate::text::take_byte;

/// `#`, `^` and `~` count only if it `has_operators`, as under `extended_glob`.
pub fn translate(rules: Rules, pattern: &[u8], has_operators: bool) -> Result<Bytes, &'static str> {
    let mut translation = Translation { rules, rest: pattern, has_operators, depth: 0, out: Bytes::new() };
    translation.exclusion()?;
    Ok(translation.out)
}

struct Translation<'a> {
    rules: Rules,
    rest: &'a [u8],
    has_operators: bool,
    /// How many groups are open.
    depth: usize,
    out: Bytes,
}

impl Translation<'_> {
    /// Puts a group around what has been written from `start` on.
    fn enclose(&mut self, start: usize, operator: u8) {
        self.out.insert(start, b'(');
        self.out.insert(start, operator);
        self.out.push(b')');
    }

    fn take_operator(&mut self, operator: u8) -> bool {
        self.has_operators && take_byte(&mut self.rest, operator)
    }

    /// `a~b` is what matches neither `!(a)` nor `b`.
    fn exclusion(&mut self) -> Result<(), &'static str> {
        let start = self.out.len();
        self.sequence()?;
        if self.has_operators && self.rest.starts_with(b"~") {
            self.enclose(start, b'!');
            while self.take_operator(b'~') {
                self.out.push(b'|');
                self.sequence()?;
            }
            self.enclose(start, b'!');
        }
        Ok(())
    }

    fn sequence(&mut self) -> Result<(), &'static str> {
        if stack::is_exhausted() {
            return Err(TOO_DEEP);
        }
        loop {
            let start = self.out.len();
            match self.rest {
                [] => return Ok(()),
                [b'|' | b')', ..] if self.depth > 0 => return Ok(()),
                [b'~', _, ..] if self.has_operators => return Ok(()),
                [b'#', ..] if self.has_operators => {
                    return Err("bad pattern: # follows nothing, and flags are missing");
                }
                _ => {}
            }
            if self.take_operator(b'^') {
                self.sequence()?;
                self.enclose(start, b'!');
            } else {
                self.atom()?;
                if self.take_operator(b'#') {
                    let operator = if self.take_operator(b'#') { b'+' } else { b'*' };
                    self.enclose(start, operator);
                }
            }
        }
    }

    fn atom(&mut self) -> Result<(), &'static str> {
        if self.number_range().is_some() {
            return Ok(());
        }
        // After `*` or `?` a group stands on its own. The other operators keep the meaning that they have in bash.
        let (operator, inside) = match self.rest {
            [b'(', inside @ ..] => (b'@', inside),
            [operator @ (b'@' | b'+' | b'!'), b'(', inside @ ..] => (*operator, inside),
            _ => {
                let element;
                (element, self.rest) = self.rest.split_at(self.rules.element_end(self.rest, 0));
                self.out.append(element);
                return Ok(());
            }
        };
        self.rest = inside;
        self.out.append(&[operator, b'(']);
        self.depth += 1;
        self.exclusion()?;
        while take_byte(&mut self.rest, b'|') {
            self.out.push(b'|');
            self.exclusion()?;
        }
        self.depth -= 1;
        self.out.push(b')');
        if take_byte(&mut self.rest, b')') { Ok(()) } else { Err("bad pattern: a ) is missing") }
    }

    /// Translates the `<1-9>` that comes next, if one does: what is neither below 1 nor at least 10.
    fn number_range(&mut self) -> Option<()> {
        let mut rest = self.rest.strip_prefix(b"<")?;
        let low = take_bound(&mut rest);
        let mut rest = rest.strip_prefix(b"-")?;
        let has_high = !rest.starts_with(b">");
        let high = take_bound(&mut rest);
        self.rest = rest.strip_prefix(b">")?;
        self.out.append(b"!(!(");
        self.push_numbers_from(low);
        self.out.push(b')');
        if has_high {
            self.out.push(b'|');
            self.push_numbers_from(high + 1);
        }
        self.out.push(b')');
        Some(())
    }

    /// A larger number is longer, or has a larger digit after a start that it shares.
    fn push_numbers_from(&mut self, least: i64) {
        let mut digits = Digits::default();
        let least = digits.format(least);
        self.out.append(b"*(0)@([1-9]*([0-9])");
        self.push_any_digits(least.len());
        for (shared, &digit) in least.iter().enumerate() {
            if digit < b'9' {
                self.out.push(b'|');
                self.out.append(&least[..shared]);
                self.out.append(&[b'[', digit + 1, b'-', b'9', b']']);
                self.push_any_digits(least.len() - shared - 1);
            }
        }
        self.out.push(b'|');
        self.out.append(least);
        self.out.push(b')');
    }

    fn push_any_digits(&mut self, count: usize) {
        for _ in 0..count {
            self.out.append(b"[0-9]");
        }
    }
}

/// A missing bound is 0, and a huge one stops where its successor still fits.
fn take_bound(text: &mut &[u8]) -> i64 {
    take_digits(text, 10).unwrap_or(u64::MAX).min(i64::MAX as u64 - 1) as i64
}
