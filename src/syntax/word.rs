//! Words: quoting, and where a word ends.

use super::input::END;
use super::token::DELIMITERS;
use super::tree::*;
use super::{Parsed, Parser};
use crate::memory::arena::Builder;
use crate::profile::{ARRAYS, BASH, NEEDS_SCRIPT};
use crate::text::escape;
use crate::text::names::is_name;
use crate::text::{ByteSet, position};

/// What a word stands in, which decides where it ends.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum End {
    // These end at a blank or an operator, outside any parentheses that they allow.
    Word,
    /// The value of an assignment, which may be an array.
    Value,
    /// An operand of `local` and its kin, in which an array may follow `=`.
    Declaration,
    /// An operand of `let`, in which parentheses may follow `=`.
    Let,
    /// An operand in `[[ ]]`, which may have extended patterns.
    Condition,
    /// The right side of `=~`, in which `|` and parentheses are ordinary.
    Regex,
    /// An argument of a splice, which also ends at a comma.
    Argument,

    DoubleQuote,
    Input,
    Brace,
    /// The pattern of `${v/p/r}`.
    Slash,

    // Arithmetic.
    Parenthesis,
    /// A part of `for ((;;))`.
    Clause,
    Subscript,
    /// A subscript that is all of the input.
    Key,
    /// The offset of `${v:i:n}`.
    Offset,
}

#[derive(Clone, Copy)]
pub struct Context {
    pub end: End,
    pub quoting: Quoting,
}

impl Context {
    pub const WORD: Self = Self { end: End::Word, quoting: Quoting::Unquoted };
    pub const HERE_DOCUMENT: Self = Self { end: End::Input, quoting: Quoting::Quoted };

    /// Whether quotes and backslashes work as in an unquoted word. In a subscript they do for the sake of keys.
    #[inline(always)]
    pub fn takes_quotes(self) -> bool {
        self.quoting == Quoting::Unquoted || BASH && matches!(self.end, End::Subscript | End::Key)
    }

    /// Whether a backslash takes away the meaning of `byte`, rather than standing for itself.
    pub fn escapes(self, byte: u8) -> bool {
        match byte {
            END => false,
            b'$' | b'`' | b'\\' => true,
            b'"' => self.end != End::Input,
            b'}' if self.end == End::Brace => true,
            _ => self.takes_quotes(),
        }
    }
}

/// The bytes that mean nothing special in any context.
const ORDINARY: ByteSet = ByteSet::of(b"\0 \t\n;&|<>()\\'\"$`*?[]{}~/:,").complement();

/// A word in the making.
pub struct Draft<'a> {
    parts: Builder<'a, Part<'a>>,
    pub traits: Traits,
    /// Where the text that is not yet a part starts in the parser's `pending`, and how it is quoted.
    start: usize,
    quoting: Option<Quoting>,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn required_word(&mut self, context: Context) -> Parsed<&'a Word<'a>> {
        if self.is_at_word() { self.word_in(context) } else { Err(self.expected("a word")) }
    }

    pub(super) fn word_in(&mut self, context: Context) -> Parsed<&'a Word<'a>> {
        self.word_after(b"", context)
    }

    /// A word whose first bytes have been consumed already.
    pub(super) fn word_after(&mut self, start: &[u8], context: Context) -> Parsed<&'a Word<'a>> {
        let mut draft =
            Draft { parts: Builder::new(), traits: Traits::NONE, start: self.pending.len(), quoting: None };
        let substitutions = self.substitutions;
        if !start.is_empty() {
            self.add_text(&mut draft, start, context.quoting);
        }
        let result = self.parts(&mut draft, context);
        self.flush(&mut draft);
        result?;
        let runs = if self.substitutions == substitutions { Traits::NONE } else { Traits::RUNS };
        Ok(self.arena.store(Word { parts: draft.parts.list, traits: draft.traits.and(runs) }))
    }

    pub(super) fn word_of(&self, part: Part<'a>) -> &'a Word<'a> {
        self.arena.store(Word {
            parts: crate::memory::arena::List::of(self.arena, part),
            traits: Traits::SPLITS.and(Traits::RUNS),
        })
    }

    fn pending_text(&self, draft: &Draft) -> &[u8] {
        self.pending.get(draft.start..).unwrap_or_default()
    }

    fn flush(&mut self, draft: &mut Draft<'a>) {
        if let Some(quoting) = draft.quoting.take() {
            let text = self.arena.bytes(self.pending_text(draft));
            draft.parts.push(
                self.arena,
                if quoting == Quoting::Quoted { Part::Quoted(text) } else { Part::Literal(text) },
            );
            self.pending.truncate(draft.start);
        }
    }

    pub(super) fn add_text(&mut self, draft: &mut Draft<'a>, text: &[u8], quoting: Quoting) {
        if draft.quoting != Some(quoting) {
            self.flush(draft);
            draft.quoting = Some(quoting);
        }
        self.pending.append(text);
    }

    pub(super) fn add_part(&mut self, draft: &mut Draft<'a>, part: Part<'a>) {
        self.flush(draft);
        draft.parts.push(self.arena, part);
    }

    fn parts(&mut self, draft: &mut Draft<'a>, context: Context) -> Parsed<()> {
        let is_unquoted = context.quoting == Quoting::Unquoted;
        // Open parentheses of patterns and of arithmetic, and open brackets of subscripts.
        let mut depth = 0usize;
        let mut has_bracket = false;
        // Only brackets nest in a subscript.
        let is_key = matches!(context.end, End::Subscript | End::Key);
        loop {
            let byte = self.peek();
            if ORDINARY.contains(byte) {
                let run = self.input.position..self.input.position + ORDINARY.span(self.input.rest());
                self.add_text(draft, b"", context.quoting);
                self.input.position = run.end;
                self.pending.append(&self.input.text[run]);
                continue;
            }
            match byte {
                END if depth > 0 && context.end <= End::Argument => return Err(self.expected(")")),
                END => return Ok(()),
                b' ' | b'\n' if depth == 0 && context.end <= End::Argument => return Ok(()),
                b'\\' => self.backslash(draft, context),
                b'\'' if context.takes_quotes() => self.single_quotes(draft, false)?,
                // In `"${v:-'}'}"` the quotes stay, but hide the brace.
                b'\'' if self.is_bash() && context.end == End::Brace => {
                    depth ^= 1;
                    self.take();
                    self.add_text(draft, b"'", context.quoting);
                }
                b'"' if self.is_bash() && context.end == End::Brace && depth > 0 => _ = self.take(),
                b'[' if BASH
                    && context.end == End::Declaration
                    && draft.parts.list.is_empty()
                    && draft.quoting == Some(Quoting::Unquoted)
                    && is_name(self.pending_text(draft))
                    && self.is_at_assigned_subscript()? =>
                {
                    self.take();
                    self.add_text(draft, b"[", Quoting::Unquoted);
                    self.parts(draft, Context { end: End::Subscript, ..context })?;
                    has_bracket = true;
                }
                b'"' if !matches!(context.end, End::DoubleQuote | End::Input) => self.double_quotes(draft)?,
                b'$' => self.dollar(draft, context)?,
                b'`' => self.backquotes(draft, context)?,
                b'<' | b'>' if depth == 0 && context.end < End::Regex && self.is_at_word() => {
                    let direction =
                        if self.take() == b'<' { Direction::FromCommand } else { Direction::ToCommand };
                    self.eat(b'(');
                    let part = Part::Process(direction, self.substitution()?);
                    self.add_part(draft, part);
                }
                b'(' if starts_array(draft, self.pending_text(draft), context.end) => {
                    if !ARRAYS {
                        self.fail("an array ");
                        self.say(NEEDS_SCRIPT);
                        return Err(super::Failed);
                    }
                    self.take();
                    let part = self.array_literal()?;
                    self.add_part(draft, part);
                }
                _ => {
                    let opens = match byte {
                        b'(' if is_key => false,
                        b'(' => {
                            depth > 0 && !(BASH && context.end == End::Brace)
                                || context.end >= End::Parenthesis
                                || self.opens_group(draft, context.end)
                        }
                        b'[' => context.end >= End::Parenthesis,
                        b'?' => context.end == End::Offset,
                        _ => false,
                    };
                    if opens {
                        depth += 1;
                    } else if depth == 0 && self.ends(byte, context.end) {
                        return Ok(());
                    } else if byte == b')' && !(BASH && context.end == End::Brace) && !is_key
                        || context.end >= End::Parenthesis && byte == b']'
                        || context.end == End::Offset && byte == b':'
                    {
                        depth = depth.saturating_sub(1);
                    }
                    has_bracket |= byte == b'[';
                    let found = match byte {
                        _ if !is_unquoted => Traits::NONE,
                        b'*' | b'?' | b'(' => Traits::WILDCARD,
                        b']' if has_bracket => Traits::WILDCARD,
                        b'{' => Traits::BRACE,
                        b'~' => Traits::TILDE,
                        _ => Traits::NONE,
                    };
                    draft.traits = draft.traits.and(found);
                    self.take();
                    self.add_text(draft, &[byte], context.quoting);
                }
            }
        }
    }

    /// Whether an unquoted `byte` outside all parentheses ends a word.
    fn ends(&self, byte: u8, end: End) -> bool {
        let closers: &[u8] = match end {
            End::Regex if byte == b'|' => return false,
            End::Argument if byte == b',' => return true,
            End::DoubleQuote => b"\"",
            End::Input | End::Key => b"",
            End::Brace => b"}",
            End::Slash => b"/}",
            End::Parenthesis => b")",
            End::Clause => b";)",
            End::Subscript if self.is_bash() => b"]",
            End::Subscript => b"]\n",
            End::Offset => b":}",
            _ => return DELIMITERS.contains(byte),
        };
        position(closers, byte).is_some()
    }

    /// Whether the `(` that comes next belongs to the word.
    fn opens_group(&mut self, draft: &Draft, end: End) -> bool {
        let previous =
            self.pending_text(draft).last().filter(|_| draft.quoting == Some(Quoting::Unquoted)).copied();
        let is_pattern = previous.is_some_and(|byte| position(b"?*+@!", byte).is_some());
        match end {
            End::Regex => true,
            End::Condition => is_pattern || self.is_at("(#q"),
            End::Let => previous == Some(b'='),
            _ => end < End::Let && is_pattern && self.settings.extended_patterns,
        }
    }

    fn backslash(&mut self, draft: &mut Draft<'a>, context: Context) {
        let mut byte = self.take();
        if context.escapes(self.raw(0)) {
            byte = self.take();
        }
        self.add_text(draft, &[byte], Quoting::Quoted);
    }

    /// `'…'`, or with `has_escapes` the quotes of `$'…'`.
    pub(super) fn single_quotes(&mut self, draft: &mut Draft<'a>, has_escapes: bool) -> Parsed<()> {
        self.add_text(draft, b"", Quoting::Quoted);
        self.quoted_text(has_escapes)
    }

    /// Adds the text of the quotes to `pending`.
    pub(super) fn quoted_text(&mut self, has_escapes: bool) -> Parsed<()> {
        self.open(super::STRING)?;
        self.take();
        let start = self.input.mark();
        loop {
            self.input.position += const { ByteSet::of(b"'\\\n").complement() }.span(self.input.rest());
            match self.raw(0) {
                END => return Err(self.expected("'")),
                b'\'' => break,
                b'\\' if has_escapes => _ = self.take(),
                _ => {}
            }
            self.take();
        }
        let (text, length, out) = (self.input.since(start), self.pending.len(), &mut self.pending);
        if has_escapes {
            let style =
                if self.settings.bash.is_some() { escape::Style::BashQuote } else { escape::Style::Quote };
            _ = escape::decode_all(text, style, out);
            if self.settings.bash.is_some()
                && let Some(nul) = position(&out[length..], 0)
            {
                out.truncate(length + nul);
            }
            crate::text::remove_nul(out, length);
        } else {
            out.append(text);
        }
        self.take();
        self.close();
        Ok(())
    }

    fn double_quotes(&mut self, draft: &mut Draft<'a>) -> Parsed<()> {
        self.open(super::STRING)?;
        self.take();
        // `""` makes a field, but the quotes of `"$@"` do not.
        if self.peek() == b'"' {
            self.add_text(draft, b"", Quoting::Quoted);
        }
        self.parts(draft, Context { end: End::DoubleQuote, quoting: Quoting::Quoted })?;
        self.close_with("\"")?;
        Ok(())
    }
}

fn starts_array(draft: &Draft, text: &[u8], end: End) -> bool {
    draft.parts.list.is_empty()
        && match (end, draft.quoting, text) {
            (End::Value, None, _) => true,
            (End::Declaration, Some(Quoting::Unquoted), [name @ .., b'+', b'='] | [name @ .., b'=']) => {
                is_name(name)
            }
            _ => false,
        }
}
