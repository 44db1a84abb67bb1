//! `help`.

use crate::memory::vector::Vector;
use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::text::sort;

pub fn help(shell: &mut Shell, _: Operands) -> Flow<Status> {
    const WIDTH: usize = 78;
    shell.print(b"Built-in commands:");
    let mut room = 0;
    let mut names = Vector::new();
    shell.builtins().push_names(&mut names);
    sort(&mut names);
    for name in &names {
        if name.len() >= room {
            shell.print(b"\n ");
            room = WIDTH;
        }
        shell.out.push(b' ');
        shell.print(name);
        room -= name.len() + 1;
    }
    shell.out.push(b'\n');
    Ok(Status::SUCCESS)
}
