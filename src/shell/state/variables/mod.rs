//! Variables and positional parameters, and what follows from their values.

mod arguments;
mod array;
mod effects;
mod journal;
mod keys;
pub mod known;
mod level;
mod references;
mod scope;
mod separators;
mod table;
mod value;

use super::status::PipeStatuses;
use crate::arith::Error;
use crate::cond::Dialect;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{Arrays, BASH, Bash};
use crate::syntax::tree::Update;
use crate::text::Encoding;
use crate::text::names::{Names, Symbol};
use crate::text::number::parse_natural;
pub use arguments::{Arguments, OptionPlace};
pub use array::Array;
pub use journal::Checkpoint;
pub use keys::Keys;
pub use level::Level;
pub use references::LONGEST_CHAIN;
pub use scope::{Owner, Scopes};
pub use separators::{Separator, Separators, WILDCARDS};
pub use table::Table;
pub use value::{Attributes, Binding, Shape, Value, Variable};

#[derive(Default)]
struct Slot {
    variable: Variable,
    /// The checkpoint that has already recorded the variable's earlier state.
    journal_level: u32,
}

/// The parameters that have no slot. A checkpoint keeps a copy of the whole.
#[derive(Clone, Default)]
struct Unnamed {
    arguments: Arguments,
    pipe_statuses: PipeStatuses,
    /// `BASH_COMMAND`
    command: [Bytes; BASH as usize],
    /// Rises when `PATH` changes, which outdates every remembered location.
    path_generation: u32,
    /// The state of `RANDOM`'s generator, or 0 before it has a seed.
    random_state: u32,
    /// The encoding ignores the locale.
    counts_bytes: bool,
}

/// The busiest fields come first, where addressing them is shortest.
#[repr(C)]
pub struct Variables {
    /// By symbol.
    slots: Vector<Slot>,
    /// How many checkpoints are open.
    level: u32,
    encoding: Encoding,
    locale_encoding: Encoding,

    /// `None` when `TEST_DIALECT` is not valid.
    dialect: Option<Dialect>,
    unnamed: Unnamed,
    /// What `local` has hidden.
    locals: Vector<scope::Hidden>,
    /// What the assignments before commands have hidden.
    temporaries: Vector<scope::Temporary>,
    /// What has changed since the checkpoints.
    journal: Vector<journal::Earlier>,
    names: Names,
    separators: Separators,

    seeds_drawn: u32,
    keys: Keys,
}

impl Variables {
    /// [`Self::import`] must come next.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            slots: Vector::new(),
            level: 0,
            encoding: Encoding::Bytes,
            locale_encoding: Encoding::Bytes,

            dialect: Some(Dialect::default()),
            unnamed: Unnamed::default(),
            locals: Vector::new(),
            temporaries: Vector::new(),
            journal: Vector::new(),
            names: Names::new(),
            separators: Separators::default(),

            seeds_drawn: 0,
            keys: Keys::default(),
        }
    }

    #[inline(always)]
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The name, to be kept while the table changes.
    #[inline(never)]
    pub fn copy_name(&self, symbol: Symbol) -> Bytes {
        Bytes::of(self.names().text(symbol))
    }

    /// For the parser. `add_slots` must follow before any new symbol is used.
    #[inline(always)]
    pub fn names_mut(&mut self) -> &mut Names {
        &mut self.names
    }

    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        let symbol = self.names.intern(name);
        self.add_slots();
        symbol
    }

    /// Gives a slot to each name that has been added since the last call.
    pub fn add_slots(&mut self) {
        while self.slots.len() < self.names.count() {
            self.slots.push(Slot::default());
        }
    }

    #[inline(never)]
    pub fn get(&self, symbol: Symbol) -> &Variable {
        self.get_inline(symbol)
    }

    /// `get` for the paths of every expansion and assignment.
    #[inline(always)]
    pub fn get_inline(&self, symbol: Symbol) -> &Variable {
        &self.slots[symbol.index()].variable
    }

    pub fn element(&self, symbol: Symbol, index: Option<i64>) -> Option<&[u8]> {
        self.get_inline(symbol).element(index, &self.keys)
    }

    pub fn value(&self, symbol: Symbol) -> Option<&[u8]> {
        self.element(symbol, None)
    }

    pub fn value_of(&self, name: &[u8]) -> Option<&[u8]> {
        self.slots.get(self.names.find(name)?.index())?.variable.element(None, &self.keys)
    }

    /// The value, if it is a natural number.
    pub fn number_of(&self, name: &[u8]) -> Option<i32> {
        parse_natural(self.value_of(name)?)
    }

    #[inline(always)]
    pub fn arguments(&self) -> &Arguments {
        &self.unnamed.arguments
    }

    #[inline(always)]
    pub fn arguments_mut(&mut self) -> &mut Arguments {
        &mut self.unnamed.arguments
    }

    #[inline(always)]
    pub fn pipe_statuses(&mut self) -> &mut PipeStatuses {
        &mut self.unnamed.pipe_statuses
    }

    /// The text of `BASH_COMMAND`. Only code behind `profile::BASH` may ask.
    #[inline(always)]
    pub fn command(&mut self) -> &mut Bytes {
        &mut self.unnamed.command.as_mut_slice()[0]
    }

    #[inline(always)]
    pub fn keys(&mut self) -> &mut Keys {
        &mut self.keys
    }

    pub fn key(&self, index: Option<i64>) -> &[u8] {
        self.keys.get(index)
    }

    fn writable(&mut self, symbol: Symbol) -> Result<&mut Variable, Error> {
        let variable = self.change(symbol);
        if variable.is(Attributes::READ_ONLY) { Err(Error::ReadOnly) } else { Ok(variable) }
    }

    #[inline]
    pub fn assign(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
        update: Update,
        value: &[u8],
    ) -> Result<(), Error> {
        self.writable(symbol)?;
        self.slots[symbol.index()].variable.store(index, &self.keys, update, value)?;
        self.note_assignment(symbol);
        Ok(())
    }

    /// Makes it an array, which is empty unless it is to be appended to.
    pub fn start_array(&mut self, arrays: Arrays, symbol: Symbol, update: Update) -> Result<(), Error> {
        let variable = self.writable(symbol)?;
        match (&mut variable.value, update) {
            (Value::Table(_, table), Update::Replace) => *table = Table::default(),
            (Value::Table(..), _) => {}
            (value, _) => {
                if update == Update::Replace {
                    *value = Value::Unset;
                }
                variable.as_array(arrays);
            }
        }
        self.note_assignment(symbol);
        Ok(())
    }

    /// Gives a variable the value that the shell has worked out for it.
    pub fn set_computed(&mut self, symbol: Symbol, value: Value) {
        self.change(symbol).value = value;
    }

    pub fn unset(&mut self, symbol: Symbol, index: Option<i64>) -> Result<(), Error> {
        self.writable(symbol)?;
        let variable = &mut self.slots[symbol.index()].variable;
        match (index, &mut variable.value) {
            (Some(_), Value::Table(_, table)) => table.remove(self.keys.get(index)),
            (Some(index), Value::Array(_, array)) => {
                array.remove(array.resolve(index).ok_or(Error::BadSubscript)?)
            }
            (Some(1..), _) => {}
            _ => *variable = Variable { binding: variable.binding, ..Variable::default() },
        }
        self.note_change(symbol);
        Ok(())
    }

    pub fn add_attributes(&mut self, symbol: Symbol, attributes: Attributes) {
        let variable = self.change(symbol);
        variable.attributes = variable.attributes.and(attributes);
    }

    pub fn remove_attributes(&mut self, symbol: Symbol, attributes: Attributes) {
        let variable = self.change(symbol);
        variable.attributes = variable.attributes.except(attributes);
    }

    /// The exported variables as `name=value`, each ended by a NUL. Arrays have no such form.
    ///
    /// With `looks_behind`, a variable that gives programs nothing leaves them the one that it hides.
    pub fn environment(&self, looks_behind: Option<Bash>) -> Bytes {
        let mut text = Bytes::new();
        for (index, Slot { variable, .. }) in self.slots.iter().enumerate() {
            let mut value = variable.exported_text();
            if looks_behind.is_some() && value.is_none() && variable.binding != Binding::GLOBAL {
                value = self.hidden_export(Symbol(index as u32));
            }
            if let Some(value) = value {
                text.append(self.names.text(Symbol(index as u32)));
                text.push(b'=');
                text.append(value);
                text.push(0);
            }
        }
        text
    }

    /// The names that are `wanted`, in order.
    pub fn sorted_names(&self, wanted: &dyn Fn(Symbol, &Variable) -> bool) -> Vector<Bytes> {
        let mut names = Vector::new();
        for (index, slot) in self.slots.iter().enumerate() {
            let symbol = Symbol(index as u32);
            if wanted(symbol, &slot.variable) {
                names.push(Bytes::of(self.names.text(symbol)));
            }
        }
        crate::text::sort(&mut names);
        names
    }
}
