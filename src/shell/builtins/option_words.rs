//! The option words that `set` shares with the shell's command line.

use crate::shell::state::builtin::Operands;
use crate::shell::state::options::{Home, Opt};

/// How options are listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Table,
    AsSet,
    AsShopt,
}

pub enum OptionWord<'a> {
    Set(Opt, bool),
    /// `-o` or `+o` with no name.
    List(Style),
    /// A name that is no option.
    Unknown(&'a [u8]),
    /// A letter that is no option.
    Letter(u8),
    /// `--name`, on the command line.
    Long(&'a [u8]),
}

/// Reads words such as `-eu`, `+x` and `-o name`.
pub struct OptionWords<'a> {
    pub rest: Operands<'a>,
    letters: &'a [u8],
    pub turns_on: bool,
    is_command_line: bool,
    /// The `-` or `--` that ended the options.
    pub terminator: &'a [u8],
}

impl<'a> OptionWords<'a> {
    pub fn for_command_line(rest: Operands<'a>) -> Self {
        Self { rest, letters: b"", turns_on: false, is_command_line: true, terminator: b"" }
    }

    pub fn for_set(rest: Operands<'a>) -> Self {
        Self { is_command_line: false, ..Self::for_command_line(rest) }
    }

    pub fn take_operand(&mut self) -> Option<&'a [u8]> {
        self.rest.split_off_first().copied()
    }

    pub fn next(&mut self) -> Option<OptionWord<'a>> {
        while self.letters.is_empty() {
            let [word @ [sign @ (b'-' | b'+'), letters @ ..], rest @ ..] = self.rest else { return None };
            self.rest = rest;
            match *word {
                b"-" | b"--" => {
                    self.terminator = word;
                    return None;
                }
                [b'-', b'-', name @ ..] if self.is_command_line => return Some(OptionWord::Long(name)),
                _ => {
                    self.letters = letters;
                    self.turns_on = *sign == b'-';
                }
            }
        }
        let letter = *self.letters.split_off_first()?;
        let (option, failure) = if letter == b'o' || letter == b'O' && self.is_command_line {
            let Some(name) = self.take_operand() else {
                return Some(OptionWord::List(if self.turns_on { Style::Table } else { Style::AsSet }));
            };
            (Opt::named(name), OptionWord::Unknown(name))
        } else {
            (Opt::with_letter(letter), OptionWord::Letter(letter))
        };
        let option = option.filter(|option| self.is_command_line || option.home() != Home::Fixed);
        Some(option.map_or(failure, |option| OptionWord::Set(option, self.turns_on)))
    }
}
