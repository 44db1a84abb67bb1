//! `hash`.

use crate::shell::builtin::Operands;
use crate::shell::execute::{SearchPath, Target};
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::text::names::Symbol;

pub fn hash(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let forgets = shell.take_flags(&mut operands, "r")?.has(b'r');
    if forgets {
        shell.variables.outdate_locations();
    }
    if operands.is_empty() {
        for index in 0..shell.variables.names().count() {
            let parts = shell.parts();
            if let Some(location) =
                parts.commands.location(Symbol(index as u32), parts.variables.path_generation())
            {
                parts.out.append(location);
                shell.out.push(b'\n');
            }
        }
    }
    let mut status = Status::SUCCESS;
    for name in operands {
        let symbol = shell.variables.intern(name);
        shell.forget_location(name);
        if matches!(shell.target_of(symbol, true), Target::External)
            && shell.runnable(plain.sight(), name, SearchPath::Variable).is_none()
        {
            status = shell.warn(name, "not found");
        }
    }
    Ok(status)
}
