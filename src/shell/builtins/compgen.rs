//! `compgen`.

use super::flags::Flags;
use crate::profile::UNSUPPORTED;
use crate::shell::builtin::Operands;
use crate::shell::variables::Attributes;
use crate::shell::{Flow, Shell, Status};

/// Lists names. Completion itself is out of scope.
pub fn compgen(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let (mut flags, mut action) = (Flags::new(operands, "veA:G:"), &b""[..]);
    while let Some(letter) = flags.next(shell)? {
        action = match letter {
            b'v' => b"variable",
            b'e' => b"export",
            b'A' => flags.argument,
            _ => b"-G",
        };
    }
    let prefix = flags.operands.first().copied().unwrap_or_default();
    let names = match action {
        b"function" => shell.function_names(prefix),
        b"variable" | b"export" => shell.names_starting_with(prefix),
        b"-G" => shell.pathnames(flags.argument, crate::shell::expand::Hidden::ByOption)?,
        _ => return Err(shell.fail_usage(action, UNSUPPORTED)),
    };
    for name in &names {
        let symbol = shell.variables.intern(name);
        if action != b"export" || shell.variables.get(symbol).is(Attributes::EXPORTED) {
            shell.print_line(name);
        }
    }
    Ok(Status::of(!shell.out.is_empty()))
}
