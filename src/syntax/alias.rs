//! Alias substitution, by writing the alias's value into the input.

use super::Parser;
use super::scan::Next;
use super::token::Token;
use crate::memory::vector::Bytes;
use crate::text::names::Symbol;

/// An alias whose value is being read. It is not substituted again until that ends.
#[derive(Clone, Copy)]
pub struct ActiveAlias {
    symbol: Symbol,
    pub end: usize,
    ends_in_blank: bool,
}

impl Parser<'_, '_> {
    /// Retires the aliases that ended before this token. True if one ends in a blank, which makes
    /// the token a candidate too.
    fn retire_aliases(&mut self) -> bool {
        let mut found = false;
        while let Some(alias) = self.input.aliases.last()
            && alias.end <= self.input.position
        {
            found |= alias.ends_in_blank;
            self.input.aliases.pop();
        }
        found
    }

    pub(super) fn scan_after_alias(&mut self, next: Next) -> Token {
        let token = self.scan();
        let follows_blank = self.retire_aliases();
        if follows_blank { self.substitute_aliases(next) } else { token }
    }

    /// Replaces the present token if it is an alias, and then likewise the first token of the result.
    pub(super) fn substitute_aliases(&mut self, next: Next) -> Token {
        while self.settings.aliases
            && (self.input.token == Token::Word || next == Next::Word && self.input.token.is_word())
        {
            let Some(()) = self.substitute_alias() else { break };
            self.scan();
            self.retire_aliases();
        }
        self.input.token
    }

    /// Gives `None` if the present word stays as it is.
    fn substitute_alias(&mut self) -> Option<()> {
        let mark = self.input.mark();
        let word = self.plain_word();
        self.return_to(mark);
        let word = word?;
        let (symbol, value) = self.host.alias(self.input.slice(word.clone()))?;
        for alias in &self.input.aliases {
            if alias.symbol == symbol {
                return None;
            }
        }
        let ends_in_blank = matches!(value, [.., b' ' | b'\t']);
        let replacement = Bytes::of(value);
        let end = word.start + replacement.len();
        if self.input.aliases.len() >= super::MAX_NESTING {
            self.fail_too_deep();
        }
        self.charge(replacement.len() + 1);
        if self.input.is_halted() {
            return None;
        }
        self.unrepeatable_steps += 1;
        self.input.replace(word.clone(), replacement);
        for alias in &mut self.input.aliases {
            alias.end = end + alias.end.saturating_sub(word.end);
        }
        self.input.aliases.push(ActiveAlias { symbol, end, ends_in_blank });
        Some(())
    }
}
