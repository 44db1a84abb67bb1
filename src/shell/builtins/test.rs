//! `test`, `[`, and `[[` where it is a command's name rather than grammar.

use crate::cond::Syntax;
use crate::shell::run::condition::ShellHost;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};

pub fn test(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    shell.last_stat.is_in_test = true;
    let status = evaluate(shell, Syntax::Test, operands);
    shell.last_stat.is_in_test = false;
    shell.check_unset_operand()?;
    Ok(status)
}

pub fn bracket(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    match operands {
        [inside @ .., b"]"] => test(shell, inside),
        _ => Ok(unclosed(shell, "missing ]")),
    }
}

pub fn double_bracket(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let status = match operands {
        [inside @ .., b"]]"] => evaluate(shell, Syntax::DoubleBracket, inside),
        _ => unclosed(shell, "missing ]]"),
    };
    shell.check_unset_operand()?;
    Ok(status)
}

fn evaluate(shell: &mut Shell, syntax: Syntax, operands: Operands) -> Status {
    ShellHost(shell.lend())
        .engine(syntax)
        .map_or(Status::ERROR, |mut engine| Status(engine.by_count(operands).status()))
}

fn unclosed(shell: &mut Shell, message: &str) -> Status {
    shell.say(message.as_bytes());
    Status::ERROR
}
