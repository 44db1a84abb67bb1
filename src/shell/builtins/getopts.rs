//! `getopts`. As in ash, each function call and each `set --` starts afresh.

use super::Operands;
use crate::number::Digits;
use crate::shell::variables::known;
use crate::shell::{Flow, Shell, Status};
use crate::text::{ShortWord, position};
use crate::vector::Bytes;

pub fn getopts(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let ([b"--", accepted, name, given @ ..] | [accepted, name, given @ ..]) = operands else {
        return Err(shell.fail_with("an option string and a name are needed"));
    };
    let name = shell.valid_name(name)?;
    let arguments = shell.arguments_mut()?;
    let word = |index: usize| match given {
        [] => arguments.all().get(index).map(|word| Bytes::of(word)),
        _ => given.get(index).map(|word| Bytes::of(word)),
    };
    // `done` counts the word that is being read, so that OPTIND is past it, as in ash.
    let (mut done, mut offset) = (arguments.options_done, arguments.option_offset);
    let mut current = word(done.wrapping_sub(1)).unwrap_or_default();
    if offset == 0 || offset >= current.len() {
        current = word(done).filter(|word| matches!(word[..], [b'-', _, ..])).unwrap_or_default();
        (done, offset) = (done + usize::from(!current.is_empty()), 1);
    }
    let letter = current.get(offset).copied().filter(|_| *current != *b"--");
    offset += 1;
    let (mut result, mut argument, mut fault) = (letter.unwrap_or(b'?'), None, None);
    match letter.map(|letter| position(accepted, letter).filter(|_| letter != b':')) {
        None => offset = 0,
        Some(None) => fault = Some((b'?', "invalid option")),
        Some(Some(index)) if accepted.get(index + 1) != Some(&b':') => {}
        Some(Some(_)) => {
            let is_attached = offset < current.len();
            argument = if is_attached { Some(Bytes::of(&current[offset..])) } else { word(done) };
            done += usize::from(!is_attached && argument.is_some());
            fault = argument.is_none().then_some((b':', "needs an argument"));
            offset = 0;
        }
    }
    match fault {
        Some((mark, _)) if accepted.starts_with(b":") => {
            (argument, result) = (Some(Bytes::of(&[result])), mark)
        }
        Some((_, cause)) => {
            // The fault is in the script's own arguments.
            shell.builtin = ShortWord::EMPTY;
            shell.warn(&[b'-', core::mem::replace(&mut result, b'?')], cause);
        }
        None => {}
    }
    shell.set(known::OPTIND, Digits::default().format(done as i64 + 1))?;
    shell.arguments.option_offset = offset;
    set_argument(shell, argument)?;
    shell.set(name, &[result]).map(|()| Status::of(letter.is_some()))
}

fn set_argument(shell: &mut Shell, argument: Option<Bytes>) -> Flow {
    let symbol = shell.intern(b"OPTARG");
    match argument {
        Some(argument) => shell.set(symbol, &argument),
        None => shell.unset(symbol, None),
    }
}
