//! The reserved word `time`.

use crate::memory::vector::Bytes;
use crate::shell::state::context::Position;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Command, TimeFormat};
use crate::sys::OwnProcess;
use crate::sys::resource::{Clock, ProcessorTimes, processor_times};
use crate::text::number::{push_decimal, push_digits};

/// In milliseconds, with those of children.
struct Times {
    real: i64,
    user: i64,
    system: i64,
}

impl Times {
    fn now(process: OwnProcess) -> Self {
        let ProcessorTimes { own, children } = processor_times(process);
        Self {
            real: Clock::Steady.microseconds() / 1000,
            user: (own.user + children.user) as i64 * 10,
            system: (own.system + children.system) as i64 * 10,
        }
    }

    fn since(self, start: Self) -> Self {
        Self {
            real: self.real - start.real,
            user: self.user - start.user,
            system: self.system - start.system,
        }
    }

    /// Fills in a format such as that of `TIMEFORMAT`.
    fn report(&self, mut format: &[u8]) -> Bytes {
        let mut line = Bytes::new();
        while let Some(&byte) = format.split_off_first() {
            if byte == b'%' { format = self.push_conversion(&mut line, format) } else { line.push(byte) }
        }
        line
    }

    /// Takes what follows a `%`, and returns the rest.
    fn push_conversion<'f>(&self, line: &mut Bytes, mut format: &'f [u8]) -> &'f [u8] {
        let (mut places, mut has_minutes) = (3, false);
        loop {
            match format.split_off_first().copied().unwrap_or(b'%') {
                digit @ b'0'..=b'9' => places = usize::from(digit - b'0').min(3),
                b'l' => has_minutes = true,
                b'R' => break push_duration(line, self.real, places, has_minutes),
                b'U' => break push_duration(line, self.user, places, has_minutes),
                b'S' => break push_duration(line, self.system, places, has_minutes),
                b'P' => {
                    break push_thousandths(line, (self.user + self.system) * 100_000 / self.real.max(1), 2);
                }
                other => break line.push(other),
            }
        }
        format
    }
}

fn push_duration(out: &mut Bytes, milliseconds: i64, places: usize, has_minutes: bool) {
    if !has_minutes {
        return push_thousandths(out, milliseconds, places);
    }
    push_decimal(out, milliseconds / 60_000);
    out.push(b'm');
    push_thousandths(out, milliseconds % 60_000, places);
    out.push(b's');
}

/// Appends a number with up to three decimal places.
fn push_thousandths(out: &mut Bytes, thousandths: i64, places: usize) {
    push_decimal(out, thousandths / 1000);
    if places > 0 {
        out.push(b'.');
        let end = out.len() + places;
        push_digits(out, thousandths as u64 % 1000, 10, 3);
        out.truncate(end);
    }
}

impl Shell {
    pub(super) fn time(&mut self, format: TimeFormat, command: &Command) -> Flow {
        let process = self.process()?;
        let start = Times::now(process);
        let result = self.execute(command, Position::Middle);
        let line = Times::now(process).since(start).report(match format {
            TimeFormat::Posix => b"real %2R\nuser %2U\nsys %2S",
            TimeFormat::Variable => {
                self.variables.value_of(b"TIMEFORMAT").unwrap_or(b"\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS")
            }
        });
        if !line.is_empty() {
            self.write_error_line(line);
        }
        result
    }
}
