//! Earlier commands. In memory one entry holds all the lines of a command.

use super::{CommandLine, Context, setting};
use crate::memory::vector::{Bytes, Vector};
use crate::text::{remove_nul, split_after_last, trim};

/// An entry is named by its age, which is 1 for the newest. The user sees numbers that rise instead.
#[derive(Default)]
pub struct History {
    /// Newest first.
    entries: Vector<Bytes>,
    /// That of the newest entry.
    last_number: usize,
    /// Whether the newest entry was made for the present command.
    has_added: bool,
}

impl History {
    /// How many entries are to be kept.
    pub fn size(context: &impl Context) -> usize {
        setting(context, b"HISTSIZE", 1000)
    }

    pub fn oldest(&self) -> usize {
        self.entries.len()
    }

    /// The age of the newest entry that came before the present command.
    pub fn previous(&self) -> usize {
        1 + usize::from(self.has_added)
    }

    /// Empty if there is none.
    pub fn entry(&self, age: usize) -> &[u8] {
        self.entries.get(age.wrapping_sub(1)).map_or(b"", |entry| entry)
    }

    pub fn number_of(&self, age: usize) -> usize {
        (self.last_number + 1).saturating_sub(age)
    }

    pub fn age_of(&self, number: usize) -> usize {
        (self.last_number + 1).saturating_sub(number)
    }

    /// Takes back the entry for the present command.
    pub fn drop_present(&mut self) {
        let had_added = core::mem::take(&mut self.has_added);
        if had_added && !self.entries.is_empty() {
            self.entries.remove(0);
            self.last_number -= 1;
        }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.last_number = 0;
    }

    /// Makes each line an entry, older than any other.
    pub fn add_older(&mut self, mut lines: Bytes) {
        // A power cut can leave them in a file.
        remove_nul(&mut lines, 0);
        let mut rest = &lines[..];
        while !rest.is_empty() {
            let (older, line) = split_after_last(rest, b'\n');
            self.entries.push(Bytes::of(line));
            self.last_number += 1;
            rest = &older[..older.len().saturating_sub(1)];
        }
    }

    /// Adds a line to the present command, or starts one. A command that is blank or repeats the last
    /// gets no entry. Returns whether the line is worth saving.
    pub fn add(&mut self, line: &[u8], place: CommandLine, size: usize) -> bool {
        let mut entry = Bytes::new();
        if place == CommandLine::Further {
            entry.append(self.entry(1));
            entry.push(b'\n');
            self.drop_present();
        }
        entry.append(line);
        remove_nul(&mut entry, 0);
        entry.strip(b'\n');
        let is_blank = trim(line).is_empty();
        self.has_added = !(is_blank && place == CommandLine::First) && *self.entry(1) != *entry;
        if self.has_added {
            self.entries.insert(0, entry);
            self.entries.truncate(size);
            self.last_number += 1;
        }
        !is_blank && (self.has_added || place == CommandLine::Further)
    }
}

/// The offset at which `wanted` first occurs.
pub fn find(text: &[u8], wanted: &[u8]) -> Option<usize> {
    let mut offset = 0;
    while !text.get(offset..)?.starts_with(wanted) {
        offset += 1;
    }
    Some(offset)
}
