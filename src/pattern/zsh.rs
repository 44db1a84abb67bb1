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
use crate::text::{ByteSet, take_byte};

const DIGITS: ByteSet = ByteSet::of(b"0123456789");
/// A bound's pattern grows with the square of its length.
const LONGEST_BOUND: usize = 40;

/// The bounds of the `<1-9>` that `text` starts with. Either may be empty.
pub fn number_range(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.strip_prefix(b"<")?;
    let (low, rest) = text.split_at(DIGITS.span(text));
    let rest = rest.strip_prefix(b"-")?;
    let (high, rest) = rest.split_at(DIGITS.span(rest));
    (rest.starts_with(b">") && low.len().max(high.len()) <= LONGEST_BOUND).then_some((low, high))
}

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
        if let Some((low, high)) = number_range(self.rest) {
            self.rest = &self.rest[low.len() + high.len() + 3..];
            self.out.append(b"!(!(");
            self.push_numbers_above(low, true);
            self.out.push(b')');
            if !high.is_empty() {
                self.out.push(b'|');
                self.push_numbers_above(high, false);
            }
            self.out.push(b')');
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

    /// A larger number is longer, or has a larger digit after a start that it shares.
    fn push_numbers_above(&mut self, mut bound: &[u8], includes_bound: bool) {
        while take_byte(&mut bound, b'0') {}
        let bound = if bound.is_empty() { b"0" } else { bound };
        let push_digits = |out: &mut Bytes, count| (0..count).for_each(|_: usize| out.append(b"[0-9]"));
        self.out.append(b"*(0)@([1-9]*([0-9])");
        push_digits(&mut self.out, bound.len());
        for (shared, &digit) in bound.iter().enumerate().filter(|(_, digit)| **digit < b'9') {
            self.out.push(b'|');
            self.out.append(&bound[..shared]);
            self.out.append(&[b'[', digit + 1, b'-', b'9', b']']);
            push_digits(&mut self.out, bound.len() - shared - 1);
        }
        if includes_bound {
            self.out.push(b'|');
            self.out.append(bound);
        }
        self.out.push(b')');
    }
}
