//! Dates as text: glibc's `strftime` in the POSIX locale.

use crate::cond::Links;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::variables::Attributes;
use crate::shell::{Flow, Shell};
use crate::sys::calendar::LocalTime;
use crate::sys::resource::Clock;
use crate::text::number::{push_decimal, take_digits};
use crate::text::{join_path, nth_piece, position};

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

/// The year and number of the week whose Monday is that day of `year`. A week belongs to the year of its Thursday.
fn iso_week(mut year: i64, monday: i64) -> (i64, i64) {
    let days_in = |year: i64| 365 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
    let mut thursday = monday + 3;
    if thursday < 0 {
        year -= 1;
        thursday += days_in(year);
    } else if thursday >= days_in(year) {
        thursday -= days_in(year);
        year += 1;
    }
    (year, thursday / 7 + 1)
}

fn zeros(value: i64, width: usize) -> Field<'static> {
    Field::Number { value, width, filler: b'0' }
}

fn blanks(value: i64, width: usize) -> Field<'static> {
    Field::Number { value, width, filler: b' ' }
}

fn field(letter: u8, time: &LocalTime, seconds: i64) -> Option<Field<'_>> {
    calendar_field(letter, time)
        .or_else(|| week_field(letter, time))
        .or_else(|| clock_field(letter, time, seconds))
        .or_else(|| text_field(letter, time).map(Field::Text))
        .or_else(|| abbreviated_format(letter).map(Field::Format))
}

fn calendar_field(letter: u8, time: &LocalTime) -> Option<Field<'static>> {
    Some(match letter {
        b'C' => zeros(time.year / 100, 2),
        b'y' => zeros(time.year % 100, 2),
        b'Y' => zeros(time.year, 1),
        b'm' => zeros(time.month.into(), 2),
        b'd' => zeros(time.day.into(), 2),
        b'e' => blanks(time.day.into(), 2),
        b'j' => zeros(i64::from(time.day_of_year) + 1, 3),
        _ => return None,
    })
}

fn week_field(letter: u8, time: &LocalTime) -> Option<Field<'static>> {
    let (day_of_year, weekday) = (i64::from(time.day_of_year), i64::from(time.weekday));
    let since_monday = (weekday + 6) % 7;
    let (week_year, week) = iso_week(time.year, day_of_year - since_monday);
    Some(match letter {
        b'U' => zeros((day_of_year + 7 - weekday) / 7, 2),
        b'W' => zeros((day_of_year + 7 - since_monday) / 7, 2),
        b'V' => zeros(week, 2),
        b'G' => zeros(week_year, 1),
        b'g' => zeros(week_year % 100, 2),
        b'w' => zeros(weekday, 1),
        b'u' => zeros(since_monday + 1, 1),
        _ => return None,
    })
}

fn clock_field(letter: u8, time: &LocalTime, seconds: i64) -> Option<Field<'static>> {
    let hour = i64::from(time.hour);
    let clock_hour = (hour + 11) % 12 + 1;
    Some(match letter {
        b'H' => zeros(hour, 2),
        b'k' => blanks(hour, 2),
        b'I' => zeros(clock_hour, 2),
        b'l' => blanks(clock_hour, 2),
        b'M' => zeros(time.minute.into(), 2),
        b'S' => zeros(time.second.into(), 2),
        b's' => blanks(seconds, 1),
        b'z' => Field::ZoneOffset,
        _ => return None,
    })
}

/// Inlined, its cases would join the others in one sparse jump table.
#[inline(never)]
fn text_field(letter: u8, time: &LocalTime) -> Option<&[u8]> {
    let (day_name, month_name) =
        (nth_piece(WEEKDAYS, b' ', time.weekday), nth_piece(MONTHS, b' ', time.month - 1));
    Some(match letter {
        b'A' => day_name,
        b'a' => &day_name[..3],
        b'B' => month_name,
        b'b' | b'h' => &month_name[..3],
        b'p' => {
            if time.hour < 12 {
                b"AM"
            } else {
                b"PM"
            }
        }
        b'P' => {
            if time.hour < 12 {
                b"am"
            } else {
                b"pm"
            }
        }
        b'Z' => &time.zone.name,
        b'%' => b"%",
        b'n' => b"\n",
        b't' => b"\t",
        _ => return None,
    })
}

/// Kept apart for the same reason as `text_field`.
#[inline(never)]
fn abbreviated_format(letter: u8) -> Option<&'static [u8]> {
    Some(match letter {
        b'F' => b"%Y-%m-%d",
        b'T' | b'X' => b"%H:%M:%S",
        b'R' => b"%H:%M",
        b'D' | b'x' => b"%m/%d/%y",
        b'r' => b"%I:%M:%S %p",
        b'c' => b"%a %b %e %H:%M:%S %Y",
        _ => return None,
    })
}

/// What stands between `%` and the conversion's letter.
#[derive(Default)]
struct Style {
    /// The last of `_`, `-` and `0`.
    padding: Option<u8>,
    /// `^`
    is_upper: bool,
    /// `#`
    swaps_case: bool,
    width: usize,
    /// The letters that the modifier `E` or `O` does not go with. It changes no other.
    refused: &'static [u8],
}

impl Style {
    fn take(format: &mut &[u8]) -> Self {
        const WIDEST: u64 = 1024;
        let mut style = Self::default();
        while let [flag, rest @ ..] = *format {
            match flag {
                b'_' | b'-' | b'0' => style.padding = Some(*flag),
                b'^' => style.is_upper = true,
                b'#' => style.swaps_case = true,
                _ => break,
            }
            *format = rest;
        }
        style.width = take_digits(format, 10).unwrap_or(WIDEST).min(WIDEST) as usize;
        if let [modifier @ (b'E' | b'O'), rest @ ..] = *format {
            style.refused = if *modifier == b'E' { b"aAbBdDeFgGhHIjklmMSUVwW" } else { b"aAcDFxXY" };
            *format = rest;
        }
        style
    }

    fn push_number(&self, out: &mut Bytes, value: i64, width: usize, filler: u8) {
        let mut digits = Bytes::new();
        push_decimal(&mut digits, value);
        match self.padding {
            Some(b'-') => push_padded(out, &digits, self.width, b' '),
            Some(b'_') => push_padded(out, &digits, self.width.max(width), b' '),
            zero => push_padded(out, &digits, self.width.max(width), zero.unwrap_or(filler)),
        }
    }

    fn push_text(&self, out: &mut Bytes, text: &[u8], letter: u8) {
        let start = out.len();
        push_padded(out, text, self.width, if self.padding == Some(b'0') { b'0' } else { b' ' });
        match letter {
            b'P' => {}
            b'p' | b'Z' if self.swaps_case => out[start..].make_ascii_lowercase(),
            b'a' | b'A' | b'b' | b'B' | b'h' if self.swaps_case => out[start..].make_ascii_uppercase(),
            _ if self.is_upper => out[start..].make_ascii_uppercase(),
            _ => {}
        }
    }
}

fn push_padded(out: &mut Bytes, text: &[u8], width: usize, filler: u8) {
    out.fill_to(out.len() + width.saturating_sub(text.len()), filler);
    out.append(text);
}

/// An unknown conversion stands as it is.
fn push_date(out: &mut Bytes, mut format: &[u8], time: &LocalTime, seconds: i64) {
    while let whole @ [first, rest @ ..] = format {
        format = rest;
        if *first != b'%' {
            out.push(*first);
            continue;
        }
        let style = Style::take(&mut format);
        let letter = format.split_off_first().copied().unwrap_or_default();
        let is_refused = position(style.refused, letter).is_some();
        let field = if is_refused { None } else { field(letter, time, seconds) };
        match field {
            None => style.push_text(out, &whole[..whole.len() - format.len()], b'%'),
            Some(Field::Number { value, width, filler }) => style.push_number(out, value, width, filler),
            Some(Field::Text(text)) => style.push_text(out, text, letter),
            Some(Field::Format(others)) => {
                let mut text = Bytes::new();
                push_date(&mut text, others, time, seconds);
                style.push_text(out, &text, letter);
            }
            Some(Field::ZoneOffset) => {
                let minutes = time.zone.offset.abs() / 60;
                style.push_text(out, if time.zone.offset < 0 { b"-" } else { b"+" }, letter);
                style.push_number(out, minutes / 60 * 100 + minutes % 60, 4, b'0');
            }
        }
    }
}

/// Without `seconds` it is now.
pub fn push_time(shell: &mut Shell, out: &mut Bytes, format: &[u8], seconds: Option<i64>) -> Flow {
    let (process, started) = (shell.process()?, shell.identity.started);
    let seconds = match seconds {
        Some(SHELL_START) if started > 0 => started,
        None | Some(NOW | SHELL_START) => now(),
        Some(seconds) => seconds,
    };
    let zone = zone_setting(shell, b"TZ");
    let in_folder = zone_setting(shell, b"TZDIR")
        .zip(zone)
        .map(|(folder, zone)| join_path(folder, zone.strip_prefix(b":").unwrap_or(zone)));
    let file =
        in_folder.filter(|path| process.file_view().kind(path, Links::Follow).is_ok()).map(
            |path| match path[..] {
                [b'/', ..] => path,
                _ => join_path(&shell.directories.working, &path),
            },
        );
    let time = LocalTime::at(process, seconds, file.as_deref().or(zone));
    push_date(out, if format.is_empty() { b"%X" } else { format }, &time, seconds);
    Ok(())
}

/// In bash it is the C library that reads these, and it sees only what is exported.
fn zone_setting<'s>(shell: &'s Shell, name: &[u8]) -> Option<&'s [u8]> {
    let symbol = shell.variables.names().find(name)?;
    let counts = !shell.follows(Rule::BashVariables) || shell.variables.get(symbol).is(Attributes::EXPORTED);
    if counts { shell.variables.value(symbol) } else { None }
}
