//! One variable: its value and its attributes.

use super::{Array, Keys, Table};
use crate::arith::Error;
use crate::memory::vector::Bytes;
use crate::profile::{Arrays, Bash};
use crate::syntax::tree::Update;
use crate::text::number::Digits;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Unset,
    Scalar(Bytes),
    Array(Arrays, Array),
    Table(Bash, Table),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Indexed,
    Associative,
}

/// The scope that a variable belongs to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Binding(u32);

impl Binding {
    pub const GLOBAL: Self = Self(0);
    /// That of an assignment before a command.
    pub const TEMPORARY: Self = Self(u32::MAX);

    /// That of the function call at `depth`, counted from 1.
    pub fn local(depth: u32) -> Self {
        Self(depth)
    }

    pub fn is_local(self) -> bool {
        self != Self::GLOBAL && self != Self::TEMPORARY
    }
}

/// A set of attributes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Attributes(Bits);

#[cfg(feature = "bash-script")]
type Bits = u16;
#[cfg(not(feature = "bash-script"))]
type Bits = u8;

impl Attributes {
    pub const NONE: Self = Self(0);
    pub const EXPORTED: Self = Self(1);
    pub const READ_ONLY: Self = Self(1 << 1);
    pub const INTEGER: Self = Self(1 << 2);
    pub const LOWER_CASE: Self = Self(1 << 3);
    pub const UPPER_CASE: Self = Self(1 << 4);
    pub const CASES: Self = Self::LOWER_CASE.and(Self::UPPER_CASE).and(Self::CAPITALIZED);
    /// Its value names the variable that it stands for.
    pub const REFERENCE: Self = Self(1 << 5);
    /// The shell works out the value whenever it is read.
    pub const COMPUTED: Self = Self(1 << 6);
    /// `declare` has named it, and nothing has been assigned since.
    pub const ONLY_DECLARED: Self = Self(1 << 7);
    /// A function inherits the `DEBUG` and `RETURN` traps. Without the `bash` profile there is no bit for it.
    pub const TRACED: Self = Self((1u16 << 8) as Bits);
    /// It had a value before it got an attribute of case.
    pub const UNCONVERTED: Self = Self((1u16 << 9) as Bits);
    /// The first letter is in upper case, and the rest in lower.
    pub const CAPITALIZED: Self = Self((1u16 << 10) as Bits);

    /// The options of `declare` that stand for attributes, in the order in which it lists them.
    pub const LETTERS: [(u8, Self); 8] = [
        (b'i', Self::INTEGER),
        (b'n', Self::REFERENCE),
        (b'r', Self::READ_ONLY),
        (b't', Self::TRACED),
        (b'x', Self::EXPORTED),
        (b'c', Self::CAPITALIZED),
        (b'l', Self::LOWER_CASE),
        (b'u', Self::UPPER_CASE),
    ];

    pub fn with_letter(wanted: u8) -> Option<Self> {
        Self::LETTERS.iter().find(|(letter, _)| *letter == wanted).map(|(_, attribute)| *attribute)
    }

    #[inline(always)]
    pub fn has_any(self, others: Self) -> bool {
        self.among(others) != Self::NONE
    }

    #[inline(always)]
    pub fn are_several(self) -> bool {
        self.0 != 0 && !self.0.is_power_of_two()
    }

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
    pub(super) binding: Binding,
}

impl Variable {
    #[inline(always)]
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// Whether it has any of the attributes.
    #[inline(always)]
    pub fn is(&self, attributes: Attributes) -> bool {
        self.attributes.has_any(attributes)
    }

    pub fn binding(&self) -> Binding {
        self.binding
    }

    /// Whether `declare` shows it.
    pub fn is_declared(&self) -> bool {
        self.is_set()
            || self.binding.is_local()
            || self.attributes.except(Attributes::COMPUTED) != Attributes::NONE
    }

    /// `None` unless it is an array.
    pub fn shape(&self) -> Option<Shape> {
        match self.value {
            Value::Array(..) => Some(Shape::Indexed),
            Value::Table(..) => Some(Shape::Associative),
            Value::Unset | Value::Scalar(_) => None,
        }
    }

    /// What a program's environment gets of it.
    #[inline(always)]
    pub(super) fn exported_text(&self) -> Option<&[u8]> {
        match &self.value {
            Value::Scalar(text) if self.is(Attributes::EXPORTED) => Some(text),
            _ => None,
        }
    }

    pub fn is_set(&self) -> bool {
        !matches!(self.value, Value::Unset)
    }

    /// A scalar is its own element 0.
    pub(super) fn element(&self, selected: Option<i64>, keys: &Keys) -> Option<&[u8]> {
        let index = selected.unwrap_or(0);
        match &self.value {
            Value::Table(_, table) => table.get(keys.get(selected)),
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
            Value::Table(_, table) => table.count(),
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
            Value::Table(_, table) => {
                let mut index = 0;
                table.for_each(&mut |_, value| {
                    index += 1;
                    // bash counts these from 1.
                    _ = index >= first && visit(index - 1, value);
                })
            }
            _ => {}
        }
    }

    /// Visits each key or index, and its value.
    pub fn for_each_pair(&self, visit: &mut dyn FnMut(&[u8], &[u8])) {
        match &self.value {
            Value::Table(_, table) => table.for_each(visit),
            _ => self.for_each(0, &mut |index, value| {
                visit(Digits::default().format(index), value);
                true
            }),
        }
    }

    /// Makes it an array. A scalar becomes element 0.
    pub(super) fn as_array(&mut self, arrays: Arrays) -> &mut Array {
        if !matches!(self.value, Value::Array(..)) {
            let mut array = Array::default();
            if let Value::Scalar(text) = &mut self.value {
                core::mem::swap(array.entry(0), text);
            }
            self.value = Value::Array(arrays, array);
        }
        let Value::Array(_, array) = &mut self.value else { unreachable!() };
        array
    }

    #[inline(always)]
    pub(super) fn store(
        &mut self,
        index: Option<i64>,
        keys: &Keys,
        update: Update,
        value: &[u8],
    ) -> Result<(), Error> {
        let text = match (&mut self.value, index) {
            (Value::Scalar(text), None) => text,
            (Value::Table(_, table), _) => {
                table.entry(Some(keys.get(index)).filter(|key| !key.is_empty()).ok_or(Error::BadSubscript)?)
            }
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
