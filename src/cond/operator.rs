//! The spelling of each primary.

use super::{Access, FileKind};
use crate::profile::Bash;
use core::cmp::Ordering;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    File(FileTest),
    NonEmpty,
    Empty,
    Terminal,
    Option,
    Variable,
    Reference(Bash),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileTest {
    Exists,
    Is(FileKind),
    Permits(Access),
    Mode(ModeBit),
    HasData,
    OwnUser,
    OwnGroup,
    Unread,
}

/// The values are positions in a mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModeBit {
    Sticky = 9,
    SetGroupId = 10,
    SetUserId = 11,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    Equal,
    NotEqual,
    Regex,
    Before,
    After,
    Number(Relation),
    Newer,
    Older,
    SameFile,
}

const LESS: u8 = 1 << 0;
const EQUAL: u8 = 1 << 1;
const GREATER: u8 = 1 << 2;
const UNORDERED: u8 = 1 << 3;

/// Each value is the set of the orders in which the relation holds.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Relation {
    Less = LESS,
    LessOrEqual = LESS | EQUAL,
    Equal = EQUAL,
    NotEqual = LESS | GREATER | UNORDERED,
    GreaterOrEqual = GREATER | EQUAL,
    Greater = GREATER,
}

impl Relation {
    #[inline]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        let found = match order {
            Some(Ordering::Less) => LESS,
            Some(Ordering::Equal) => EQUAL,
            Some(Ordering::Greater) => GREATER,
            None => UNORDERED,
        };
        self as u8 & found != 0
    }
}

impl Unary {
    /// Like `parse`, but with `references` also `-R`.
    #[inline(always)]
    pub fn parse_with(word: &[u8], references: Option<Bash>) -> Option<Self> {
        match references {
            Some(bash) if word == b"-R" => Some(Self::Reference(bash)),
            _ => Self::parse(word),
        }
    }

    pub fn parse(word: &[u8]) -> Option<Self> {
        use FileTest::*;
        let &[b'-', letter] = word else { return None };
        Some(match letter {
            b'a' | b'e' => Self::File(Exists),
            b'b' => Self::File(Is(FileKind::BlockDevice)),
            b'c' => Self::File(Is(FileKind::CharacterDevice)),
            b'd' => Self::File(Is(FileKind::Directory)),
            b'f' => Self::File(Is(FileKind::Regular)),
            b'h' | b'L' => Self::File(Is(FileKind::SymbolicLink)),
            b'p' => Self::File(Is(FileKind::Fifo)),
            b'S' => Self::File(Is(FileKind::Socket)),
            b'r' => Self::File(Permits(Access::Read)),
            b'w' => Self::File(Permits(Access::Write)),
            b'x' => Self::File(Permits(Access::Execute)),
            b'u' => Self::File(Mode(ModeBit::SetUserId)),
            b'g' => Self::File(Mode(ModeBit::SetGroupId)),
            b'k' => Self::File(Mode(ModeBit::Sticky)),
            b's' => Self::File(HasData),
            b'O' => Self::File(OwnUser),
            b'G' => Self::File(OwnGroup),
            b'N' => Self::File(Unread),
            b'n' => Self::NonEmpty,
            b'z' => Self::Empty,
            b't' => Self::Terminal,
            b'o' => Self::Option,
            b'v' => Self::Variable,
            _ => return None,
        })
    }
}

impl Binary {
    pub fn parse(word: &[u8]) -> Option<Self> {
        Some(match word {
            b"=" | b"==" => Self::Equal,
            b"!=" => Self::NotEqual,
            b"=~" => Self::Regex,
            b"<" => Self::Before,
            b">" => Self::After,
            b"-eq" => Self::Number(Relation::Equal),
            b"-ne" => Self::Number(Relation::NotEqual),
            b"-lt" => Self::Number(Relation::Less),
            b"-le" => Self::Number(Relation::LessOrEqual),
            b"-gt" => Self::Number(Relation::Greater),
            b"-ge" => Self::Number(Relation::GreaterOrEqual),
            b"-nt" => Self::Newer,
            b"-ot" => Self::Older,
            b"-ef" => Self::SameFile,
            _ => return None,
        })
    }
}
