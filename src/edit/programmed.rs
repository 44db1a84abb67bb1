//! Tab, where `complete` has said how a command's words are found.
//!
//! Unlike the editor's own completion, a match replaces the word, since it need not start with it.

use super::complete::{SPECIAL, expand_start, insert_quoted, shared_start};
use super::line::Line;
use super::session::{MOST_NAMES_UNASKED, Session};
use super::site::Site;
use super::word::{Quoting, unquoted};
use super::{Context, Typed};
use crate::cond::{FileKind, Links};
use crate::memory::vector::{Bytes, Vector};
use crate::text::{base_name, position, sort, split_after_last};

/// What a Tab is to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Insert,
    List,
}

/// The words that the shell offers, and how to treat them.
pub struct Offer {
    pub words: Vector<Bytes>,
    pub are_paths: bool,
    /// Whether a link to a folder gets its slash at once.
    pub follows_links: bool,
    pub quotes_paths: bool,
    pub sorts: bool,
    pub adds_blank: bool,
}

pub enum Answer {
    /// The editor's own completion applies.
    Unprogrammed,
    Offer(Offer),
    /// By Ctrl-C or an error. The line stays as it is.
    Abandoned,
    /// The shell is to end.
    Exit,
}

impl<C: Context> Session<'_, C> {
    /// Returns false to leave the word to the editor's own completion.
    pub(super) fn complete_as_programmed(&mut self, is_in_burst: bool) -> bool {
        let Some(breaks) = self.context.word_breaks() else { return false };
        if self.repeats == 0 {
            self.idle_tabs = 0;
        }
        let goal = if self.idle_tabs == 0 { Goal::Insert } else { Goal::List };
        let site = Site::new(&self.line, &breaks);
        let lent = self.keyboard.input.mode.lend(self.process);
        let answer = self.context.programmed_completion(self.process, &site, goal);
        self.keyboard.input.mode.take_back(self.process, lent);
        let (word, quoting) = (Bytes::of(site.word), site.quoting);
        drop(site);
        match answer {
            Answer::Unprogrammed => return false,
            Answer::Abandoned => self.screen.ring(),
            Answer::Exit => self.finish(Typed::Dropped),
            Answer::Offer(mut offer) => {
                offer.tidy();
                let before = Bytes::of(&self.line.text);
                if goal == Goal::List && !offer.words.is_empty() {
                    self.list_offer(&offer);
                } else {
                    self.insert_offer(&offer, &word, quoting);
                }
                if *before != *self.line.text {
                    return true;
                }
                if is_in_burst {
                    self.line.insert_byte(b'\t');
                } else if goal == Goal::Insert {
                    self.screen.ring();
                }
                self.idle_tabs += usize::from(!offer.words.is_empty());
            }
        }
        true
    }

    /// Paths are shown by their last parts.
    fn list_offer(&mut self, offer: &Offer) {
        let mut names = Vector::new();
        for word in &offer.words {
            let mut name = word.clone();
            if offer.are_paths {
                name.strip(b'/');
                name = Bytes::of(base_name(&name));
                if self.process.file_view().is_directory(&expand_start(self.process, self.context, word)) {
                    name.push(b'/');
                }
            }
            names.push(name);
        }
        self.list(&names, names.len() > MOST_NAMES_UNASKED && self.idle_tabs == 1);
    }

    /// Puts what all the words start with in the place of `typed`.
    fn insert_offer(&mut self, offer: &Offer, typed: &[u8], quoting: Quoting) {
        let Some((first, others)) = offer.words.split_first() else { return };
        let mut shared = &first[..];
        for other in others {
            shared = shared_start(shared, other);
        }
        if shared.is_empty() {
            return;
        }
        let (line, mut quote) = (&mut self.line, quoting.mark());
        line.cut_to(line.cursor - typed.len());
        if offer.are_paths && offer.quotes_paths {
            let needs_quotes = insert_path(line, shared, typed, quoting);
            // Quotes that a whole path needs are closed at once, even for a folder or in the middle of the line.
            if needs_quotes
                && others.is_empty()
                && let Some(quote) = quote.take()
            {
                let is_closed = line.text.get(line.cursor) == Some(&quote);
                line.replace(line.cursor, line.cursor + usize::from(is_closed), &[quote]);
            }
        } else {
            // A word may bring its own opening quote.
            line.insert(&shared[usize::from(shared.first().copied() == quote)..]);
        }
        if !others.is_empty() {
            return;
        }
        let path = expand_start(self.process, self.context, shared);
        if offer.are_paths && self.process.file_view().is_directory(&path) {
            // A link may be wanted for itself, so it gets its slash only from a further Tab.
            let is_link = self.process.file_view().kind(&path, Links::Keep) != Ok(FileKind::Directory);
            let has_slash = shared.last() == Some(&b'/') || line.text.get(line.cursor) == Some(&b'/');
            if !has_slash && (!is_link || offer.follows_links || *unquoted(typed) == *shared) {
                line.insert_byte(b'/');
            }
        } else if line.cursor == line.text.len() {
            if let Some(quote) = quote
                && shared.last() != Some(&quote)
            {
                line.insert_byte(quote);
            }
            if offer.adds_blank {
                line.insert_byte(b' ');
            }
        }
    }
}

impl Offer {
    /// Sorts the words if that is wanted, and drops each that repeats the one before.
    fn tidy(&mut self) {
        if self.sorts {
            sort(&mut self.words);
        }
        for word in &core::mem::take(&mut self.words) {
            if self.words.last().is_none_or(|last| **last != **word) {
                self.words.push(word.clone());
            }
        }
    }
}

/// A folder that was typed with a variable stays as it is, so that the variable is still expanded.
/// Returns whether the rest has a byte that needs quoting.
fn insert_path(line: &mut Line, mut path: &[u8], typed: &[u8], quoting: Quoting) -> bool {
    let folder = split_after_last(typed, b'/').0;
    if folder.first() == Some(&b'$')
        && let Some(rest) = path.strip_prefix(&unquoted(folder)[..])
    {
        line.insert(folder);
        path = rest;
    }
    for (index, &byte) in path.iter().enumerate() {
        match byte {
            // Only one that was typed bare may name a home.
            b'~' if index > 0 || typed.starts_with(b"~") => line.insert_byte(byte),
            b'#' if index > 0 => line.insert_byte(byte),
            // It would part the word at the next Tab.
            b':' if quoting == Quoting::None => line.insert(b"\\:"),
            _ => insert_quoted(line, byte, quoting),
        }
    }
    path.iter().any(|&byte| byte == b':' || position(SPECIAL, byte).is_some())
}
