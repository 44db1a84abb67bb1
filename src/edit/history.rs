//! Earlier lines, in memory and in `HISTFILE`.
//!
//! The file only ever grows, by one write for each line, so shells can share it without a lock.

use super::Context;
use crate::cond::{FileKind, Links};
use crate::memory::vector::Bytes;
use crate::sys::descriptor::Open;
use crate::sys::{Fd, file};
use crate::text::number::parse_natural;
use crate::text::{split_after_last, split_once, trim};

const DEFAULT_SIZE: i32 = 1000;
/// Bounds the memory, whatever `HISTSIZE` says and however long the lines are.
const MOST_BYTES: usize = 1 << 20;
const BLOCK: usize = 1 << 15;

/// An entry is named by the offset of its first byte.
#[derive(Default)]
pub struct History {
    /// Oldest first, each with its newline.
    lines: Bytes,
    is_loaded: bool,
}

impl History {
    /// The place after the newest entry.
    pub fn end(&self) -> usize {
        self.lines.len()
    }

    pub fn entry(&self, start: usize) -> &[u8] {
        split_once(&self.lines[start..], b'\n').0
    }

    /// The entry that holds the byte before `offset`, or the oldest.
    pub fn before(&self, offset: usize) -> usize {
        split_after_last(&self.lines[..offset.saturating_sub(1)], b'\n').0.len()
    }

    pub fn after(&self, start: usize) -> usize {
        self.end().min(start + self.entry(start).len() + 1)
    }

    /// The last offset below `limit` at which `wanted` occurs.
    pub fn find(&self, wanted: &[u8], limit: usize) -> Option<usize> {
        (0..limit).rev().find(|&offset| self.lines[offset..].starts_with(wanted))
    }

    /// Reads the file, the first time only.
    pub fn load(&mut self, context: &mut dyn Context) {
        if core::mem::replace(&mut self.is_loaded, true) {
            return;
        }
        let Some(source) = open(context, Open::Read) else { return };
        while let Ok(1..) = source.read(&mut self.lines, BLOCK) {
            self.forget_oldest(context);
        }
        source.close();
        // A power cut can leave the last line unfinished.
        if self.lines.last().is_some_and(|&last| last != b'\n') {
            self.record(context, b"\n");
        }
    }

    /// Adds a line that ends in a newline, unless it is blank or repeats the last.
    #[inline(never)]
    pub fn add(&mut self, context: &mut dyn Context, line: &[u8]) {
        if !trim(line).is_empty() && self.lines[self.before(self.end())..] != *line {
            self.record(context, line);
        }
    }

    fn record(&mut self, context: &mut dyn Context, bytes: &[u8]) {
        self.lines.append(bytes);
        self.forget_oldest(context);
        if let Some(target) = open(context, Open::Append) {
            // A full or read-only disk must not get in the way of repairing it.
            _ = target.write_all(bytes);
            target.close();
        }
    }

    fn forget_oldest(&mut self, context: &mut dyn Context) {
        let mut room = context.variable(b"HISTSIZE").and_then(parse_natural).unwrap_or(DEFAULT_SIZE);
        let mut start = self.end();
        while room > 0
            && start > 0
            && let older = self.before(start)
            && self.end() - older <= MOST_BYTES
        {
            (start, room) = (older, room - 1);
        }
        self.lines = Bytes::of(&self.lines[start..]);
    }
}

fn open(context: &mut dyn Context, how: Open) -> Option<Fd> {
    let path = match context.variable(b"HISTFILE") {
        Some(path) => Bytes::of(path),
        None => {
            let mut path = Bytes::of(context.variable(b"HOME")?);
            path.append(b"/.ash_history");
            path
        }
    };
    // A FIFO or a device could block, or never end.
    if file::kind(&path, Links::Follow).is_ok_and(|kind| kind != FileKind::Regular) {
        return None;
    }
    Fd::open_with_mode(&path, how, 0o600).ok()
}
