//! The keys that `bind` gives a command to, or takes it from.

use crate::edit::{BoundCommand, Keymap};
use crate::memory::vector::Bytes;
use crate::shell::{Flow, Shell};
use crate::sys::OwnProcess;
use crate::text::escape::{self, Style};
use crate::text::{take_byte, trim};

const ESCAPE: u8 = 0x1b;
const RUBOUT: u8 = 0x7f;

/// `None` for one whose keys run no commands here.
pub fn keymap_named(name: &[u8]) -> Option<Keymap> {
    match name {
        b"emacs" | b"emacs-standard" => Some(Keymap::Emacs),
        b"vi-insert" => Some(Keymap::ViInsert),
        _ => None,
    }
}

/// Takes `"KEYS": COMMAND`, in which the command may have quotes too.
pub fn add(shell: &mut Shell, process: OwnProcess, keymap: Keymap, line: &[u8]) -> Flow {
    let Some((spelling, rest)) = split_binding(line) else {
        return Err(shell.fail(line, "the form is \"keys\": command"));
    };
    let command = Bytes::of(split_quoted(rest).map_or(rest, |(inside, _)| inside));
    let (keys, all) = (decode(spelling), &mut shell.editing.change(process).editor.bound);
    all.remove(keymap, &keys);
    all.0.push(BoundCommand { keymap, keys, spelling: Bytes::of(spelling), command });
    Ok(())
}

pub fn remove(shell: &mut Shell, process: OwnProcess, keymap: Keymap, spelling: &[u8]) {
    shell.editing.change(process).editor.bound.remove(keymap, &decode(spelling));
}

pub fn list(shell: &mut Shell, keymap: Keymap) {
    let mut text = Bytes::new();
    for bound in shell.editing.editor.bound.0.iter().filter(|bound| bound.keymap == keymap) {
        [&b"\""[..], &bound.spelling, b"\": \"", &bound.command, b"\"\n"]
            .iter()
            .for_each(|part| text.append(part));
    }
    shell.out.print(&text);
}

/// The keys of `"KEYS": ACTION`, and the action.
pub fn split_binding(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let (spelling, rest) = split_quoted(trim(line))?;
    let mut rest = trim(rest);
    (!spelling.is_empty() && take_byte(&mut rest, b':')).then(|| (spelling, trim(rest)))
}

/// What is inside the quotes that `text` starts with, and what follows them.
fn split_quoted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let [quote @ (b'"' | b'\''), inside @ ..] = text else { return None };
    let mut end = 0;
    while inside.get(end)? != quote {
        end += if inside[end] == b'\\' { 2 } else { 1 };
    }
    Some((&inside[..end], &inside[end + 1..]))
}

/// The bytes for keys in readline's notation.
fn decode(mut spelling: &[u8]) -> Bytes {
    let (mut keys, mut is_control) = (Bytes::new(), false);
    loop {
        spelling = match spelling {
            [] => return keys,
            [b'\\', b'C', b'-', rest @ ..] if !rest.is_empty() => {
                is_control = true;
                rest
            }
            [b'\\', b'M', b'-', rest @ ..] => {
                keys.push(ESCAPE);
                rest
            }
            [b'\\', b'd', rest @ ..] => {
                keys.push(RUBOUT);
                rest
            }
            [b'\\', b'\\', rest @ ..] | [_, rest @ ..] if is_control => {
                keys.push(if spelling[0] == b'?' { RUBOUT } else { spelling[0] & 0x1f });
                is_control = false;
                rest
            }
            [b'\\', rest @ ..] => {
                escape::decode(rest, Style::Quote, crate::text::Encoding::Utf8, &mut keys).unwrap_or_default()
            }
            [byte, rest @ ..] => {
                keys.push(*byte);
                rest
            }
        };
    }
}
