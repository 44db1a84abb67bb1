//! The variables that the shell works out, or watches, under the name `bash`.

use crate::memory::vector::Bytes;
use crate::profile::{Arrays, Bash};
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::calls::Fact;
use crate::shell::state::options::{Home, Opt, Options};
use crate::shell::state::variables::known::ForBash;
use crate::shell::state::variables::{Array, Attributes, Level, Table, Value, known};
use crate::shell::words::assign::literal;
use crate::shell::words::date::now;
use crate::syntax::tree::Update;
use crate::text::names::{Symbol, name_length};
use crate::text::number::push_decimal;

fn number(value: i64) -> Value {
    Value::Scalar(decimal(value))
}

/// The items up to the first `None`.
fn array_of(item: &mut dyn FnMut(usize) -> Option<Bytes>) -> Value {
    let mut array = Array::default();
    while let Some(text) = item(array.count()) {
        *array.entry(array.end()) = text;
    }
    Arrays::BUILT.map_or(Value::Unset, |arrays| Value::Array(arrays, array))
}

fn decimal(value: i64) -> Bytes {
    let mut text = Bytes::new();
    push_decimal(&mut text, value);
    text
}

impl Shell {
    pub(super) fn compute_for_bash(&mut self, symbol: Symbol) {
        let Some(computed) = ForBash::of(symbol) else { return };
        let value = match computed {
            ForBash::Sources => self.frame_facts(Fact::Source),
            ForBash::Lines => self.frame_facts(Fact::Line),
            ForBash::ArgumentCounts | ForBash::Arguments => stacked_arguments(self, computed),
            ForBash::Directories => array_of(&mut |entry| self.directories.stacked(entry)),
            ForBash::Groups => {
                let groups = crate::sys::account::groups();
                array_of(&mut |index| groups.get(index).map(|&group| decimal(group.into())))
            }
            ForBash::Aliases | ForBash::Locations => table_of_commands(self, computed),
            ForBash::Name => Value::Scalar(self.identity.name.clone()),
            ForBash::Command => Value::Scalar(self.variables.command().clone()),
            ForBash::SetOptions => option_list(self, Home::Set),
            ForBash::ShoptOptions => {
                self.show_level_in_options();
                option_list(self, Home::Shopt)
            }
            ForBash::Pid => number(self.process().map_or(0, |process| process.pid().0.into())),
            ForBash::Seconds => number(now().wrapping_sub(self.identity.seconds_origin)),
            ForBash::SubshellLevel => number(self.context.subshells.into()),
            ForBash::StrongRandom => strong_random(self),
            ForBash::HistoryNumber => number(self.present_history_number() as i64),
            ForBash::Posix
            | ForBash::Compatibility
            | ForBash::LastField
            | ForBash::CallLimit
            | ForBash::HistorySize
            | ForBash::HistoryFileSize => return,
        };
        self.variables.set_computed(symbol, value);
    }

    pub(super) fn frame_facts(&self, fact: Fact) -> Value {
        array_of(&mut |level| self.frame_fact(level, fact))
    }

    /// Level 0 is the innermost frame.
    pub fn frame_fact(&self, level: usize, fact: Fact) -> Option<Bytes> {
        self.calls.fact(level, fact, &self.identity, &self.context.options)
    }

    /// Whether the variable has a value, or would have one if it were read.
    pub fn has_value_when_read(&self, symbol: Symbol) -> bool {
        let is_computed = self.variables.get(symbol).is(Attributes::COMPUTED);
        match ForBash::of(symbol) {
            Some(ForBash::Compatibility) => self.has_value(symbol),
            _ if is_computed && symbol == known::FUNCNAME => self.calls.depth() > 0,
            _ => is_computed || self.has_value(symbol),
        }
    }

    /// A program must find the options as they are now, if they are exported.
    pub fn refresh_exported_options(&mut self) {
        for symbol in [ForBash::SetOptions.symbol(), ForBash::ShoptOptions.symbol()] {
            if self.variables.get(symbol).is(Attributes::EXPORTED) {
                self.refresh(symbol);
            }
        }
    }

    /// Whether an assignment to a computed variable is dealt with here. bash ignores most.
    pub fn takes_assignment(&mut self, symbol: Symbol, index: Option<i64>, value: &[u8]) -> bool {
        if !self.follows(Rule::BashVariables) {
            return false;
        }
        if symbol == known::RANDOM {
            let seed = crate::arith::evaluate_text(value, self.lend()).unwrap_or_default();
            self.variables.set_computed(symbol, Value::Scalar(Bytes::of(b"0")));
            self.variables.seed_park_miller(seed as u32);
            return true;
        }
        let Some(computed) = ForBash::of(symbol) else {
            return ![known::EUID, known::HOSTNAME].contains(&symbol);
        };
        let Ok(process) = self.process() else { return true };
        let number = crate::arith::number(value).unwrap_or_default();
        match computed {
            ForBash::Seconds => self.identity.change(process).seconds_origin = now().wrapping_sub(number),
            ForBash::SubshellLevel => self.context.subshells = number as i32,
            ForBash::Name => self.identity.change(process).name = Bytes::of(value),
            ForBash::Aliases | ForBash::Locations if literal::is_literal(value) => return false,
            ForBash::Aliases => {
                let name = key_as_name(self, index);
                self.commands.change(process).set_alias(name, Some(Bytes::of(value)));
            }
            ForBash::Locations => {
                let (name, generation) = (key_as_name(self, index), self.variables.path_generation());
                self.commands.change(process).remember(name, value, generation);
            }
            ForBash::Directories => {
                let saved = &mut self.directories.change(process).saved;
                if let Some(place) =
                    index.filter(|&entry| entry > 0).and_then(|entry| saved.len().checked_sub(entry as usize))
                {
                    saved[place] = Bytes::of(value);
                }
            }
            ForBash::Compatibility => {
                if Level::parse(value).is_none() {
                    self.warn(b"BASH_COMPAT", "compatibility value out of range");
                }
                return false;
            }
            _ => {}
        }
        true
    }

    /// `compat31` and its kin only show `BASH_COMPAT`, so they are brought up to date before they are read.
    pub fn show_level_in_options(&mut self) {
        for option in Opt::all() {
            if let Some(version) = option.version() {
                self.context.options[option] = Level::parse(version) == Some(self.variables.level());
            }
        }
    }

    pub fn enter_posix_mode(&mut self, on: bool) {
        self.context.options[Opt::POSIX] = on;
        self.context.options[Opt::EXPAND_ALIASES] = on || self.is_on(Opt::INTERACTIVE);
        self.context.options[Opt::INHERIT_ERREXIT] |= on;
        self.context.options[Opt::SHIFT_VERBOSE] = on;
        let symbol = ForBash::Posix.symbol();
        if on != self.variables.get(symbol).is_set() {
            self.variables
                .set_computed(symbol, if on { Value::Scalar(Bytes::of(b"y")) } else { Value::Unset });
        }
    }

    /// A trap sees the command that it interrupted.
    pub fn note_command(&mut self, text: &[u8]) {
        if self.context.interrupted.is_none() && !self.context.keeps_command {
            let command = self.variables.command();
            command.clear();
            command.append(text);
        }
    }

    /// Sets `_`. An array that is declared counts by its name.
    pub fn note_last_field(&mut self, fields: &[&[u8]]) {
        let (symbol, last) = (ForBash::LastField.symbol(), fields.last().copied().unwrap_or_default());
        let value = if literal::is_within(last) { &last[..name_length(last)] } else { last };
        _ = self.variables.assign(symbol, None, Update::Replace, value);
        if self.variables.get(symbol).is(Attributes::EXPORTED) {
            self.variables.remove_attributes(symbol, Attributes::EXPORTED);
        }
    }

    pub fn set_up_computed(&mut self) {
        self.variables.remove_attributes(known::FUNCNAME, Attributes::EXPORTED);
        for &computed in ForBash::ALL.iter().filter(|name| !name.is_stored()) {
            let symbol = computed.symbol();
            // The environment's value stands.
            if computed == ForBash::Groups && self.variables.get(symbol).is_set() {
                continue;
            }
            self.variables.add_attributes(symbol, Attributes::COMPUTED);
            match computed {
                ForBash::SetOptions | ForBash::ShoptOptions => {
                    self.variables.add_attributes(symbol, Attributes::READ_ONLY)
                }
                // A subscript must find these associative.
                ForBash::Aliases | ForBash::Locations => self.compute_for_bash(symbol),
                ForBash::Compatibility | ForBash::Seconds => {}
                _ => self.variables.remove_attributes(symbol, Attributes::EXPORTED),
            }
        }
    }
}

fn strong_random(shell: &mut Shell) -> Value {
    shell.process().map_or(Value::Unset, |process| number(crate::sys::account::entropy(process).into()))
}

/// The innermost call comes first, and its last argument first of all.
fn stacked_arguments(shell: &Shell, wanted: ForBash) -> Value {
    let mut frames = shell.calls.argument_lists().chain([&shell.identity.first_arguments]);
    if wanted == ForBash::ArgumentCounts {
        return array_of(&mut |_| frames.next().map(|arguments| decimal(arguments.len() as i64)));
    }
    let mut arguments = frames.flat_map(|arguments| arguments.iter().rev());
    array_of(&mut |_| arguments.next().cloned())
}

fn table_of_commands(shell: &Shell, wanted: ForBash) -> Value {
    let mut table = Table::default();
    for symbol in (0..shell.variables.names().count() as u32).map(Symbol) {
        let entry = match wanted {
            ForBash::Aliases => shell.commands.alias(symbol),
            _ => shell.commands.location(symbol, shell.variables.path_generation()),
        };
        if let Some(entry) = entry {
            table.entry(shell.variables.names().text(symbol)).append(entry);
        }
    }
    Bash::BUILT.map_or(Value::Unset, |bash| Value::Table(bash, table))
}

fn option_list(shell: &Shell, home: Home) -> Value {
    let mut text = Bytes::new();
    for option in Options::sorted(home).iter().filter(|&&option| shell.is_on(option)) {
        text.append(option.name());
        text.push(b':');
    }
    text.pop();
    Value::Scalar(text)
}

fn key_as_name(shell: &mut Shell, index: Option<i64>) -> Symbol {
    let key = Bytes::of(shell.variables.key(index));
    shell.variables.intern(&key)
}
