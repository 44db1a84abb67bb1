//! `getopts`. As in ash, each function call and each `set --` starts afresh.

use super::flags::option_position;
use super::messages::joined;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::process::wording::Fault;
use crate::shell::state::builtin::Operands;
use crate::shell::state::variables::{OptionPlace, known};
use crate::shell::{Flow, Shell, Status};
use crate::text::number::{Digits, parse_natural};
use crate::text::{ShortWord, take_double_dash};

/// The words that options are read from.
struct Words<'a> {
    given: Operands<'a>,
    /// The positional parameters, for when none are given.
    own: &'a [Bytes],
    /// It counts the word that is being read, so that OPTIND is past it, as in ash.
    done: usize,
    offset: usize,
}

impl<'a> Words<'a> {
    fn word(&self, index: usize) -> Option<&'a [u8]> {
        if self.given.is_empty() { Some(self.own.get(index)?) } else { self.given.get(index).copied() }
    }

    /// Takes the next option, and gives its word from that letter on. It is empty once the options end.
    #[inline(never)]
    fn option(&mut self) -> &'a [u8] {
        let mut offset = core::mem::take(&mut self.offset);
        let word = match self.done.checked_sub(1).and_then(|current| self.word(current)) {
            Some(word) if (1..word.len()).contains(&offset) => word,
            _ => {
                let Some(word @ [b'-', _, ..]) = self.word(self.done) else { return b"" };
                self.done += 1;
                offset = 1;
                word
            }
        };
        if word == b"--" {
            return b"";
        }
        self.offset = offset + 1;
        &word[offset..]
    }

    #[inline(never)]
    fn argument(&mut self, mut attached: &'a [u8]) -> Option<Bytes> {
        self.offset = 0;
        if attached.is_empty() {
            attached = self.word(self.done)?;
            self.done += 1;
        }
        Some(Bytes::of(attached))
    }
}

pub fn getopts(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.follows(Rule::GetoptsFollowsOptind) {
        follow_optind(shell, operands)
    } else {
        take_option(shell, operands)
    }
}

/// Unlike ash, bash goes by `OPTIND` alone, and moves it past a word only once that is used up.
fn follow_optind(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    shell.take_flags(&mut operands, "")?;
    let [_, _, given @ ..] = operands else {
        return Err(shell.fail_with_usage("getopts optstring name [arg ...]"));
    };
    let count = if given.is_empty() { shell.variables.arguments().all().len() } else { given.len() };
    let index = shell.variables.value(known::OPTIND).and_then(parse_natural).unwrap_or(1) as u32;
    let index = index.clamp(1, count as u32 + 1);
    let place = &mut shell.variables.arguments_mut().option_place;
    if place.offset == 0 || place.words_done != index {
        *place = OptionPlace { words_done: index - 1, offset: 0 };
    }
    let status = take_option(shell, operands)?;
    let mut place = shell.variables.arguments().option_place;
    let current = (place.words_done as usize).wrapping_sub(1);
    let length = match given {
        [] => shell.variables.arguments().all().get(current).map(|word| word.len()),
        _ => given.get(current).map(|word| word.len()),
    };
    let is_within = (1..length.unwrap_or(0)).contains(&(place.offset as usize));
    if is_within {
        shell.set(known::OPTIND, Digits::default().format(place.words_done.into()))?;
    } else {
        place.offset = 0;
    }
    shell.variables.arguments_mut().option_place = place;
    Ok(status)
}

fn take_option(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    take_double_dash(&mut operands);
    let [accepted, name, given @ ..] = operands else {
        return Err(shell.fail_with("an option string and a name are needed"));
    };
    // bash finds a bad name only once it has taken the option.
    if !shell.follows(Rule::GetoptsFollowsOptind) {
        shell.valid_name(name)?;
    }
    let empties = shell.follows(Rule::OptargStaysEmpty);
    let arguments = shell.variables.arguments();
    let place = arguments.option_place;
    let mut words =
        Words { given, own: arguments.all(), done: place.words_done as usize, offset: place.offset as usize };
    let (mut result, mut argument, mut status) = (b'?', None, Status::FAILURE);
    let mut faulty = None;
    if let &[letter, ref attached @ ..] = words.option() {
        result = letter;
        status = Status::SUCCESS;
        match option_position(accepted, letter) {
            None => {
                result = b'?';
                faulty = Some(letter);
            }
            Some(index) if accepted.get(index + 1) == Some(&b':') => {
                argument = words.argument(attached);
                if argument.is_none() {
                    result = b':';
                    faulty = Some(letter);
                }
            }
            Some(_) => argument = empties.then(Bytes::new),
        }
    }
    let Words { done, offset, .. } = words;
    match (faulty, accepted) {
        (Some(letter), [b':', ..]) => argument = Some(Bytes::of(&[letter])),
        (Some(letter), _) if shell.follows(Rule::GetoptsFollowsOptind) => {
            let cause: &[u8] =
                if result == b':' { b": option requires an argument -- " } else { b": illegal option -- " };
            if shell.variables.number_of(b"OPTERR") != Some(0) {
                shell.write_error_line(joined(&[&shell.identity.name, cause, &[letter]]));
            }
            result = b'?';
        }
        (Some(letter), _) => {
            // The fault is in the script's own arguments.
            shell.context.builtin = ShortWord::EMPTY;
            shell.warn(
                &[b'-', letter],
                if result == b':' { shell.worded(Fault::NeedsArgument) } else { "invalid option" },
            );
            result = b'?';
        }
        (None, _) => {}
    }
    shell.set(known::OPTIND, Digits::default().format(done as i64 + 1))?;
    shell.variables.arguments_mut().option_place.offset = offset as u32;
    let symbol = shell.variables.intern(b"OPTARG");
    let noted = match &argument {
        Some(argument) => shell.set(symbol, argument),
        None => shell.unset(symbol, None),
    };
    if let Err(unwind) = noted {
        shell.go_on_after(unwind)?;
    }
    shell.set_named(name, &[result]).map(|()| status)
}
