//! `caller`.

use crate::shell::state::builtin::Operands;
use crate::shell::state::calls::Fact;
use crate::shell::{Flow, Shell, Status};

pub fn caller(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    if shell.frame_fact(0, Fact::Line).is_none() {
        return Ok(Status::FAILURE);
    }
    shell.take_flags(&mut operands, "")?;
    let given = shell.count_operand(operands).map_err(|unwind| shell.count_as_misuse(unwind))?;
    let level = given.unwrap_or(0) as usize;
    let Some(line) = shell.frame_fact(level, Fact::Line) else { return Ok(Status::FAILURE) };
    let source = shell.frame_fact(level + 1, Fact::Source);
    match (given, shell.frame_fact(level + 1, Fact::Name)) {
        (Some(_), None) => return Ok(Status::FAILURE),
        (_, name) => {
            for fact in [Some(line), given.and(name)].iter().flatten() {
                shell.out.print(fact);
                shell.out.push(b' ');
            }
        }
    }
    shell.out.print_line(source.as_deref().unwrap_or(b"NULL"));
    Ok(Status::SUCCESS)
}
