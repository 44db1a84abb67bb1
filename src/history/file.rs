//! `HISTFILE`: plain lines, which any number of shells may share.
//!
//! Lines are added with one write. Trimming or replacing renames a copy over the file, so a shell locks the
//! file before it changes it, and then checks that the name still leads to what it has locked.

use super::bash::time_stamp;
use crate::cond::{File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::profile::{BASH, Bash};
use crate::sys::descriptor::Open;
use crate::sys::{self, Fd, OwnProcess, file};
use crate::text::split_after_last;

const PRIVATE: u32 = 0o600;

/// How many of a file's last lines are wanted.
#[derive(Clone, Copy)]
pub struct Tail {
    pub lines: usize,
    /// Time stamps are not counted, and stay with their commands.
    pub has_stamps: Option<Bash>,
}

impl Tail {
    pub const ALL: Self = Self { lines: usize::MAX, has_stamps: None };
}

/// What becomes of the lines that a file has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Append,
    Replace(Bash),
}

/// Reads as much of `tail` as fits in `bytes`, in little more memory. Returns whether the file has more.
fn read_last(process: OwnProcess, source: Fd, tail: Tail, bytes: usize, text: &mut Bytes) -> bool {
    const BLOCK: usize = 1 << 15;
    let mut has_more = false;
    loop {
        match process.read(source, text, BLOCK + text.len()) {
            Ok(1..) => {}
            result => return has_more && result.is_ok(),
        }
        let (mut older, mut room) = (&text[..], tail.lines);
        while let [rest @ .., _] = older
            && let (rest, line) = split_after_last(rest, b'\n')
            && let count = usize::from(tail.has_stamps.is_none() || time_stamp(line).is_none())
            && room >= count
            && text.len() - rest.len() <= bytes
        {
            older = rest;
            room -= count;
        }
        has_more |= !older.is_empty();
        text.remove_range(0, older.len());
    }
}

/// As much of `tail` as fits in `bytes`.
pub fn read(process: OwnProcess, path: &[u8], tail: Tail, bytes: usize) -> Option<Bytes> {
    let (source, mut text) = (process.open(path, Open::Read).ok()?, Bytes::new());
    read_last(process, source, tail, bytes, &mut text);
    process.close(source);
    Some(text)
}

/// What must be appended to make a file whole. A power cut can leave its last line unfinished.
#[inline(always)]
pub fn missing_end(text: &[u8]) -> &'static [u8] {
    if text.is_empty() || text.ends_with(b"\n") { b"" } else { b"\n" }
}

/// Writes `lines` to the file, which is created if need be, and trims it to `kept`.
pub fn write(process: OwnProcess, path: &[u8], change: Change, lines: &[u8], kept: Tail) -> sys::Result<()> {
    /// A process that was stopped with the lock in hand must not hold up the prompt for long.
    const ATTEMPTS: u32 = 200;
    const PAUSE_MILLISECONDS: i32 = 5;
    let mut attempts_left = ATTEMPTS;
    loop {
        attempts_left -= 1;
        let target = process.open_with_mode(path, Open::Append, PRIVATE)?;
        let lock = process.try_lock(target);
        let named = process.file_view().metadata(File::Path(path), Links::Follow);
        let locked = process.file_view().metadata(File::Descriptor(target.0), Links::Follow);
        let ours = match (&named, &locked) {
            (Ok(named), Ok(locked)) if lock == Ok(true) && named.inode == locked.inode => Some(named),
            _ => None,
        };
        if ours.is_some() || lock.is_err() || attempts_left == 0 {
            // A copy made by root would lock the owner out.
            let replaceable = ours.filter(|old| old.owner.user == file::identity().user);
            let result = match change {
                Change::Append => process.write_all(target, lines),
                Change::Replace(_) => overwrite(process, path, lines, replaceable.is_some()),
            };
            if let Some(old) = replaceable
                && kept.lines < usize::MAX
                && let Ok(source) = process.open(path, Open::Read)
            {
                // bash makes the shorter file private, and `sh` keeps its mode.
                trim(process, path, if kept.has_stamps.is_some() { PRIVATE } else { old.mode }, source, kept);
                process.close(source);
            }
            process.close(target);
            return result;
        }
        process.close(target);
        process.nap(PAUSE_MILLISECONDS);
    }
}

/// A power cut leaves either the old file or the new.
fn rename_copy_over(process: OwnProcess, path: &[u8], mode: u32, text: &[u8]) -> sys::Result<()> {
    let copy = Bytes::of_both(path, b".trimmed");
    // Under the lock, one that is there was left by a crash. `sh` can wait for its next line, after this has failed.
    if BASH {
        _ = process.remove(&copy);
    }
    let result =
        process.write_file(&copy, Open::Create, mode, text).and_then(|()| process.rename(&copy, path));
    if result.is_err() {
        _ = process.remove(&copy);
    }
    result
}

/// A file that is mounted, or lies in a folder that is closed to us, can only be written where it is.
fn overwrite(process: OwnProcess, path: &[u8], text: &[u8], may_rename: bool) -> sys::Result<()> {
    match may_rename.then(|| rename_copy_over(process, path, PRIVATE, text)) {
        Some(result @ (Ok(()) | Err(sys::Errno::NO_SPACE))) => result,
        _ => process.write_file(path, Open::Truncate, PRIVATE, text),
    }
}

fn trim(process: OwnProcess, path: &[u8], mode: u32, source: Fd, kept: Tail) {
    let mut text = Bytes::new();
    if !read_last(process, source, kept, usize::MAX, &mut text)
        || rename_copy_over(process, path, mode, &text).is_err()
    {
        return;
    }
    // A shell that knows nothing of the lock may have added to the old file meanwhile.
    text.clear();
    read_last(process, source, kept, usize::MAX, &mut text);
    _ = process.write_file(path, Open::Append, PRIVATE, &text);
}

/// The file's own name, not that of a link to it. Empty for a FIFO or a device, which could block or never end.
pub fn own_name(process: OwnProcess, mut path: Bytes) -> Bytes {
    const MOST_LINKS: u32 = 40;
    for _ in 0..MOST_LINKS {
        let Ok(target) = process.read_link(&path) else { break };
        path.truncate(if let [b'/', ..] = *target { 0 } else { split_after_last(&path, b'/').0.len() });
        path.append(&target);
    }
    if process.file_view().kind(&path, Links::Follow).is_ok_and(|kind| kind != FileKind::Regular) {
        path.clear();
    }
    path
}

/// Like `write`, for a name that may also be that of a link, a FIFO or a descriptor, as in `history -a >(logger)`.
pub fn write_to_any(
    process: OwnProcess,
    name: &[u8],
    change: Change,
    lines: &[u8],
    kept: Tail,
) -> sys::Result<()> {
    let path = own_name(process, Bytes::of(name));
    if !path.is_empty() && !name.starts_with(b"/dev/fd/") && !name.starts_with(b"/dev/std") {
        return write(process, &path, change, lines, kept);
    }
    let target = process.open_with_mode(name, Open::Append, PRIVATE)?;
    let result = process.write_all(target, lines);
    process.close(target);
    result
}
