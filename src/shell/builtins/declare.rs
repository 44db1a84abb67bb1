//! `export`, `readonly`, `local` and `unset`, and the listing of variables.

use super::Operands;
use crate::shell::quote::quote;
use crate::shell::variables::{Selection, Slot, Value, literal};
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

pub fn export(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let removes = shell.take_flags(&mut operands, "np")?.has(b'n');
    if operands.is_empty() {
        shell.list_variables(b"export ", &|slot| slot.variable.is_exported);
    }
    declare(shell, operands, if removes { Attribute::NotExported } else { Attribute::Exported })
}

pub fn readonly(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    shell.take_flags(&mut operands, "p")?;
    if operands.is_empty() {
        shell.list_variables(b"readonly ", &|slot| slot.variable.is_read_only);
    }
    declare(shell, operands, Attribute::ReadOnly)
}

pub fn local(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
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
            if shell.frame.saved_options.last().is_none_or(|saved| saved.0 != shell.frame.depth) {
                shell.frame.saved_options.push((shell.frame.depth, shell.options));
            }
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
            Attribute::Exported => shell.variable_mut(reference.symbol).is_exported = true,
            Attribute::NotExported => shell.variable_mut(reference.symbol).is_exported = false,
            Attribute::ReadOnly => shell.variable_mut(reference.symbol).is_read_only = true,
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
            let symbol = shell.intern(name);
            shell.command_name(symbol).function = None;
            continue;
        }
        let reference = shell.valid_reference(name)?;
        if reference.selection == Selection::All {
            shell.set(reference.symbol, literal::EMPTY)?;
        } else {
            shell.unset(reference.symbol, reference.index())?;
        }
    }
    Ok(Status::SUCCESS)
}

impl Shell {
    /// Prints commands that make the variables again. One with an odd name could not be read back.
    pub(super) fn list_variables(&mut self, command: &[u8], wanted: &dyn Fn(&Slot) -> bool) {
        for name in self.sorted_names(wanted).iter().filter(|name| is_name(name)) {
            self.print(command);
            self.print(name);
            let symbol = self.intern(name);
            self.print_value(symbol);
            self.out.push(b'\n');
        }
    }

    fn print_value(&mut self, symbol: Symbol) {
        let out = &mut self.out;
        match &self.slots[symbol.index()].variable.value {
            Value::Unset => {}
            Value::Scalar(text) => {
                out.push(b'=');
                quote(out, text);
            }
            Value::Array(array) => {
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
