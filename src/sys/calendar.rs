//! Local time, from a POSIX `TZ` rule or a zone file.
//!
//! The C library's `localtime` reads the process's environment, not the shell's variables, and is
//! several times the size. Leap seconds are not counted.

use super::descriptor::Open;
use super::{Fd, file};
use crate::cond::{FileKind, Links};
use crate::memory::vector::Bytes;
use crate::text::number::{take_digits, take_sign};
use crate::text::{split_after_last, split_once};

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;

pub struct LocalTime {
    pub year: i64,
    /// From 1.
    pub month: u8,
    /// From 1.
    pub day: u8,
    /// From 0.
    pub day_of_year: u16,
    /// From 0, which is Sunday.
    pub weekday: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub zone: Zone,
}

/// What a place's clocks keep to at one moment.
pub struct Zone {
    /// Seconds east of Greenwich.
    pub offset: i64,
    /// Such as `CEST`.
    pub name: Bytes,
}

impl LocalTime {
    /// The time `seconds` after the epoch, given the value of `TZ`. An unknown zone is UTC.
    // Inlined, it computes only the fields that its caller reads.
    #[inline(always)]
    pub fn at(seconds: i64, tz: Option<&[u8]>) -> Self {
        /// A billion years, which keeps every sum in range.
        const FARTHEST: i64 = 1 << 55;
        let seconds = seconds.clamp(-FARTHEST, FARTHEST);
        let zone = Zone::at(seconds, tz.unwrap_or(b"/etc/localtime"));
        let local = seconds + zone.offset;
        let (days, time) = (floor(local, DAY), local.rem_euclid(DAY) as u32);
        let year = year_of(days);
        let mut month = 12;
        for _ in 1..12 {
            month -= i64::from(first_of(year, month) > days);
        }
        Self {
            year,
            month: month as u8,
            day: (days - first_of(year, month) + 1) as u8,
            day_of_year: (days - first_of(year, 1)) as u16,
            weekday: weekday_of(days) as u8,
            hour: (time / 3600) as u8,
            minute: (time / 60 % 60) as u8,
            second: (time % 60) as u8,
            zone,
        }
    }
}

#[inline(never)]
fn floor(dividend: i64, divisor: i64) -> i64 {
    dividend / divisor - i64::from(dividend % divisor < 0)
}

/// The day, counted from the epoch, on which a month starts. Month 13 is the next January.
#[inline(never)]
fn first_of(year: i64, month: i64) -> i64 {
    const EPOCH: i64 = 719_468;
    // In a year that starts in March, the leap day comes last and the months' lengths follow a line.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    year * 365 + (year >> 2) - floor(year, 100) + floor(year, 400) + floor(153 * month + 2, 5) - EPOCH
}

fn year_of(days: i64) -> i64 {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let mut year = 1971 + floor(days * 400, DAYS_IN_400_YEARS);
    while first_of(year, 1) > days {
        year -= 1;
    }
    year
}

fn weekday_of(days: i64) -> i64 {
    const THURSDAY: i64 = 4;
    (days + THURSDAY).rem_euclid(7)
}

impl Zone {
    fn new(offset: i64, name: &[u8]) -> Self {
        Self { offset, name: Bytes::of(name) }
    }

    fn at(seconds: i64, tz: &[u8]) -> Self {
        let mut rule = Rule(tz);
        rule.skip(b':');
        Self::from_file(&read_zone_file(rule.0), seconds)
            .or_else(|| rule.zone_at(seconds))
            .unwrap_or_else(|| Self::new(0, b"UTC"))
    }

    /// Reads TZif, version 2 or later: a table with 32-bit times, the same with 64, and a rule for later times.
    fn from_file(data: &[u8], seconds: i64) -> Option<Self> {
        const HEADER: usize = 44;
        const KIND: usize = 6;
        // The header ends in six counts. Those of a file small enough to be read fit 16 bits.
        let count = |table: &[u8], index: usize| number(table, 22 + 4 * index, 2) as u16 as usize;
        let mut old_size = HEADER;
        for (index, &width) in [1u8, 1, 8, 5, KIND as u8, 1].iter().enumerate() {
            old_size += count(data, index) * usize::from(width);
        }
        let table = data.get(old_size..).filter(|table| table.starts_with(b"TZif"))?;
        let changes = count(table, 3);
        let mut past = 0;
        while past < changes && number(table, HEADER + 8 * past, 8) <= seconds {
            past += 1;
        }
        if past == changes
            && let Some(zone) = Rule(split_after_last(table.split_last()?.1, b'\n').1).zone_at(seconds)
        {
            return Some(zone);
        }
        let kinds = HEADER + 9 * changes;
        let kind =
            kinds + if past == 0 { 0 } else { KIND * usize::from(*table.get(kinds - changes + past - 1)?) };
        let name = kinds + KIND * count(table, 4) + usize::from(*table.get(kind + KIND - 1)?);
        Some(Self::new((number(table, kind, 4) as i32).into(), split_once(table.get(name..)?, 0).0))
    }
}

/// A big-endian number. Bytes past the end count as zeros.
#[inline(never)]
fn number(data: &[u8], start: usize, width: usize) -> i64 {
    let mut value = 0;
    for index in start..start + width {
        value = value << 8 | i64::from(*data.get(index).unwrap_or(&0));
    }
    value
}

/// Empty if there is none.
fn read_zone_file(name: &[u8]) -> Bytes {
    /// Many times the largest.
    const MOST_BYTES: usize = 1 << 15;
    let mut path = Bytes::of(if let [b'/', ..] = name { b"" } else { b"/usr/share/zoneinfo/" });
    path.append(name);
    let mut data = Bytes::new();
    // Opening a FIFO or a device could block, or do harm.
    if file::kind(&path, Links::Follow) == Ok(FileKind::Regular)
        && let Ok(source) = Fd::open(&path, Open::Read)
    {
        _ = source.read(&mut data, MOST_BYTES);
        source.close();
    }
    data
}

/// The unread part of a rule such as `CET-1CEST,M3.5.0,M10.5.0/3`.
struct Rule<'a>(&'a [u8]);

impl<'a> Rule<'a> {
    #[inline(never)]
    fn zone_at(&mut self, seconds: i64) -> Option<Zone> {
        let mut name = self.name();
        let mut offset = -self.time()?;
        let summer_name = self.name();
        if !summer_name.is_empty() {
            let summer_offset = self.time().map_or(offset + HOUR, |west| -west);
            if self.0.is_empty() {
                self.0 = b",M3.2.0,M11.1.0";
            }
            let year = year_of(floor(seconds + offset, DAY));
            let (start, end) = (self.change(year)? - offset, self.change(year)? - summer_offset);
            // South of the equator, summer ends before it starts.
            if (seconds >= start) ^ (seconds >= end) ^ (start > end) {
                (name, offset) = (summer_name, summer_offset);
            }
        }
        Some(Zone::new(offset, name))
    }

    #[inline(never)]
    fn skip(&mut self, byte: u8) -> bool {
        self.0.first() == Some(&byte) && self.0.split_off_first().is_some()
    }

    fn name(&mut self) -> &'a [u8] {
        let is_quoted = self.skip(b'<');
        let (start, mut length) = (self.0, 0);
        while let [byte, rest @ ..] = self.0
            && if is_quoted { *byte != b'>' } else { byte.is_ascii_alphabetic() }
        {
            (self.0, length) = (rest, length + 1);
        }
        self.skip(b'>');
        &start[..length]
    }

    /// The number after `mark`, which may be missing. No number is 0.
    #[inline(never)]
    fn number_after(&mut self, mark: u8) -> i64 {
        self.skip(mark);
        (take_digits(&mut self.0, 10).unwrap_or(0) as u16).into()
    }

    /// `[+-]hours[:minutes[:seconds]]`
    fn time(&mut self) -> Option<i64> {
        let is_negative = take_sign(&mut self.0);
        self.0.first().filter(|byte| byte.is_ascii_digit())?;
        let mut time = 0;
        for _ in 0..3 {
            time = time * 60 + self.number_after(b':');
        }
        Some(if is_negative { -time } else { time })
    }

    /// `,date[/time]`, as seconds from the epoch by the local clock.
    fn change(&mut self, year: i64) -> Option<i64> {
        self.skip(b',').then_some(())?;
        let day = if self.skip(b'M') {
            let (month, week) = (self.number_after(b'.'), self.number_after(b'.'));
            // Week 5 is the last seven days.
            let first = (first_of(year, month) + 7 * week).min(first_of(year, month + 1)) - 7;
            first + (self.number_after(b'.') + 7 - weekday_of(first)) % 7
        } else if self.skip(b'J') {
            // From 1, and never counting a leap day.
            const FIRST_OF_MARCH: i64 = 60;
            match self.number_after(b'J') {
                day @ FIRST_OF_MARCH.. => first_of(year, 3) + day - FIRST_OF_MARCH,
                day => first_of(year, 1) + day - 1,
            }
        } else {
            first_of(year, 1) + self.number_after(b',')
        };
        Some(day * DAY + if self.skip(b'/') { self.time()? } else { 2 * HOUR })
    }
}

#[cfg(test)]
mod tests;
