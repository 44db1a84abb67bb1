//! Arithmetic expansion: 64-bit integers that wrap, with C's operators and `**`.
//!
//! The parser knows no `$` and no backquote, so a variable's value can never run a command.

mod evaluate;
mod parse;

pub use evaluate::{Variables, evaluate, evaluate_text};
pub use parse::{number, parse};

use crate::arena::List;
use crate::names::Symbol;

/// Stands, in text that is parsed ahead, for an expansion whose value comes later.
pub const OPERAND: u8 = 0;

#[derive(Clone, Copy)]
pub enum Expression<'a> {
    Number(i64),
    Variable(Place<'a>),
    /// The value of the nth expansion.
    Operand(usize),
    /// Operations applied from left to right. A list, so that a long sum needs no recursion.
    Chain(&'a Expression<'a>, List<'a, (Operator, &'a Expression<'a>)>),
    Conditional(&'a Expression<'a>, &'a Expression<'a>, &'a Expression<'a>),
    Assign {
        place: Place<'a>,
        operator: Option<Operator>,
        value: &'a Expression<'a>,
        yields: Yields,
    },
}

#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub symbol: Symbol,
    pub index: Option<&'a Expression<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Yields {
    NewValue,
    OldValue,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Comma,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Error {
    Syntax,
    BadNumber,
    NotANumber,
    DivisionByZero,
    NegativeExponent,
    TooDeep,
    BadSubscript,
    ReadOnly,
    Unset,
}

impl Error {
    pub fn text(self) -> &'static str {
        match self {
            Self::Syntax => "arithmetic syntax error",
            Self::BadNumber => "invalid number",
            Self::NotANumber => "a value is not a number",
            Self::DivisionByZero => "division by zero",
            Self::NegativeExponent => "negative exponent",
            Self::TooDeep => "nested too deeply",
            Self::BadSubscript => "bad array subscript",
            Self::ReadOnly => "is read only",
            Self::Unset => "parameter not set",
        }
    }
}
