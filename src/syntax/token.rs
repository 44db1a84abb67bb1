//! Token recognition: blanks, comments, newlines and reserved words.

use super::input::END;
use super::{Parsed, Parser};
use crate::profile::Bash;
use crate::text::{ByteSet, ShortWord};

/// The bytes that end an unquoted word.
pub const DELIMITERS: ByteSet = ByteSet::of(b"\0 \t\n;&|<>()");
/// The bytes of a word that has no quoting and no substitution.
const PLAIN: ByteSet = ByteSet::of(b"\0 \t\n;&|<>()\\'\"$`").complement();

/// The words that end a list come first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Keyword {
    Then,
    Else,
    Elif,
    Fi,
    Do,
    Done,
    Esac,
    CloseBrace,
    In,
    Bang,
    If,
    While,
    Until,
    For,
    Case,
    OpenBrace,
    Function,
    Select,
    OpenCondition,
    CloseCondition,
}

const KEYWORDS: [Keyword; 20] = {
    use Keyword::*;
    [
        Then,
        Else,
        Elif,
        Fi,
        Do,
        Done,
        Esac,
        CloseBrace,
        In,
        Bang,
        If,
        While,
        Until,
        For,
        Case,
        OpenBrace,
        Function,
        Select,
        OpenCondition,
        CloseCondition,
    ]
};

static SPELLINGS: [ShortWord; 20] = crate::text::short_words(
    "then else elif fi do done esac } in ! if while until for case { function select [[ ]]",
);

/// What the grammar could take next. Where that is a reserved word, no alias replaces one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Word,
    Keyword,
}

impl Keyword {
    pub fn ends_list(self) -> bool {
        self <= Self::CloseBrace
    }
}

pub fn is_reserved_word(word: &[u8]) -> bool {
    ShortWord::new(word).index_in(&SPELLINGS).is_some()
}

/// Enough of the start of `text` to recognise it in a message.
pub fn leading_token(text: &[u8]) -> &[u8] {
    const LONGEST: usize = 40;
    let length = match text {
        [first @ (b';' | b'&' | b'|' | b'<' | b'>'), second, ..] if first == second => 2,
        _ => const { DELIMITERS.complement() }.span(text).clamp(1, LONGEST),
    };
    text.get(..length).unwrap_or_default()
}

impl Parser<'_, '_> {
    /// Moves to the next token, and returns its first byte.
    pub(super) fn blanks(&mut self) -> u8 {
        self.blanks_before(Next::Word)
    }

    fn blanks_before(&mut self, next: Next) -> u8 {
        match self.peek() {
            byte if !matches!(byte, b' ' | b'\t' | b'#') && self.input.aliases.is_empty() => byte,
            _ => self.pass_blanks(next),
        }
    }

    #[inline(never)]
    fn pass_blanks(&mut self, next: Next) -> u8 {
        let start = self.input.token_end();
        loop {
            match self.peek() {
                b' ' | b'\t' => self.input.position += 1,
                b'#' => {
                    while !matches!(self.raw(0), b'\n' | END) {
                        let rest = self.input.rest();
                        self.input.position += crate::text::position(rest, b'\n').unwrap_or(rest.len());
                    }
                }
                _ if !self.input.aliases.is_empty()
                    && self.follows_blank_alias()
                    && self.substitute_aliases(next) => {}
                _ => break,
            }
        }
        self.input.last_gap = Bash::BUILT.map(|bash| (bash, start, self.input.position));
        self.peek()
    }

    /// Consumes a newline, and the here-documents that follow it.
    pub(super) fn newline(&mut self) -> Parsed<bool> {
        if self.blanks_before(Next::Keyword) != b'\n' {
            return Ok(false);
        }
        self.take();
        self.read_here_documents()?;
        Ok(true)
    }

    pub(super) fn linebreak(&mut self) -> Parsed<()> {
        while self.newline()? {}
        Ok(())
    }

    /// Whether a word comes next.
    pub(super) fn is_at_word(&mut self) -> bool {
        match self.blanks() {
            b'<' => self.is_at("<("),
            b'>' => self.is_at(">("),
            byte => !DELIMITERS.contains(byte),
        }
    }

    /// Consumes the start of a word, and returns it if that is the whole word.
    pub(super) fn plain_word(&mut self) -> Option<core::ops::Range<usize>> {
        let range = self.span(&PLAIN);
        DELIMITERS.contains(self.peek()).then_some(range)
    }

    /// The reserved word that comes next, which is not consumed.
    pub(super) fn keyword(&mut self) -> Option<Keyword> {
        if !const { ByteSet::of(b"tefdiwucs{}[]!") }.contains(self.blanks_before(Next::Keyword)) {
            return None;
        }
        match self.input.last_keyword {
            Some((position, keyword)) if position == self.input.position => keyword,
            _ => {
                let keyword = self.reserved_word();
                self.input.last_keyword = Some((self.input.position, keyword));
                keyword
            }
        }
    }

    pub(super) fn reserved_word(&mut self) -> Option<Keyword> {
        let mark = self.input.mark();
        let word = self.plain_word();
        self.return_to(mark);
        KEYWORDS.get(ShortWord::new(self.text_of(word?)).index_in(&SPELLINGS)?).copied()
    }

    pub(super) fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.keyword() == Some(keyword) && self.plain_word().is_some()
    }

    pub(super) fn expect_keyword(&mut self, keyword: Keyword, spelling: &str) -> Parsed<()> {
        if self.eat_keyword(keyword) { Ok(()) } else { Err(self.expected(spelling)) }
    }

    /// Requires the one-byte operator `spelling`.
    pub(super) fn expect(&mut self, spelling: &str) -> Parsed<()> {
        self.blanks();
        if self.eat_all(spelling) { Ok(()) } else { Err(self.expected(spelling)) }
    }
}
