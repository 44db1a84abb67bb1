//! Variables and positional parameters.

mod array;
mod assign;
pub mod literal;
mod reference;
mod scope;
mod special;

pub use array::Array;
pub use reference::Selection;
pub use scope::Scopes;
pub use special::{PipeStatuses, known};

use super::execute::CommandName;
use super::{Flow, Shell};
use crate::memory::vector::{Bytes, Vector};
use crate::sys::process::StringList;
use crate::text::names::Symbol;
use alloc::boxed::Box;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Unset,
    Scalar(Bytes),
    Array(Array),
}

#[derive(Clone, Default)]
pub struct Variable {
    pub value: Value,
    pub is_exported: bool,
    pub is_read_only: bool,
    /// The shell works out the value whenever it is read.
    pub is_dynamic: bool,
    /// The depth of the function call that made it local, or 0.
    local_depth: u32,
}

/// Everything that one name stands for.
#[derive(Default)]
pub struct Slot {
    pub variable: Variable,
    /// The deferred subshell that has already recorded the variable's earlier state.
    journal_level: u32,
    pub command: Option<Box<CommandName>>,
}

/// The positional parameters, and how far `getopts` has come in them.
#[derive(Default)]
pub struct Arguments {
    list: Vector<Bytes>,
    pub shifted: usize,
    pub option_place: OptionPlace,
}

#[derive(Clone, Copy, Default)]
pub struct OptionPlace {
    /// The words that `getopts` has begun to read.
    pub words_done: u32,
    /// Where the next letter stands in the last of them, or 0 if that is used up.
    pub offset: u32,
}

impl Arguments {
    pub fn new(fields: &[&[u8]]) -> Self {
        let mut list = Vector::new();
        for field in fields {
            list.push(Bytes::of(field));
        }
        Self { list, ..Self::default() }
    }

    #[inline]
    pub fn all(&self) -> &[Bytes] {
        self.list.get(self.shifted..).unwrap_or_default()
    }
}

impl Variable {
    /// A scalar is its own element 0.
    pub fn element(&self, index: i64) -> Option<&[u8]> {
        match &self.value {
            Value::Scalar(text) if matches!(index, 0 | -1) => Some(text),
            Value::Array(array) => array.get(array.resolve(index)?),
            _ => None,
        }
    }

    pub fn count(&self) -> usize {
        match &self.value {
            Value::Unset => 0,
            Value::Scalar(_) => 1,
            Value::Array(array) => array.count(),
        }
    }

    /// Visits the elements from index `first` on, until `visit` returns false.
    pub fn for_each(&self, first: i64, visit: &mut dyn FnMut(i64, &[u8]) -> bool) {
        match &self.value {
            Value::Scalar(text) if first <= 0 => _ = visit(0, text),
            Value::Array(array) => array.for_each(first, visit),
            _ => {}
        }
    }
}

impl Shell {
    pub(super) fn intern(&mut self, name: &[u8]) -> Symbol {
        let symbol = self.names.intern(name);
        self.add_slots();
        symbol
    }

    /// Gives a slot to each name that has been added since the last call.
    pub(super) fn add_slots(&mut self) {
        while self.slots.len() < self.names.count() {
            self.slots.push(Slot::default());
        }
    }

    /// The symbol of a name that a built-in was given.
    pub(super) fn valid_name(&mut self, name: &[u8]) -> Flow<Symbol> {
        if crate::text::names::is_name(name) {
            Ok(self.intern(name))
        } else {
            Err(self.fail(name, "bad variable name"))
        }
    }

    pub(super) fn variable(&self, symbol: Symbol) -> &Variable {
        &self.slots[symbol.index()].variable
    }

    pub(super) fn value(&self, symbol: Symbol) -> Option<&[u8]> {
        self.variable(symbol).element(0)
    }

    pub(super) fn value_of(&self, name: &[u8]) -> Option<&[u8]> {
        self.slots.get(self.names.find(name)?.index())?.variable.element(0)
    }

    /// The exported variables. Arrays have no form in the environment.
    pub(super) fn environment(&self) -> StringList {
        let mut text = Bytes::new();
        for (index, slot) in self.slots.iter().enumerate() {
            if let Variable { is_exported: true, value: Value::Scalar(value), .. } = &slot.variable {
                text.append(self.names.text(Symbol(index as u32)));
                text.push(b'=');
                text.append(value);
                text.push(0);
            }
        }
        StringList::new(text)
    }

    /// The names whose slots satisfy `wanted`, in order.
    pub(super) fn sorted_names(&self, wanted: &dyn Fn(&Slot) -> bool) -> Vector<Bytes> {
        let mut names = Vector::new();
        for (index, slot) in self.slots.iter().enumerate() {
            if wanted(slot) {
                names.push(Bytes::of(self.names.text(Symbol(index as u32))));
            }
        }
        crate::text::sort(&mut names);
        names
    }

    /// The positional parameters, for changing them.
    pub(super) fn arguments_mut(&mut self) -> Flow<&mut Arguments> {
        if self.deferred.last().is_some_and(|deferred| deferred.frame_depth == self.frame.depth) {
            self.process()?;
        }
        Ok(&mut self.arguments)
    }
}
