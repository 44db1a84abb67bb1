//! `unset`.

use crate::profile::BASH;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Attributes, Binding, Value};
use crate::shell::words::assign::{Reference, Selection, literal};
use crate::shell::{Flow, Shell, Status};
use crate::text::names::name_length;

pub fn unset(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let uncovers = shell.follows(Rule::UnsetUncovers);
    let given = shell.take_flags(&mut operands, if uncovers { "fvn" } else { "fv" })?;
    if uncovers && given.has(b'f') && given.has(b'v') {
        return Err(shell.fail_with("cannot simultaneously unset a function and a variable"));
    }
    let letter = if uncovers && given.has(b'n') && !given.has(b'f') { Some(b'n') } else { given.last };
    let mut status = Status::SUCCESS;
    for name in operands {
        let result = if letter == Some(b'f') || uncovers && letter.is_none() && !shell.names_variable(name) {
            shell.unset_function(name)
        } else {
            shell.unset_variable(name, letter != Some(b'n'))
        };
        if let Err(unwind) = result {
            status = shell.go_on_after(unwind)?;
        }
    }
    Ok(status)
}

impl Shell {
    fn names_variable(&mut self, name: &[u8]) -> bool {
        let symbol = self.variables.intern(name);
        let variable = self.variables.get(symbol);
        name_length(name) > 0
            && (name.ends_with(b"]") || variable.is_declared() || variable.is(Attributes::COMPUTED))
    }

    fn unset_function(&mut self, name: &[u8]) -> Flow {
        let symbol = self.variables.intern(name);
        if self.follows(Rule::UnsetUncovers)
            && self.commands.attributes(symbol).has_any(Attributes::READ_ONLY)
        {
            return Err(self.fail_variable(symbol, crate::arith::Error::ReadOnly));
        }
        if self.commands.function(symbol).is_some() {
            let process = self.process()?;
            if BASH {
                self.set_function_attributes(process, symbol, Attributes::NONE);
            }
            self.commands.change(process).undefine(symbol);
        }
        Ok(())
    }

    fn unset_variable(&mut self, name: &[u8], follows_references: bool) -> Flow {
        let reference = self.valid_reference(name)?;
        let Reference { symbol, selection } =
            if follows_references { self.checked_behind(reference)? } else { reference };
        let uncovers = self.follows(Rule::UnsetUncovers);
        if uncovers && self.variables.get(symbol).is(Attributes::READ_ONLY) {
            return Err(self.fail(name, "cannot unset: readonly variable"));
        }
        match selection {
            _ if uncovers && !follows_references && !self.is_reference(symbol) => Ok(()),
            Selection::All if uncovers && self.is_table(symbol) => {
                let key = self.variables.keys().add(if name.ends_with(b"*]") { b"*" } else { b"@" });
                self.unset(symbol, Some(key))
            }
            Selection::All => self.set(symbol, literal::EMPTY),
            Selection::Element(1..)
                if uncovers && matches!(self.variables.get(symbol).value(), Value::Scalar(_)) =>
            {
                Err(self.fail(name, "not an array"))
            }

            Selection::Element(index) => self.unset(symbol, Some(index)),
            Selection::Variable => {
                self.unset(symbol, None)?;
                if self.follows(Rule::BashVariables) && name == b"POSIXLY_CORRECT" {
                    self.context.options[Opt::POSIX] = false;
                }
                // Unsetting a caller's variable, or one set for this command, shows the one behind it.
                let binding = self.variables.get(symbol).binding();
                let stays_local = binding == Binding::local(self.calls.depth())
                    || binding.is_local() && self.is_on(Opt::LOCALVAR_UNSET);
                if uncovers && binding != Binding::GLOBAL && !stays_local {
                    let process = self.process()?;
                    self.variables.uncover(process, symbol);
                }
                Ok(())
            }
        }
    }
}
