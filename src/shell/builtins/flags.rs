//! Reading a built-in's options and numeric operands.

use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell};
use crate::text::number::parse_natural;
use crate::text::{position, take_double_dash};
use core::num::NonZeroU8;

/// Reads options by POSIX's utility syntax guidelines.
pub struct Flags<'a> {
    /// What follows the options, once `next` has returned `None`.
    pub operands: Operands<'a>,
    /// The argument of the last option that takes one.
    pub argument: &'a [u8],
    /// The letters, each followed by `:` if it takes an argument.
    accepted: &'static str,
    group: &'a [u8],
}

impl<'a> Flags<'a> {
    #[inline(never)]
    pub fn new(operands: Operands<'a>, accepted: &'static str) -> Self {
        Self { operands, argument: b"", accepted, group: b"" }
    }

    pub fn next(&mut self, shell: &mut Shell) -> Flow<Option<u8>> {
        if self.group.is_empty() {
            let [[b'-', group @ ..], rest @ ..] = self.operands else { return Ok(None) };
            if group.is_empty() {
                return Ok(None);
            }
            self.operands = rest;
            if group == b"-" {
                return Ok(None);
            }
            self.group = group;
        }
        let Some(&letter) = self.group.split_off_first() else { return Ok(None) };
        let accepted = self.accepted.as_bytes();
        let Some(index) = option_position(accepted, letter) else {
            return Err(shell.refuse_option(b'-', letter));
        };
        if accepted.get(index + 1) == Some(&b':') {
            self.argument = match core::mem::take(&mut self.group) {
                [] => self
                    .operands
                    .split_off_first()
                    .ok_or_else(|| shell.fail_missing_argument(&[b'-', letter]))?,
                attached => attached,
            };
        }
        Ok(Some(letter))
    }
}

/// The options of a built-in that has none with an argument.
#[derive(Clone, Copy)]
pub struct Given {
    letters: u64,
    /// Never 0, which leaves room for an error: the whole result returns in two registers.
    last: NonZeroU8,
}

impl Given {
    const NO_LETTER: NonZeroU8 = NonZeroU8::MAX;

    /// The 52 letters lie within 64 places of each other, so each has a bit of its own.
    #[inline(always)]
    fn bit(letter: u8) -> u64 {
        1 << (letter % 64)
    }

    #[inline(always)]
    pub fn has(self, letter: u8) -> bool {
        self.letters & Self::bit(letter) != 0
    }

    #[inline(always)]
    pub fn last(self) -> Option<u8> {
        (self.last != Self::NO_LETTER).then_some(self.last.get())
    }
}

/// Where an option's letter stands among those accepted. A colon there is no option, but asks for an argument.
#[inline(always)]
pub fn option_position(accepted: &[u8], letter: u8) -> Option<usize> {
    if letter == b':' { None } else { position(accepted, letter) }
}

impl Shell {
    /// Takes the options off the front of `operands`.
    pub fn take_flags(&mut self, operands: &mut Operands, accepted: &'static str) -> Flow<Given> {
        let (mut flags, mut given) =
            (Flags::new(operands, accepted), Given { letters: 0, last: Given::NO_LETTER });
        while let Some(last) = flags.next(self)?.and_then(NonZeroU8::new) {
            given = Given { letters: given.letters | Given::bit(last.get()), last };
        }
        *operands = flags.operands;
        Ok(given)
    }

    pub fn natural(&mut self, text: &[u8]) -> Flow<i32> {
        parse_natural(crate::text::trim(text)).ok_or_else(|| self.fail(text, "invalid number"))
    }

    /// The number that is a built-in's one operand, if it has any.
    pub fn count_operand(&mut self, mut operands: Operands) -> Flow<Option<i32>> {
        take_double_dash(&mut operands);
        operands.first().map(|count| self.natural(count)).transpose()
    }
}
