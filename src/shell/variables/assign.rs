//! Changing and unsetting variables.

use super::{Array, Value, Variable, literal};
use crate::arith::Error;
use crate::memory::vector::Bytes;
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Unwind};
use crate::syntax::tree::Update;
use crate::text::names::Symbol;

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
            text.recycle(value.len());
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
}
