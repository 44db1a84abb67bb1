//! `history`.

mod bash;

use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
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
    // bash indents only the first line of a command.
    let is_as_bash = shell.follows(Rule::BashHistory);
    let indent: &[u8] = if shell.is_on(Opt::POSIX) { b"\t" } else { b"\t " };
    let parts = shell.parts();
    let (history, out) = (&parts.editing.editor.history, &mut parts.out);
    loop {
        if margin == Margin::Number {
            push_decimal(out, history.number_of(age) as i64);
        }
        if is_as_bash && margin != Margin::None {
            out.print(indent);
        }
        let mut previous = b'\n';
        for &byte in history.entry(age) {
            if previous == b'\n' && margin != Margin::None && !is_as_bash {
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
pub fn history(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    if let Some(bash) = shell.context.options.personality().witness(Rule::BashHistory) {
        return bash::history(shell, operands, process, bash);
    }
    if shell.take_flags(&mut operands, "c")?.has(b'c') {
        shell.change_history(process).clear();
    }
    let count = shell.count_operand(operands)?.unwrap_or(i32::MAX);
    if let oldest @ 1.. = shell.history().oldest().min(count as usize) {
        list(shell, oldest, 1, Margin::Number);
    }
    Ok(Status::SUCCESS)
}
