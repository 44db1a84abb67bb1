//! The list under the name `bash`: time stamps, deleting, and knowing what the file still lacks.

use super::expansion::Expander;
use super::joining::Joiner;
use super::{Entry, History};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{BASH, Bash};
use crate::text::number::{push_decimal, take_digits};
use crate::text::{pieces, remove_nul};

/// Whether a line showed as it was typed. One that did not may be a password, and never reaches a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Echo {
    Shown,
    Hidden,
}

#[derive(Clone, Copy)]
pub struct Origin {
    /// In seconds since 1970.
    pub time: i64,
    pub echo: Echo,
}

#[derive(Default)]
pub struct Ledger {
    /// How many of the newest entries the file lacks. It exceeds the list once some have been pushed out.
    pub unsaved: usize,
    /// How many lines of the file are known, not counting time stamps. `history -n` reads on from there.
    pub lines_in_file: usize,
    pub has_loaded: bool,
    /// The most entries to keep.
    limit: Option<usize>,
    /// The last command has ended, and no line of the next has been read.
    is_between_commands: bool,
    /// Whether the first line of the present command was kept.
    keeps_command: bool,
    pub(super) joiner: Joiner,
    pub(super) expander: Expander,
}

/// Takes no room in a build without `bash`.
#[derive(Default)]
pub struct IfBuilt([Ledger; BASH as usize]);

/// The time that a line of the file gives for the next command.
pub fn time_stamp(line: &[u8]) -> Option<i64> {
    take_digits(&mut line.strip_prefix(b"#")?, 10).map(|time| time as i64)
}

impl History {
    #[inline(always)]
    pub fn ledger(&mut self) -> &mut Ledger {
        &mut self.ledger.0.as_mut_slice()[0]
    }

    #[inline(always)]
    pub(super) fn count_as_gone(&mut self, entries: usize) {
        if BASH {
            self.ledger().unsaved = self.ledger().unsaved.saturating_sub(entries);
        }
    }

    pub fn origin(&self, age: usize) -> Option<Origin> {
        self.entries.get(age.wrapping_sub(1))?.origin.map(|(_, origin)| origin)
    }

    pub fn set_limit(&mut self, limit: Option<usize>) {
        self.ledger().limit = limit;
        if let Some(limit) = limit
            && self.oldest() > limit
        {
            // bash numbers on from the count of entries that it has dropped.
            self.last_number = self.oldest() - 1;
            self.entries.truncate(limit);
        }
    }

    fn keep_to_limit(&mut self) {
        let limit = self.ledger().limit;
        self.entries.truncate(limit.unwrap_or(usize::MAX));
    }

    /// From now on no entry stands for the present command, until `start_command` says so.
    pub fn end_command(&mut self) {
        self.has_added = false;
        self.ledger().is_between_commands = true;
    }

    /// That of the command that is running, or else of the next.
    pub fn present_number(&self) -> usize {
        self.number_of(usize::from(!self.ledger.0.as_slice()[0].is_between_commands))
    }

    /// Notes the first line of a command, and whether its further lines are wanted.
    pub fn start_command(&mut self, line: &[u8], is_kept: bool) {
        let ledger = self.ledger();
        ledger.keeps_command = is_kept;
        ledger.is_between_commands = false;
        ledger.joiner = Joiner::default();
        ledger.joiner.read(line);
        self.has_added = is_kept;
    }

    pub fn add_entry(&mut self, text: &[u8], origin: Origin) {
        if self.ledger().limit != Some(0) {
            self.ledger().unsaved += 1;
            self.entries.insert(0, Entry { text: Bytes::of(text), origin: with_witness(origin) });
            self.last_number += 1;
            self.keep_to_limit();
        }
    }

    /// Adds a further line of the present command, in the given way.
    pub fn continue_command(&mut self, line: &[u8], origin: Origin, layout: Layout) {
        if !self.ledger().keeps_command || layout == Layout::EntryForEachLine {
            self.ledger().joiner.read(line);
            if self.ledger().keeps_command && !line.is_empty() {
                self.add_entry(line, origin);
            }
        } else if let (Some(entry), [ledger]) = (self.entries.first_mut(), self.ledger.0.as_mut_slice()) {
            ledger.joiner.join(&mut entry.text, line, layout == Layout::Lines);
            if origin.echo == Echo::Hidden {
                entry.origin = with_witness(origin);
            }
        }
    }

    /// Deletes the entries from one age up to another. Newer ones move down to fill their numbers.
    pub fn delete(&mut self, newest: usize, oldest: usize) {
        let count = oldest + 1 - newest;
        self.has_added &= newest > 1;
        for _ in 0..count {
            self.entries.remove(newest - 1);
        }
        self.last_number -= count;
        self.count_as_gone(count);
    }

    /// Deletes each entry with this text.
    pub fn erase(&mut self, text: &[u8]) {
        for age in (1..self.oldest() + 1).rev() {
            if self.entry(age) == text {
                self.entries.remove(age - 1);
                self.last_number -= 1;
            }
        }
    }

    /// Adds the commands of a file, less its first `known` lines, and returns how many entries that made.
    /// If `spans_lines`, each command of a file that starts with a time stamp goes on until the next.
    pub fn add_file(&mut self, mut text: Bytes, known: usize, now: i64, spans_lines: bool) -> usize {
        remove_nul(&mut text, 0);
        let spans_lines = spans_lines && time_stamp(&text).is_some();
        let (mut added, mut lines, mut time) = (Vector::<Entry>::new(), 0, None);
        for line in pieces(&text, b'\n').filter(|line| !line.is_empty()) {
            if let stamp @ Some(_) = time_stamp(line) {
                time = stamp;
                continue;
            }
            lines += 1;
            match (time.take(), added.last_mut()) {
                _ if lines <= known => {}
                (None, Some(entry)) if spans_lines => {
                    entry.text.push(b'\n');
                    entry.text.append(line);
                }
                (time, _) => {
                    let origin = with_witness(Origin { time: time.unwrap_or(now), echo: Echo::Shown });
                    added.push(Entry { text: Bytes::of(line), origin });
                }
            }
        }
        let count = added.len();
        self.entries.reverse();
        for entry in &mut added {
            self.entries.push(Entry { text: core::mem::take(&mut entry.text), origin: entry.origin });
        }
        self.entries.reverse();
        if self.ledger().limit != Some(0) {
            self.last_number += count;
        }
        self.has_added &= count == 0;
        self.ledger().lines_in_file = lines;
        self.keep_to_limit();
        count
    }

    /// The newest entries as the file is to hold them, and how many lines that is without the time stamps.
    pub fn as_file(&self, count: usize, has_stamps: bool) -> (Bytes, usize) {
        let (mut text, mut lines) = (Bytes::new(), 0);
        for age in (1..count.min(self.oldest()) + 1).rev() {
            let Some(Origin { time, echo: Echo::Shown }) = self.origin(age) else { continue };
            if has_stamps {
                text.push(b'#');
                push_decimal(&mut text, time);
                text.push(b'\n');
            }
            text.append(self.entry(age));
            text.push(b'\n');
            lines += pieces(self.entry(age), b'\n').filter(|line| !line.is_empty()).count();
        }
        (text, lines)
    }
}

/// How a command of several lines is kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// On one line where that means the same.
    Joined,
    /// `lithist`
    Lines,
    /// Without `cmdhist`.
    EntryForEachLine,
}

fn with_witness(origin: Origin) -> Option<(Bash, Origin)> {
    Bash::BUILT.map(|bash| (bash, origin))
}
