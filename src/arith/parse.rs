//! From text to an expression, by precedence climbing.

use super::{Error, Expression, OPERAND, Operator, Place, Yields};
use crate::memory::arena::{Arena, Builder, List};
use crate::memory::stack;
use crate::profile::{ARRAYS, BASH, Bash};
use crate::text::names::{NAME_BYTES, Symbol, name_length};
use crate::text::{is_space, split_once, take_byte, trim};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Comma,
    Assignment,
    Conditional,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Comparison,
    Shift,
    Sum,
    Product,
    Power,
    Unary,
}

impl Operator {
    /// The operator that `text` starts with, and its length.
    fn read(text: &[u8]) -> Option<(Self, usize)> {
        Some(match text {
            [b'|', b'|', ..] => (Self::Or, 2),
            [b'&', b'&', ..] => (Self::And, 2),
            [b'=', b'=', ..] => (Self::Equal, 2),
            [b'!', b'=', ..] => (Self::NotEqual, 2),
            [b'<', b'=', ..] => (Self::LessOrEqual, 2),
            [b'>', b'=', ..] => (Self::GreaterOrEqual, 2),
            [b'<', b'<', ..] => (Self::ShiftLeft, 2),
            [b'>', b'>', ..] => (Self::ShiftRight, 2),
            [b'*', b'*', ..] => (Self::Power, 2),
            _ => (Self::of_byte(*text.first()?)?, 1),
        })
    }

    fn of_byte(byte: u8) -> Option<Self> {
        Some(match byte {
            b'+' => Self::Add,
            b'-' => Self::Subtract,
            b'*' => Self::Multiply,
            b'/' => Self::Divide,
            b'%' => Self::Remainder,
            b'<' => Self::Less,
            b'>' => Self::Greater,
            b',' => Self::Comma,
            b'|' => Self::BitOr,
            b'^' => Self::BitXor,
            b'&' => Self::BitAnd,
            _ => return None,
        })
    }

    fn precedence(self) -> Precedence {
        match self {
            Self::Comma => Precedence::Comma,
            Self::Or => Precedence::Or,
            Self::And => Precedence::And,
            Self::BitOr => Precedence::BitOr,
            Self::BitXor => Precedence::BitXor,
            Self::BitAnd => Precedence::BitAnd,
            Self::Equal | Self::NotEqual => Precedence::Equality,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => Precedence::Comparison,
            Self::ShiftLeft | Self::ShiftRight => Precedence::Shift,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide | Self::Remainder => Precedence::Product,
            Self::Power => Precedence::Power,
        }
    }

    fn can_assign(self) -> bool {
        use Precedence::*;
        matches!(self.precedence(), BitOr | BitXor | BitAnd | Shift | Sum | Product | Power)
    }
}

/// The value of a text that is one constant, with blanks and a sign allowed. Blank text is 0.
pub fn number(text: &[u8]) -> Option<i64> {
    // Nearly every value is plain decimal.
    let (mut value, mut rest) = (0i64, text);
    while let [digit @ b'0'..=b'9', after @ ..] = rest
        && (value != 0 || *digit != b'0')
    {
        value = value.wrapping_mul(10).wrapping_add((digit - b'0').into());
        rest = after;
    }
    if rest.is_empty() {
        return Some(value);
    }
    match trim(text) {
        [] => Some(0),
        [b'-', digits @ ..] => constant(digits).map(i64::wrapping_neg),
        [b'+', digits @ ..] | digits => constant(digits),
    }
}

/// Decimal, `0` octal, `0x` hexadecimal or `base#digits`.
fn constant(text: &[u8]) -> Option<i64> {
    let (mut radix, mut digits) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', ..] => (8, text),
        _ => (10, text),
    };
    if let [b'1'..=b'9', b'#', ..] | [b'1'..=b'9', b'0'..=b'9', b'#', ..] = text {
        let (base, rest) = split_once(text, b'#');
        (radix, digits) =
            (crate::text::number::parse_natural(base).filter(|base| (2..=64).contains(base))? as u8, rest?);
    }
    if digits.is_empty() {
        return None;
    }
    let mut value = 0i64;
    for &byte in digits {
        let digit = match byte {
            b'0'..=b'9' => byte - b'0',
            b'a'..=b'z' => byte - b'a' + 10,
            b'A'..=b'Z' => byte - b'A' + if radix > 36 { 36 } else { 10 },
            b'@' => 62,
            b'_' => 63,
            _ => return None,
        };
        if digit >= radix {
            return None;
        }
        value = value.wrapping_mul(radix.into()).wrapping_add(digit.into());
    }
    Some(value)
}

pub fn parse<'a>(
    text: &[u8],
    arena: &'a Arena,
    intern: &mut dyn FnMut(&[u8]) -> Symbol,
) -> Result<&'a Expression<'a>, Error> {
    let whole = if BASH && crate::text::position(text, b'[').is_some() { arena.bytes(text) } else { b"" };
    let mut parser = Parser { rest: text, whole, arena, intern, operands: 0, error: Error::Syntax };
    if parser.skip_blanks().is_empty() {
        return Ok(&Expression::Number(0));
    }
    let expression = parser.expression(Precedence::Comma);
    let is_at_end = parser.skip_blanks().is_empty();
    match expression {
        Some(expression) if is_at_end => Ok(expression),
        _ => Err(parser.error),
    }
}

struct Parser<'a, 't> {
    rest: &'t [u8],
    /// A lasting copy of the text, if it has subscripts that could be keys.
    whole: &'a [u8],
    arena: &'a Arena,
    intern: &'t mut dyn FnMut(&[u8]) -> Symbol,
    operands: usize,
    /// Why a method returned `None`.
    error: Error,
}

type Parsed<'a> = Option<&'a Expression<'a>>;

impl<'a, 't> Parser<'a, 't> {
    /// Returns the text that is left.
    fn skip_blanks(&mut self) -> &'t [u8] {
        while let [first, rest @ ..] = self.rest
            && is_space(*first)
        {
            self.rest = rest;
        }
        self.rest
    }

    fn take(&mut self, length: usize) -> &'t [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn eat(&mut self, byte: u8) -> Option<()> {
        self.skip_blanks();
        take_byte(&mut self.rest, byte).then_some(())
    }

    #[inline(never)]
    fn store(&self, expression: Expression<'a>) -> Parsed<'a> {
        Some(self.arena.store(expression))
    }

    /// Reads operands and operators that bind at least as tightly as `lowest`.
    fn expression(&mut self, lowest: Precedence) -> Parsed<'a> {
        self.climb(lowest as u8)
    }

    /// `lowest` is a `Precedence` as a number, so that it can be one above an operator's.
    fn climb(&mut self, lowest: u8) -> Parsed<'a> {
        if stack::is_exhausted() {
            self.error = Error::TooDeep;
            return None;
        }
        let mut first = self.operand(lowest <= Precedence::Assignment as u8)?;
        let mut steps = Builder::new();
        loop {
            let next = Operator::read(self.skip_blanks())
                .filter(|(operator, _)| operator.precedence() as u8 >= lowest);
            if let Some((operator, length)) = next {
                self.take(length);
                let is_left_associative = operator != Operator::Power;
                let right = self.climb(operator.precedence() as u8 + u8::from(is_left_associative))?;
                steps.push(self.arena, (operator, right));
                continue;
            }
            if !steps.list.is_empty() {
                first = self.store(Expression::Chain(first, steps.list))?;
                steps = Builder::new();
            }
            if lowest > Precedence::Conditional as u8 {
                return Some(first);
            }
            let Some(()) = self.eat(b'?') else { return Some(first) };
            let if_so = self.expression(Precedence::Comma)?;
            self.eat(b':')?;
            let if_not = self.expression(Precedence::Conditional)?;
            first = self.store(Expression::Conditional(first, if_so, if_not))?;
        }
    }

    fn operand(&mut self, may_assign: bool) -> Parsed<'a> {
        let text = self.skip_blanks();
        match *text {
            [b'0'..=b'9', ..] => {
                let length = const { NAME_BYTES.with_range(b'#', b'#').with_range(b'@', b'@') }.span(text);
                let Some(value) = constant(self.take(length)) else {
                    self.error = Error::BadNumber;
                    return None;
                };
                self.store(Expression::Number(value))
            }
            [OPERAND, ..] => {
                self.take(1);
                self.operands += 1;
                self.store(Expression::Operand(self.operands - 1))
            }
            [b'(', ..] => {
                self.take(1);
                let inner = self.expression(Precedence::Comma);
                self.eat(b')').and(inner)
            }
            // `++$x` changes the variable that `x` names, which is not known yet.
            [b'+', b'+', ref after @ ..] | [b'-', b'-', ref after @ ..]
                if matches!(trim(after), [OPERAND, ..]) =>
            {
                None
            }
            [sign @ (b'+' | b'-'), second, ref after @ ..]
                if second == sign && name_length(trim(after)) > 0 =>
            {
                self.take(2);
                let place = self.place()?;
                self.step(place, sign, Yields::NewValue)
            }
            [sign @ (b'+' | b'-' | b'!' | b'~'), ..] => {
                self.take(1);
                let operand = self.expression(Precedence::Unary)?;
                // Each is a binary operation with a constant, so the tree needs no unary node.
                let step = match sign {
                    b'+' => (Operator::Add, &Expression::Number(0)),
                    b'-' => (Operator::Multiply, &Expression::Number(-1)),
                    b'!' => (Operator::Equal, &Expression::Number(0)),
                    _ => (Operator::BitXor, &Expression::Number(-1)),
                };
                self.store(Expression::Chain(operand, List::of(self.arena, step)))
            }
            _ => self.variable(may_assign),
        }
    }

    fn place(&mut self) -> Option<Place<'a>> {
        let length @ 1.. = name_length(self.skip_blanks()) else { return None };
        let name = self.take(length);
        let mut place = Place { symbol: (self.intern)(name), index: None, key: None };
        if self.rest.first() == Some(&b'[') {
            if !ARRAYS {
                self.error = Error::NoArrays;
                return None;
            }
            self.take(1);
            let (start, operands) = (self.rest, self.operands);
            if let Some(index) = self.expression(Precedence::Comma) {
                place.index = self.eat(b']').map(|()| index);
            }
            match Bash::BUILT {
                Some(bash) => place.key = Some((bash, self.key(start, operands, place.index.is_some())?)),
                None if place.index.is_none() => return None,
                None => {}
            }
        }
        Some(place)
    }

    /// The subscript that begins at `start`. Unless it was read as an expression, this passes over it.
    fn key(&mut self, start: &'t [u8], operands: usize, is_expression: bool) -> Option<&'a &'a [u8]> {
        if !is_expression {
            self.rest = start;
            self.operands = operands;
            if self.skip_subscript().is_none() {
                // The subscripts around this one cannot close either.
                self.whole = b"";
                return None;
            }
            self.error = Error::Syntax;
        }
        let offset_of = |rest: &[u8]| self.whole.len().wrapping_sub(rest.len());
        let closing_bracket = offset_of(self.rest).wrapping_sub(1);
        Some(self.arena.store(self.whole.get(offset_of(start)..closing_bracket)?))
    }

    /// Passes the `]` that closes a subscript, counting the expansions on the way.
    fn skip_subscript(&mut self) -> Option<()> {
        if self.error == Error::TooDeep || self.whole.is_empty() {
            return None;
        }
        let (mut depth, mut is_quoted) = (1usize, false);
        while depth > 0 {
            match *self.rest.split_off_first()? {
                OPERAND => self.operands += 1,
                b'\'' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                b'\\' => _ = self.rest.split_off_first(),
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => {}
            }
        }
        Some(())
    }

    fn variable(&mut self, may_assign: bool) -> Parsed<'a> {
        let place = self.place()?;
        let text = self.skip_blanks();
        // In `a--1`, as from `a-$b`, the signs belong to the subtraction and to the number.
        if let [sign @ (b'+' | b'-'), second, ref after @ ..] = *text
            && second == sign
            && !matches!(trim(after), [next, ..] if NAME_BYTES.contains(*next) || matches!(*next, b'(' | OPERAND))
        {
            self.take(2);
            return self.step(place, sign, Yields::OldValue);
        }
        let (operator, length) =
            Operator::read(text).map_or((None, 0), |(operator, length)| (Some(operator), length));
        if !may_assign || text.get(length) != Some(&b'=') || !operator.is_none_or(Operator::can_assign) {
            return self.store(Expression::Variable(place));
        }
        self.take(length + 1);
        let value = self.expression(Precedence::Assignment)?;
        self.store(Expression::Assign { place, operator, value, yields: Yields::NewValue })
    }

    /// `++` or `--`, as an assignment.
    fn step(&mut self, place: Place<'a>, sign: u8, yields: Yields) -> Parsed<'a> {
        let operator = Some(if sign == b'+' { Operator::Add } else { Operator::Subtract });
        self.store(Expression::Assign { place, operator, value: &Expression::Number(1), yields })
    }
}
