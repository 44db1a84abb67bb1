//! Changing and unsetting variables.

use super::{Array, Value, Variable};
use crate::arith::{self, Error};
use crate::names::{Symbol, name_length};
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Unwind};
use crate::syntax::tree::Update;
use crate::vector::Bytes;

/// An expanded array literal, as a byte string that can travel in a field to `local` and its kin.
///
/// Each element is a NUL, its index if it has one, `=` or `+`, and its value. A NUL ends the whole.
/// No data holds a NUL, so none can pass for a literal.
pub mod literal {
    use crate::number::push_decimal;
    use crate::syntax::tree::Update;
    use crate::text::pieces;
    use crate::vector::Bytes;

    pub const EMPTY: &[u8] = &[0];

    pub fn push_element(out: &mut Bytes, index: Option<i64>, update: Update, value: &[u8]) {
        out.push(0);
        if let Some(index) = index {
            push_decimal(out, index);
        }
        out.push(if update == Update::Append { b'+' } else { b'=' });
        out.append(value);
    }

    pub fn finish(out: &mut Bytes) {
        out.push(0);
    }

    #[inline(always)]
    pub fn is_literal(value: &[u8]) -> bool {
        matches!(value, [0, ..])
    }

    pub fn elements(literal: &[u8]) -> impl Iterator<Item = (Option<i64>, Update, &[u8])> {
        pieces(literal, 0).filter_map(|element| {
            let (index, rest) =
                element.split_at(element.iter().position(|byte| matches!(byte, b'=' | b'+'))?);
            let update = if rest[0] == b'+' { Update::Append } else { Update::Replace };
            Some((crate::arith::number(index).filter(|_| !index.is_empty()), update, &rest[1..]))
        })
    }
}

impl Variable {
    /// Makes it an array. A scalar becomes element 0.
    pub fn as_array(&mut self) -> &mut Array {
        loop {
            match self.value {
                Value::Array(ref mut array) => return array,
                _ => {
                    let mut array = Array::default();
                    if let Value::Scalar(text) = &mut self.value {
                        core::mem::swap(array.entry(0), text);
                    }
                    self.value = Value::Array(array);
                }
            }
        }
    }

    fn store(&mut self, index: Option<i64>, update: Update, value: &[u8]) -> Result<(), Error> {
        let text = match (&mut self.value, index) {
            (Value::Scalar(text), None) => text,
            (Value::Unset, None) => {
                self.value = Value::Scalar(Bytes::of(value));
                return Ok(());
            }
            _ => {
                let array = self.as_array();
                array.entry(array.resolve(index.unwrap_or(0)).ok_or(Error::BadSubscript)?)
            }
        };
        if update == Update::Replace {
            text.clear();
        }
        text.append(value);
        Ok(())
    }

    #[inline(never)]
    fn store_literal(&mut self, update: Update, literal: &[u8]) -> Result<(), Error> {
        if update == Update::Replace {
            self.value = Value::Unset;
        }
        let mut next = self.as_array().end();
        for (index, update, value) in literal::elements(literal) {
            let index = self.as_array().resolve(index.unwrap_or(next)).ok_or(Error::BadSubscript)?;
            self.store(Some(index), update, value)?;
            next = index + 1;
        }
        Ok(())
    }
}

impl Shell {
    fn writable(&mut self, symbol: Symbol) -> Result<&mut Variable, Error> {
        let variable = self.variable_mut(symbol);
        if variable.is_read_only { Err(Error::ReadOnly) } else { Ok(variable) }
    }

    pub(in crate::shell) fn try_assign(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
        update: Update,
        value: &[u8],
    ) -> Result<(), Error> {
        let exports = self.options[Opt::ALLEXPORT];
        let variable = self.writable(symbol)?;
        variable.is_exported |= exports;
        match index {
            _ if !literal::is_literal(value) => variable.store(index, update, value)?,
            None => variable.store_literal(update, value)?,
            Some(_) => return Err(Error::BadSubscript),
        }
        self.note_assignment(symbol);
        Ok(())
    }

    pub(in crate::shell) fn assign(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
        update: Update,
        value: &[u8],
    ) -> Flow {
        self.try_assign(symbol, index, update, value).map_err(|error| self.fail_variable(symbol, error))
    }

    pub(in crate::shell) fn set(&mut self, symbol: Symbol, value: &[u8]) -> Flow {
        self.assign(symbol, None, Update::Replace, value)
    }

    pub(in crate::shell) fn set_named(&mut self, name: &[u8], value: &[u8]) -> Flow {
        let symbol = self.valid_name(name)?;
        self.set(symbol, value)
    }

    pub(in crate::shell) fn export(&mut self, name: &[u8], value: &[u8]) -> Flow {
        let symbol = self.intern(name);
        self.variable_mut(symbol).is_exported = true;
        self.set(symbol, value)
    }

    pub(in crate::shell) fn unset(&mut self, symbol: Symbol, index: Option<i64>) -> Flow {
        let result = self.writable(symbol).and_then(|variable| {
            match (index, &mut variable.value) {
                (Some(index), Value::Array(array)) => {
                    array.remove(array.resolve(index).ok_or(Error::BadSubscript)?)
                }
                (Some(1..), _) => {}
                _ => *variable = Variable { local_depth: variable.local_depth, ..Variable::default() },
            }
            Ok(())
        });
        self.note_change(symbol);
        result.map_err(|error| self.fail_variable(symbol, error))
    }

    #[cold]
    pub(in crate::shell) fn fail_variable(&mut self, symbol: Symbol, error: Error) -> Unwind {
        let name = Bytes::of(self.names.text(symbol));
        self.fail(&name, error.text())
    }

    /// Reads `name` or `name[subscript]` given as data. The subscript is arithmetic and nothing more.
    pub(in crate::shell) fn reference(&mut self, text: &[u8]) -> Option<Result<Reference, Error>> {
        let (name, rest) = text.split_at(name_length(text));
        let element = match rest {
            _ if name.is_empty() => return None,
            [] => Ok(Selection::Variable),
            [b'[', b'@' | b'*', b']'] => Ok(Selection::All),
            [b'[', subscript @ .., b']'] => arith::evaluate_text(subscript, self).map(Selection::Element),
            _ => return None,
        };
        Some(element.map(|selection| Reference { symbol: self.intern(name), selection }))
    }

    pub(in crate::shell) fn valid_reference(&mut self, text: &[u8]) -> Flow<Reference> {
        match self.reference(text) {
            Some(Ok(reference)) => Ok(reference),
            Some(Err(error)) => Err(self.fail(text, error.text())),
            None => Err(self.fail(text, "bad variable name")),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Reference {
    pub symbol: Symbol,
    pub selection: Selection,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    Variable,
    Element(i64),
    All,
}

impl Reference {
    pub fn index(self) -> Option<i64> {
        match self.selection {
            Selection::Element(index) => Some(index),
            _ => None,
        }
    }
}
