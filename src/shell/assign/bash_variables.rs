//! The variables that the shell works out, or watches, under the name `bash`.

use crate::memory::vector::Bytes;
use crate::profile::{Arrays, Bash, UNSUPPORTED};
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::bash_state::Fact;
use crate::shell::date::now;
use crate::shell::options::{Home, Opt, Options};
use crate::shell::variables::{Array, Attributes, Table, Value, known};
use crate::syntax::tree::Update;
use crate::text::names::{Symbol, name_length};
use crate::text::number::push_decimal;
use crate::text::{index_in, pieces, position};

macro_rules! computed {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        enum Computed { $($variant,)* }

        /// In the order of `NAMES`.
        const ALL: &[Computed] = &[$(Computed::$variant,)*];
        const NAMES: &str = concat!($($name, " ",)*);
    };
}

computed! {
    Functions = "FUNCNAME",
    Sources = "BASH_SOURCE",
    Lines = "BASH_LINENO",
    ArgumentCounts = "BASH_ARGC",
    Arguments = "BASH_ARGV",
    Directories = "DIRSTACK",
    Groups = "GROUPS",
    Aliases = "BASH_ALIASES",
    Locations = "BASH_CMDS",
    Name = "BASH_ARGV0",
    Command = "BASH_COMMAND",
    SetOptions = "SHELLOPTS",
    ShoptOptions = "BASHOPTS",
    Pid = "BASHPID",
    Seconds = "SECONDS",
    SubshellLevel = "BASH_SUBSHELL",
    StrongRandom = "SRANDOM",
    HistoryNumber = "HISTCMD",
    Posix = "POSIXLY_CORRECT",
    Compatibility = "BASH_COMPAT",
}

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
    fn computed(&self, symbol: Symbol) -> Option<Computed> {
        ALL.get(index_in(NAMES, self.variables.names().text(symbol))?).copied()
    }

    pub(super) fn compute_for_bash(&mut self, symbol: Symbol) {
        let Some(computed) = self.computed(symbol) else { return };
        let value = match computed {
            Computed::Functions if self.frame.depth == 0 => Value::Unset,
            Computed::Functions => array_of(&mut |level| self.frame_fact(level, Fact::Name)),
            Computed::Sources => array_of(&mut |level| self.frame_fact(level, Fact::Source)),
            Computed::Lines => array_of(&mut |level| self.frame_fact(level, Fact::Line)),
            Computed::ArgumentCounts | Computed::Arguments => self.stacked_arguments(computed),
            Computed::Directories => array_of(&mut |entry| self.stacked_directory(entry)),
            Computed::Groups => {
                let groups = crate::sys::account::groups();
                array_of(&mut |index| groups.get(index).map(|&group| decimal(group.into())))
            }
            Computed::Aliases | Computed::Locations => self.table_of_commands(computed),
            Computed::Name => Value::Scalar(self.name.clone()),
            Computed::Command => Value::Scalar(self.bash_state().command.clone()),
            Computed::SetOptions => self.option_list(Home::Set),
            Computed::ShoptOptions => self.option_list(Home::Shopt),
            Computed::Pid => number(self.process().map_or(0, |process| process.pid().0.into())),
            Computed::Seconds => number(now().wrapping_sub(self.bash_state().seconds_origin)),
            Computed::SubshellLevel => number(self.options.nesting().subshells.into()),
            Computed::StrongRandom => self.strong_random(),
            Computed::HistoryNumber => number(self.command_number.into()),
            Computed::Posix | Computed::Compatibility => return,
        };
        self.variables.set_computed(symbol, value);
    }

    fn strong_random(&mut self) -> Value {
        self.process().map_or(Value::Unset, |process| number(crate::sys::account::entropy(process).into()))
    }

    /// The innermost call comes first, and its last argument first of all.
    fn stacked_arguments(&mut self, wanted: Computed) -> Value {
        let state = self.bash_state();
        let mut frames = state
            .calls
            .iter()
            .rev()
            .filter_map(|call| call.arguments.as_ref())
            .chain([&state.first_arguments]);
        if wanted == Computed::ArgumentCounts {
            return array_of(&mut |_| frames.next().map(|arguments| decimal(arguments.len() as i64)));
        }
        let mut arguments = frames.flat_map(|arguments| arguments.iter().rev());
        array_of(&mut |_| arguments.next().cloned())
    }

    fn table_of_commands(&self, wanted: Computed) -> Value {
        let mut table = Table::default();
        for symbol in (0..self.variables.names().count() as u32).map(Symbol) {
            let entry = match wanted {
                Computed::Aliases => self.commands.alias(symbol),
                _ => self.commands.location(symbol, self.variables.path_generation()),
            };
            if let Some(entry) = entry {
                table.entry(self.variables.names().text(symbol)).append(entry);
            }
        }
        Bash::BUILT.map_or(Value::Unset, |bash| Value::Table(bash, table))
    }

    fn option_list(&self, home: Home) -> Value {
        let mut text = Bytes::new();
        for option in Options::sorted(home).iter().filter(|&&option| self.options[option]) {
            text.append(option.name());
            text.push(b':');
        }
        text.pop();
        Value::Scalar(text)
    }

    /// A program must find the options as they are now, if they are exported.
    pub(in crate::shell) fn refresh_exported_options(&mut self) {
        for name in [&b"SHELLOPTS"[..], b"BASHOPTS"] {
            let symbol = self.variables.intern(name);
            if self.variables.get(symbol).is(Attributes::EXPORTED) {
                self.refresh(symbol);
            }
        }
    }

    /// Whether an assignment to a computed variable is dealt with here. bash ignores most.
    pub(super) fn takes_assignment(&mut self, symbol: Symbol, index: Option<i64>, value: &[u8]) -> bool {
        if !self.follows(Rule::BashVariables) {
            return false;
        }
        if symbol == known::RANDOM {
            let seed = crate::arith::evaluate_text(value, self.lend()).unwrap_or_default();
            self.variables.set_computed(symbol, Value::Scalar(Bytes::of(b"0")));
            self.variables.seed_park_miller(seed as u32);
            return true;
        }
        let Some(computed) = self.computed(symbol) else {
            return ![known::EUID, known::HOSTNAME].contains(&symbol);
        };
        // No checkpoint covers what these change.
        if self.process().is_err() {
            return true;
        }
        let number = crate::arith::number(value).unwrap_or_default();
        match computed {
            Computed::Seconds => self.bash_state().seconds_origin = now().wrapping_sub(number),
            Computed::SubshellLevel => self.options.nesting().subshells = number as u16,
            Computed::Name => self.name = Bytes::of(value),
            Computed::Aliases | Computed::Locations if position(value, 0).is_some() => return false,
            Computed::Aliases => {
                let name = self.key_as_name(index);
                self.commands.set_alias(name, Some(Bytes::of(value)));
            }
            Computed::Locations => {
                let (name, generation) = (self.key_as_name(index), self.variables.path_generation());
                self.commands.remember(name, value, generation);
            }
            Computed::Directories => {
                let saved = &mut self.bash_state().directories;
                if let Some(place) =
                    index.filter(|&entry| entry > 0).and_then(|entry| saved.len().checked_sub(entry as usize))
                {
                    saved[place] = Bytes::of(value);
                }
            }
            Computed::Posix => {
                self.enter_posix_mode(true);
                return false;
            }
            Computed::Compatibility => {
                if !matches!(value, b"" | b"52" | b"5.2") {
                    self.warn(b"BASH_COMPAT", UNSUPPORTED);
                }
                return false;
            }
            _ => {}
        }
        true
    }

    fn key_as_name(&mut self, index: Option<i64>) -> Symbol {
        let key = Bytes::of(self.variables.key(index));
        self.variables.intern(&key)
    }

    pub(in crate::shell) fn enter_posix_mode(&mut self, on: bool) {
        self.options[Opt::POSIX] = on;
        self.options[Opt::EXPAND_ALIASES] = on || self.options[Opt::INTERACTIVE];
        self.options[Opt::INHERIT_ERREXIT] |= on;
        self.options[Opt::SHIFT_VERBOSE] = on;
        let symbol = self.variables.intern(b"POSIXLY_CORRECT");
        if on != self.variables.get(symbol).is_set() {
            self.variables
                .set_computed(symbol, if on { Value::Scalar(Bytes::of(b"y")) } else { Value::Unset });
        }
    }

    /// A trap sees the command that it interrupted.
    pub(in crate::shell) fn note_command(&mut self, text: &[u8]) {
        if self.interrupted.is_none() {
            let command = &mut self.bash_state().command;
            command.clear();
            command.append(text);
        }
    }

    /// Sets `_`. An array that is declared counts by its name.
    pub(in crate::shell) fn note_last_field(&mut self, fields: &[&[u8]]) {
        if let Some(symbol) = self.bash_state().last_field {
            let last = fields.last().copied().unwrap_or_default();
            let is_array = last.last() == Some(&0);
            _ = self.variables.assign(
                symbol,
                None,
                Update::Replace,
                if is_array { &last[..name_length(last)] } else { last },
            );
            if self.variables.get(symbol).is(Attributes::EXPORTED) {
                self.variables.remove_attributes(symbol, Attributes::EXPORTED);
            }
        }
    }

    pub(in crate::shell) fn set_up_computed(&mut self) {
        for (name, &computed) in pieces(NAMES.as_bytes(), b' ').zip(ALL) {
            let symbol = self.variables.intern(name);
            self.variables.add_attributes(symbol, Attributes::COMPUTED);
            match computed {
                Computed::SetOptions | Computed::ShoptOptions => {
                    self.variables.add_attributes(symbol, Attributes::READ_ONLY)
                }
                // A subscript must find these associative.
                Computed::Aliases | Computed::Locations => self.compute_for_bash(symbol),
                Computed::Posix | Computed::Compatibility => {}
                _ => self.variables.remove_attributes(symbol, Attributes::EXPORTED),
            }
        }
    }
}
