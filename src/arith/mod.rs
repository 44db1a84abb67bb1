//! Arithmetic expansion: 64-bit integers that wrap, with C's operators and `**`.
//!
//! The parser knows no `$` and no backquote, so a variable's value can never run a command.

mod evaluate;
mod parse;

pub use evaluate::{Variables, evaluate, evaluate_text};
pub use parse::{number, parse};

use crate::memory::arena::List;
use crate::profile::Bash;
use crate::text::names::Symbol;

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
    /// The subscript as it was written, in case it is a key. It need not be an expression.
    pub key: Option<(Bash, &'a &'a [u8])>,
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

crate::text::enum_with_texts! {
    #[derive(Clone, Copy, PartialEq, Eq, Debug)]
    pub enum Error {
        Syntax = "arithmetic syntax error",
        BadNumber = "invalid number",
        NotANumber = "a value is not a number",
        DivisionByZero = "division by zero",
        NegativeExponent = "negative exponent",
        TooDeep = "nested too deeply",
        BadSubscript = "bad array subscript",
        NoArrays = "arrays need the script profile",
        Circular = "circular name reference",
        ReadOnly = "is read only",
        Unset = "parameter not set",
    }
}
