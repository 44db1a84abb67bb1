//! Functions in the environment. Each travels as a variable named `BASH_FUNC_name%%`.

use crate::memory::vector::Bytes;
use crate::shell::Shell;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Attributes, Value};
use crate::shell::words::declaration::push_definition;
use crate::syntax::layout::Form;
use crate::syntax::tree::{Line, Tree};
use crate::sys::OwnProcess;
use crate::sys::start::Strings;
use crate::text::names::{Symbol, pin_of};
use crate::text::{position, split_once};

const PREFIX: &[u8] = b"BASH_FUNC_";
const SUFFIX: &[u8] = b"%%";

impl Shell {
    /// Also brings the function's variable in line with its body and its attributes.
    pub fn set_function_attributes(&mut self, process: OwnProcess, symbol: Symbol, attributes: Attributes) {
        let was_exported = self.commands.attributes(symbol).has_any(Attributes::EXPORTED);
        self.commands.change(process).set_attributes(symbol, attributes);
        let is_exported = attributes.has_any(Attributes::EXPORTED);
        if !was_exported && !is_exported {
            return;
        }
        let mut name = Bytes::of(PREFIX);
        name.append(self.variables.names().text(symbol));
        name.append(SUFFIX);
        let variable = self.variables.intern(&name);
        _ = self.variables.unset(variable, None);
        // No environment can hold a name with `=`.
        if is_exported
            && position(&name, b'=').is_none()
            && let Some(definition) = self.commands.held_function(symbol)
        {
            let mut text = Bytes::new();
            push_definition(self, &definition, Form::Exported, &mut text);
            self.variables.set_computed(variable, Value::Scalar(text));
            self.variables.add_attributes(variable, Attributes::EXPORTED);
        }
    }

    /// Defines each function of the environment. Nothing in a value runs.
    pub fn import_functions(&mut self, process: OwnProcess, environment: Strings) {
        // The exporting shell may have had extended patterns on.
        let had_patterns = core::mem::replace(&mut self.context.options[Opt::EXTGLOB], true);
        for entry in environment {
            if let (variable, Some(value)) = split_once(entry, b'=')
                && let Some(name @ [_, ..]) =
                    variable.strip_prefix(PREFIX).and_then(|rest| rest.strip_suffix(SUFFIX))
                && value.starts_with(b"() {")
            {
                self.import_function(process, name, value);
            }
        }
        self.context.options[Opt::EXTGLOB] = had_patterns;
    }

    fn import_function(&mut self, process: OwnProcess, name: &[u8], value: &[u8]) {
        let (tree, mut body) = (Tree::new(), None);
        let line = core::mem::replace(&mut self.context.line, Line(1));
        // A name with a slash would take the place of a program's path.
        let is_parsed = position(name, b'/').is_none()
            && self.parse_data(value, &tree, &mut |parser| {
                parser.imported_function().map(|parsed| body = Some(parsed))
            });
        self.context.line = line;
        let (true, Some(body)) = (is_parsed, body) else {
            self.warn(name, "error importing function definition");
            return;
        };
        let symbol = self.variables.intern(name);
        let name = self.variables.names().pin(symbol);
        self.commands.change(process).define(symbol, name, &body, pin_of(b"environment"), Line(0));
        self.commands.change(process).set_attributes(symbol, Attributes::EXPORTED);
    }
}
