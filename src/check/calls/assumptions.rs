//! What a resolved call or `.` takes for granted about its variables.

use super::values::{Piece, Template};
use crate::check::findings::{Assumption, Unseen, UnseenKind};
use crate::check::script::Script;
use crate::syntax::tree::{Line, Word};
use core::mem::take;

impl Script {
    pub(super) fn assume_call(&mut self, word: &Template) {
        if !self.calls.is_counted {
            self.assume(self.line, UnseenKind::Call, word);
        }
    }

    fn assume(&mut self, line: Line, kind: UnseenKind, word: &Template) {
        let place = Unseen { line, kind, text: word.written.clone() };
        match self.calls.values.variables_in(&word.pieces) {
            Some(variables) if variables.is_empty() => {}
            Some(variables) => self.findings.assumptions.push(Assumption { variables, place }),
            None => self.findings.unseen.push(place),
        }
    }

    /// The operand of `.` is looked for by the latest values of its variables, which may not be the only ones.
    pub fn note_sourced(&mut self, word: &Word) {
        let mut word = Template::of(&self.names, word);
        // Each word of a loop is looked for.
        word.pieces.retain(
            |piece| !matches!(piece, Piece::Variable { name, .. } if self.calls.loop_variables.contains(name)),
        );
        if !self.calls.is_counted {
            self.calls.sourced.push((self.line, word));
        }
    }

    pub(super) fn finish_assumptions(&mut self) {
        for (line, word) in take(&mut self.calls.sourced) {
            if self.calls.values.is_settled(&word.pieces) {
                self.assume(line, UnseenKind::Source, &word);
            } else {
                self.findings.unseen.push(Unseen { line, kind: UnseenKind::Source, text: word.written });
            }
        }
        self.findings.variables = take(&mut self.calls.values).into_variables();
        self.findings.reads_files = !self.findings.sources.is_empty();
        self.findings.count_calls_of(&self.findings.aliases.clone());
    }
}
