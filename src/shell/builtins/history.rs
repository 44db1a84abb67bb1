//! `history`.

use super::flags::Flags;
use crate::memory::vector::Bytes;
use crate::profile::UNSUPPORTED;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::{Cause, Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::number::{parse_natural, push_decimal, take_sign};
use crate::text::position;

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
pub fn history(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    if shell.follows(Rule::HelpTakesTopics) {
        return history_with_options(shell, operands, process);
    }
    if shell.take_flags(&mut operands, "c")?.has(b'c') {
        shell.editing.change(process).editor.history.clear();
    }
    let count = shell.count_operand(operands)?.unwrap_or(i32::MAX);
    if let oldest @ 1.. = shell.editing.editor.history.oldest().min(count as usize) {
        list(shell, oldest, 1, Margin::Number);
    }
    Ok(Status::SUCCESS)
}

fn history_with_options(shell: &mut Shell, operands: Operands, process: OwnProcess) -> Flow<Status> {
    let (mut flags, mut action, mut clears) = (Flags::new(operands, "acd:npsrw"), None, false);
    while let Some(letter) = flags.next(shell)? {
        match (letter, action) {
            (b'c', _) => clears = true,
            (b'a' | b'n' | b'r' | b'w', Some(earlier @ (b'a' | b'n' | b'r' | b'w'))) if earlier != letter => {
                return Err(shell.fail_with("cannot use more than one of -anrw"));
            }
            _ => action = Some(letter),
        }
    }
    if clears {
        shell.editing.change(process).editor.history.clear();
    }
    match (action, flags.operands) {
        (None, operands) => list_numbered(shell, operands)?,
        // Each command is saved as it is entered.
        (Some(b'a' | b'n' | b'w'), []) => {}
        (Some(b'r'), operands) => return Ok(read_file(shell, operands.first().copied(), process)),
        (Some(b'p'), words) if words.iter().all(|word| position(word, b'!').is_none()) => {
            words.iter().for_each(|word| shell.out.print_line(word))
        }
        (Some(b'd'), _) if shell.editing.editor.history.oldest() == 0 => {
            return Err(shell.fail(flags.argument, "history position out of range"));
        }
        (Some(letter), _) => return Err(shell.fail(&[b'-', letter], UNSUPPORTED)),
    }
    Ok(Status::SUCCESS)
}

fn read_file(shell: &mut Shell, path: Option<&[u8]>, process: OwnProcess) -> Status {
    const LARGEST: usize = 1 << 24;
    let mut lines = Bytes::new();
    let Some(path) = path.or(shell.variables.value_of(b"HISTFILE")) else { return Status::SUCCESS };
    let result = process.read_file(path, LARGEST, &mut lines);
    lines.strip(b'\n');
    shell.editing.change(process).editor.history.add_older(lines);
    Status::of(result.is_ok())
}

fn list_numbered(shell: &mut Shell, operands: Operands) -> Flow {
    let mut count = i32::MAX;
    if let Some(&operand) = operands.first() {
        let mut digits = operand;
        take_sign(&mut digits);
        count = parse_natural(digits).ok_or_else(|| shell.fail(operand, "numeric argument required"))?;
    }
    if operands.len() > 1 {
        _ = shell.fail_with("too many arguments");
        return Err(shell.unwind(Cause::Abandon));
    }
    for age in (1..shell.editing.editor.history.oldest().min(count as usize) + 1).rev() {
        let number = shell.editing.editor.history.number_of(age);
        shell.out.print_aligned(number as i64, 5);
        shell.out.print(b"  ");
        list(shell, age, age, Margin::None);
    }
    Ok(())
}
