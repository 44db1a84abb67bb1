//! Completion of command names, paths, variables and users.
//!
//! Tab never rewrites what was typed: the rest of a name is added in the quoting then in force.

use super::Context;
use super::line::Line;
use super::word::{Quoting, Wanted, Word};
use crate::cond::{Access, File};
use crate::memory::vector::{Bytes, Vector};
use crate::profile::BASH_PROMPT;
use crate::sys::OwnProcess;
use crate::sys::resource::{Column, look_up_user};
use crate::text::names::name_length;
use crate::text::{
    QUOTE, base_name, is_continuation, join_path, pieces, position, sort, split_after_last, up_to,
};

/// The bytes that get a backslash outside quotes.
pub(super) const SPECIAL: &[u8] = b" \t!\"#$&'()*;<=>?@[\\]`{|}~";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Tab adds as much as all names share.
    Extend,
    /// vi takes the word as a pattern for paths, with a `*` after it if it has no wildcard.
    List,
    /// It puts what they share in the word's place.
    ReplaceByShared,
    /// It puts them all there.
    ReplaceByAll,
}

/// The names, sorted, that the word before the cursor may stand for.
pub fn complete(
    process: OwnProcess,
    context: &mut impl Context,
    line: &mut Line,
    purpose: Purpose,
) -> Vector<Bytes> {
    let (mut word, typed) = (Word::new(), &line.text[..line.cursor]);
    let is_whole = word.read(typed).is_some();
    let prefix = base_name(&word.text);
    let is_bare = prefix.len() == word.text.len();
    let is_pattern = purpose != Purpose::Extend;
    let mut found = Candidates { names: Vector::new(), prefix, wanted: word.wanted, is_pattern };
    let mut quoting = word.quoting;
    if is_pattern {
        found.prefix = b"";
        found.wanted = Wanted::Path;
        quoting = Quoting::None;
        word.quoting = quoting;
    }
    if !is_whole {
        return found.names;
    } else if !is_pattern
        && quoting != Quoting::Single
        && let Some((name, is_braced)) = variable_at_end(typed)
    {
        found.prefix = name;
        for name in &context.variable_names() {
            let is_folder =
                context.variable(name).is_some_and(|value| process.file_view().is_directory(value));
            let ending: &[u8] = match (is_braced, is_folder) {
                (true, true) => b"}/",
                (true, false) => b"}",
                (false, true) => b"/",
                (false, false) => b"",
            };
            found.add(name, ending);
        }
        // The brace must not be escaped.
        quoting = Quoting::Single;
    } else if !is_pattern && is_bare && typed.get(word.start) == Some(&b'~') {
        found.prefix = prefix.get(b"~".len()..).unwrap_or_default();
        found.add_users(process);
    } else if is_bare && found.wanted == Wanted::Command {
        for name in &context.command_names() {
            found.add(name, b"");
        }
        found.wanted = Wanted::Program;
        for folder in pieces(&Bytes::of(context.variable(b"PATH").unwrap_or_default()), b':') {
            found.search(process, context, join_path(folder, prefix));
        }
    } else {
        found.search(process, context, expand_start(process, context, &word.text));
    }
    let (known, mut names) = (found.prefix.len(), found.names);
    sort(&mut names);
    if purpose == Purpose::List || names.is_empty() {
        return names;
    }
    if is_pattern {
        line.cut_to(word.start);
    }
    if purpose == Purpose::ReplaceByAll {
        for name in &names {
            extend(line, &name[known..], &name[known..], quoting);
            end_word(line, word.quoting);
        }
    } else {
        // They are sorted, so all share what the first and the last do.
        let (first, last) = (&names[0], &names[names.len() - 1]);
        extend(line, &first[known..], &last[known..], quoting);
        if names.len() == 1 && first.last() != Some(&b'/') && line.cursor == line.text.len() {
            end_word(line, word.quoting);
        }
    }
    names
}

/// Closes an open quote, and adds a blank.
fn end_word(line: &mut Line, quoting: Quoting) {
    match quoting {
        Quoting::None => {}
        Quoting::Single => line.insert_byte(b'\''),
        Quoting::Double => line.insert_byte(b'"'),
    }
    line.insert_byte(b' ');
}

/// The start of a name after `$` or `${`, and whether it has the brace.
fn variable_at_end(typed: &[u8]) -> Option<(&[u8], bool)> {
    let (before, after) = split_after_last(typed, b'$');
    let name = if let [b'{', name @ ..] = after { name } else { after };
    let is_name = name_length(name) == name.len();
    (is_name && !matches!(before, [] | [.., b'\\', _])).then_some((name, name.len() < after.len()))
}

pub fn names_variable_or_user(word: &[u8]) -> bool {
    variable_at_end(word).is_some() || word.first() == Some(&b'~') && position(word, b'/').is_none()
}

/// The whole characters with which both texts start.
pub(super) fn shared_start<'t>(first: &'t [u8], last: &[u8]) -> &'t [u8] {
    let mut shared = 0;
    while shared < first.len() && last.get(shared) == Some(&first[shared]) {
        shared += 1;
    }
    while shared > 0 && first.get(shared).is_some_and(|&byte| is_continuation(byte)) {
        shared -= 1;
    }
    &first[..shared]
}

fn extend(line: &mut Line, first: &[u8], last: &[u8], quoting: Quoting) {
    for &byte in shared_start(first, last) {
        insert_quoted(line, byte, quoting);
    }
}

/// Replaces a leading `~`, `~user`, `$NAME` or `${NAME}`.
pub fn expand_start(process: OwnProcess, context: &impl Context, folder: &[u8]) -> Bytes {
    let start = up_to(folder, b'/');
    let home;
    let value = match start {
        b"~" => context.variable(b"HOME"),
        [b'~', user @ ..] => {
            home = look_up_user(process, Column::Name, user, Column::Home);
            home.as_deref()
        }
        [b'$', b'{', name @ .., b'}'] | [b'$', name @ ..] => context.variable(name),
        _ => None,
    };
    Bytes::of_both(value.unwrap_or(start), &folder[start.len()..])
}

pub(super) fn insert_quoted(line: &mut Line, byte: u8, quoting: Quoting) {
    let is_among = |special: &[u8]| position(special, byte).is_some();
    match quoting {
        Quoting::Single if byte == b'\'' => line.insert(b"'\\'"),
        // A backslash would join the lines.
        Quoting::None if byte == b'\n' => return line.insert(b"$'\\n'"),
        Quoting::None if is_among(SPECIAL) => line.insert(b"\\"),
        // Double quotes do not stop history expansion, and a backslash in them would stay.
        Quoting::Double if BASH_PROMPT && byte == b'!' => return line.insert(b"\"\\!\""),
        Quoting::Double if is_among(b"\"$\\`") => line.insert(b"\\"),
        _ => {}
    }
    line.insert_byte(byte);
}

struct Candidates<'a> {
    /// The name of a folder ends in a slash.
    names: Vector<Bytes>,
    prefix: &'a [u8],
    wanted: Wanted,
    /// Whether wildcards count, and whole paths are the names.
    is_pattern: bool,
}

impl Candidates<'_> {
    fn add(&mut self, start: &[u8], ending: &[u8]) {
        let name = Bytes::of_both(start, ending);
        if name.starts_with(self.prefix) && !self.names.iter().any(|known| **known == *name) {
            self.names.push(name);
        }
    }

    fn add_users(&mut self, process: OwnProcess) {
        let mut text = Bytes::new();
        _ = process.read_file(b"/etc/passwd", usize::MAX, &mut text);
        for line in pieces(&text, b'\n') {
            if let Some(length) = position(line, b':') {
                self.add(&line[..length], b"/");
            }
        }
    }

    /// Adds the files whose paths begin with `start`.
    fn search(&mut self, process: OwnProcess, context: &mut impl Context, start: Bytes) {
        let (mut pattern, mut has_wildcard) = (Bytes::new(), false);
        for &byte in &start {
            match byte {
                b'*' | b'?' | b'[' if self.is_pattern => has_wildcard = true,
                b'*' | b'?' | b'[' | b'\\' | b'(' => pattern.push(QUOTE),
                _ => {}
            }
            pattern.push(byte);
        }
        if !has_wildcard {
            pattern.push(b'*');
        }
        for path in &context.pathnames(&pattern) {
            let (name, is_folder) = (base_name(path), process.file_view().is_directory(path));
            let is_wanted = match self.wanted {
                _ if matches!(name, b"." | b"..") => self.prefix.len() > 1,
                _ if is_folder => self.wanted != Wanted::Program,
                Wanted::Path => true,
                Wanted::Folder => false,
                Wanted::Command | Wanted::Program => {
                    process.file_view().access(File::Path(path), Access::Execute).is_ok()
                }
            };
            if is_wanted {
                let ending: &[u8] = if is_folder && !name.is_empty() { b"/" } else { b"" };
                self.add(if self.is_pattern { path } else { name }, ending);
            }
        }
    }
}
