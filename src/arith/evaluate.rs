//! From an expression to its value.

use super::{Error, Expression, Operator, Place, Yields, number, parse};
use crate::memory::arena::Arena;
use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::profile::ARRAYS;
use crate::text::names::Symbol;

/// The most bytes of values that one expression may read as expressions. A few short values that each
/// name the next one twice would otherwise take for ever.
const MOST_REREAD: usize = 4 << 20;

pub trait Variables {
    fn intern(&mut self, name: &[u8]) -> Symbol;

    /// The text of a variable or element. An unset one is empty, or an error if the shell forbids that.
    fn get(&mut self, symbol: Symbol, index: Option<i64>) -> Result<&[u8], Error>;

    fn set(&mut self, symbol: Symbol, index: Option<i64>, value: i64) -> Result<(), Error>;

    /// Whether the variable's subscripts are keys.
    fn is_associative(&mut self, symbol: Symbol) -> bool;

    /// The number that `get` and `set` take for a key, or for a subscript that must be expanded first.
    fn index_of(&mut self, symbol: Symbol, subscript: &[u8]) -> Result<i64, Error>;

    /// Whether a value may be an expression rather than a number.
    fn values_are_expressions(&self) -> bool;
}

/// `operands` are the values of the expansions that the expression was parsed without.
#[inline]
pub fn evaluate(
    expression: &Expression,
    operands: &[i64],
    variables: &mut impl Variables,
) -> Result<i64, Error> {
    let mut evaluator = Evaluator { variables, operands, reread: 0, error: Error::Syntax };
    evaluator.value(expression).ok_or(evaluator.error)
}

pub fn evaluate_text(text: &[u8], variables: &mut impl Variables) -> Result<i64, Error> {
    let arena = Arena::new();
    let expression = parse(text, &arena, &mut |name| variables.intern(name))?;
    evaluate(expression, &[], variables)
}

struct Evaluator<'e, V> {
    variables: &'e mut V,
    operands: &'e [i64],
    /// Counts up to `MOST_REREAD`.
    reread: usize,
    /// Why a method returned `None`.
    error: Error,
}

impl<V: Variables> Evaluator<'_, V> {
    #[inline(always)]
    fn check<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.error = error).ok()
    }

    fn value(&mut self, expression: &Expression) -> Option<i64> {
        match *expression {
            Expression::Number(value) => Some(value),
            Expression::Operand(index) => self.operands.get(index).copied(),
            _ if stack::is_exhausted() => self.check(Err(Error::TooDeep)),
            Expression::Variable(place) => {
                let index = self.index(&place)?;
                self.read(place.symbol, index)
            }
            Expression::Chain(first, steps) => {
                let mut left = self.value(first)?;
                for &(operator, right) in steps {
                    left = match operator {
                        Operator::And if left == 0 => 0,
                        Operator::Or if left != 0 => 1,
                        _ => {
                            let right = self.value(right)?;
                            self.apply(operator, left, right)?
                        }
                    };
                }
                Some(left)
            }
            Expression::Conditional(condition, if_so, if_not) => {
                let branch = if self.value(condition)? != 0 { if_so } else { if_not };
                self.value(branch)
            }
            Expression::Assign { place, operator, value, yields } => {
                let (index, old, new) = match operator {
                    Some(operator) => {
                        let index = self.index(&place)?;
                        let old = self.read(place.symbol, index)?;
                        let right = self.value(value)?;
                        (index, old, self.apply(operator, old, right)?)
                    }
                    // There is no old value to read, so the subscript comes last.
                    None => {
                        let new = self.value(value)?;
                        (self.index(&place)?, 0, new)
                    }
                };
                let stored = self.variables.set(place.symbol, index, new);
                self.check(stored)?;
                Some(if yields == Yields::OldValue { old } else { new })
            }
        }
    }

    /// `Some(None)` for a place without a subscript.
    #[inline(always)]
    fn index(&mut self, place: &Place) -> Option<Option<i64>> {
        if let Some((_, key)) = place.key
            && (place.index.is_none() || self.variables.is_associative(place.symbol))
        {
            let index = self.variables.index_of(place.symbol, key);
            return self.check(index).map(Some);
        }
        match place.index {
            Some(index) if ARRAYS => self.value(index).map(Some),
            _ => Some(None),
        }
    }

    fn read(&mut self, symbol: Symbol, index: Option<i64>) -> Option<i64> {
        match self.variables.get(symbol, index) {
            Ok(text) => match number(text) {
                Some(value) => Some(value),
                None => {
                    let text = Bytes::of(text);
                    self.value_of_text(&text)
                }
            },
            Err(error) => self.check(Err(error)),
        }
    }

    #[inline(never)]
    fn value_of_text(&mut self, text: &[u8]) -> Option<i64> {
        self.reread += text.len();
        let arena = Arena::new();
        let parsed = if !self.variables.values_are_expressions() {
            Err(Error::NotANumber)
        } else if self.reread > MOST_REREAD {
            Err(Error::TooDeep)
        } else {
            parse(text, &arena, &mut |name| self.variables.intern(name))
        };
        let expression = self.check(parsed)?;
        self.value(expression)
    }

    fn apply(&mut self, operator: Operator, left: i64, right: i64) -> Option<i64> {
        Some(match operator {
            Operator::Comma => right,
            Operator::Or | Operator::And => (right != 0).into(),
            Operator::BitOr => left | right,
            Operator::BitXor => left ^ right,
            Operator::BitAnd => left & right,
            Operator::Equal => (left == right).into(),
            Operator::NotEqual => (left != right).into(),
            Operator::Less => (left < right).into(),
            Operator::LessOrEqual => (left <= right).into(),
            Operator::Greater => (left > right).into(),
            Operator::GreaterOrEqual => (left >= right).into(),
            Operator::ShiftLeft => left.wrapping_shl(right as u32),
            Operator::ShiftRight => left.wrapping_shr(right as u32),
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Divide | Operator::Remainder if right == 0 => {
                return self.check(Err(Error::DivisionByZero));
            }
            Operator::Divide => left.wrapping_div(right),
            Operator::Remainder => left.wrapping_rem(right),
            Operator::Power if right < 0 => return self.check(Err(Error::NegativeExponent)),
            Operator::Power => power(left, right),
        })
    }
}

fn power(mut base: i64, mut exponent: i64) -> i64 {
    let mut result = 1i64;
    while exponent > 0 {
        if exponent & 1 != 0 {
            result = result.wrapping_mul(base);
        }
        base = base.wrapping_mul(base);
        exponent >>= 1;
    }
    result
}
