//! Completion of command names, paths, variables and users.
//!
//! Tab never rewrites what was typed: the rest of a name is added in the quoting then in force.

use super::line::Line;
use super::word::{Quoting, Wanted, Word};
use super::{Context, Names};
use crate::cond::{Access, File, FileKind, Links};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::Plain;
use crate::sys::resource::{Column, look_up_user};
use crate::text::{pieces, position, sort, split_after_last, split_once};

/// Adds to the line as much as all candidates share, and puts them in `names`, sorted.
#[inline(never)]
pub fn complete(plain: Plain, context: &impl Context, line: &mut Line, names: &mut Vector<Bytes>) {
    let (mut word, typed) = (Word::new(), &line.text[..line.cursor]);
    if word.read(typed).is_none() {
        return;
    }
    let (folder, prefix) = split_after_last(&word.text, b'/');
    let mut found = Candidates { names, prefix, wanted: word.wanted };
    let mut quoting = word.quoting;
    if quoting != Quoting::Single
        && let Some((name, is_braced)) = variable_at_end(typed)
    {
        found.prefix = name;
        context.for_each_name(Names::Variables, &mut |name| {
            let is_folder = context.variable(name).is_some_and(|value| is_folder(plain, value));
            found.add_with(name, &b"}/"[usize::from(!is_braced)..1 + usize::from(is_folder)]);
        });
        // The brace must not be escaped.
        quoting = Quoting::Single;
    } else if let [b'~', name @ ..] = &typed[word.start..]
        && folder.is_empty()
    {
        found.prefix = name;
        found.add_users(plain);
    } else if word.wanted == Wanted::Command && folder.is_empty() {
        context.for_each_name(Names::Commands, &mut |name| found.add(name));
        for folder in pieces(context.variable(b"PATH").unwrap_or_default(), b':') {
            found.search(plain, folder, false);
        }
    } else {
        found.search(plain, &expand_start(plain, context, folder), true);
    }
    let known = found.prefix.len();
    sort(names);
    extend(line, names, known, quoting);
    finish_word(line, names, word.quoting);
}

/// The start of a name after `$` or `${`, and whether it has the brace.
fn variable_at_end(typed: &[u8]) -> Option<(&[u8], bool)> {
    let (before, after) = split_after_last(typed, b'$');
    let name = after.strip_prefix(b"{").unwrap_or(after);
    let is_name = name.iter().all(|&byte| byte == b'_' || byte.is_ascii_alphanumeric());
    (is_name && !matches!(before, [] | [.., b'\\', _])).then_some((name, name.len() < after.len()))
}

/// What vi does with the paths that a word matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expansion {
    List,
    /// Puts what they share in the word's place.
    Shared,
    /// Puts them all there.
    All,
}

/// Takes the word before the cursor as a pattern, with a `*` after it if it has no wildcard.
pub fn expand(plain: Plain, context: &mut impl Context, line: &mut Line, how: Expansion) -> Vector<Bytes> {
    let mut word = Word::new();
    word.read(&line.text[..line.cursor]);
    let mut pattern = expand_start(plain, context, &word.text);
    if !word.text.iter().any(|byte| matches!(byte, b'*' | b'?' | b'[')) {
        pattern.push(b'*');
    }
    let mut paths = context.pathnames(&pattern);
    for path in &mut paths {
        if is_folder(plain, path) {
            path.strip(b'/');
            path.push(b'/');
        }
    }
    if how == Expansion::List || paths.is_empty() {
        return paths;
    }
    line.cut_to(word.start);
    if how == Expansion::Shared {
        extend(line, &paths, 0, Quoting::None);
        finish_word(line, &paths, Quoting::None);
    } else {
        for path in &paths {
            extend(line, core::slice::from_ref(path), 0, Quoting::None);
            line.insert_byte(b' ');
        }
    }
    paths
}

fn is_folder(plain: Plain, path: &[u8]) -> bool {
    plain.sight().kind(path, Links::Follow) == Ok(FileKind::Directory)
}

/// Closes a word that can only be one name, unless that is a folder's or more text follows.
#[inline(never)]
fn finish_word(line: &mut Line, names: &[Bytes], quoting: Quoting) {
    if let [name] = names
        && name.last() != Some(&b'/')
        && line.cursor == line.text.len()
    {
        if quoting != Quoting::None {
            line.insert_byte(quoting as u8);
        }
        line.insert_byte(b' ');
    }
}

/// Inserts the whole characters that all the sorted names have after their first `known` bytes.
fn extend(line: &mut Line, names: &[Bytes], known: usize, quoting: Quoting) {
    let ([first, ..], [.., last]) = (names, names) else { return };
    let (first, last, mut shared) = (&first[known..], &last[known..], 0);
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

/// Replaces a leading `~`, `~user`, `$NAME` or `${NAME}`.
fn expand_start(plain: Plain, context: &impl Context, folder: &[u8]) -> Bytes {
    let start = split_once(folder, b'/').0;
    let home;
    let value = match start {
        b"~" => context.variable(b"HOME"),
        [b'~', user @ ..] => {
            home = look_up_user(plain, Column::Name, user, Column::Home);
            home.as_deref()
        }
        [b'$', b'{', name @ .., b'}'] | [b'$', name @ ..] => context.variable(name),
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

    #[inline(never)]
    fn add_with(&mut self, name: &[u8], ending: &[u8]) {
        let mut whole = Bytes::of(name);
        whole.append(ending);
        self.add(&whole);
    }

    fn add_users(&mut self, plain: Plain) {
        let mut text = Bytes::new();
        _ = plain.read_file(b"/etc/passwd", usize::MAX, &mut text);
        for line in pieces(&text, b'\n') {
            if let (name, Some(_)) = split_once(line, b':') {
                self.add_with(name, b"/");
            }
        }
    }

    fn search(&mut self, plain: Plain, folder: &[u8], with_folders: bool) {
        plain.for_each_name(folder, &mut |name| {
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
            let is_wanted = if is_folder(plain, &path) {
                path.push(b'/');
                with_folders
            } else {
                self.wanted == Wanted::Path
                    || self.wanted == Wanted::Command
                        && plain.sight().access(File::Path(&path), Access::Execute).is_ok()
            };
            if is_wanted {
                self.add(&path[name_at..]);
            }
        });
    }
}
