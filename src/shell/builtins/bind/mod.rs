//! `bind`. Keys obey only `-x`. Variables are kept to be read back, and only bracketed paste has an effect.

mod keys;

use super::flags::Flags;
use crate::edit::Keymap;
use crate::memory::vector::Bytes;
use crate::profile::{BASH_PROMPT, UNSUPPORTED};
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::{is_space, trim};

const BRACKETED_PASTE: &[u8] = b"enable-bracketed-paste";

pub fn bind(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let mut flags = Flags::new(operands, "lpPsSvVXf:m:q:r:u:x:");
    let in_force = if shell.is_on(Opt::VI) { Keymap::ViInsert } else { Keymap::Emacs };
    let mut keymap = BASH_PROMPT.then_some(in_force);
    while let Some(letter) = flags.next(shell)? {
        match (letter, keymap) {
            (b'm', _) if BASH_PROMPT => keymap = keys::keymap_named(flags.argument),
            (b'x', Some(keymap)) => keys::add(shell, process, keymap, flags.argument)?,
            (b'r', Some(keymap)) => keys::remove(shell, process, keymap, flags.argument),
            (b'X', Some(keymap)) => keys::list(shell, keymap),
            (b'l' | b'p' | b'P' | b'q', _) => return Err(shell.fail(&[b'-', letter], UNSUPPORTED)),
            (b'v', _) => list_variables(shell, b"set ", b" ", b"\n"),
            (b'V', _) => list_variables(shell, b"", b" is set to `", b"'\n"),
            _ => {}
        }
    }
    for line in flags.operands {
        if let Some(keymap) = keymap
            && let Some((spelling, _)) = keys::split_binding(line)
        {
            keys::remove(shell, process, keymap, spelling);
        }
        let mut line = Bytes::of(line);
        line.make_ascii_lowercase();
        let mut rest = &line[..];
        if take_token(&mut rest) != b"set" {
            continue;
        }
        match (take_token(&mut rest), take_token(&mut rest)) {
            (b"", _) => {}
            (BRACKETED_PASTE, value) => {
                shell.context.options[Opt::BRACKETED_PASTE] = matches!(value, b"" | b"on" | b"1")
            }
            (name, value) => *shell.prompting.change(process).editor_variables.entry(name) = Bytes::of(value),
        }
    }
    Ok(Status::SUCCESS)
}

fn take_token<'t>(text: &mut &'t [u8]) -> &'t [u8] {
    let token;
    let rest = trim(text);
    (token, *text) = rest.split_at(rest.iter().position(|&byte| is_space(byte)).unwrap_or(rest.len()));
    token
}

fn list_variables(shell: &mut Shell, before: &[u8], between: &[u8], after: &[u8]) {
    let mut text = Bytes::new();
    let mut push = |name: &[u8], value: &[u8]| {
        [before, name, between, value, after].iter().for_each(|part| text.append(part))
    };
    push(BRACKETED_PASTE, if shell.is_on(Opt::BRACKETED_PASTE) { b"on" } else { b"off" });
    shell.prompting.editor_variables.for_each(&mut push);
    shell.out.print(&text);
}
