//! `compgen`, `complete` and `compopt`, and the options that they share.

mod actions;
mod compgen;
mod complete;
mod generate;
mod word_list;

use crate::memory::vector::Bytes;
use crate::shell::process::wording::fail_bad_name;
use crate::shell::state::prompt_settings::{COMPLETION_OPTIONS, CompletionOptions};
use crate::shell::{Flow, Shell};
use crate::text::{index_in, pieces, position};
use actions::{Action, Actions};
pub use compgen::compgen;
pub use complete::{complete, compopt};

/// The options that take a text, in the order in which `complete` prints them.
const TEXT_LETTERS: &[u8; 7] = b"GWPSXCF";

/// Where completions come from, and what is done to them.
#[derive(Default)]
struct Specification<'a> {
    actions: Actions,
    options: CompletionOptions,
    /// By `TEXT_LETTERS`.
    texts: [Option<&'a [u8]>; TEXT_LETTERS.len()],
}

impl<'a> Specification<'a> {
    fn text(&self, letter: u8) -> Option<&'a [u8]> {
        *self.texts.get(position(TEXT_LETTERS, letter)?)?
    }

    /// Appends all but `-o`, each as a NUL, a letter and its argument. That of `A` is the action's name.
    fn pack(&self, packed: &mut Bytes) {
        let mut push = |letter, argument: &[u8]| {
            packed.append(&[0, letter]);
            packed.append(argument);
        };
        Action::all().filter(|&action| self.actions.has(action)).for_each(|action| push(b'A', action.name()));
        for &letter in TEXT_LETTERS {
            if let Some(text) = self.text(letter) {
                push(letter, text);
            }
        }
    }

    /// Skips what stands before the first NUL.
    fn unpack(packed: &'a [u8]) -> Self {
        let mut specification = Self::default();
        for item in pieces(packed, 0).skip(1) {
            if let Some((&letter, argument)) = item.split_first() {
                specification.take_source(letter, argument);
            }
        }
        specification
    }

    /// Takes a text or an action. Returns false if there is no such action.
    fn take_source(&mut self, letter: u8, argument: &'a [u8]) -> bool {
        if let Some(text) = position(TEXT_LETTERS, letter).and_then(|index| self.texts.get_mut(index)) {
            *text = Some(argument);
            return true;
        }
        let action = Action::all().find(|action| match letter {
            b'A' => action.name() == argument,
            _ => action.letter() == Some(letter),
        });
        action.inspect(|&action| self.actions.add(action)).is_some()
    }

    fn take_option(&mut self, shell: &mut Shell, letter: u8, argument: &'a [u8]) -> Flow {
        if letter == b'F' && argument.iter().any(|&byte| position(b" \t\n;&|<>()", byte).is_some()) {
            let unwind = fail_bad_name(shell, argument);
            return Err(shell.count_as_misuse(unwind));
        }
        if letter == b'o' {
            self.options = self.options.and(option_named(shell, argument)?);
        } else if !self.take_source(letter, argument) {
            return Err(shell.fail_usage(argument, "invalid action name"));
        }
        Ok(())
    }
}

fn option_named(shell: &mut Shell, name: &[u8]) -> Flow<CompletionOptions> {
    let index = index_in(COMPLETION_OPTIONS, name);
    index.map(CompletionOptions::at).ok_or_else(|| shell.fail_unknown_option(name))
}
