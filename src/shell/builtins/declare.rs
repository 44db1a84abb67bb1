//! `export`, `readonly`, `local` and `unset`, and the listing of variables.

use super::Operands;
use crate::profile::BASH;
use crate::shell::assign::{Selection, literal};
use crate::shell::bash;
use crate::shell::quote::quote;
use crate::shell::variables::{Attributes, Value, Variable};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::text::names::{Symbol, is_name};
use crate::text::split_once;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attribute {
    Exported,
    NotExported,
    ReadOnly,
    Local,
}

/// Whether the first operand has options that ash would refuse.
#[inline(always)]
fn has_options_of_bash(operands: Operands) -> bool {
    BASH && matches!(operands.first(), Some([b'-' | b'+', letters @ ..]) if !matches!(letters, [] | [b'-' | b'p' | b'a']))
}

pub fn export(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let removes = shell.take_flags(&mut operands, "np")?.has(b'n');
    if operands.is_empty() {
        shell.list_variables(b"export ", &|_, variable| variable.is(Attributes::EXPORTED));
    }
    declare(shell, operands, if removes { Attribute::NotExported } else { Attribute::Exported })
}

pub fn readonly(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    if has_options_of_bash(operands) {
        return bash::declare::readonly(shell, operands);
    }
    shell.take_flags(&mut operands, "p")?;
    if operands.is_empty() {
        shell.list_variables(b"readonly ", &|_, variable| variable.is(Attributes::READ_ONLY));
    }
    declare(shell, operands, Attribute::ReadOnly)
}

pub fn local(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    if has_options_of_bash(operands) {
        return bash::declare::local(shell, operands);
    }
    if shell.frame.depth == 0 {
        return Err(shell.fail_with("not in a function"));
    }
    // Any variable can hold an array, so bash's `-a` has nothing to add.
    shell.take_flags(&mut operands, "a")?;
    declare(shell, operands, Attribute::Local)
}

fn declare(shell: &mut Shell, operands: Operands, attribute: Attribute) -> Flow<Status> {
    for operand in operands {
        if attribute == Attribute::Local && operand == b"-" {
            shell.make_options_local();
            continue;
        }
        let (name, update, value) = match split_once(operand, b'=') {
            ([name @ .., b'+'], value @ Some(_)) => (name, Update::Append, value),
            (name, value) => (name, Update::Replace, value),
        };
        let reference = shell.valid_reference(name)?;
        if attribute == Attribute::Local {
            shell.make_local(reference.symbol)?;
        }
        if let Some(value) = value {
            shell.assign(reference.symbol, reference.index(), update, value)?;
        }
        match attribute {
            Attribute::Exported => shell.variables.add_attributes(reference.symbol, Attributes::EXPORTED),
            Attribute::NotExported => {
                shell.variables.remove_attributes(reference.symbol, Attributes::EXPORTED)
            }
            Attribute::ReadOnly => shell.variables.add_attributes(reference.symbol, Attributes::READ_ONLY),
            Attribute::Local => {}
        }
    }
    Ok(Status::SUCCESS)
}

pub fn unset(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let is_for_functions = shell.take_flags(&mut operands, "fv")?.last == b'f';
    for name in operands {
        if is_for_functions {
            shell.process()?;
            let symbol = shell.variables.intern(name);
            shell.commands.undefine(symbol);
            continue;
        }
        let reference = shell.valid_reference(name)?;
        let reference = shell.checked_behind(reference)?;
        if reference.selection == Selection::All {
            shell.set(reference.symbol, literal::EMPTY)?;
        } else {
            shell.unset(reference.symbol, reference.index())?;
        }
    }
    Ok(Status::SUCCESS)
}

impl Shell {
    /// `local -`
    #[inline(never)]
    pub(in crate::shell) fn make_options_local(&mut self) {
        if self.frame.saved_options.last().is_none_or(|saved| saved.0 != self.frame.depth) {
            let parts = self.parts();
            parts.frame.saved_options.push((parts.frame.depth, parts.options));
        }
    }

    /// Prints commands that make the variables again. One with an odd name could not be read back.
    pub(super) fn list_variables(&mut self, command: &[u8], wanted: &dyn Fn(Symbol, &Variable) -> bool) {
        for name in self.variables.sorted_names(wanted).iter().filter(|name| is_name(name)) {
            self.print(command);
            self.print(name);
            let symbol = self.variables.intern(name);
            self.print_value(symbol);
            self.out.push(b'\n');
        }
    }

    fn print_value(&mut self, symbol: Symbol) {
        let parts = self.parts();
        let out = &mut parts.out;
        match parts.variables.get(symbol).value() {
            Value::Unset | Value::Table(..) => {}
            Value::Scalar(text) => {
                out.push(b'=');
                quote(out, text);
            }
            Value::Array(_, array) => {
                out.append(b"=(");
                array.for_each(0, &mut |index, text| {
                    out.push(b'[');
                    crate::text::number::push_decimal(out, index);
                    out.append(b"]=");
                    quote(out, text);
                    out.push(b' ');
                    true
                });
                out.strip(b' ');
                out.push(b')');
            }
        }
    }
}
