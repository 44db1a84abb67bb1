//! Variables and functions as commands that make them again.

use crate::memory::vector::{Bytes, Vector};
use crate::shell::Shell;
use crate::shell::state::commands::Definition;
use crate::shell::state::variables::{Attributes, Value, Variable, Variables, known};
use crate::shell::words::quote::{Quotes, is_all_printable, quote, quote_as_bash};
use crate::syntax::ParsedBody;
use crate::syntax::layout::{Form, push_function};
use crate::text::names::{Symbol, is_name};
use crate::text::{ByteSet, Encoding};
use alloc::rc::Rc;

/// The bytes of a key or a value that needs no quotes.
const BARE: ByteSet = ByteSet::of(b" \t\n'\"\\|&;()<>!{}*[?]^$`").complement();

fn is_bare(text: &[u8], encoding: Encoding) -> bool {
    BARE.span(text) == text.len()
        && is_all_printable(text, encoding)
        && !matches!(text, [b'#' | b'~', ..])
        && !text.windows(2).any(|pair| matches!(pair, [b':' | b'=', b'~']))
}

fn push_key(out: &mut Bytes, key: &[u8], encoding: Encoding) {
    if is_bare(key, encoding) && key != b"@" {
        out.append(key)
    } else {
        quote_as_bash(out, key, Quotes::Double, encoding)
    }
}

pub fn push_attribute_letters(variables: &Variables, out: &mut Bytes, symbol: Symbol) {
    let variable = variables.get(symbol);
    match variable.value() {
        Value::Array(..) => out.push(b'a'),
        Value::Table(..) => out.push(b'A'),
        _ => {}
    }
    for (letter, attribute) in Attributes::LETTERS {
        if variable.is(attribute) {
            out.push(letter);
        }
    }
}

/// Appends `declare -letters name=value`.
pub fn push_declaration(variables: &Variables, out: &mut Bytes, symbol: Symbol) {
    out.append(b"declare -");
    push_attribute_letters(variables, out, symbol);
    out.append(if out.ends_with(b"-") { b"- " } else { b" " });
    push_assignment(variables, out, symbol, Quotes::Double);
}

pub fn push_assignment(variables: &Variables, out: &mut Bytes, symbol: Symbol, quotes: Quotes) {
    let (variable, encoding) = (variables.get(symbol), variables.encoding());
    out.append(variables.names().text(symbol));
    if !variable.is_set() || variable.is(Attributes::ONLY_DECLARED) {
        return;
    }
    out.push(b'=');
    match variable.value() {
        Value::Scalar(text) if quotes == Quotes::Single && is_bare(text, encoding) => out.append(text),
        Value::Scalar(text) => quote_as_bash(out, text, quotes, encoding),
        value => {
            out.push(b'(');
            variable.for_each_pair(&mut |key, text| {
                out.push(b'[');
                push_key(out, key, encoding);
                out.append(b"]=");
                quote_as_bash(out, text, Quotes::Double, encoding);
                out.push(b' ');
            });
            if matches!(value, Value::Array(..)) {
                out.strip(b' ');
            }
            out.push(b')');
        }
    }
}

/// An array's keys and values in turn, as `${a[@]@K}` gives them.
pub fn listed_pairs(variables: &Variables, symbol: Symbol) -> Bytes {
    let (mut text, encoding) = (Bytes::new(), variables.encoding());
    variables.get(symbol).for_each_pair(&mut |key, value| {
        push_key(&mut text, key, encoding);
        text.push(b' ');
        quote_as_bash(&mut text, value, Quotes::Double, encoding);
        text.push(b' ');
    });
    if !variables.is_table(symbol) {
        text.strip(b' ');
    }
    text
}

/// Prints a declaration, or with `Quotes::Single` a bare assignment.
pub fn print_variable(shell: &mut Shell, symbol: Symbol, quotes: Quotes) {
    let mut line = Bytes::new();
    if quotes == Quotes::Double {
        push_declaration(&shell.variables, &mut line, symbol)
    } else {
        push_assignment(&shell.variables, &mut line, symbol, quotes)
    }
    shell.out.print_line(&line);
}

pub fn print_variables(shell: &mut Shell, quotes: Quotes, wanted: &dyn Fn(&Variable) -> bool) {
    shell.refresh(known::HOSTNAME);
    // Values that are soon out of date are left out, unless programs get them.
    let is_listed = |symbol, variable: &Variable| {
        !variable.is(Attributes::COMPUTED)
            || variable.is(Attributes::EXPORTED) && !variable.is(Attributes::READ_ONLY)
            || symbol == known::HOSTNAME
    };
    for name in
        &shell.variables.sorted_names(&|symbol, variable| wanted(variable) && is_listed(symbol, variable))
    {
        let symbol = shell.variables.intern(name);
        if is_name(name) {
            print_variable(shell, symbol, quotes);
        }
    }
}

/// What `set` prints.
pub fn list_assignments(shell: &mut Shell) {
    print_variables(shell, Quotes::Single, &|variable| {
        variable.is_set() && !variable.is(Attributes::ONLY_DECLARED)
    });
}

/// Appends a function from its `()` on.
pub fn push_definition(shell: &mut Shell, definition: &Rc<Definition>, form: Form, text: &mut Bytes) {
    let body = shell.body_of(definition);
    push_function(body.as_deref().map(ParsedBody::command), form, shell.variables.names(), text);
}

pub fn print_function(shell: &mut Shell, symbol: Symbol) {
    if let Some(definition) = shell.commands.held_function(symbol) {
        let mut text = Bytes::of(definition.name());
        text.push(b' ');
        push_definition(shell, &definition, Form::Listed, &mut text);
        shell.out.print_line(&text);
    }
}

pub fn function_names(shell: &Shell, prefix: &[u8]) -> Vector<Bytes> {
    shell.variables.sorted_names(&|symbol, _| {
        shell.commands.has_function(symbol) && shell.variables.names().text(symbol).starts_with(prefix)
    })
}

/// Prints commands that make the variables again. One with an odd name could not be read back.
pub fn list_variables(shell: &mut Shell, command: &[u8], wanted: &dyn Fn(Symbol, &Variable) -> bool) {
    for name in shell.variables.sorted_names(wanted).iter().filter(|name| is_name(name)) {
        shell.out.print(command);
        shell.out.print(name);
        let symbol = shell.variables.intern(name);
        print_value(shell, symbol);
        shell.out.end_line();
    }
}

fn print_value(shell: &mut Shell, symbol: Symbol) {
    let parts = shell.parts();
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
