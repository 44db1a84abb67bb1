//! Assignment as scripts see it: with options, arithmetic and messages around the variables themselves.

mod attributes;

pub mod literal;
mod reference;
pub mod request;

use crate::arith::Error;
use crate::profile::{Arrays, BASH};
use crate::rules::Rule;
use crate::shell::process::wording::fail_bad_name;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Attributes;
use crate::shell::state::variables::known::ForBash;
use crate::shell::{Flow, Shell, Unwind};
use crate::syntax::tree::Update;
use crate::sys::OwnProcess;
use crate::text::names::{Symbol, is_name};
use crate::text::number::Digits;
use attributes::NEEDS_CARE;
pub use reference::{Reference, Selection};

impl Shell {
    pub fn try_assign(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
        update: Update,
        value: &[u8],
    ) -> Result<(), Error> {
        if BASH && self.variables.get_inline(symbol).is(NEEDS_CARE) {
            return self.assign_with_care(symbol, index, update, value);
        }
        self.store(symbol, index, update, value)
    }

    /// Assigns with no regard for bash's attributes.
    #[inline]
    pub fn store(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
        update: Update,
        value: &[u8],
    ) -> Result<(), Error> {
        match (Arrays::BUILT.filter(|_| literal::is_literal(value)), index) {
            (None, _) => self.variables.assign(symbol, index, update, value)?,
            (Some(arrays), None) => self.assign_literal(arrays, symbol, update, value)?,
            (Some(_), Some(_)) => return Err(Error::BadSubscript),
        }
        if self.is_on(Opt::ALLEXPORT)
            && !(self.follows(Rule::ExportsFunctions) && self.variables.get(symbol).shape().is_some())
        {
            self.variables.add_attributes(symbol, Attributes::EXPORTED);
        }
        if BASH && (symbol == ForBash::HistorySize.symbol() || symbol == ForBash::HistoryFileSize.symbol()) {
            self.apply_history_limit(symbol);
        }
        Ok(())
    }

    fn assign_literal(
        &mut self,
        arrays: Arrays,
        symbol: Symbol,
        update: Update,
        mut literal: &[u8],
    ) -> Result<(), Error> {
        self.variables.start_array(arrays, symbol, update)?;
        if BASH {
            // A reference that has no target yet becomes a plain array.
            self.variables.remove_attributes(symbol, Attributes::REFERENCE);
        }
        let mut next = self.variables.get(symbol).end();
        let needs_keys = literal::starts_with_subscript(literal);
        while let Some(mut element) = literal::take_element(&mut literal) {
            let index = match element.subscript {
                mut key if self.variables.is_table(symbol) => {
                    // Elements without keys are keys and values in turn.
                    if key.is_none() && !needs_keys {
                        key = Some(element.value);
                        element.value = literal::take_element(&mut literal).map_or(b"", |next| next.value);
                    }
                    self.variables.keys().add(key.unwrap_or_default())
                }
                Some(subscript) => crate::arith::evaluate_text(subscript, self.lend())?,
                None => next,
            };
            match self.try_assign(symbol, Some(index), element.update, element.value) {
                Err(error @ Error::BadSubscript) if self.follows(Rule::ErrorsSpareOtherOperands) => {
                    self.warn(&self.variables.copy_name(symbol), error.text());
                    continue;
                }
                result => result?,
            }
            next = index.saturating_add(if index < 0 { self.variables.get(symbol).end() + 1 } else { 1 });
        }
        Ok(())
    }

    pub fn assign(&mut self, symbol: Symbol, index: Option<i64>, update: Update, value: &[u8]) -> Flow {
        let result = self.try_assign(symbol, index, update, value);
        self.check_variable(symbol, result)
    }

    pub fn set(&mut self, symbol: Symbol, value: &[u8]) -> Flow {
        self.assign(symbol, None, Update::Replace, value)
    }

    pub fn set_named(&mut self, name: &[u8], value: &[u8]) -> Flow {
        let symbol = self.valid_name(name)?;
        self.set(symbol, value)
    }

    pub fn set_number(&mut self, name: &[u8], number: i64) -> Flow {
        self.set_named(name, Digits::default().format(number))
    }

    pub fn export(&mut self, name: &[u8], value: &[u8]) -> Flow {
        let symbol = self.variables.intern(name);
        self.variables.add_attributes(symbol, Attributes::EXPORTED);
        self.set(symbol, value)
    }

    pub fn unset(&mut self, symbol: Symbol, index: Option<i64>) -> Flow {
        let result = self.variables.unset(symbol, index);
        self.check_variable(symbol, result)
    }

    pub fn make_local(&mut self, symbol: Symbol) -> Flow {
        let depth = self.calls.depth();
        let result = if self.follows(Rule::LocalsTakeOver) {
            let inherits = self.is_on(Opt::LOCALVAR_INHERIT);
            self.variables.take_over_as_local(symbol, depth, inherits)
        } else {
            self.variables.make_local(symbol, depth)
        };
        self.check_variable(symbol, result)
    }

    /// Reports a change to a variable that failed.
    pub fn check_variable(&mut self, symbol: Symbol, result: Result<(), Error>) -> Flow {
        result.map_err(|error| self.fail_variable(symbol, error))
    }

    #[cold]
    pub fn fail_variable(&mut self, symbol: Symbol, error: Error) -> Unwind {
        let name = self.variables.copy_name(symbol);
        let unwind = self.fail_arithmetic(&name, error);
        match error {
            Error::ReadOnly | Error::BadSubscript | Error::Circular | Error::Unset => unwind,
            _ => self.count_as_arithmetic(unwind),
        }
    }

    /// The symbol of a name that a built-in was given.
    pub fn valid_name(&mut self, name: &[u8]) -> Flow<Symbol> {
        if is_name(name) { Ok(self.variables.intern(name)) } else { Err(fail_bad_name(self, name)) }
    }

    /// Frees the names that nothing uses. It runs only between commands, when no unpinned symbol is held.
    #[inline(always)]
    pub fn sweep_names(&mut self) -> Flow {
        if self.variables.names().needs_sweep() { self.sweep_names_now() } else { Ok(()) }
    }

    #[cold]
    fn sweep_names_now(&mut self) -> Flow {
        if OwnProcess::get().is_none() && !self.variables.names().is_sweep_overdue() {
            return Ok(());
        }
        let (process, parts) = (self.process()?, self.parts());
        parts.variables.sweep(process, &mut |symbol| parts.commands.change(process).release(symbol));
        parts.known_builtins.forget();
        Ok(())
    }
}
