//! The two kinds of scope: a function call's local variables, and the assignments before one command.
//!
//! A name has one slot, which holds its innermost variable. Each kind keeps what it has hidden on a stack of
//! its own, and only the value that began a scope can end it. So a `local` outlives the command that made it.

use super::{Attributes, Binding, Value, Variable, Variables, known};
use crate::arith::Error;
use crate::profile::Bash;
use crate::sys::OwnProcess;
use crate::text::names::Symbol;

/// The scopes that are open at one moment.
#[must_use]
pub struct Scopes {
    locals: u32,
    temporaries: u32,
}

pub struct Hidden {
    /// `None` once it has been put back early.
    symbol: Option<Symbol>,
    variable: Variable,
}

pub struct Temporary {
    hidden: Hidden,
    /// How many locals are older. Any other hides this one, if it has the same name.
    older_locals: usize,
    owner: Option<Owner>,
}

/// The call that may turn a temporary variable into a local one, since both end together.
#[derive(Clone, Copy)]
pub struct Owner {
    pub _bash: Bash,
    pub binding: Binding,
}

impl Variables {
    #[inline(always)]
    pub fn scopes(&self) -> Scopes {
        Scopes { locals: self.locals.len() as u32, temporaries: self.temporaries.len() as u32 }
    }

    /// Hides a variable behind an unset one, unless the call at `depth` has done so already.
    pub fn make_local(&mut self, symbol: Symbol, depth: u32) -> Result<(), Error> {
        if self.get(symbol).binding != Binding::local(depth) {
            let hidden = self.hide(symbol, Binding::local(depth))?;
            self.locals.push(hidden);
        }
        Ok(())
    }

    /// bash's `make_local`. The new variable starts as a copy if it `inherits`, or if it hides a temporary one.
    pub fn take_over_as_local(&mut self, symbol: Symbol, depth: u32, inherits: bool) -> Result<(), Error> {
        let (own, outer) = (Binding::local(depth), self.get(symbol));
        if outer.binding == own {
            return Ok(());
        }
        if outer.binding == Binding::GLOBAL && outer.is(Attributes::READ_ONLY) {
            return Err(Error::ReadOnly);
        }
        let is_temporary = outer.binding == Binding::TEMPORARY;
        if self.owner_of(symbol).is_some_and(|owner| owner.binding == own) {
            self.change(symbol).binding = own;
            return Ok(());
        }
        let (value, attributes) = if inherits || is_temporary {
            (outer.value.clone(), outer.attributes.except(Attributes::REFERENCE.and(Attributes::COMPUTED)))
        } else {
            (Value::Unset, outer.attributes.among(Attributes::EXPORTED))
        };
        let variable = core::mem::replace(self.change(symbol), Variable { value, attributes, binding: own });
        self.locals.push(Hidden { symbol: Some(symbol), variable });
        self.note_change(symbol);
        Ok(())
    }

    /// The innermost exported value among the variables that the name's present one hides.
    pub(super) fn hidden_export(&self, symbol: Symbol) -> Option<&[u8]> {
        let all = self.temporaries.iter().map(|temporary| &temporary.hidden).chain(&self.locals);
        all.rev()
            .filter(|hidden| hidden.symbol == Some(symbol))
            .find_map(|hidden| hidden.variable.exported_text())
    }

    /// Whether the name now stands for an assignment in front of a command.
    pub fn is_temporary(&self, symbol: Symbol) -> bool {
        self.get(symbol).binding == Binding::TEMPORARY
    }

    /// `None` unless the name now stands for a temporary variable.
    pub fn owner_of(&self, symbol: Symbol) -> Option<Owner> {
        if !self.is_temporary(symbol) {
            return None;
        }
        self.temporaries.iter().rfind(|temporary| temporary.hidden.symbol == Some(symbol))?.owner
    }

    /// Hands a temporary variable's value to the one that it hides. No checkpoint covers this.
    pub fn outlast_command(&mut self, process: OwnProcess, symbol: Symbol) {
        let value = self.get(symbol).value.clone();
        self.uncover(process, symbol);
        self.remove_attributes(symbol, Attributes::ONLY_DECLARED);
        self.set_computed(symbol, value);
        self.add_attributes(symbol, Attributes::EXPORTED);
    }

    /// Ends all that have been opened since.
    pub fn end_scopes(&mut self, outer: Scopes) {
        let locals = outer.locals;
        self.end_command(outer);
        while self.locals.len() > locals as usize
            && let Some(Hidden { symbol, variable }) = self.locals.pop()
        {
            if let Some(symbol) = symbol {
                self.put_back(symbol, variable);
            }
        }
    }

    /// Hides a variable behind an exported one, which may start with the same value.
    pub fn make_temporary(
        &mut self,
        _: &Scopes,
        symbol: Symbol,
        owner: Option<Owner>,
        keeps_value: bool,
    ) -> Result<(), Error> {
        let value = if keeps_value { self.get(symbol).value.clone() } else { Value::Unset };
        let hidden = self.hide(symbol, Binding::TEMPORARY)?;
        self.temporaries.push(Temporary { hidden, older_locals: self.locals.len(), owner });
        self.set_computed(symbol, value);
        self.add_attributes(symbol, Attributes::EXPORTED);
        Ok(())
    }

    /// Ends the assignments that have been made since, and leaves the locals.
    pub fn end_command(&mut self, outer: Scopes) {
        while self.temporaries.len() > outer.temporaries as usize
            && let Some(Temporary { hidden: Hidden { symbol, variable }, older_locals, .. }) =
                self.temporaries.pop()
        {
            let Some(symbol) = symbol else { continue };
            match self.locals.iter_mut().skip(older_locals).find(|local| local.symbol == Some(symbol)) {
                // The command has made the name local. That variable stays, and now hides what this one did.
                Some(local) => local.variable = variable,
                None => self.put_back(symbol, variable),
            }
        }
    }

    /// Makes the locals of calls that have been abandoned global, so that no later call takes them for its own.
    pub fn keep_locals(&mut self, _: OwnProcess) {
        for symbol in self.locals.iter().filter_map(|local| local.symbol) {
            self.slots[symbol.index()].variable.binding = Binding::GLOBAL;
        }
    }

    /// For a shell that will not come back to any scope.
    pub fn end_every_scope(&mut self, _: OwnProcess) {
        self.end_scopes(Scopes { locals: 0, temporaries: 0 });
    }

    fn hide(&mut self, symbol: Symbol, binding: Binding) -> Result<Hidden, Error> {
        let current = self.writable(symbol)?;
        let fresh = Variable {
            value: Value::Unset,
            attributes: current.attributes.among(Attributes::EXPORTED),
            binding,
        };
        let variable = core::mem::replace(current, fresh);
        self.note_change(symbol);
        Ok(Hidden { symbol: Some(symbol), variable })
    }

    pub(super) fn put_back(&mut self, symbol: Symbol, variable: Variable) {
        self.slots[symbol.index()].variable = variable;
        self.note_change(symbol);
    }

    /// Changes places with the global variable that it hides, or back again. No checkpoint covers this.
    pub fn swap_with_global(&mut self, _: OwnProcess, symbol: Symbol) {
        let local = self.locals.iter().position(|local| local.symbol == Some(symbol));
        let temporary = self.temporaries.iter_mut().find(|temporary| temporary.hidden.symbol == Some(symbol));
        let oldest = match (temporary, local) {
            (Some(temporary), local) if local.is_none_or(|local| temporary.older_locals <= local) => {
                &mut temporary.hidden
            }
            (_, Some(local)) => &mut self.locals[local],
            (_, None) => return,
        };
        core::mem::swap(&mut oldest.variable, &mut self.slots[symbol.index()].variable);
        self.note_change(symbol);
    }

    /// Gives way to the variable that it hides. No checkpoint covers this.
    pub fn uncover(&mut self, _: OwnProcess, symbol: Symbol) {
        let local = self.locals.iter().rposition(|local| local.symbol == Some(symbol));
        let temporary =
            self.temporaries.iter_mut().rfind(|temporary| temporary.hidden.symbol == Some(symbol));
        let newest = match (temporary, local) {
            (Some(temporary), local) if local.is_none_or(|local| temporary.older_locals > local) => {
                &mut temporary.hidden
            }
            (_, Some(local)) => &mut self.locals[local],
            (_, None) => return,
        };
        newest.symbol = None;
        let variable = core::mem::take(&mut newest.variable);
        self.put_back(symbol, variable);
    }

    /// Frees the names that no variable uses and that `release` gives up, such as those made and unset through `eval`.
    ///
    /// No unpinned symbol may be held, and no open checkpoint rolled back afterwards.
    #[cold]
    pub fn sweep(&mut self, _: OwnProcess, release: &mut dyn FnMut(Symbol) -> bool) {
        self.journal.clear();
        self.names.sweep(&mut |symbol| {
            let variable = &self.slots[symbol.index()].variable;
            !known::contains(symbol)
                && variable.binding == Binding::GLOBAL
                && !variable.is_set()
                && variable.attributes == Attributes::NONE
                && release(symbol)
        });
    }
}
