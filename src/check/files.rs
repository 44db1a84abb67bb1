//! Finding and reading files.

use crate::cond::{File, FileKind, Links};
use crate::memory::vector::Bytes;
use crate::sys::descriptor::Open;
use crate::sys::{Errno, Plain, Result};
use crate::text::{join_path, sort, split_after_last};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// As much of a `#!` line as the kernel reads.
pub const FIRST_LINE: usize = 256;
/// More is the payload of a self-extracting script, or a device with no end.
pub const WHOLE: usize = 64 << 20;

pub enum Entry {
    File,
    Mount,
    Unreadable(Errno),
}

pub fn is_folder(plain: Plain, path: &[u8]) -> bool {
    plain.sight().kind(path, Links::Follow) == Ok(FileKind::Directory)
}

pub fn read(plain: Plain, path: &[u8], limit: usize) -> Result<Bytes> {
    const BLOCK: usize = 64 << 10;
    let (fd, mut text) = (plain.open(path, Open::Read)?, Bytes::new());
    let result = loop {
        let room = BLOCK.min(limit - text.len());
        match plain.read(fd, &mut text, room) {
            Ok(0) => break Ok(text),
            Ok(_) | Err(Errno::INTERRUPTED) => {}
            Err(error) => break Err(error),
        }
    };
    plain.close(fd);
    result
}

/// The regular files below `root`, in order. A link may lead out of an image, so none is followed.
pub fn walk(plain: Plain, root: &[u8]) -> Vec<(Bytes, Entry)> {
    let (mut found, mut waiting, mut device) = (Vec::new(), Vec::from([Bytes::of(root)]), None);
    while let Some(path) = waiting.pop() {
        let is_root = device.is_none();
        let links = if is_root { Links::Follow } else { Links::Keep };
        let entry = match plain.sight().metadata(File::Path(&path), links) {
            Ok(file) if file.kind == FileKind::Regular && file.size > 0 => Entry::File,
            Ok(file) if file.kind != FileKind::Directory => continue,
            Ok(folder) if !is_root && device != Some(folder.device) => Entry::Mount,
            Ok(folder) => {
                device = Some(folder.device);
                match children(plain, &path) {
                    Ok(children) => {
                        waiting.extend(children.into_iter().rev());
                        continue;
                    }
                    Err(error) => Entry::Unreadable(error),
                }
            }
            Err(error) => Entry::Unreadable(error),
        };
        found.push((path, entry));
    }
    found
}

/// A listing keeps a failure to itself, so this opens the folder to learn of one.
fn ensure_listable(plain: Plain, folder: &[u8]) -> Result<()> {
    let fd = plain.open(folder, Open::Directory)?;
    plain.close(fd);
    Ok(())
}

fn children(plain: Plain, folder: &[u8]) -> Result<Vec<Bytes>> {
    ensure_listable(plain, folder)?;
    let mut paths = Vec::new();
    let mut listing = plain.list(folder);
    while let Some(name) = listing.next_name() {
        if name != b"." && name != b".." {
            paths.push(join_path(folder, name));
        }
    }
    sort(&mut paths);
    Ok(paths)
}

/// The files of a root that a script could read with `.`, by their last name, with whether each is being checked.
#[derive(Default)]
pub struct Files(BTreeMap<Vec<u8>, Vec<(Bytes, bool)>>);

impl Files {
    pub fn add(&mut self, path: Bytes, is_claimed: bool) {
        self.0.entry(split_after_last(&path, b'/').1.into()).or_default().push((path, is_claimed));
    }

    pub fn has(&self, sourced: &[u8]) -> bool {
        let namesakes = self.0.get(split_after_last(sourced, b'/').1);
        namesakes.is_some_and(|files| files.iter().any(|(path, _)| is_meant(path, sourced)))
    }

    /// The files that `sourced` can mean and that are not being checked yet.
    pub fn claim(&mut self, sourced: &[u8]) -> Vec<Bytes> {
        let namesakes = self.0.get_mut(split_after_last(sourced, b'/').1).into_iter().flatten();
        let mut claimed = Vec::new();
        for (path, is_claimed) in namesakes {
            if !*is_claimed && is_meant(path, sourced) {
                *is_claimed = true;
                claimed.push(path.clone());
            }
        }
        claimed
    }
}

/// Going by the end of the path finds `/lib/x` also where `lib` is a link to `usr/lib`.
fn is_meant(path: &[u8], sourced: &[u8]) -> bool {
    sourced.starts_with(b"/") && path.ends_with(sourced)
}
