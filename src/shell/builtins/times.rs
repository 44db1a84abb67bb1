//! `times`.

use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::resource::processor_times;
use crate::text::number::push_digits;

fn push_time(out: &mut Bytes, hundredths: u64, after: u8) {
    push_digits(out, hundredths / 6000, 10, 1);
    out.push(b'm');
    push_digits(out, hundredths % 6000 / 100, 10, 1);
    out.push(b'.');
    push_digits(out, hundredths % 100 * 10, 10, 3);
    out.append(&[b's', after]);
}

pub fn times(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    if shell.follows(Rule::OperandsAreNotOptions) {
        shell.take_flags(&mut operands, "")?;
    }
    let times = processor_times(process);
    for spent in &[times.own, times.children] {
        push_time(&mut shell.out, spent.user, b' ');
        push_time(&mut shell.out, spent.system, b'\n');
    }
    Ok(Status::SUCCESS)
}
