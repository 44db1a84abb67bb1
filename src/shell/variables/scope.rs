//! Earlier states of variables, kept so that they can be put back.

use super::{OptionPlace, Slot, Value, Variable, known};
use crate::arith::Error;
use crate::memory::vector::Vector;
use crate::shell::{Flow, Shell};
use crate::text::names::Symbol;

struct Saved {
    symbol: Symbol,
    journal_level: u32,
    variable: Variable,
}

#[derive(Default)]
pub struct Scopes {
    /// What `local` and the assignments before a command have hidden.
    hidden: Vector<Saved>,
    /// What deferred subshells have changed.
    journal: Vector<Saved>,
    /// How many deferred subshells are running.
    level: u32,
}

/// The state of the variables before a deferred subshell.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    hidden: usize,
    journal: usize,
    /// What assigning to `OPTIND`, `RANDOM` and `PATH` changes besides their values.
    option_place: OptionPlace,
    random_state: u32,
    path_generation: u32,
}

impl Scopes {
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    #[inline(never)]
    fn record(&mut self, symbol: Symbol, slot: &mut Slot) {
        let journal_level = core::mem::replace(&mut slot.journal_level, self.level);
        self.journal.push(Saved { symbol, journal_level, variable: slot.variable.clone() });
    }
}

impl Shell {
    /// Every change to a variable starts here, so that a deferred subshell can undo it.
    pub(in crate::shell) fn variable_mut(&mut self, symbol: Symbol) -> &mut Variable {
        let slot = &mut self.slots[symbol.index()];
        if slot.journal_level != self.scopes.level {
            self.scopes.record(symbol, slot);
        }
        &mut slot.variable
    }

    /// Hides a variable behind an unset one until `restore_variables`.
    pub(in crate::shell) fn hide(&mut self, symbol: Symbol, local_depth: u32) -> Flow<&mut Variable> {
        let current = self.variable_mut(symbol);
        if current.is_read_only {
            return Err(self.fail_variable(symbol, Error::ReadOnly));
        }
        let fresh = Variable { is_exported: current.is_exported, local_depth, ..Variable::default() };
        let variable = core::mem::replace(current, fresh);
        self.scopes.hidden.push(Saved { symbol, journal_level: 0, variable });
        self.note_change(symbol);
        Ok(&mut self.slots[symbol.index()].variable)
    }

    /// Hides a variable for one command, behind an exported one that may start with the same value.
    pub(in crate::shell) fn hide_for_command(&mut self, symbol: Symbol, keeps_value: bool) -> Flow {
        let value = if keeps_value { self.variable(symbol).value.clone() } else { Value::Unset };
        let variable = self.hide(symbol, 0)?;
        (variable.value, variable.is_exported) = (value, true);
        Ok(())
    }

    pub(in crate::shell) fn make_local(&mut self, symbol: Symbol) -> Flow {
        if self.variable(symbol).local_depth == self.frame.depth {
            return Ok(());
        }
        self.hide(symbol, self.frame.depth).map(drop)
    }

    #[inline(always)]
    pub(in crate::shell) fn restore_variables(&mut self, mark: usize) {
        while self.scopes.hidden.len() > mark {
            self.put_back(false);
        }
    }

    #[inline(never)]
    pub(in crate::shell) fn checkpoint(&mut self) -> Checkpoint {
        self.scopes.level += 1;
        Checkpoint {
            hidden: self.scopes.hidden.len(),
            journal: self.scopes.journal.len(),
            option_place: self.arguments.option_place,
            random_state: self.random_state,
            path_generation: self.path_generation,
        }
    }

    /// Undoes all that a deferred subshell did to variables.
    pub(in crate::shell) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.restore_variables(checkpoint.hidden);
        while self.scopes.journal.len() > checkpoint.journal {
            self.put_back(true);
        }
        self.arguments.option_place = checkpoint.option_place;
        (self.random_state, self.path_generation) = (checkpoint.random_state, checkpoint.path_generation);
        self.scopes.level -= 1;
    }

    fn put_back(&mut self, from_journal: bool) {
        let stack = if from_journal { &mut self.scopes.journal } else { &mut self.scopes.hidden };
        if let Some(Saved { symbol, journal_level, variable }) = stack.pop() {
            let slot = &mut self.slots[symbol.index()];
            slot.variable = variable;
            if from_journal {
                slot.journal_level = journal_level;
            }
            self.note_change(symbol);
        }
    }

    /// Frees the names that nothing uses, such as those made and unset through `eval`.
    ///
    /// It runs only between commands, when no unpinned symbol is held.
    #[inline(always)]
    pub(in crate::shell) fn sweep_names(&mut self) -> Flow {
        if self.names.needs_sweep() { self.process().map(|_| self.sweep_names_now()) } else { Ok(()) }
    }

    #[cold]
    fn sweep_names_now(&mut self) {
        let Self { names, slots, scopes, .. } = self;
        // What is left in the journal belongs to subshells that have since got a process.
        scopes.journal.clear();
        let mut is_saved = Vector::new();
        is_saved.fill_to(slots.len(), false);
        for saved in &scopes.hidden {
            is_saved[saved.symbol.index()] = true;
        }
        names.sweep(&mut |symbol| {
            let slot = &mut slots[symbol.index()];
            let is_vacant = symbol > known::LAST
                && !is_saved[symbol.index()]
                && matches!(
                    slot.variable,
                    Variable { value: Value::Unset, is_exported: false, is_read_only: false, .. }
                )
                && slot.command.as_ref().is_none_or(|command| command.is_only_a_cache());
            if is_vacant {
                slot.command = None;
            }
            is_vacant
        });
    }
}
