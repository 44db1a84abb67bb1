//! Utilities that the shell stands in for when the system has no such program. Each takes a process as the program
//! would, so that signals, jobs and `exec` treat the two alike.

use crate::shell::{Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::resource::Clock;
use crate::text::{ShortWord, take_double_dash};

#[derive(Clone, Copy)]
pub enum LastResort {
    Sleep,
}

impl LastResort {
    pub const ALL: [Self; 1] = [Self::Sleep];

    pub const fn name(self) -> &'static [u8] {
        match self {
            Self::Sleep => b"sleep",
        }
    }

    /// What runs if the search for a program of that name fails.
    #[inline(always)]
    pub fn named(name: &[u8]) -> Option<Self> {
        (name == Self::Sleep.name()).then_some(Self::Sleep)
    }

    #[inline(always)]
    pub fn exists_for(name: &[u8]) -> bool {
        Self::named(name).is_some()
    }

    /// The process is no shell afterwards.
    #[inline(always)]
    pub fn run(self, shell: &mut Shell, process: OwnProcess, operands: &[&[u8]]) -> Status {
        match self {
            Self::Sleep => sleep(shell, process, operands),
        }
    }
}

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

/// Sleeps for the sum of the operands.
fn sleep(shell: &mut Shell, process: OwnProcess, mut operands: &[&[u8]]) -> Status {
    shell.context.builtin = const { ShortWord::new(LastResort::Sleep.name()) };
    shell.descriptors.change(process).leave_parent(process);
    shell.traps.change(process).drop_handlers(process);
    take_double_dash(&mut operands);
    if operands.is_empty() {
        shell.say(b"a time is needed");
        return Status::FAILURE;
    }
    let mut deadline = Clock::Steady.microseconds();
    for operand in operands {
        let Some(seconds) = seconds(operand) else { return shell.warn(operand, "invalid time") };
        deadline = deadline.saturating_add((seconds * 1e6) as i64);
    }
    while let left @ 1.. = Clock::Steady.milliseconds_until(deadline) {
        process.nap(left);
    }
    Status::SUCCESS
}
