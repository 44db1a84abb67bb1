//! `let`.

use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};

pub fn let_(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    let mut last = None;
    for expression in operands {
        last = Some(shell.evaluate(expression)?);
    }
    last.map(|value| Status::of(value != 0)).ok_or_else(|| shell.fail_with("an expression is needed"))
}
