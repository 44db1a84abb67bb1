//! `let`.

use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::text::take_double_dash;

pub fn let_(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    if shell.follows(Rule::OperandsAreNotOptions) {
        take_double_dash(&mut operands);
    }
    let mut last = None;
    for expression in operands {
        last = Some(shell.evaluate(expression)?);
    }
    last.map(|value| Status::of(value != 0))
        .ok_or_else(|| shell.fail_with(shell.either("an expression is needed", "expression expected")))
}
