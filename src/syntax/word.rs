//! Words: what each byte starts, and where a word ends.

use super::Parser;
use super::class::Class;
use super::draft::Draft;
use super::input::END;
use super::token::Token;
use super::tree::*;
use crate::profile::BASH;
use crate::profile::DIALECTS;
use crate::rules::Rule;
use crate::text::names::is_name;
use crate::text::position;

/// What a word stands in, which decides where it ends.
#[derive(Clone, Copy, PartialEq)]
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
    /// The right side of `==` in the zsh dialect, which may have bare groups and `<1-9>`.
    ZshPattern,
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
    #[inline(always)]
    pub fn unquoted(end: End) -> Self {
        Self { end, quoting: Quoting::Unquoted }
    }

    #[inline(always)]
    pub fn quoted(end: End) -> Self {
        Self { end, quoting: Quoting::Quoted }
    }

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

impl End {
    #[inline(always)]
    fn is_at_delimiter(self) -> bool {
        use End::*;
        matches!(self, Word | Value | Declaration | Let | Condition | ZshPattern | Regex | Argument)
    }

    #[inline(always)]
    fn allows_process_substitution(self) -> bool {
        matches!(
            self,
            Self::Word | Self::Value | Self::Declaration | Self::Let | Self::Condition | Self::ZshPattern
        )
    }

    #[inline(always)]
    fn is_arithmetic(self) -> bool {
        matches!(self, Self::Parenthesis | Self::Clause | Self::Subscript | Self::Key | Self::Offset)
    }

    #[inline(always)]
    fn is_string(self) -> bool {
        matches!(self, Self::DoubleQuote | Self::Input)
    }
}

/// What `other_byte` made of a byte.
enum Found {
    Text,
    Construct,
    End,
}

/// What is open in a word.
#[derive(Default)]
struct Nesting {
    /// Parentheses of patterns and of arithmetic, brackets of subscripts, and `?` that wait for their `:`.
    /// In bash's `"${v:-'…'}"` it is 1 between the apostrophes.
    depth: usize,
    /// An unquoted `[` has been seen, so a `]` makes the word a pattern.
    has_bracket: bool,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn required_word(&mut self) -> &'a Word<'a> {
        let token = self.next_operand();
        if !token.is_word() && token != Token::Descriptor {
            self.expected(b"a word");
        }
        self.word_in(Context::unquoted(End::Word))
    }

    pub(super) fn word_in(&mut self, context: Context) -> &'a Word<'a> {
        self.word_from(context, self.input.position)
    }

    /// A word whose ordinary bytes from `start` on have been consumed already.
    pub(super) fn word_from(&mut self, context: Context, start: usize) -> &'a Word<'a> {
        self.arena.store(self.listed_word(context, start))
    }

    /// Like `word_from`, for a list, which holds its words itself.
    pub(super) fn listed_word(&mut self, context: Context, start: usize) -> Word<'a> {
        let (mut draft, substitutions) = (self.draft(), self.substitutions);
        // Text that is all of the input is never printed from its word.
        let spelling = if BASH && context.end != End::Input { self.begin_spelling(start) } else { None };
        self.parts(&mut draft, context, start);
        if self.substitutions != substitutions {
            draft.add_traits(Traits::RUNS);
        }
        let word = self.finish(&mut draft);
        spelling.map_or(word, |(_, start)| self.end_spelling(start, word))
    }

    /// `start` is where the text begins that has been consumed, but is not yet in the draft.
    pub(super) fn parts(&mut self, draft: &mut Draft<'a>, context: Context, mut start: usize) {
        let special = match context.end {
            End::DoubleQuote | End::Input => Class::SPECIAL_IN_STRING,
            End::Word
            | End::Value
            | End::Declaration
            | End::Let
            | End::Condition
            | End::ZshPattern
            | End::Regex => Class::SPECIAL_IN_WORD,
            _ => Class::SPECIAL_ANYWHERE,
        };
        let mut nesting = Nesting::default();
        loop {
            let mut byte = self.input.skip_to(special);
            if self.input.position > start {
                self.add_text(draft, start, context.quoting);
            }
            if matches!(byte, b'\\' | END) {
                // Passes line continuations, and reads more input.
                byte = self.peek();
            }
            start = self.input.position;
            match byte {
                b' ' | b'\n' | b';' if nesting.depth == 0 && context.end.is_at_delimiter() => return,
                b'$' => self.dollar(draft, context),
                b'"' if context.end == End::DoubleQuote => return,
                // In bash's `"${v:-'"'}"` it opens nothing.
                b'"' if self.follows(Rule::QuotesHideBrace)
                    && context.end == End::Brace
                    && nesting.depth > 0 =>
                {
                    _ = self.take()
                }
                b'"' if context.end != End::Input => {
                    let is_nested = context.end == End::Brace && context.quoting == Quoting::Quoted;
                    self.double_quotes(
                        draft,
                        self.settings.personality.witness(Rule::NestedQuotesUnescape).filter(|_| is_nested),
                    )
                }
                // In bash's `"${v:-\'}"` the backslash stays, but the apostrophe opens nothing.
                b'\\'
                    if self.follows(Rule::QuotesHideBrace)
                        && context.end == End::Brace
                        && context.quoting == Quoting::Quoted
                        && nesting.depth == 0
                        && self.raw(1) == b'\'' =>
                {
                    self.add_byte(draft, Quoting::Quoted);
                    self.add_byte(draft, Quoting::Quoted);
                }
                b'\\' => self.backslash(draft, context),
                b'\'' if context.takes_quotes() => self.single_quotes(draft, false),
                b'`' => self.backquotes(draft, context),
                _ => match self.other_byte(draft, byte, context, &mut nesting) {
                    Found::Text => continue,
                    Found::Construct => {}
                    Found::End => return,
                },
            }
            start = self.input.position;
        }
    }

    /// What is rare is kept out of `parts`, which would prepare for it in every word.
    #[inline(never)]
    fn other_byte(
        &mut self,
        draft: &mut Draft<'a>,
        byte: u8,
        context: Context,
        nesting: &mut Nesting,
    ) -> Found {
        if byte == END {
            if nesting.depth > 0 && context.end.is_at_delimiter() {
                self.missing(Token::CloseParenthesis);
            }
            return Found::End;
        }
        if nesting.depth == 0 && self.eat_nested_construct(draft, byte, context) {
            return Found::Construct;
        }
        let is_text = context.end.is_string() || self.note_byte(draft, byte, context, nesting);
        if !is_text {
            return Found::End;
        }
        self.take();
        Found::Text
    }

    /// Reads the process substitution, array or subscript that starts with `byte`, if it does start one.
    fn eat_nested_construct(&mut self, draft: &mut Draft<'a>, byte: u8, context: Context) -> bool {
        let is_default = self.input.in_default.is_some() && context.end == End::Brace;
        let part = match byte {
            b'<' if DIALECTS && context.end == End::ZshPattern && self.number_range_length() > 0 => {
                let start = self.input.position;
                self.input.position += self.number_range_length();
                self.add_text(draft, start, Quoting::Unquoted);
                return true;
            }
            b'<' | b'>'
                if (context.end.allows_process_substitution() || is_default) && !self.is_at_angle() =>
            {
                if self.follows(Rule::DelimiterKeepsBrackets) && self.is_in_delimiter {
                    self.add_byte(draft, Quoting::Unquoted);
                    self.add_bracketed_text(draft, Quoting::Unquoted);
                    return true;
                }
                self.take();
                self.eat(b'(');
                let direction = if byte == b'<' { Direction::FromCommand } else { Direction::ToCommand };
                Part::Process(direction, self.substitution())
            }
            b'(' if self.starts_array(draft, context.end) => {
                let Some(array) = self.array_literal() else { return false };
                array
            }
            b'[' if BASH && context.end == End::Declaration => {
                if !self.starts_subscript(draft) {
                    return false;
                }
                self.take();
                self.parts(draft, Context::unquoted(End::Subscript), self.input.position - 1);
                draft.add_traits(Traits::WILDCARD);
                return true;
            }
            _ => return false,
        };
        self.add_part(draft, part);
        true
    }

    fn starts_array(&mut self, draft: &mut Draft<'a>, end: End) -> bool {
        match end {
            End::Value => draft.is_empty(),
            End::Declaration if !draft.has_parts() => match self.unquoted_text(draft) {
                [name @ .., b'+', b'='] | [name @ .., b'='] => is_name(name),
                _ => false,
            },
            _ => false,
        }
    }

    /// Whether `[subscript]=` comes next and follows a name.
    fn starts_subscript(&mut self, draft: &mut Draft<'a>) -> bool {
        let attempt = self.attempt();
        let found =
            !draft.has_parts() && is_name(self.unquoted_text(draft)) && self.assignment_operator().is_some();
        self.retry(&attempt);
        found
    }

    /// Updates `nesting` and the draft's traits for `byte`. Returns false if it ends the word instead.
    fn note_byte(
        &mut self,
        draft: &mut Draft<'a>,
        byte: u8,
        context: Context,
        nesting: &mut Nesting,
    ) -> bool {
        let end = context.end;
        // In bash's `"${v:-'}'}"` the quotes stay, but hide the brace.
        if self.follows(Rule::QuotesHideBrace) && end == End::Brace && byte == b'\'' {
            nesting.depth = if nesting.depth == 0 { 1 } else { 0 };
        }
        let is_arithmetic = end.is_arithmetic();
        // Only brackets nest in a subscript.
        let has_parentheses = !matches!(end, End::Brace | End::Subscript | End::Key);
        let (opens, closes) = match byte {
            b'(' => (
                has_parentheses && (nesting.depth > 0 || is_arithmetic || self.opens_group(draft, end)),
                false,
            ),
            b')' => (false, has_parentheses),
            b'[' => (is_arithmetic, false),
            b']' => (false, is_arithmetic),
            b'?' => (end == End::Offset, false),
            b':' => (false, end == End::Offset),
            _ => (false, false),
        };
        if opens {
            nesting.depth += 1;
        } else if nesting.depth > 0 && !(end == End::Offset && byte == b'}') {
            if closes {
                nesting.depth -= 1;
            }
        } else if self.ends(byte, end) {
            return false;
        }
        if context.quoting == Quoting::Unquoted {
            nesting.has_bracket |= byte == b'[';
            draft.add_traits(match byte {
                b'*' | b'?' | b'(' => Traits::WILDCARD,
                b']' if nesting.has_bracket => Traits::WILDCARD,
                b'{' => Traits::BRACE,
                b'~' => Traits::TILDE,
                _ => Traits::NONE,
            });
        }
        true
    }

    /// Whether an unquoted `byte` outside all parentheses ends a word.
    fn ends(&self, byte: u8, end: End) -> bool {
        match end {
            End::Regex if byte == b'|' => false,
            End::Argument if byte == b',' => true,
            End::Brace => byte == b'}',
            End::Slash => matches!(byte, b'/' | b'}'),
            End::Parenthesis => byte == b')',
            End::Clause => matches!(byte, b';' | b')'),
            End::Subscript => byte == b']' || byte == b'\n' && !self.follows(Rule::SubscriptSpansLines),
            End::Key => false,
            End::Offset => matches!(byte, b':' | b'}'),
            _ => Class::DELIMITER.has(byte),
        }
    }

    /// Whether the `(` that comes next belongs to the word.
    fn opens_group(&mut self, draft: &mut Draft<'a>, end: End) -> bool {
        let previous = self.unquoted_text(draft).last().copied().unwrap_or(END);
        let is_pattern = position(b"?*+@!", previous).is_some();
        match end {
            End::Regex | End::ZshPattern => true,
            End::Condition => is_pattern || self.is_at(b"(#q"),
            End::Let => previous == b'=',
            // It has turned out to be no array.
            _ if BASH && self.starts_array(draft, end) => true,
            End::Word | End::Value | End::Declaration => is_pattern && self.settings.extended_patterns,
            _ => false,
        }
    }
}
