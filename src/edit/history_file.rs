//! `HISTFILE`: plain lines, which any number of shells may share.
//!
//! Each line is added with one write. Trimming renames a shorter copy over the file, so a shell locks the
//! file before it changes it, and then checks that the name still leads to what it has locked.

use super::{Context, History, setting};
use crate::cond::{File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::sys::descriptor::Open;
use crate::sys::{Fd, OwnProcess, file};
use crate::text::split_after_last;

const PRIVATE: u32 = 0o600;

/// Reads the last `lines` that fit in `bytes`, in little more memory. Returns whether the file has more.
fn read_last(process: OwnProcess, source: Fd, lines: usize, bytes: usize, text: &mut Bytes) -> bool {
    const BLOCK: usize = 1 << 15;
    let mut has_more = false;
    loop {
        match process.read(source, text, BLOCK + text.len()) {
            Ok(1..) => {}
            result => return has_more && result.is_ok(),
        }
        let (mut older, mut room) = (&text[..], lines);
        while let [rest @ .., _] = older
            && let rest = split_after_last(rest, b'\n').0
            && room > 0
            && text.len() - rest.len() <= bytes
        {
            older = rest;
            room -= 1;
        }
        has_more |= !older.is_empty();
        text.remove_range(0, older.len());
    }
}

/// The last lines. Empty if they cannot be read.
pub fn load(process: OwnProcess, context: &impl Context) -> Bytes {
    /// Bounds the memory, whatever `HISTSIZE` says and however long the lines are.
    const MOST_BYTES: usize = 1 << 20;
    let mut text = Bytes::new();
    if let Ok(source) = process.open(&path(process, context), Open::Read) {
        read_last(process, source, History::size(context), MOST_BYTES, &mut text);
        process.close(source);
        // A power cut can leave the last line unfinished.
        let is_whole = text.is_empty() || text.ends_with(b"\n");
        text.strip(b'\n');
        // Even with nothing to add, this trims the file.
        append(process, context, if is_whole { b"" } else { b"\n" });
    }
    text
}

/// Adds to the file, and trims it to `HISTFILESIZE` lines. Failures are passed over, since a full or
/// read-only disk must not get in the way of repairing it.
pub fn append(process: OwnProcess, context: &impl Context, lines: &[u8]) {
    /// A process that was stopped with the lock in hand must not hold up the prompt for long.
    const ATTEMPTS: u32 = 200;
    const PAUSE_MILLISECONDS: i32 = 5;
    let path = path(process, context);
    for attempts_left in (0..ATTEMPTS).rev() {
        let Ok(target) = process.open_with_mode(&path, Open::Append, PRIVATE) else { return };
        let lock = process.try_lock(target);
        let named = process.file_view().metadata(File::Path(&path), Links::Follow);
        let locked = process.file_view().metadata(File::Descriptor(target.0), Links::Follow);
        let ours = match (&named, &locked) {
            (Ok(named), Ok(locked)) if lock == Ok(true) && named.inode == locked.inode => Some(named),
            _ => None,
        };
        if ours.is_some() || lock.is_err() || attempts_left == 0 {
            _ = process.write_all(target, lines);
            // A copy made by root would lock the owner out.
            if let Some(old) = ours
                && old.owner.user == file::identity().user
                && let most @ ..usize::MAX = setting(context, b"HISTFILESIZE", usize::MAX)
                && let Ok(source) = process.open(&path, Open::Read)
            {
                trim(process, &path, old.mode, source, most);
                process.close(source);
            }
            return process.close(target);
        }
        process.close(target);
        process.nap(PAUSE_MILLISECONDS);
    }
}

fn trim(process: OwnProcess, path: &[u8], mode: u32, source: Fd, lines: usize) {
    let mut text = Bytes::new();
    if !read_last(process, source, lines, usize::MAX, &mut text) {
        return;
    }
    let mut copy = Bytes::of(path);
    copy.append(b".trimmed");
    if process.write_file(&copy, Open::Create, mode, &text).is_err() || process.rename(&copy, path).is_err() {
        _ = process.remove(&copy);
        return;
    }
    // A shell that knows nothing of the lock may have added to the old file meanwhile.
    text.clear();
    read_last(process, source, lines, usize::MAX, &mut text);
    _ = process.write_file(path, Open::Append, PRIVATE, &text);
}

/// The file's own name, not that of a link to it. Empty if there is to be none.
fn path(process: OwnProcess, context: &impl Context) -> Bytes {
    const MOST_LINKS: u32 = 40;
    let mut path = Bytes::new();
    if let Some(named) = context.variable(b"HISTFILE") {
        path.append(named);
    } else if let Some(home) = context.variable(b"HOME") {
        path.append(home);
        path.append(b"/.ash_history");
    }
    for _ in 0..MOST_LINKS {
        let Ok(target) = process.read_link(&path) else { break };
        path.truncate(if let [b'/', ..] = *target { 0 } else { split_after_last(&path, b'/').0.len() });
        path.append(&target);
    }
    // A FIFO or a device could block, or never end.
    if process.file_view().kind(&path, Links::Follow).is_ok_and(|kind| kind != FileKind::Regular) {
        path.clear();
    }
    path
}
