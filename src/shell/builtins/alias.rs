//! `alias` and `unalias`.

use super::letters;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::words::quote::quote;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::{ByteSet, split_once, take_double_dash};

/// The bytes of a name that could ever be substituted.
const NAME: ByteSet = ByteSet::of(b" \t\n;&|<>()\\'\"$`").complement();

pub fn alias(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut command, mut lists): (&[u8], _) = (b"", false);
    let is_strict = shell.follows(Rule::AliasListsCommands);
    if is_strict {
        lists = shell.take_flags(&mut operands, letters::ALIAS.all)?.has(b'p');
        if lists || !shell.is_on(Opt::POSIX) {
            command = b"alias ";
        }
    } else {
        take_double_dash(&mut operands);
    }
    if lists || operands.is_empty() {
        for name in &shell.variables.sorted_names(&|symbol, _| shell.commands.alias(symbol).is_some()) {
            print_alias(shell, command, name);
        }
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        match split_once(operand, b'=') {
            (b"", Some(_)) if is_strict => status = shell.warn(operand, "not found"),
            (name, Some(_)) if is_strict && (NAME.span(name) < name.len() || name.contains(&b'/')) => {
                status = shell.warn_quoted(name, "invalid alias name")
            }
            (name, Some(value))
                if !name.is_empty() && NAME.span(name) == name.len() && !value.starts_with(b"\0") =>
            {
                let symbol = shell.variables.intern(name);
                shell.commands.change(process).set_alias(symbol, Some(Bytes::of(value)));
            }
            (name, Some(_)) => status = shell.warn(name, "invalid alias"),
            (name, None) => {
                if !print_alias(shell, command, name) {
                    status = shell.warn(name, "not found");
                }
            }
        }
    }
    Ok(status)
}

pub fn unalias(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    if shell.take_flags(&mut operands, "a")?.has(b'a') {
        shell.commands.change(process).remove_aliases();
        return Ok(Status::SUCCESS);
    }
    if shell.follows(Rule::AliasListsCommands) && operands.is_empty() {
        return Err(shell.fail_with_usage("unalias [-a] name [name ...]"));
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        let symbol = shell.variables.intern(name);
        if !shell.commands.change(process).set_alias(symbol, None) {
            status = shell.warn(name, "not found");
        }
    }
    Ok(status)
}

/// Returns false if there is no such alias.
pub(super) fn print_alias(shell: &mut Shell, command: &[u8], name: &[u8]) -> bool {
    let symbol = shell.variables.intern(name);
    let ends_options =
        shell.follows(Rule::AliasListsCommands) && !command.is_empty() && name.starts_with(b"-");
    let parts = shell.parts();
    let Some(value) = parts.commands.alias(symbol) else { return false };
    parts.out.append(command);
    if ends_options {
        parts.out.append(b"-- ");
    }
    parts.out.append(name);
    parts.out.push(b'=');
    quote(&mut parts.out, value);
    shell.out.end_line();
    true
}
