//! Checkpoints: undoing all that a subshell without a process has done to variables.

use super::{Scopes, Unnamed, Variable, Variables};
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
    scopes: Scopes,
    journal: u32,
    unnamed: Unnamed,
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

    /// The pattern has no `..`, so a new field does not compile until it is known to be undone.
    pub fn checkpoint(&mut self) -> Checkpoint {
        let scopes = self.scopes();
        let Self {
            level,
            journal,
            unnamed,
            // The journal and the scopes cover these.
            slots: _,
            locals: _,
            temporaries: _,
            // These follow from the values.
            encoding: _,
            locale_encoding: _,
            dialect: _,
            separators: _,
            // No script can see these.
            names: _,
            seeds_drawn: _,
            keys: _,
        } = self;
        *level += 1;
        Checkpoint { scopes, journal: journal.len() as u32, unnamed: unnamed.clone() }
    }

    /// Undoes all that has been done to variables since the latest checkpoint.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.end_scopes(checkpoint.scopes);
        while self.journal.len() > checkpoint.journal as usize
            && let Some(Earlier { symbol, journal_level, variable }) = self.journal.pop()
        {
            self.slots[symbol.index()].journal_level = journal_level;
            self.put_back(symbol, variable);
        }
        self.unnamed = checkpoint.unnamed;
        self.count_bytes(self.unnamed.counts_bytes);
        self.level -= 1;
    }

    /// Like `roll_back`, but the positional parameters and the state of `RANDOM` stay as they are.
    pub fn roll_back_assignments(&mut self, checkpoint: Checkpoint) {
        self.roll_back(Checkpoint { unnamed: self.unnamed.clone(), ..checkpoint });
    }

    pub fn journal_length(&self) -> usize {
        self.journal.len()
    }

    /// Puts the changes since the journal had that length beyond the reach of a roll-back.
    pub fn keep_changes_since(&mut self, length: usize) {
        while self.journal.len() > length
            && let Some(Earlier { symbol, journal_level, .. }) = self.journal.pop()
        {
            self.slots[symbol.index()].journal_level = journal_level;
        }
    }
}

fn record(journal: &mut Vector<Earlier>, symbol: Symbol, journal_level: u32, variable: &Variable) {
    journal.push(Earlier { symbol, journal_level, variable: variable.clone() });
}
