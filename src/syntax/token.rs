//! Operators and reserved words, and their spellings.

use super::tree::Action;
use crate::text::{ShortWord, split_once};

macro_rules! tokens {
    ($($(#[$comment:meta])* $name:ident $spelling:literal)*) => {
        /// Tokens that a method tests for together are neighbours, so that the test compiles to one comparison.
        #[derive(Clone, Copy, PartialEq)]
        pub enum Token { $($(#[$comment])* $name,)* }

        const TOKENS: &[Token] = &[$(Token::$name,)*];
        /// Indexed by token, and padded with NUL.
        static SPELLINGS: [[u8; 8]; TOKENS.len()] = [$(ShortWord::new($spelling).bytes(),)*];
    };
}

tokens! {
    // Redirections.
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

const SLOT_BITS: u32 = 7;

/// A perfect hash of the spellings that `Token::spelled` knows.
const fn slot(word: ShortWord) -> usize {
    /// Any number serves that gives each token a slot of its own, which `SLOTS` checks.
    const MULTIPLIER: u32 = 0x3ec8_317b;
    (word.first_four().wrapping_mul(MULTIPLIER) >> (u32::BITS - SLOT_BITS)) as usize
}

/// The only token that a word with each hash can be.
static SLOTS: [Token; 1 << SLOT_BITS] = {
    let (mut slots, mut index) = ([Token::Word; 1 << SLOT_BITS], 0);
    while index < TOKENS.len() {
        let has_spelling = SPELLINGS[index][0] != 0;
        if has_spelling && !TOKENS[index].is_found_only_on_request() {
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
        split_once(&SPELLINGS[self as usize], 0).0
    }

    #[inline(always)]
    pub fn action(self) -> Option<Action> {
        Some(match self {
            Self::Read => Action::Read,
            Self::Write => Action::Write,
            Self::Clobber => Action::Clobber,
            Self::Append => Action::Append,
            Self::ReadWrite => Action::ReadWrite,
            Self::CopyInput => Action::CopyInput,
            Self::CopyOutput => Action::CopyOutput,
            Self::HereDocument => Action::HereDocument,
            Self::HereString => Action::HereString,
            Self::WriteBoth => Action::WriteBoth,
            Self::AppendBoth => Action::AppendBoth,
            _ => return None,
        })
    }

    #[inline(always)]
    #[rustfmt::skip]
    pub fn starts_redirection(self) -> bool {
        use Token::*;
        matches!(self, Read | Write | Clobber | Append | ReadWrite | CopyInput | CopyOutput
            | HereDocument | HereString | WriteBoth | AppendBoth | Descriptor)
    }

    #[inline(always)]
    #[rustfmt::skip]
    pub fn starts_compound_command(self) -> bool {
        use Token::*;
        matches!(self, OpenParenthesis | If | While | Until | For | Select | Case | OpenBrace
            | Function | OpenCondition)
    }

    #[inline(always)]
    #[rustfmt::skip]
    pub fn ends_list(self) -> bool {
        use Token::*;
        matches!(self, End | Newline | CloseParenthesis | Semicolon | Stop | RunNext | TestNext
            | Then | Else | Elif | Fi | Do | Done | Esac | CloseBrace)
    }

    /// A reserved word is one too, where the grammar has no place for it.
    #[inline(always)]
    #[rustfmt::skip]
    pub fn is_word(self) -> bool {
        use Token::*;
        matches!(self, Then | Else | Elif | Fi | Do | Done | Esac | CloseBrace | In | Bang | CloseCondition
            | If | While | Until | For | Select | Case | OpenBrace | Function | OpenCondition | Word)
    }

    const fn is_found_only_on_request(self) -> bool {
        use Token::*;
        matches!(self, OpenArithmetic | CloseArithmetic | OpenParameter | Quote | Backquote)
    }
}

impl Action {
    pub fn spelling(self) -> &'static [u8] {
        let operator = match self {
            Self::Read => Token::Read,
            Self::Write => Token::Write,
            Self::Clobber => Token::Clobber,
            Self::Append => Token::Append,
            Self::ReadWrite => Token::ReadWrite,
            Self::CopyInput => Token::CopyInput,
            Self::CopyOutput => Token::CopyOutput,
            Self::HereDocument => Token::HereDocument,
            Self::HereString => Token::HereString,
            Self::WriteBoth => Token::WriteBoth,
            Self::AppendBoth => Token::AppendBoth,
        };
        operator.spelling()
    }
}

pub fn is_reserved_word(word: &[u8]) -> bool {
    let token = Token::spelled(ShortWord::new(word));
    token.is_word() && token != Token::Word
}
