//! Completion of command names and paths.
//!
//! What was typed is never rewritten: the rest of a name is added in the quoting then in force.

use super::Context;
use super::line::Line;
use crate::cond::{Access, File, FileKind, Links};
use crate::sys::{directory, file};
use crate::text::{append, index_in, owned, pieces, position, sort, split_once};
use alloc::vec::Vec;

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
    text: Vec<u8>,
    quoting: Quoting,
    wanted: Wanted,
}

impl Word {
    /// The parser is of no use here, because the text is seldom a whole command.
    /// Gives nothing straight after a backslash.
    fn at_end_of(typed: &[u8]) -> Option<Self> {
        let mut word = Self { text: Vec::new(), quoting: Quoting::None, wanted: Wanted::Command };
        // What the next word is, if this one turns out to be an assignment or a redirection.
        let mut resumed = None;
        let mut rest = typed.iter();
        while let Some(&byte) = rest.next() {
            match (word.quoting, byte) {
                (Quoting::Single, b'\'') | (Quoting::Double, b'"') => word.quoting = Quoting::None,
                (Quoting::None, b'\'') => word.quoting = Quoting::Single,
                (Quoting::None, b'"') => word.quoting = Quoting::Double,
                (Quoting::None | Quoting::Double, b'\\') => append(&mut word.text, &[*rest.next()?]),
                (Quoting::None, _) if position(b" \t=<>;&|()`", byte).is_some() => {
                    word.wanted = match byte {
                        b' ' | b'\t' if word.text.is_empty() => word.wanted,
                        b' ' | b'\t' => resumed.take().unwrap_or(word.successor()),
                        // A path may follow `=`, as in `dd if=/dev/sda`.
                        b'=' | b'<' | b'>' => {
                            resumed = resumed.or(Some(word.wanted));
                            Wanted::Path
                        }
                        _ => {
                            resumed = None;
                            Wanted::Command
                        }
                    };
                    word.text.clear();
                }
                _ => append(&mut word.text, &[byte]),
            }
        }
        Some(word)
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

/// Adds to the line as much as all candidates share, and returns them, sorted.
pub fn complete(context: &mut dyn Context, line: &mut Line) -> Vec<Vec<u8>> {
    let Some(word) = Word::at_end_of(&line.text[..line.cursor]) else { return Vec::new() };
    let (folder, prefix) =
        word.text.split_at(word.text.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1));
    let mut found = Candidates { names: Vec::new(), prefix };
    if word.wanted == Wanted::Command && folder.is_empty() {
        context.for_each_command(&mut |name| {
            if name.starts_with(prefix) {
                found.names.push(owned(name));
            }
        });
        for folder in pieces(context.variable(b"PATH").unwrap_or_default(), b':') {
            found.search(folder, Wanted::Command, false);
        }
    } else {
        found.search(&expand_start(context, folder), word.wanted, true);
    }
    let mut names = found.names;
    sort(&mut names);
    names.dedup();
    let ([first, ..], [.., last]) = (&names[..], &names[..]) else { return names };

    let mut shared = prefix.len();
    while shared < first.len() && first.get(shared) == last.get(shared) {
        shared += 1;
    }
    while shared > prefix.len() && matches!(first.get(shared), Some(0x80..0xc0)) {
        shared -= 1;
    }
    for &byte in &first[prefix.len()..shared] {
        insert_quoted(line, byte, word.quoting);
    }
    if names.len() == 1 && first.last() != Some(&b'/') && line.cursor == line.text.len() {
        if word.quoting != Quoting::None {
            line.insert(&[word.quoting as u8]);
        }
        line.insert(b" ");
    }
    names
}

/// Replaces a leading `~/` or `$NAME/`.
fn expand_start(context: &mut dyn Context, folder: &[u8]) -> Vec<u8> {
    let start = split_once(folder, b'/').0;
    let value = match start {
        b"~" => context.variable(b"HOME"),
        [b'$', name @ ..] => context.variable(name),
        _ => None,
    };
    let mut path = owned(value.unwrap_or(start));
    append(&mut path, &folder[start.len()..]);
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
    line.insert(&[byte]);
}

struct Candidates<'a> {
    /// The name of a folder ends in a slash.
    names: Vec<Vec<u8>>,
    prefix: &'a [u8],
}

impl Candidates<'_> {
    fn search(&mut self, folder: &[u8], wanted: Wanted, with_folders: bool) {
        directory::for_each_name(folder, &mut |name| {
            let is_hidden = match name {
                b"." | b".." => self.prefix.len() < 2,
                _ => self.prefix.is_empty() && name.starts_with(b"."),
            };
            if is_hidden || !name.starts_with(self.prefix) {
                return;
            }
            let mut path = owned(folder);
            if !folder.is_empty() {
                append(&mut path, b"/");
            }
            let name_at = path.len();
            append(&mut path, name);
            let is_wanted = if file::kind(&path, Links::Follow) == Ok(FileKind::Directory) {
                append(&mut path, b"/");
                with_folders
            } else {
                wanted == Wanted::Path
                    || wanted == Wanted::Command && file::access(File::Path(&path), Access::Execute).is_ok()
            };
            if is_wanted {
                self.names.push(owned(&path[name_at..]));
            }
        });
    }
}
