//! The reserved word `time`, and `printf`'s `%(…)T`.

use crate::memory::vector::Bytes;
use crate::shell::execute::Position;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Command, TimeFormat};
use crate::sys::Plain;
use crate::sys::calendar::LocalTime;
use crate::sys::resource::{Clock, processor_times};
use crate::text::number::{push_decimal, push_digits};
use crate::text::{nth_piece, position};

const WEEKDAYS: &str = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS: &str = "January February March April May June July August September October November December";
/// The conversions that stand for others, in the order of `SHORTHANDS`.
const SHORTHAND_LETTERS: &[u8] = b"FTXRDxrch";
const SHORTHANDS: &str =
    "%Y-%m-%d,%H:%M:%S,%H:%M:%S,%H:%M,%m/%d/%y,%m/%d/%y,%I:%M:%S %p,%a %b %e %H:%M:%S %Y,%b";

/// Real, user and system time in milliseconds, with that of children.
#[allow(clippy::unnecessary_cast)]
fn times(plain: Plain) -> [i64; 3] {
    let [user, system, children_user, children_system] = processor_times(plain);
    [
        Clock::Steady.microseconds() / 1000,
        (user + children_user) as i64 * 10,
        (system + children_system) as i64 * 10,
    ]
}

/// Appends `milliseconds` as seconds with up to three decimal places.
fn push_seconds(out: &mut Bytes, milliseconds: i64, places: usize) {
    push_digits(out, milliseconds as u64, 10, 4);
    out.insert(out.len() - 3, b'.');
    out.truncate(out.len() - 3 + places - usize::from(places == 0));
}

impl Shell {
    #[inline(never)]
    pub(in crate::shell) fn time(&mut self, format: TimeFormat, command: &Command) -> Flow {
        let plain = self.process()?;
        let before = times(plain);
        let result = self.execute(command, Position::Middle);
        let mut spent = times(plain);
        for index in 0..spent.len() {
            spent[index] -= before[index];
        }
        let mut rest = match format {
            TimeFormat::Posix => b"real %2R\nuser %2U\nsys %2S",
            TimeFormat::Variable => {
                self.variables.value_of(b"TIMEFORMAT").unwrap_or(b"\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS")
            }
        };
        let mut line = Bytes::new();
        while let Some(&byte) = rest.split_off_first() {
            let (mut places, mut is_long, mut letter) = (3, false, byte);
            while byte == b'%'
                && let Some(&next) = rest.split_off_first()
            {
                letter = next;
                match next {
                    b'0'..=b'9' => places = usize::from(next - b'0').min(3),
                    b'l' => is_long = true,
                    _ => break,
                }
            }
            match position(b"RUSP", letter).filter(|_| byte == b'%').map(|index| spent.get(index)) {
                None => line.push(letter),
                Some(None) => push_seconds(&mut line, (spent[1] + spent[2]) * 100_000 / spent[0].max(1), 2),
                Some(Some(&milliseconds)) if is_long => {
                    push_decimal(&mut line, milliseconds / 60_000);
                    line.push(b'm');
                    push_seconds(&mut line, milliseconds % 60_000, places);
                    line.push(b's');
                }
                Some(Some(&milliseconds)) => push_seconds(&mut line, milliseconds, places),
            }
        }
        if !line.is_empty() {
            self.write_error_line(line);
        }
        result
    }

    /// `strftime` in the POSIX locale. -1 seconds is now, and -2 is when the shell started.
    pub(in crate::shell) fn push_time(&mut self, out: &mut Bytes, format: &[u8], mut seconds: i64) -> Flow {
        let plain = self.process()?;
        if matches!(seconds, -2 | -1) {
            seconds = Some(self.bash_state().started)
                .filter(|&started| seconds == -2 && started > 0)
                .unwrap_or_else(super::computed::now);
        }
        let time = LocalTime::at(plain, seconds, self.variables.value_of(b"TZ"));
        push_calendar(out, if format.is_empty() { b"%X" } else { format }, &time, seconds)
            .map_err(|letter| self.fail(&[b'%', letter], super::UNSUPPORTED))
    }
}

/// The error is a conversion's letter.
fn push_calendar(out: &mut Bytes, mut format: &[u8], time: &LocalTime, seconds: i64) -> Result<(), u8> {
    while let Some(&byte) = format.split_off_first() {
        let is_bare = byte == b'%' && format.starts_with(b"-") && format.split_off_first().is_some();
        let Some(&letter) = (byte == b'%').then(|| format.split_off_first()).flatten() else {
            out.push(byte);
            continue;
        };
        let (hour, weekday) = (i64::from(time.hour), i64::from(time.weekday));
        let numbers = [
            time.year / 100,
            time.year % 100,
            time.month.into(),
            time.day.into(),
            hour,
            (hour + 11) % 12 + 1,
            time.minute.into(),
            time.second.into(),
            time.day.into(),
            hour,
            (hour + 11) % 12 + 1,
            i64::from(time.day_of_year) + 1,
            time.year,
            seconds,
            weekday,
            (weekday + 6) % 7 + 1,
        ];
        match (letter, position(b"CymdHIMSekljYswu", letter), position(SHORTHAND_LETTERS, letter)) {
            (_, Some(index @ ..12), _) if !is_bare => {
                let start = out.len();
                push_digits(out, numbers[index].unsigned_abs(), 10, 2 + usize::from(letter == b'j'));
                if matches!(letter, b'e' | b'k' | b'l') && out[start] == b'0' {
                    out[start] = b' ';
                }
            }
            (_, Some(index), _) => push_decimal(out, numbers[index % numbers.len()]),
            (_, _, Some(index)) => {
                push_calendar(out, nth_piece(SHORTHANDS, b',', index as u8), time, seconds)?
            }
            (b'a' | b'A' | b'b' | b'B', ..) => {
                let name = if letter | 0x20 == b'a' {
                    nth_piece(WEEKDAYS, b' ', time.weekday)
                } else {
                    nth_piece(MONTHS, b' ', time.month - 1)
                };
                out.append(if letter.is_ascii_lowercase() { &name[..3] } else { name });
            }
            (b'p', ..) => out.append(if hour < 12 { b"AM" } else { b"PM" }),
            (b'Z', ..) => out.append(&time.zone.name),
            (b'z', ..) => {
                let minutes = time.zone.offset.unsigned_abs() / 60;
                out.push(if time.zone.offset < 0 { b'-' } else { b'+' });
                push_digits(out, minutes / 60 * 100 + minutes % 60, 10, 4);
            }
            _ => out.push(b"%\n\t"[position(b"%nt", letter).ok_or(letter)?]),
        }
    }
    Ok(())
}
