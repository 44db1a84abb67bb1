//! Redirection operators.

use super::Parser;
use super::token::Token;
use super::tree::{Action, Redirection, Word};
use crate::memory::arena::Builder;
use crate::rules::Rule;

const STDIN: i32 = 0;
const STDOUT: i32 = 1;

impl<'a> Parser<'a, '_> {
    /// Reads the redirection that starts with the present token.
    pub(super) fn redirection(&mut self, list: &mut Builder<'a, Redirection<'a>>) {
        let (mut number, mut variable) = (None, None);
        if self.input.token == Token::Descriptor {
            match (self.settings.personality.witness(Rule::DescriptorVariables), self.peek()) {
                (Some(bash), b'{') => variable = Some((bash, self.descriptor_variable())),
                _ => number = self.descriptor_number(),
            }
        }
        let Some(action) = self.next().action() else { return };
        let descriptor = number.unwrap_or(if self.peek() == b'<' { STDIN } else { STDOUT });
        self.advance();
        let (operand, cell) = self.arena.later(&Word::EMPTY);
        let mut delimiter = None;
        if action == Action::HereDocument {
            delimiter = self.here_document_delimiter(cell);
        } else {
            cell.set(self.required_word());
        }
        list.push(
            self.arena,
            Redirection { descriptor, variable, action, is_implied: false, operand, delimiter },
        );
    }
}
