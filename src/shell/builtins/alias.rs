//! `alias` and `unalias`.

use super::Operands;
use crate::memory::vector::Bytes;
use crate::shell::quote::quote;
use crate::shell::variables::Slot;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::text::{ByteSet, split_once, take_word};

/// The bytes of a name that could ever be substituted.
const NAME: ByteSet = ByteSet::of(b" \t\n;&|<>()\\'\"$`").complement();

fn is_alias(slot: &Slot) -> bool {
    slot.command.as_ref().is_some_and(|command| command.alias.is_some())
}

pub fn alias(shell: &mut Shell, mut operands: Operands, _: Plain) -> Flow<Status> {
    take_word(&mut operands, "--");
    if operands.is_empty() {
        for name in &shell.sorted_names(&is_alias) {
            shell.print_alias(b"", name);
        }
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        match split_once(operand, b'=') {
            (name, Some(value))
                if !name.is_empty() && NAME.span(name) == name.len() && !value.starts_with(b"\0") =>
            {
                let symbol = shell.intern(name);
                shell.command_name(symbol).alias = Some(Bytes::of(value));
                shell.has_aliases = true;
            }
            (name, Some(_)) => status = shell.warn(name, "invalid alias"),
            (name, None) if shell.print_alias(b"", name) => {}
            (name, None) => status = shell.warn(name, "not found"),
        }
    }
    Ok(status)
}

pub fn unalias(shell: &mut Shell, mut operands: Operands, _: Plain) -> Flow<Status> {
    if shell.take_flags(&mut operands, "a")?.has(b'a') {
        for command in shell.slots.iter_mut().filter_map(|slot| slot.command.as_mut()) {
            command.alias = None;
        }
        return Ok(Status::SUCCESS);
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        let symbol = shell.intern(name);
        if shell.command_name(symbol).alias.take().is_none() {
            status = shell.warn(name, "not found");
        }
    }
    Ok(status)
}

impl Shell {
    /// Returns false if there is no such alias.
    pub(super) fn print_alias(&mut self, command: &[u8], name: &[u8]) -> bool {
        let symbol = self.intern(name);
        let Some(value) = self.command_name(symbol).alias.as_deref().map(Bytes::of) else { return false };
        self.print(command);
        self.print(name);
        self.out.push(b'=');
        quote(&mut self.out, &value);
        self.out.push(b'\n');
        true
    }
}
