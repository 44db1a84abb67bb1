//! Dates as text: `strftime` in the POSIX locale.

use super::{Flow, Shell};
use crate::memory::vector::Bytes;
use crate::profile::UNSUPPORTED;
use crate::sys::calendar::LocalTime;
use crate::sys::resource::Clock;
use crate::text::nth_piece;
use crate::text::number::{push_decimal, push_digits};

const WEEKDAYS: &str = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS: &str = "January February March April May June July August September October November December";

/// The operands of `%(…)T` that are no count of seconds.
const NOW: i64 = -1;
const SHELL_START: i64 = -2;

/// Seconds since the epoch.
pub fn now() -> i64 {
    Clock::Wall.microseconds() / 1_000_000
}

/// What a conversion stands for.
enum Field<'t> {
    Number {
        value: i64,
        width: usize,
        filler: u8,
    },
    Text(&'t [u8]),
    /// Other conversions.
    Format(&'static [u8]),
    ZoneOffset,
}

fn field(letter: u8, time: &LocalTime, seconds: i64) -> Option<Field<'_>> {
    let zeros = |value, width| Field::Number { value, width, filler: b'0' };
    let blanks = |value| Field::Number { value, width: 2, filler: b' ' };
    let (hour, weekday) = (i64::from(time.hour), i64::from(time.weekday));
    let clock_hour = (hour + 11) % 12 + 1;
    let (day_name, month_name) =
        (nth_piece(WEEKDAYS, b' ', time.weekday), nth_piece(MONTHS, b' ', time.month - 1));
    Some(match letter {
        b'C' => zeros(time.year / 100, 2),
        b'y' => zeros(time.year % 100, 2),
        b'Y' => zeros(time.year, 1),
        b'm' => zeros(time.month.into(), 2),
        b'd' => zeros(time.day.into(), 2),
        b'e' => blanks(time.day.into()),
        b'j' => zeros(i64::from(time.day_of_year) + 1, 3),
        b'w' => zeros(weekday, 1),
        b'u' => zeros((weekday + 6) % 7 + 1, 1),
        b'H' => zeros(hour, 2),
        b'k' => blanks(hour),
        b'I' => zeros(clock_hour, 2),
        b'l' => blanks(clock_hour),
        b'M' => zeros(time.minute.into(), 2),
        b'S' => zeros(time.second.into(), 2),
        b's' => zeros(seconds, 1),
        b'A' => Field::Text(day_name),
        b'a' => Field::Text(&day_name[..3]),
        b'B' => Field::Text(month_name),
        b'b' | b'h' => Field::Text(&month_name[..3]),
        b'p' => Field::Text(if hour < 12 { b"AM" } else { b"PM" }),
        b'Z' => Field::Text(&time.zone.name),
        b'%' => Field::Text(b"%"),
        b'n' => Field::Text(b"\n"),
        b't' => Field::Text(b"\t"),
        b'F' => Field::Format(b"%Y-%m-%d"),
        b'T' | b'X' => Field::Format(b"%H:%M:%S"),
        b'R' => Field::Format(b"%H:%M"),
        b'D' | b'x' => Field::Format(b"%m/%d/%y"),
        b'r' => Field::Format(b"%I:%M:%S %p"),
        b'c' => Field::Format(b"%a %b %e %H:%M:%S %Y"),
        b'z' => Field::ZoneOffset,
        _ => return None,
    })
}

/// The error is a conversion's letter.
fn push_date(out: &mut Bytes, mut format: &[u8], time: &LocalTime, seconds: i64) -> Result<(), u8> {
    loop {
        let (letter, is_padded);
        (letter, is_padded, format) = match *format {
            [] => return Ok(()),
            [b'%', b'-', letter, ref rest @ ..] => (letter, false, rest),
            [b'%', letter, ref rest @ ..] => (letter, true, rest),
            [byte, ref rest @ ..] => {
                out.push(byte);
                format = rest;
                continue;
            }
        };
        match field(letter, time, seconds).ok_or(letter)? {
            Field::Number { value, width, filler } => {
                let start = out.len();
                push_decimal(out, value);
                while is_padded && out.len() < start + width {
                    out.insert(start, filler);
                }
            }
            Field::Text(text) => out.append(text),
            Field::Format(others) => push_date(out, others, time, seconds)?,
            Field::ZoneOffset => {
                let minutes = time.zone.offset.unsigned_abs() / 60;
                out.push(if time.zone.offset < 0 { b'-' } else { b'+' });
                push_digits(out, minutes / 60 * 100 + minutes % 60, 10, 4);
            }
        }
    }
}

impl Shell {
    /// Without `seconds` it is now.
    pub(super) fn push_time(&mut self, out: &mut Bytes, format: &[u8], seconds: Option<i64>) -> Flow {
        let (plain, started) = (self.process()?, self.bash_state().started);
        let seconds = match seconds {
            Some(SHELL_START) if started > 0 => started,
            None | Some(NOW | SHELL_START) => now(),
            Some(seconds) => seconds,
        };
        let time = LocalTime::at(plain, seconds, self.variables.value_of(b"TZ"));
        push_date(out, if format.is_empty() { b"%X" } else { format }, &time, seconds)
            .map_err(|letter| self.fail(&[b'%', letter], UNSUPPORTED))
    }
}
