//! Completion of command names and paths.
//!
//! What was typed is never rewritten: the rest of a name is added in the quoting then in force.

use super::Context;
use super::line::Line;
use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::{directory, file};
use crate::text::{index_in, pieces, position, sort, split_after_last, split_once};

/// The words that a command name follows.
const BEFORE_COMMAND: &str = "! { if then elif else while until do command exec type";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Command,
    Folder,
    Path,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Quoting {
    None = b' ',
    Single = b'\'',
    Double = b'"',
}

/// The unfinished word before the cursor.
struct Word {
    /// Without its quotes.
    text: Bytes,
    quoting: Quoting,
    wanted: Wanted,
}

impl Word {
    /// Follows `typed` to its last word. The parser cannot, as this is seldom a whole command.
    /// Fails straight after a backslash.
    fn read(&mut self, typed: &[u8]) -> Option<()> {
        // What the next word is, if this one turns out to be an assignment or a redirection.
        let mut resumed = None;
        let mut rest = typed.iter();
        while let Some(&byte) = rest.next() {
            match (self.quoting, byte) {
                (Quoting::Single, b'\'') | (Quoting::Double, b'"') => self.quoting = Quoting::None,
                (Quoting::None, b'\'') => self.quoting = Quoting::Single,
                (Quoting::None, b'"') => self.quoting = Quoting::Double,
                (Quoting::None | Quoting::Double, b'\\') => self.text.push(*rest.next()?),
                (Quoting::None, _) if position(b" \t=<>;&|()`", byte).is_some() => {
                    self.wanted = match byte {
                        b' ' | b'\t' if self.text.is_empty() => self.wanted,
                        b' ' | b'\t' => resumed.take().unwrap_or(self.successor()),
                        // A path may follow `=`, as in `dd if=/dev/sda`.
                        b'=' | b'<' | b'>' => {
                            resumed = resumed.or(Some(self.wanted));
                            Wanted::Path
                        }
                        _ => {
                            resumed = None;
                            Wanted::Command
                        }
                    };
                    self.text.clear();
                }
                _ => self.text.push(byte),
            }
        }
        Some(())
    }

    /// What the word after this finished one should be.
    fn successor(&self) -> Wanted {
        match self.wanted {
            Wanted::Command if index_in(BEFORE_COMMAND, &self.text).is_some() => Wanted::Command,
            Wanted::Command if matches!(self.text[..], [b'c', b'd']) => Wanted::Folder,
            Wanted::Command => Wanted::Path,
            same => same,
        }
    }
}

/// Adds to the line as much as all candidates share, and puts them in `names`, sorted.
#[inline(never)]
pub fn complete(context: &mut dyn Context, line: &mut Line, names: &mut Vector<Bytes>) {
    let mut word = Word { text: Vector::new(), quoting: Quoting::None, wanted: Wanted::Command };
    if word.read(&line.text[..line.cursor]).is_none() {
        return;
    }
    let (folder, prefix) = split_after_last(&word.text, b'/');
    let mut found = Candidates { names, prefix, wanted: word.wanted };
    if word.wanted == Wanted::Command && folder.is_empty() {
        context.for_each_command(&mut |name| found.add(name));
        for folder in pieces(context.variable(b"PATH").unwrap_or_default(), b':') {
            found.search(folder, false);
        }
    } else {
        found.search(&expand_start(context, folder), true);
    }
    sort(names);
    if let ([first, ..], [.., last]) = (&names[..], &names[..]) {
        extend(line, &first[prefix.len()..], &last[prefix.len()..], word.quoting);
        if names.len() == 1 && !matches!(first[..], [.., b'/']) && line.cursor == line.text.len() {
            if word.quoting != Quoting::None {
                line.insert_byte(word.quoting as u8);
            }
            line.insert_byte(b' ');
        }
    }
}

/// Inserts the whole characters with which both texts start.
fn extend(line: &mut Line, first: &[u8], last: &[u8], quoting: Quoting) {
    let mut shared = 0;
    while shared < first.len() && last.get(shared) == Some(&first[shared]) {
        shared += 1;
    }
    while shared > 0 && matches!(first.get(shared), Some(0x80..0xc0)) {
        shared -= 1;
    }
    for &byte in &first[..shared] {
        insert_quoted(line, byte, quoting);
    }
}

/// Replaces a leading `~/` or `$NAME/`.
fn expand_start(context: &mut dyn Context, folder: &[u8]) -> Bytes {
    let start = split_once(folder, b'/').0;
    let value = match start {
        b"~" => context.variable(b"HOME"),
        [b'$', name @ ..] => context.variable(name),
        _ => None,
    };
    let mut path = Bytes::of(value.unwrap_or(start));
    path.append(&folder[start.len()..]);
    path
}

fn insert_quoted(line: &mut Line, byte: u8, quoting: Quoting) {
    let is_among = |special: &[u8]| position(special, byte).is_some();
    match quoting {
        Quoting::Single if byte == b'\'' => line.insert(b"'\\'"),
        // A backslash would join the lines.
        Quoting::None if byte == b'\n' => return line.insert(b"$'\\n'"),
        Quoting::None if is_among(b" \t!\"#$&'()*;<=>?@[\\]`{|}~") => line.insert(b"\\"),
        Quoting::Double if is_among(b"\"$\\`") => line.insert(b"\\"),
        _ => {}
    }
    line.insert_byte(byte);
}

struct Candidates<'a> {
    /// The name of a folder ends in a slash.
    names: &'a mut Vector<Bytes>,
    prefix: &'a [u8],
    wanted: Wanted,
}

impl Candidates<'_> {
    fn add(&mut self, name: &[u8]) {
        if name.starts_with(self.prefix) && !self.names.iter().any(|known| **known == *name) {
            self.names.push(Bytes::of(name));
        }
    }

    fn search(&mut self, folder: &[u8], with_folders: bool) {
        directory::for_each_name(folder, &mut |name| {
            let is_hidden = match name {
                b"." | b".." => self.prefix.len() < 2,
                _ => self.prefix.is_empty() && name.starts_with(b"."),
            };
            if is_hidden || !name.starts_with(self.prefix) {
                return;
            }
            let mut path = Bytes::of(folder);
            if !folder.is_empty() {
                path.push(b'/');
            }
            let name_at = path.len();
            path.append(name);
            let is_wanted = if file::kind(&path, Links::Follow) == Ok(FileKind::Directory) {
                path.push(b'/');
                with_folders
            } else {
                self.wanted == Wanted::Path
                    || self.wanted == Wanted::Command
                        && file::access(File::Path(&path), Access::Execute).is_ok()
            };
            if is_wanted {
                self.add(&path[name_at..]);
            }
        });
    }
}
