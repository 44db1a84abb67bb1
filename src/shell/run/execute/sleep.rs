//! `sleep`, for a system that has no such program. It takes a process as the program would, so that signals,
//! jobs and `exec` treat the two alike.

use crate::shell::{Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::resource::Clock;
use crate::text::{ShortWord, take_word};

pub const SLEEP: &[u8] = b"sleep";

/// Reads a number that may be a fraction or `infinity`, and its unit.
fn seconds(operand: &[u8]) -> Option<f64> {
    let (number, length) = crate::float::parse(operand);
    let unit = match operand[length..] {
        [] | [b's'] => 1,
        [b'm'] => 60,
        [b'h'] => 60 * 60,
        [b'd'] => 24 * 60 * 60,
        _ => return None,
    };
    (length > 0 && number >= 0.0).then(|| number * f64::from(unit))
}

impl Shell {
    /// Sleeps for the sum of the operands. The process is no shell afterwards.
    pub(super) fn become_sleep(&mut self, process: OwnProcess, mut operands: &[&[u8]]) -> Status {
        self.context.builtin = const { ShortWord::new(SLEEP) };
        self.descriptors.change(process).leave_parent(process);
        self.traps.change(process).drop_handlers(process);
        take_word(&mut operands, "--");
        if operands.is_empty() {
            self.say(b"a time is needed");
            return Status::FAILURE;
        }
        let mut deadline = Clock::Steady.microseconds();
        for operand in operands {
            let Some(seconds) = seconds(operand) else { return self.warn(operand, "invalid time") };
            deadline = deadline.saturating_add((seconds * 1e6) as i64);
        }
        while let left @ 1.. = Clock::Steady.milliseconds_until(deadline) {
            process.nap(left);
        }
        Status::SUCCESS
    }
}
