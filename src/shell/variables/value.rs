//! One variable: its value and its attributes.

use super::Array;
use crate::arith::Error;
use crate::memory::vector::Bytes;
use crate::profile::Arrays;
use crate::syntax::tree::Update;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Unset,
    Scalar(Bytes),
    Array(Arrays, Array),
}

/// A set of attributes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Attributes(u16);

impl Attributes {
    pub const NONE: Self = Self(0);
    pub const EXPORTED: Self = Self(1);
    pub const READ_ONLY: Self = Self(1 << 1);
    /// The shell works out the value whenever it is read.
    pub const COMPUTED: Self = Self(1 << 2);

    #[inline(always)]
    pub const fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    #[inline(always)]
    pub const fn except(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    #[inline(always)]
    pub const fn among(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }
}

#[derive(Clone, Default)]
pub struct Variable {
    pub(super) value: Value,
    pub(super) attributes: Attributes,
    /// The depth of the function call that made it local, or 0.
    pub(super) local_depth: u32,
}

impl Variable {
    #[inline(always)]
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// Whether it has any of the attributes.
    #[inline(always)]
    pub fn is(&self, attributes: Attributes) -> bool {
        self.attributes.among(attributes) != Attributes::NONE
    }

    pub fn is_set(&self) -> bool {
        !matches!(self.value, Value::Unset)
    }

    /// A scalar is its own element 0.
    pub(super) fn element(&self, index: i64) -> Option<&[u8]> {
        match &self.value {
            Value::Scalar(text) if matches!(index, 0 | -1) => Some(text),
            Value::Array(_, array) => array.get(array.resolve(index)?),
            _ => None,
        }
    }

    pub fn count(&self) -> usize {
        match &self.value {
            Value::Unset => 0,
            Value::Scalar(_) => 1,
            Value::Array(_, array) => array.count(),
        }
    }

    /// One more than the highest index.
    pub fn end(&self) -> i64 {
        match &self.value {
            Value::Array(_, array) => array.end(),
            _ => self.count() as i64,
        }
    }

    /// Visits the elements from index `first` on, until `visit` returns false.
    pub fn for_each(&self, first: i64, visit: &mut dyn FnMut(i64, &[u8]) -> bool) {
        match &self.value {
            Value::Scalar(text) if first <= 0 => _ = visit(0, text),
            Value::Array(_, array) => array.for_each(first, visit),
            _ => {}
        }
    }

    /// Makes it an array. A scalar becomes element 0.
    pub(super) fn as_array(&mut self, arrays: Arrays) -> &mut Array {
        loop {
            match self.value {
                Value::Array(_, ref mut array) => return array,
                _ => {
                    let mut array = Array::default();
                    if let Value::Scalar(text) = &mut self.value {
                        core::mem::swap(array.entry(0), text);
                    }
                    self.value = Value::Array(arrays, array);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn store(&mut self, index: Option<i64>, update: Update, value: &[u8]) -> Result<(), Error> {
        let text = match (&mut self.value, index) {
            (Value::Scalar(text), None) => text,
            (Value::Unset, None) => {
                self.value = Value::Scalar(Bytes::of(value));
                return Ok(());
            }
            _ => {
                let array = self.as_array(Arrays::BUILT.ok_or(Error::NoArrays)?);
                array.entry(array.resolve(index.unwrap_or(0)).ok_or(Error::BadSubscript)?)
            }
        };
        if update == Update::Replace {
            text.recycle(value.len());
        }
        text.append(value);
        Ok(())
    }
}
