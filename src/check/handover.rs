//! The first lines by which a Perl script has `sh` start its real interpreter.

use super::walk::constant_start;
use crate::syntax::tree::{Command, Kind};

/// The start of what a command gives to `eval`.
fn evaluated(command: &Command) -> Option<super::Text> {
    let Kind::Simple(simple) = &command.kind else { return None };
    let (name, operands) = simple.words.split()?;
    operands.first().filter(|_| name.literal() == Some(b"eval")).map(constant_start)
}

/// Whether it is `eval 'exec …'` with a program, and not with redirections alone.
fn is_exec(command: &Command) -> bool {
    let text = evaluated(command).unwrap_or_default();
    let program = text.trim_ascii_start().strip_prefix(b"exec ").unwrap_or_default().trim_ascii_start();
    program.first().is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'/')
}

/// Whether it is `eval 'exec …'`, perhaps behind `eval '(exit $?0)' &&`, which fails only in csh.
pub fn hands_over(command: &Command) -> bool {
    match command.kind {
        Kind::List(steps) => match steps.split() {
            Some((test, rest)) if evaluated(test.command).is_some_and(|text| text == b"(exit $?0)") => {
                rest.first().is_some_and(|step| is_exec(step.command))
            }
            _ => false,
        },
        _ => is_exec(command),
    }
}
