//! Variables and functions as commands that make them again.

use crate::memory::vector::{Bytes, Vector};
use crate::shell::Shell;
use crate::shell::state::variables::{Attributes, Value, Variable};
use crate::shell::words::quote::{Quotes, is_all_printable, quote, quote_as_bash, quote_if_needed};
use crate::syntax::layout::{Form, push_function};
use crate::text::names::{Symbol, is_name};
use crate::text::{ByteSet, Encoding};

/// The bytes of a key that needs no quotes.
const BARE: ByteSet = ByteSet::of(b" \t\n'\"\\|&;()<>!{}*[?]^$`").complement();

fn push_key(out: &mut Bytes, key: &[u8], encoding: Encoding) {
    let is_bare = BARE.span(key) == key.len()
        && is_all_printable(key, encoding)
        && !matches!(key, [b'#' | b'~', ..] | [b'@'])
        && !key.windows(2).any(|pair| matches!(pair, [b':' | b'=', b'~']));
    if is_bare { out.append(key) } else { quote_as_bash(out, key, Quotes::Double, encoding) }
}

impl Shell {
    pub fn push_attribute_letters(&self, out: &mut Bytes, symbol: Symbol) {
        let variable = self.variables.get(symbol);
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
    pub fn push_declaration(&self, out: &mut Bytes, symbol: Symbol) {
        out.append(b"declare -");
        self.push_attribute_letters(out, symbol);
        out.append(if out.ends_with(b"-") { b"- " } else { b" " });
        self.push_assignment(out, symbol, Quotes::Double);
    }

    pub fn push_assignment(&self, out: &mut Bytes, symbol: Symbol, quotes: Quotes) {
        let (variable, encoding) = (self.variables.get(symbol), self.variables.encoding());
        out.append(self.variables.names().text(symbol));
        if !variable.is_set() || variable.is(Attributes::ONLY_DECLARED) {
            return;
        }
        out.push(b'=');
        match variable.value() {
            Value::Scalar(text) if quotes == Quotes::Double || text.iter().any(|&byte| byte < b' ') => {
                quote_as_bash(out, text, quotes, encoding)
            }
            Value::Scalar(text) if text.is_empty() => {}
            Value::Scalar(text) => quote_if_needed(out, text),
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
    pub fn listed_pairs(&self, symbol: Symbol) -> Bytes {
        let (mut text, encoding) = (Bytes::new(), self.variables.encoding());
        self.variables.get(symbol).for_each_pair(&mut |key, value| {
            push_key(&mut text, key, encoding);
            text.push(b' ');
            quote_as_bash(&mut text, value, Quotes::Double, encoding);
            text.push(b' ');
        });
        if !self.is_table(symbol) {
            text.strip(b' ');
        }
        text
    }

    /// Prints a declaration, or with `Quotes::Single` a bare assignment.
    pub fn print_variable(&mut self, symbol: Symbol, quotes: Quotes) {
        let mut line = Bytes::new();
        if quotes == Quotes::Double {
            self.push_declaration(&mut line, symbol)
        } else {
            self.push_assignment(&mut line, symbol, quotes)
        }
        self.print_line(&line);
    }

    pub fn print_variables(&mut self, quotes: Quotes, wanted: &dyn Fn(&Variable) -> bool) {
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
    pub fn list_assignments(&mut self) {
        self.print_variables(Quotes::Single, &|variable| {
            variable.is_set() && !variable.is(Attributes::ONLY_DECLARED)
        });
    }

    pub fn print_function(&mut self, symbol: Symbol) {
        if let Some(definition) = self.commands.function(symbol) {
            let mut text = Bytes::of(definition.name());
            text.push(b' ');
            push_function(definition.function(), Form::Listed, self.variables.names(), &mut text);
            self.print_line(&text);
        }
    }

    pub fn function_names(&self, prefix: &[u8]) -> Vector<Bytes> {
        self.variables.sorted_names(&|symbol, _| {
            self.commands.function(symbol).is_some()
                && self.variables.names().text(symbol).starts_with(prefix)
        })
    }

    /// Prints commands that make the variables again. One with an odd name could not be read back.
    pub fn list_variables(&mut self, command: &[u8], wanted: &dyn Fn(Symbol, &Variable) -> bool) {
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
