//! Checkpoints: undoing all that a subshell without a process has done to variables.

use super::arguments::OptionPlace;
use super::scope::FunctionScope;
use super::{Variable, Variables};
use crate::memory::vector::Vector;
use crate::text::names::Symbol;

/// A variable as it was before its first change since a checkpoint.
pub struct Earlier {
    symbol: Symbol,
    journal_level: u32,
    variable: Variable,
}

/// A state of the variables to come back to.
#[must_use]
pub struct Checkpoint {
    /// A subshell in a function may declare locals of its own.
    locals: FunctionScope,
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
            record(&mut self.journal, symbol, slot.journal_level, &slot.variable);
            slot.journal_level = self.level;
        }
        &mut slot.variable
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        self.level += 1;
        Checkpoint {
            locals: self.begin_function(),
            journal: self.journal.len() as u32,
            option_place: self.arguments.option_place,
            random_state: self.random_state,
            path_generation: self.path_generation,
        }
    }

    /// Undoes all that has been done to variables since the latest checkpoint.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.end_function(checkpoint.locals);
        while self.journal.len() > checkpoint.journal as usize
            && let Some(Earlier { symbol, journal_level, variable }) = self.journal.pop()
        {
            self.slots[symbol.index()].journal_level = journal_level;
            self.put_back(symbol, variable);
        }
        self.arguments.option_place = checkpoint.option_place;
        (self.random_state, self.path_generation) = (checkpoint.random_state, checkpoint.path_generation);
        self.level -= 1;
    }
}

fn record(journal: &mut Vector<Earlier>, symbol: Symbol, journal_level: u32, variable: &Variable) {
    journal.push(Earlier { symbol, journal_level, variable: variable.clone() });
}
