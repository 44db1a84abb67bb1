//! Earlier states of variables, kept so that they can be put back.

use super::arguments::OptionPlace;
use super::{Attributes, Value, Variable, Variables, known};
use crate::arith::Error;
use crate::memory::vector::Vector;
use crate::profile::BASH;
use crate::text::names::Symbol;

/// Marks a hidden variable that has been put back early.
const REVEALED: Symbol = Symbol(u32::MAX);

pub struct Saved {
    symbol: Symbol,
    journal_level: u32,
    variable: Variable,
}

/// A state of the variables to come back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    hidden: u32,
    journal: u32,
    /// What assigning to `OPTIND`, `RANDOM` and `PATH` changes besides their values.
    option_place: OptionPlace,
    random_state: u32,
    path_generation: u32,
}

impl Variables {
    /// Every change to a variable starts here, so that it can be rolled back.
    pub(super) fn change(&mut self, symbol: Symbol) -> &mut Variable {
        let slot = &mut self.slots[symbol.index()];
        if slot.journal_level != self.level {
            record(
                &mut self.journal,
                symbol,
                core::mem::replace(&mut slot.journal_level, self.level),
                &slot.variable,
            );
        }
        &mut slot.variable
    }

    /// Where `restore` comes back to.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    /// Hides a variable behind an unset one until `restore`.
    pub fn hide(&mut self, symbol: Symbol, local_depth: u32) -> Result<(), Error> {
        let current = self.writable(symbol)?;
        let fresh = Variable {
            attributes: current.attributes.among(Attributes::EXPORTED),
            local_depth,
            ..Variable::default()
        };
        let variable = core::mem::replace(current, fresh);
        self.hidden.push(Saved { symbol, journal_level: 0, variable });
        self.note_change(symbol);
        Ok(())
    }

    /// Hides a variable for one command, behind an exported one that may start with the same value.
    pub fn hide_for_command(&mut self, symbol: Symbol, keeps_value: bool) -> Result<(), Error> {
        let value = if keeps_value { self.get(symbol).value.clone() } else { Value::Unset };
        self.hide(symbol, 0)?;
        self.set_computed(symbol, value);
        self.add_attributes(symbol, Attributes::EXPORTED);
        Ok(())
    }

    pub fn make_local(&mut self, symbol: Symbol, depth: u32) -> Result<(), Error> {
        if self.get(symbol).local_depth == depth { Ok(()) } else { self.hide(symbol, depth) }
    }

    #[inline(always)]
    pub fn restore(&mut self, mark: usize) {
        while self.hidden.len() > mark {
            self.put_back(false);
        }
    }

    pub fn is_hiding(&self, symbol: Symbol) -> bool {
        self.hidden.iter().any(|saved| saved.symbol == symbol)
    }

    /// Changes places with the global variable that it hides. No checkpoint covers this.
    pub fn swap_with_global(&mut self, symbol: Symbol) {
        if let Some(saved) = self.hidden.iter_mut().find(|saved| saved.symbol == symbol) {
            core::mem::swap(&mut saved.variable, &mut self.slots[symbol.index()].variable);
            self.note_change(symbol);
        }
    }

    /// Gives way to the variable that it hides. No checkpoint covers this.
    pub fn reveal(&mut self, symbol: Symbol) {
        if let Some(saved) = self.hidden.iter_mut().rev().find(|saved| saved.symbol == symbol) {
            saved.symbol = REVEALED;
            core::mem::swap(&mut saved.variable, &mut self.slots[symbol.index()].variable);
            self.note_change(symbol);
        }
    }

    #[inline(never)]
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.level += 1;
        Checkpoint {
            hidden: self.hidden.len() as u32,
            journal: self.journal.len() as u32,
            option_place: self.arguments.option_place,
            random_state: self.random_state,
            path_generation: self.path_generation,
        }
    }

    /// Undoes all that has been done to variables since the latest checkpoint.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint) {
        self.restore(checkpoint.hidden as usize);
        while self.journal.len() > checkpoint.journal as usize {
            self.put_back(true);
        }
        self.arguments.option_place = checkpoint.option_place;
        (self.random_state, self.path_generation) = (checkpoint.random_state, checkpoint.path_generation);
        self.level -= 1;
    }

    fn put_back(&mut self, from_journal: bool) {
        let stack = if from_journal { &mut self.journal } else { &mut self.hidden };
        if let Some(Saved { symbol, journal_level, variable }) = stack.pop() {
            if BASH && symbol == REVEALED {
                return;
            }
            let slot = &mut self.slots[symbol.index()];
            slot.variable = variable;
            if from_journal {
                slot.journal_level = journal_level;
            }
            self.note_change(symbol);
        }
    }

    /// Frees the names that no variable uses and that `release` gives up, such as those made and unset through `eval`.
    ///
    /// No unpinned symbol may be held, and no open checkpoint rolled back afterwards.
    #[cold]
    pub fn sweep(&mut self, release: &mut dyn FnMut(Symbol) -> bool) {
        self.journal.clear();
        let mut is_saved = Vector::new();
        is_saved.fill_to(self.slots.len(), false);
        for saved in &self.hidden {
            if !BASH || saved.symbol != REVEALED {
                is_saved[saved.symbol.index()] = true;
            }
        }
        self.names.sweep(&mut |symbol| {
            let variable = &self.slots[symbol.index()].variable;
            symbol > known::LAST
                && !is_saved[symbol.index()]
                && !variable.is_set()
                && variable.attributes == Attributes::NONE
                && release(symbol)
        });
    }
}

#[inline(never)]
fn record(journal: &mut Vector<Saved>, symbol: Symbol, journal_level: u32, variable: &Variable) {
    journal.push(Saved { symbol, journal_level, variable: variable.clone() });
}
