//! Noting each way in which a variable gets a value.

use super::values::{Piece, pieces_of};
use crate::check::Text;
use crate::check::script::Script;
use crate::memory::arena::List;
use crate::syntax::tree::{Quoting, Traits, Update, Word};
use crate::text::names::name_length;
use crate::text::pieces;
use alloc::vec::Vec;

impl Script {
    fn note_pieces(&mut self, name: &[u8], update: Update, mut value: Vec<Piece>) {
        if update == Update::Append {
            if matches!(value.last(), Some(Piece::Break)) {
                // An array's elements end in a break, so more of them change none.
                value.clear();
            }
            value.insert(0, Piece::Variable { name: name.into(), is_split: false, default: None });
        }
        self.calls.choices = None;
        self.calls.loop_variables.remove(name);
        if name == b"command" {
            self.calls.service_line.get_or_insert(self.line);
        }
        self.calls.values.assign(name, value, !self.calls.is_in_branch);
    }

    pub fn note_value(&mut self, name: &[u8], update: Update, value: &Word) {
        self.note_pieces(name, update, pieces_of(&self.names, value, Quoting::Quoted));
    }

    pub fn note_unknown_value(&mut self, name: &[u8]) {
        self.note_pieces(name, Update::Replace, Vec::from([Piece::Unknown]));
    }

    /// An argument of `read` or its kin: `name`, `-vname`, or a reference, which assigns both sides of `name=other`.
    pub fn note_overwritten(&mut self, argument: &[u8]) {
        let names = if let [b'-', _, attached @ ..] = argument { attached } else { argument };
        pieces(names, b'=').for_each(|name| self.note_unknown_value(&name[..name_length(name)]));
    }

    /// `${name:=word}`
    pub fn note_default(&mut self, name: &[u8], word: &Word) {
        let default = Some(pieces_of(&self.names, word, Quoting::Quoted));
        let value = Vec::from([Piece::Variable { name: name.into(), is_split: false, default }]);
        self.note_pieces(name, Update::Replace, value);
    }

    /// Visits the body of a `for` loop.
    pub fn looping(&mut self, name: &[u8], words: List<Word>, visit: impl FnOnce(&mut Self)) {
        words.into_iter().for_each(|word| self.note_loop_value(name, word));
        self.calls.loop_variables.insert(name.into());
        visit(self);
        self.calls.loop_variables.remove(name);
    }

    /// A word of a `for` loop, each field of which is a value.
    fn note_loop_value(&mut self, name: &[u8], word: &Word) {
        let mut value = pieces_of(&self.names, word, Quoting::Unquoted);
        if word.traits.has_any(Traits::SPLITS) && !matches!(value[..], [Piece::Argument]) {
            // A second value keeps the first field from being taken for the only one.
            self.note_unknown_value(name);
            value.push(Piece::Break);
        }
        self.calls.values.assign(name, value, true);
    }

    /// An operand of `local` or its kin.
    pub fn note_declaration(&mut self, word: &Word) {
        let mut value = pieces_of(&self.names, word, Quoting::Quoted);
        let Some(Piece::Text(start)) = value.first_mut() else { return };
        let name: Text = start.drain(..name_length(start)).collect();
        let (update, operator) = match start[..] {
            [b'=', ..] => (Update::Replace, 1),
            [b'+', b'=', ..] => (Update::Append, 2),
            [b'[', ..] => return self.note_unknown_value(&name),
            _ => return,
        };
        start.drain(..operator);
        if start.is_empty() {
            value.remove(0);
        }
        self.note_pieces(&name, update, value);
    }
}
