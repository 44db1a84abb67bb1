//! Earlier commands: the list in memory, and the [`file`] that keeps it between sessions.
//!
//! Under `sh` each line goes to the file as it is entered. [`bash`] adds what is needed to write it later.

pub mod bash;
pub mod expansion;
pub mod file;
mod joining;

use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::text::{remove_nul, split_after_last, trim};

/// Which line of a command is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommandLine {
    First,
    Further,
}

struct Entry {
    /// All the lines of a command.
    text: Bytes,
    origin: Option<(Bash, bash::Origin)>,
}

/// An entry is named by its age, which is 1 for the newest. The user sees numbers that rise instead.
#[derive(Default)]
pub struct History {
    /// Newest first.
    entries: Vector<Entry>,
    /// That of the newest entry.
    last_number: usize,
    /// Whether the newest entry was made for the present command.
    has_added: bool,
    ledger: bash::IfBuilt,
}

impl History {
    pub fn oldest(&self) -> usize {
        self.entries.len()
    }

    /// The age of the newest entry that came before the present command.
    pub fn previous(&self) -> usize {
        1 + usize::from(self.has_added)
    }

    /// Empty if there is none.
    pub fn entry(&self, age: usize) -> &[u8] {
        self.entries.get(age.wrapping_sub(1)).map_or(b"", |entry| &entry.text)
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
            self.count_as_gone(1);
        }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.last_number = 0;
        self.count_as_gone(usize::MAX);
    }

    /// Makes each line an entry, older than any other.
    pub fn add_older(&mut self, mut lines: Bytes) {
        // A power cut can leave them in a file.
        remove_nul(&mut lines, 0);
        let mut rest = &lines[..];
        while !rest.is_empty() {
            let (older, line) = split_after_last(rest, b'\n');
            self.entries.push(Entry { text: Bytes::of(line), origin: None });
            self.last_number += 1;
            rest = &older[..older.len().saturating_sub(1)];
        }
    }

    /// Adds a line to the present command, or starts one, as `sh` does. A command that is blank or repeats the last
    /// gets no entry. Returns whether the line is worth saving.
    pub fn add(&mut self, line: &[u8], place: CommandLine, size: usize) -> bool {
        let mut text = Bytes::new();
        if place == CommandLine::Further {
            text.append(self.entry(1));
            text.push(b'\n');
            self.drop_present();
        }
        text.append(line);
        remove_nul(&mut text, 0);
        text.strip(b'\n');
        let is_blank = trim(line).is_empty();
        self.has_added = !(is_blank && place == CommandLine::First) && *self.entry(1) != *text;
        if self.has_added {
            self.entries.insert(0, Entry { text, origin: None });
            self.entries.truncate(size);
            self.last_number += 1;
        }
        size > 0 && !is_blank && (self.has_added || place == CommandLine::Further)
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
