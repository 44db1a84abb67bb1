//! Variables and functions as commands that make them again.

use super::quote::{Quotes, push_quoted};
use crate::memory::vector::Bytes;
use crate::shell::Shell;
use crate::shell::quote::quote_if_needed;
use crate::shell::variables::{Attributes, Value, Variable};
use crate::text::ByteSet;
use crate::text::names::{Symbol, is_name};

/// The bytes of a key that needs no quotes.
const BARE: ByteSet = ByteSet::of(b" \t\n'\"\\|&;()<>!{}*[?]^$`~@#").complement();

/// Whether `declare` shows it.
pub fn is_declared(variable: &Variable) -> bool {
    variable.is_set()
        || variable.local_depth() > 0
        || variable.attributes().except(Attributes::COMPUTED) != Attributes::NONE
}

impl Shell {
    pub(in crate::shell) fn push_attribute_letters(&self, out: &mut Bytes, symbol: Symbol) {
        let variable = self.variables.get(symbol);
        match variable.value() {
            Value::Array(..) => out.push(b'a'),
            Value::Table(..) => out.push(b'A'),
            _ => {}
        }
        for &letter in b"inrxlu" {
            if variable.is(Attributes::with_letter(letter)) {
                out.push(letter);
            }
        }
    }

    /// Appends `declare -letters name=value`.
    pub(in crate::shell) fn push_declaration(&self, out: &mut Bytes, symbol: Symbol) {
        out.append(b"declare -");
        self.push_attribute_letters(out, symbol);
        out.append(if out.ends_with(b"-") { b"- " } else { b" " });
        self.push_assignment(out, symbol, Quotes::Double);
    }

    fn push_assignment(&self, out: &mut Bytes, symbol: Symbol, quotes: Quotes) {
        let (variable, encoding) = (self.variables.get(symbol), self.variables.encoding());
        out.append(self.variables.names().text(symbol));
        if !variable.is_set() || variable.is(Attributes::ONLY_DECLARED) {
            return;
        }
        out.push(b'=');
        match variable.value() {
            Value::Scalar(text) if quotes == Quotes::Double || text.iter().any(|&byte| byte < b' ') => {
                push_quoted(out, text, quotes, encoding)
            }
            Value::Scalar(text) if text.is_empty() => {}
            Value::Scalar(text) => quote_if_needed(out, text),
            value => {
                out.push(b'(');
                variable.for_each_pair(&mut |key, text| {
                    out.push(b'[');
                    if BARE.span(key) == key.len() {
                        out.append(key)
                    } else {
                        push_quoted(out, key, Quotes::Double, encoding)
                    }
                    out.append(b"]=");
                    push_quoted(out, text, Quotes::Double, encoding);
                    out.push(b' ');
                });
                if matches!(value, Value::Array(..)) {
                    out.strip(b' ');
                }
                out.push(b')');
            }
        }
    }

    /// Prints a declaration, or with `Quotes::Single` a bare assignment.
    pub(super) fn print_variable(&mut self, symbol: Symbol, quotes: Quotes) {
        let mut line = Bytes::new();
        if quotes == Quotes::Double {
            self.push_declaration(&mut line, symbol)
        } else {
            self.push_assignment(&mut line, symbol, quotes)
        }
        self.print_line(&line);
    }

    pub(super) fn print_variables(&mut self, quotes: Quotes, wanted: &dyn Fn(&Variable) -> bool) {
        for name in &self
            .variables
            .sorted_names(&|_, variable| wanted(variable) && !variable.is(Attributes::COMPUTED))
        {
            let symbol = self.variables.intern(name);
            if is_name(name) {
                self.print_variable(symbol, quotes);
            }
        }
    }

    /// What `set` prints.
    pub(in crate::shell) fn list_assignments(&mut self) {
        self.print_variables(Quotes::Single, &|variable| {
            variable.is_set() && !variable.is(Attributes::ONLY_DECLARED)
        });
    }

    /// The body is printed as it was written.
    pub(super) fn print_function(&mut self, symbol: Symbol) {
        if let Some(definition) = self.commands.function(symbol).cloned() {
            self.print(definition.name());
            self.print(b" () \n");
            self.print_line(definition.function().text());
        }
    }
}
