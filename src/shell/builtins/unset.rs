//! `unset`.

use super::letters;
use crate::profile::{BASH, EDITOR};
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Attributes, Binding, Level, Value};
use crate::shell::words::assign::{Reference, Selection, literal};
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::text::names::name_length;

pub fn unset(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let uncovers = shell.follows(Rule::UnsetUncovers);
    let given = shell.take_flags(&mut operands, letters::UNSET.known_to(shell))?;
    if uncovers && given.has(b'f') && given.has(b'v') {
        return Err(shell.fail_with("cannot simultaneously unset a function and a variable"));
    }
    let letter = if uncovers && given.has(b'n') && !given.has(b'f') { Some(b'n') } else { given.last() };
    let mut status = Status::SUCCESS;
    for name in operands {
        let result = if letter == Some(b'f') || uncovers && letter.is_none() && !names_variable(shell, name) {
            unset_function(shell, name)
        } else {
            if EDITOR
                && *name == b"HISTFILE"
                && let Some(process) = OwnProcess::get()
            {
                shell.editing.change(process).has_unset_file = true;
            }
            unset_variable(shell, name, letter != Some(b'n'))
        };
        if let Err(unwind) = result {
            status = shell.go_on_after(unwind)?;
        }
    }
    Ok(status)
}

fn names_variable(shell: &mut Shell, name: &[u8]) -> bool {
    let symbol = shell.variables.intern(name);
    let variable = shell.variables.get(symbol);
    name_length(name) > 0
        && (name.ends_with(b"]") || variable.is_declared() || variable.is(Attributes::COMPUTED))
}

fn unset_function(shell: &mut Shell, name: &[u8]) -> Flow {
    let symbol = shell.variables.intern(name);
    if shell.follows(Rule::UnsetUncovers) && shell.commands.attributes(symbol).has_any(Attributes::READ_ONLY)
    {
        return Err(shell.fail(name, "readonly function"));
    }
    if shell.commands.has_function(symbol) {
        let process = shell.process()?;
        if BASH {
            shell.set_function_attributes(process, symbol, Attributes::NONE);
        }
        shell.commands.change(process).undefine(symbol);
    }
    Ok(())
}

fn unset_variable(shell: &mut Shell, name: &[u8], follows_references: bool) -> Flow {
    let reference = shell.valid_reference(name)?;
    let reference = if follows_references { shell.checked_behind(reference)? } else { reference };
    let Reference { symbol, selection } = shell.as_element_or_whole(reference, name);
    let uncovers = shell.follows(Rule::UnsetUncovers);
    if uncovers && shell.variables.get(symbol).is(Attributes::READ_ONLY) {
        return Err(shell.fail(name, "cannot unset: readonly variable"));
    }
    match selection {
        _ if uncovers && !follows_references && !shell.variables.is_reference(symbol) => Ok(()),
        Selection::All if shell.acts_as(Level::AT_MEANS_WHOLE_ARRAY) => shell.unset(symbol, None),
        Selection::All if BASH && !shell.has_value(symbol) => Ok(()),
        Selection::All => shell.set(symbol, literal::EMPTY),
        Selection::Element(1..)
            if uncovers && matches!(shell.variables.get(symbol).value(), Value::Scalar(_)) =>
        {
            Err(shell.fail(name, "not an array"))
        }

        Selection::Element(index) => shell.unset(symbol, Some(index)),
        Selection::Variable => {
            shell.unset(symbol, None)?;
            // Unsetting a caller's variable, or one set for this command, shows the one behind it.
            let binding = shell.variables.get(symbol).binding();
            let stays_local = binding == Binding::local(shell.calls.depth())
                || binding.is_local() && shell.is_on(Opt::LOCALVAR_UNSET);
            if uncovers && binding != Binding::GLOBAL && !stays_local {
                let process = shell.process()?;
                shell.variables.uncover(process, symbol);
            }
            Ok(())
        }
    }
}
