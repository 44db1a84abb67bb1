//! `test` and `[`.

use crate::cond::Syntax;
use crate::shell::builtin::Operands;
use crate::shell::condition::ShellHost;
use crate::shell::{Flow, Shell, Status};

pub fn test(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    shell.glance.is_in_test = true;
    let status = ShellHost(shell.lend())
        .engine(Syntax::Test)
        .map_or(Status::ERROR, |mut engine| Status(engine.test(operands).status()));
    shell.glance.is_in_test = false;
    Ok(status)
}

pub fn bracket(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    match operands {
        [inside @ .., b"]"] => test(shell, inside),
        _ => {
            shell.say(b"missing ]");
            Ok(Status::ERROR)
        }
    }
}
