//! `history`.

use crate::shell::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::text::number::push_decimal;

/// What stands before each line of a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Margin {
    None,
    Tab,
    /// A tab, after the command's number on its first line.
    Number,
}

/// Prints the entries from one age to another.
pub fn list(shell: &mut Shell, mut age: usize, last: usize, margin: Margin) {
    let parts = shell.parts();
    let (history, out) = (&parts.editing.editor.history, &mut parts.out);
    loop {
        if margin == Margin::Number {
            push_decimal(out, history.number_of(age) as i64);
        }
        let mut previous = b'\n';
        for &byte in history.entry(age) {
            if previous == b'\n' && margin != Margin::None {
                out.push(b'\t');
            }
            out.push(byte);
            previous = byte;
        }
        out.push(b'\n');
        if age == last {
            return;
        }
        age = if age < last { age + 1 } else { age - 1 };
    }
}

/// `history [-c] [COUNT]`
pub fn history(shell: &mut Shell, mut operands: Operands, _: Plain) -> Flow<Status> {
    if shell.take_flags(&mut operands, "c")?.has(b'c') {
        shell.editing.editor.history.clear();
    }
    let count = shell.count_operand(operands)?.unwrap_or(i32::MAX);
    if let oldest @ 1.. = shell.editing.editor.history.oldest().min(count as usize) {
        list(shell, oldest, 1, Margin::Number);
    }
    Ok(Status::SUCCESS)
}
