//! Operators and reserved words, and their spellings.

use super::tree::Action;
use crate::text::{ShortWord, split_once};

macro_rules! tokens {
    ($($(#[$comment:meta])* $name:ident $spelling:literal)*) => {
        /// The order is that of the ranges which the methods test.
        #[derive(Clone, Copy, PartialEq, PartialOrd)]
        pub enum Token { $($(#[$comment])* $name,)* }

        const TOKENS: &[Token] = &[$(Token::$name,)*];
        static SPELLINGS: [[u8; 8]; TOKENS.len()] = [$(ShortWord::new($spelling).bytes(),)*];
    };
}

tokens! {
    // In the order of `Action`.
    Read b"<"  Write b">"  Clobber b">|"  Append b">>"  ReadWrite b"<>"  CopyInput b"<&"  CopyOutput b">&"
    HereDocument b"<<"  HereString b"<<<"  WriteBoth b"&>"  AppendBoth b"&>>"
    /// The number or `{name}` before a redirection's operator.
    Descriptor b""
    Background b"&"  And b"&&"  Or b"||"  Pipe b"|"  OpenParenthesis b"("

    // What ends a list.
    End b""  Newline b""  CloseParenthesis b")"  Semicolon b";"  Stop b";;"  RunNext b";&"  TestNext b";;&"
    Then b"then"  Else b"else"  Elif b"elif"  Fi b"fi"  Do b"do"  Done b"done"  Esac b"esac"  CloseBrace b"}"

    In b"in"  Bang b"!"  CloseCondition b"]]"
    If b"if"  While b"while"  Until b"until"  For b"for"  Select b"select"  Case b"case"  OpenBrace b"{"
    Function b"function"  OpenCondition b"[["
    /// A word that is not reserved anywhere.
    Word b""
    FromCommand b"<("  ToCommand b">("

    // Only the rules that expect these look for them.
    OpenArithmetic b"(("  CloseArithmetic b"))"  OpenParameter b"${"  Quote b"\""  Backquote b"`"
}

const ACTIONS: [Action; Token::Descriptor as usize] = {
    use Action::*;
    [
        Read,
        Write,
        Clobber,
        Append,
        ReadWrite,
        CopyInput,
        CopyOutput,
        HereDocument,
        HereString,
        WriteBoth,
        AppendBoth,
    ]
};

const SLOT_BITS: u32 = 7;

const fn slot(word: ShortWord) -> usize {
    /// Any number serves that gives each token a slot of its own, which `SLOTS` checks.
    const MULTIPLIER: u32 = 0x3ec8_317b;
    (word.first_four().wrapping_mul(MULTIPLIER) >> (u32::BITS - SLOT_BITS)) as usize
}

static SLOTS: [Token; 1 << SLOT_BITS] = {
    let (mut slots, mut index) = ([Token::Word; 1 << SLOT_BITS], 0);
    while index <= Token::ToCommand as usize {
        if SPELLINGS[index][0] != 0 {
            let slot = &mut slots[slot(ShortWord::new(&SPELLINGS[index]))];
            assert!(matches!(slot, Token::Word));
            *slot = TOKENS[index];
        }
        index += 1;
    }
    slots
};

impl Token {
    /// Gives `Word` for any other spelling.
    #[inline(always)]
    pub fn spelled(word: ShortWord) -> Self {
        let token = SLOTS[slot(word)];
        if SPELLINGS[token as usize] == word.bytes() { token } else { Self::Word }
    }

    pub fn spelling(self) -> &'static [u8] {
        spelling(self as u8)
    }

    #[inline(always)]
    pub fn action(self) -> Option<Action> {
        ACTIONS.get(self as usize).copied()
    }

    #[inline(always)]
    pub fn starts_redirection(self) -> bool {
        self as u8 <= Self::Descriptor as u8
    }

    #[inline(always)]
    pub fn ends_list(self) -> bool {
        Self::End as u8 <= self as u8 && self as u8 <= Self::CloseBrace as u8
    }

    /// A reserved word is one too, where the grammar has no place for it.
    #[inline(always)]
    pub fn is_word(self) -> bool {
        self as u8 >= Self::Then as u8
    }
}

impl Action {
    pub fn spelling(self) -> &'static [u8] {
        spelling(self as u8)
    }
}

#[inline(never)]
fn spelling(index: u8) -> &'static [u8] {
    SPELLINGS.get(usize::from(index)).map_or(b"", |bytes| split_once(bytes, 0).0)
}

pub fn is_reserved_word(word: &[u8]) -> bool {
    let token = Token::spelled(ShortWord::new(word));
    token.is_word() && token < Token::Word
}
