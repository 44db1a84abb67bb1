//! Quoting: backslashes, single quotes, `$'…'` and double quotes.

use super::Parser;
use super::class::Class;
use super::draft::Draft;
use super::input::END;
use super::token::Token;
use super::tree::{Part, Quoting};
use super::word::{Context, End};
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::text::{Encoding, escape, position};

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn backslash(&mut self, draft: &mut Draft<'a>, context: Context) {
        let escapes_all = self.input.in_nested_string.is_some() && context.end == End::DoubleQuote;
        if context.escapes(self.raw(1)) || escapes_all {
            self.take();
        }
        self.add_byte(draft, Quoting::Quoted);
    }

    /// `'…'`, or with `has_escapes` the quotes of `$'…'`.
    pub(super) fn single_quotes(&mut self, draft: &mut Draft<'a>, has_escapes: bool) {
        self.input.position += 1;
        let outer = self.open(Token::Quote);
        let start = self.input.position;
        loop {
            self.input.skip_to(Class::SPECIAL_IN_QUOTES);
            match self.raw(0) {
                END | b'\'' => break,
                b'\\' if has_escapes => _ = self.take(),
                _ => {}
            }
            self.take();
        }
        if BASH {
            self.keep_verbatim(start);
        }
        if has_escapes {
            self.add_escaped_text(draft, start);
        } else {
            self.add_text(draft, start, Quoting::Quoted);
        }
        self.close_with(outer, b'\'');
    }

    /// The quotes of a `$'…'` that began at `start`, which bash prints as plain quotes around what it stands for.
    pub(super) fn respelled_quotes(&mut self, draft: &mut Draft<'a>, start: usize) {
        self.start_quoted_text(draft);
        let (rewrites, length) = (self.rewrite_count(), self.pending_length(draft));
        self.single_quotes(draft, true);
        if let Some((_, count)) = rewrites {
            self.forget_rewrites(count);
        }
        self.rewrite(start, Part::Quoted(self.arena.bytes(self.pending.get(length..).unwrap_or_default())));
    }

    /// Decodes the input from `start` on, straight into `pending`.
    fn add_escaped_text(&mut self, draft: &mut Draft<'a>, start: usize) {
        self.start_quoted_text(draft);
        let style =
            if self.follows(Rule::BashEscapes) { escape::Style::BashQuote } else { escape::Style::Quote };
        let (text, length) = (self.input.slice(start..self.input.position), self.pending.len());
        let encoding = if self.settings.lacks_unicode.is_some() { Encoding::Bytes } else { Encoding::Utf8 };
        _ = escape::decode_all(text, style, encoding, &mut self.pending);
        if self.follows(Rule::BashEscapes)
            && let Some(nul) = position(&self.pending[length..], 0)
        {
            self.pending.truncate(length + nul);
        }
        crate::text::remove_nul(&mut self.pending, length);
    }

    pub(super) fn double_quotes(&mut self, draft: &mut Draft<'a>, nesting: Option<Bash>) {
        self.input.position += 1;
        let outer = self.open(Token::Quote);
        let was_in_string = core::mem::replace(
            &mut self.input.in_string,
            self.settings.personality.witness(Rule::DollarQuotesInBraces),
        );
        let was_nested = core::mem::replace(&mut self.input.in_nested_string, nesting);
        // `""` makes a field, but the quotes of `"$@"` do not.
        if self.peek() == b'"' {
            self.start_quoted_text(draft);
        }
        self.parts(draft, Context::quoted(End::DoubleQuote), self.input.position);
        if BASH {
            draft.end_string();
        }
        self.input.in_string = was_in_string;
        self.input.in_nested_string = was_nested;
        self.close_with(outer, b'"');
    }
}
