//! Local time, from a POSIX `TZ` rule or a zone file.
//!
//! The C library's `localtime` reads the process's environment, not the shell's variables, and is
//! several times the size. Leap seconds are not counted.

use super::OwnProcess;
use crate::memory::vector::Bytes;
use crate::text::number::{take_digits, take_sign};
use crate::text::{join_path, split_after_last, split_once, take_byte};

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;
/// The epoch's day of the week.
const THURSDAY: i64 = 4;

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
    pub fn at(process: OwnProcess, seconds: i64, tz: Option<&[u8]>) -> Self {
        /// A billion years, which keeps every sum in range.
        const FARTHEST: i64 = 1 << 55;
        let seconds = seconds.clamp(-FARTHEST, FARTHEST);
        let mut name = Bytes::new();
        let zone = Zone { offset: offset_at(process, seconds, tz, Some(&mut name)), name };
        let local = seconds + zone.offset;
        let (days, time) = (floor(local, DAY), local.rem_euclid(DAY) as u32);
        let year = year_of(days);
        let mut month = 12;
        while first_of(year, month) > days {
            month -= 1;
        }
        Self {
            year,
            month: month as u8,
            day: (days - first_of(year, month) + 1) as u8,
            day_of_year: (days - first_of(year, 1)) as u16,
            weekday: (days + THURSDAY).rem_euclid(7) as u8,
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
fn first_of(year: i64, month: i64) -> i64 {
    const EPOCH: i64 = 719_468;
    // In a year that starts in March, the leap day comes last and the months' lengths follow a line.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    year * 365 + (year >> 2) - floor(year, 100) + floor(year, 400) + floor(153 * month + 2, 5) - EPOCH
}

fn year_of(days: i64) -> i64 {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    // A guess that is never too early.
    let mut year = 1971 + floor(days * 400, DAYS_IN_400_YEARS);
    while first_of(year, 1) > days {
        year -= 1;
    }
    year
}

/// Seconds east of Greenwich, given the value of `TZ`. An unknown zone is UTC.
pub fn offset_at(process: OwnProcess, seconds: i64, tz: Option<&[u8]>, name: Option<&mut Bytes>) -> i64 {
    /// Many times the largest file.
    const MOST_BYTES: usize = 1 << 15;
    let mut rule = Rule(tz.unwrap_or(b"/etc/localtime"));
    rule.skip(b':');
    let is_absolute = rule.skip(b'/');
    let path = join_path(if is_absolute { b"/" } else { b"/usr/share/zoneinfo" }, rule.0);
    let mut data = Bytes::new();
    _ = process.read_file(&path, MOST_BYTES, &mut data);
    let found = ZoneFile(&data).zone_at(seconds, &mut rule).or_else(|| rule.zone_at(seconds));
    let (offset, found_name) = found.unwrap_or((0, b"UTC"));
    if let Some(name) = name {
        name.append(split_once(found_name, 0).0);
    }
    offset
}

/// The counts that end a TZif header, in their order there.
#[derive(Clone, Copy)]
enum Count {
    UniversalMarks,
    StandardMarks,
    LeapSeconds,
    Changes,
    Kinds,
    NameBytes,
}

/// The unread part of a TZif file, version 2 or later: a table with 32-bit times, the same with 64-bit
/// times, and a rule for later ones.
struct ZoneFile<'a>(&'a [u8]);

impl<'a> ZoneFile<'a> {
    const HEADER: usize = 44;
    /// A kind of time is an offset, a mark for summer, and the place of a name.
    const KIND: usize = 6;
    const OFFSET: usize = 4;
    const TIME: usize = 8;
    /// The bytes that each counted thing takes in the table with 32-bit times.
    const OLD_WIDTHS: [(Count, u8); 6] = [
        (Count::UniversalMarks, 1),
        (Count::StandardMarks, 1),
        (Count::LeapSeconds, 8),
        (Count::Changes, 5),
        (Count::Kinds, Self::KIND as u8),
        (Count::NameBytes, 1),
    ];

    /// The name runs on past its NUL. Gives nothing for a time after the table, and sets `rule` instead.
    fn zone_at(&mut self, seconds: i64, rule: &mut Rule<'a>) -> Option<(i64, &'a [u8])> {
        self.skip_old_table()?;
        // After the header come the time of each change, a byte for the kind of each, the kinds, and their names.
        let changes = self.count(Count::Changes);
        let kinds_of_changes = Self::HEADER + Self::TIME * changes;
        let kinds = kinds_of_changes + changes;
        let names = kinds + Self::KIND * self.count(Count::Kinds);
        let (mut past, mut kind) = (0, 0);
        while past < changes && self.number(Self::HEADER + Self::TIME * past, Self::TIME) <= seconds {
            kind = self.number(kinds_of_changes + past, 1) as usize;
            past += 1;
        }
        // The rule is the file's last line.
        rule.0 = split_after_last(&self.0[..self.0.len() - 1], b'\n').1;
        if past == changes && !rule.0.is_empty() {
            return None;
        }
        let record = kinds + Self::KIND * kind;
        let offset = self.number(record, Self::OFFSET) as i32;
        let name = names + self.number(record + Self::KIND - 1, 1) as usize;
        Some((offset.into(), self.0.get(name..).unwrap_or_default()))
    }

    /// Fails unless a second header follows.
    fn skip_old_table(&mut self) -> Option<()> {
        let mut size = Self::HEADER;
        for &(count, width) in &Self::OLD_WIDTHS {
            size += self.count(count) * usize::from(width);
        }
        self.0 = self.0.get(size..).filter(|table| table.first_chunk() == Some(b"TZif"))?;
        Some(())
    }

    /// Each has four bytes, of which a file small enough to be read needs only the low two.
    fn count(&self, count: Count) -> usize {
        const FIRST_COUNT: usize = 20;
        let start = FIRST_COUNT + 4 * count as usize;
        self.number(start + 2, 2) as usize
    }

    /// A big-endian number. Bytes past the end count as zeros.
    fn number(&self, start: usize, width: usize) -> i64 {
        let mut value = 0;
        for index in start..start + width {
            value = value << 8 | i64::from(*self.0.get(index).unwrap_or(&0));
        }
        value
    }
}

/// The unread part of a rule such as `CET-1CEST,M3.5.0,M10.5.0/3`.
struct Rule<'a>(&'a [u8]);

impl<'a> Rule<'a> {
    fn zone_at(&mut self, seconds: i64) -> Option<(i64, &'a [u8])> {
        let mut name = self.name();
        let mut offset = -self.time()?;
        let summer_name = self.name();
        if !summer_name.is_empty() {
            let summer_offset = self.time().map_or(offset + HOUR, |west| -west);
            if self.0.is_empty() {
                // Without dates, those of the United States apply.
                self.0 = b",M3.2.0,M11.1.0";
            }
            let year = year_of(floor(seconds + offset, DAY));
            let (start, end) = (self.change(year)? - offset, self.change(year)? - summer_offset);
            // South of the equator, summer ends before it starts.
            if (seconds >= start) ^ (seconds >= end) ^ (start > end) {
                name = summer_name;
                offset = summer_offset;
            }
        }
        Some((offset, name))
    }

    #[inline(never)]
    fn skip(&mut self, byte: u8) -> bool {
        take_byte(&mut self.0, byte)
    }

    fn name(&mut self) -> &'a [u8] {
        let is_quoted = self.skip(b'<');
        let (start, mut length) = (self.0, 0);
        while let [byte, rest @ ..] = self.0
            && if is_quoted { *byte != b'>' } else { byte.is_ascii_alphabetic() }
        {
            self.0 = rest;
            length += 1;
        }
        self.skip(b'>');
        &start[..length]
    }

    /// The number after `mark`, which may be missing. No number is 0.
    fn number_after(&mut self, mark: u8) -> i64 {
        self.skip(mark);
        (take_digits(&mut self.0, 10).unwrap_or(0) as u16).into()
    }

    /// `[+-]hours[:minutes[:seconds]]`
    fn time(&mut self) -> Option<i64> {
        let is_negative = take_sign(&mut self.0);
        if !matches!(self.0, [b'0'..=b'9', ..]) {
            return None;
        }
        let hours = self.number_after(b':');
        let minutes = self.number_after(b':');
        let seconds = self.number_after(b':');
        let time = hours * HOUR + minutes * 60 + seconds;
        Some(if is_negative { -time } else { time })
    }

    /// `,date[/time]`, as seconds from the epoch by the local clock.
    fn change(&mut self, year: i64) -> Option<i64> {
        if !self.skip(b',') {
            return None;
        }
        let day = if self.skip(b'M') {
            let (month, week) = (self.number_after(b'.'), self.number_after(b'.'));
            // Week 5 is the last seven days.
            let first = (first_of(year, month) + 7 * week).min(first_of(year, month + 1)) - 7;
            let weekday = self.number_after(b'.');
            first + (weekday - first - THURSDAY).rem_euclid(7)
        } else {
            // After `J`, days count from 1 and leave out the leap day.
            const FIRST_OF_MARCH: i64 = 60;
            let (is_julian, day) = (self.skip(b'J'), self.number_after(b'J'));
            let (month, first) =
                if is_julian && day >= FIRST_OF_MARCH { (3, FIRST_OF_MARCH) } else { (1, is_julian.into()) };
            first_of(year, month) + day - first
        };
        let time = if self.skip(b'/') { self.time()? } else { 2 * HOUR };
        Some(day * DAY + time)
    }
}

#[cfg(test)]
mod tests;
