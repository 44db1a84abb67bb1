//! `getopts`. As in ash, each function call and each `set --` starts afresh.

use super::Operands;
use crate::memory::vector::Bytes;
use crate::shell::variables::known;
use crate::shell::{Flow, Shell, Status};
use crate::text::number::Digits;
use crate::text::{ShortWord, split_once, take_word};

pub fn getopts(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    take_word(&mut operands, "--");
    let [accepted, name, given @ ..] = operands else {
        return Err(shell.fail_with("an option string and a name are needed"));
    };
    let name = shell.valid_name(name)?;
    let arguments = shell.arguments_mut()?;
    // `done` counts the word that is being read, so that OPTIND is past it, as in ash.
    let (mut done, mut offset) =
        (arguments.option_place.words_done as usize, arguments.option_place.offset as usize);
    let word = |index: usize| match given {
        [] => arguments.all().get(index).map(|word| &word[..]),
        _ => given.get(index).copied(),
    };
    let mut current = word(done.wrapping_sub(1)).unwrap_or_default();
    if offset == 0 || offset >= current.len() {
        current = word(done).filter(|word| matches!(word, [b'-', _, ..])).unwrap_or_default();
        (done, offset) = (done + usize::from(!current.is_empty()), 1);
    }
    let rest = current.get(offset..).filter(|_| current != b"--").unwrap_or_default();
    let (mut result, mut argument, mut fault) = (b'?', None, "");
    if let [letter, attached @ ..] = rest {
        (result, offset) = (*letter, offset + 1);
        match split_once(accepted, *letter).1.filter(|_| *letter != b':') {
            None => (result, fault) = (b'?', "invalid option"),
            Some([b':', ..]) => {
                argument =
                    if attached.is_empty() { word(done).inspect(|_| done += 1) } else { Some(attached) };
                offset = 0;
                if argument.is_none() {
                    (result, fault) = (b':', "needs an argument");
                }
            }
            Some(_) => {}
        }
    } else {
        offset = 0;
    }
    let letter = rest.first().copied();
    let mut argument = argument.map(Bytes::of);
    match letter.filter(|_| !fault.is_empty()) {
        Some(letter) if accepted.starts_with(b":") => argument = Some(Bytes::of(&[letter])),
        Some(letter) => {
            // The fault is in the script's own arguments.
            (shell.builtin, result) = (ShortWord::EMPTY, b'?');
            shell.warn(&[b'-', letter], fault);
        }
        None => {}
    }
    shell.set(known::OPTIND, Digits::default().format(done as i64 + 1))?;
    shell.variables.arguments_mut().option_place.offset = offset as u32;
    let symbol = shell.variables.intern(b"OPTARG");
    match &argument {
        Some(argument) => shell.set(symbol, argument)?,
        None => shell.unset(symbol, None)?,
    }
    shell.set(name, &[result]).map(|()| Status::of(letter.is_some()))
}
