//! Redirection operators.

use super::tree::{Action, Redirection, Word};
use super::word::Context;
use super::{Parsed, Parser};
use crate::memory::arena::Builder;
use crate::text::ByteSet;
use crate::text::number::parse_natural;

/// Longer spellings come before their prefixes.
pub const OPERATORS: [(Action, [u8; 3]); 11] = [
    (Action::HereString, *b"<<<"),
    (Action::HereDocument, *b"<<\0"),
    (Action::CopyInput, *b"<&\0"),
    (Action::ReadWrite, *b"<>\0"),
    (Action::Read, *b"<\0\0"),
    (Action::Append, *b">>\0"),
    (Action::CopyOutput, *b">&\0"),
    (Action::Clobber, *b">|\0"),
    (Action::Write, *b">\0\0"),
    (Action::AppendBoth, *b"&>>"),
    (Action::WriteBoth, *b"&>\0"),
];

pub const DIGITS: ByteSet = ByteSet::of(b"0123456789");

impl<'a> Parser<'a, '_> {
    /// Reads a redirection if one comes next.
    pub(super) fn redirection(&mut self, list: &mut Builder<'a, Redirection<'a>>) -> Parsed<bool> {
        let variable = match (self.blanks(), self.settings.bash) {
            (b'0'..=b'9' | b'<' | b'>' | b'&', _) => None,
            (b'{', Some(bash)) => self.descriptor_variable(bash)?,
            _ => return Ok(false),
        };
        let start = self.input.mark();
        let digits = self.span(&DIGITS);
        let number = parse_natural(self.text_of(digits));
        let first = self.peek();
        let is_possible =
            matches!(first, b'<' | b'>') && !self.is_at_word() || first == b'&' && number.is_none();
        let Some(action) = is_possible.then(|| self.redirection_operator()).flatten() else {
            self.return_to(start);
            return Ok(false);
        };
        let (operand, cell) = self.arena.later(&Word::EMPTY);
        if action == Action::HereDocument {
            self.here_document_delimiter(cell)?;
        } else {
            cell.set(self.required_word(Context::WORD)?);
        }
        list.push(
            self.arena,
            Redirection { descriptor: number.unwrap_or((first != b'<').into()), variable, action, operand },
        );
        Ok(true)
    }

    fn redirection_operator(&mut self) -> Option<Action> {
        let mark = self.input.mark();
        for (action, spelling) in &OPERATORS {
            if spelling.iter().all(|&byte| byte == 0 || self.eat(byte)) {
                return Some(*action);
            }
            self.return_to(mark);
        }
        None
    }
}
