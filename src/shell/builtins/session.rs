//! `logout` and `suspend`.

use super::control;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::signal::Signal;

pub fn logout(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if !shell.is_on(Opt::LOGIN_SHELL) {
        return Err(shell.fail_with("not login shell: use `exit'"));
    }
    control::exit(shell, operands)
}

pub fn suspend(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let is_forced = shell.take_flags(&mut operands, "f")?.has(b'f');
    if !operands.is_empty() {
        return Err(shell.fail_with("too many arguments"));
    }
    if !is_forced && !shell.jobs.is_controlling() {
        return Err(shell.fail_with("cannot suspend: no job control"));
    }
    if !is_forced && shell.is_on(Opt::LOGIN_SHELL) {
        return Err(shell.fail_with("cannot suspend a login shell"));
    }
    Ok(Status::of(process.send(process.pid(), Signal::STOP).is_ok()))
}
