//! `enable`.

use super::letters;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::UNSUPPORTED;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::sort;

pub fn enable(shell: &mut Shell, mut names: Operands, process: OwnProcess) -> Flow<Status> {
    let given = shell.take_flags(&mut names, letters::ENABLE.all)?;
    if given.has(b'f') || given.has(b'd') {
        return Err(shell.fail_usage(if given.has(b'f') { b"-f" } else { b"-d" }, UNSUPPORTED));
    }
    let mut status = Status::SUCCESS;
    if names.is_empty() || given.has(b'p') {
        for name in &builtin_names(shell) {
            let is_disabled = is_disabled(shell, name);
            let is_special = shell.find_builtin(name).is_some_and(|builtin| shell.is_special(builtin));
            if (given.has(b'a') || is_disabled == given.has(b'n')) && (is_special || !given.has(b's')) {
                shell.out.print(if is_disabled { b"enable -n " } else { b"enable " });
                shell.out.print_line(name);
            }
        }
        return Ok(status);
    }
    for name in names {
        if shell.find_builtin(name).is_some() {
            let symbol = shell.variables.intern(name);
            shell.commands.change(process).set_disabled(symbol, given.has(b'n'));
            shell.known_builtins.forget();
        } else {
            status = shell.warn(name, "not a shell builtin");
        }
    }
    Ok(status)
}

/// In order, and with those that are disabled.
pub(super) fn builtin_names(shell: &Shell) -> Vector<Bytes> {
    let mut names = Vector::new();
    shell.builtins().push_names(&mut names);
    sort(&mut names);
    names
}

pub(super) fn is_disabled(shell: &Shell, name: &[u8]) -> bool {
    shell.variables.names().find(name).is_some_and(|symbol| shell.commands.is_disabled(symbol))
}
