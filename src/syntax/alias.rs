//! Alias substitution, by writing the alias's value into the input.

use super::Parser;
use super::token::Next;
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
    /// Retires the aliases that ended before this token. True if one makes it a candidate too.
    pub(super) fn follows_blank_alias(&mut self) -> bool {
        let mut found = false;
        while let Some(alias) = self.input.aliases.last()
            && alias.end <= self.input.position
        {
            found |= alias.ends_in_blank;
            self.input.aliases.pop();
        }
        found
    }

    /// Replaces the next word if it is an alias, and then likewise the first word of the result.
    pub(super) fn substitute_aliases(&mut self, next: Next) -> bool {
        let mut substituted = false;
        while self.settings.aliases
            && (next == Next::Word || self.reserved_word().is_none())
            && self.substitute_alias().is_some()
        {
            substituted = true;
            while self.eat_one_of(b" \t").is_some() {}
            self.follows_blank_alias();
        }
        substituted
    }

    fn substitute_alias(&mut self) -> Option<()> {
        let mark = self.input.mark();
        let word = self.plain_word();
        let is_descriptor = matches!(self.peek(), b'<' | b'>');
        self.return_to(mark);
        let word = word?;
        let name = self.input.text.get(word.clone())?;
        let (symbol, value) = self.host.alias(name)?;
        if is_descriptor && crate::text::number::parse_natural(name).is_some()
            || self.input.aliases.iter().any(|alias| alias.symbol == symbol)
        {
            return None;
        }
        let ends_in_blank = matches!(value, [.., b' ' | b'\t']);
        let mut replacement = Bytes::of(value);
        let end = word.start + replacement.len();
        self.is_too_deep |= self.input.aliases.len() >= super::MAX_NESTING;
        self.charge(replacement.len() + 1).ok()?;
        replacement.append(self.input.text.get(word.end..)?);
        self.input.last_keyword = None;
        self.input.text.truncate(word.start);
        self.input.text.append(&replacement);
        for alias in &mut self.input.aliases {
            alias.end = end + alias.end.saturating_sub(word.end);
        }
        self.input.aliases.push(ActiveAlias { symbol, end, ends_in_blank });
        Some(())
    }
}
