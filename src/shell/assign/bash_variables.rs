//! The variables that the shell works out under the name `bash`.

use crate::memory::vector::Bytes;
use crate::profile::Arrays;
use crate::profile::UNSUPPORTED;
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::bash_state::Fact;
use crate::shell::date::now;
use crate::shell::options::{Home, Opt};
use crate::shell::variables::{Array, Attributes, Value};
use crate::syntax::tree::Update;
use crate::text::index_in;
use crate::text::names::Symbol;
use crate::text::number::push_decimal;

macro_rules! computed {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        enum Computed { $($variant,)* }

        /// In the order of `NAMES`.
        const ALL: &[Computed] = &[$(Computed::$variant,)*];
        /// Those that have no variant give a message, so that no script gets a wrong value in silence.
        pub const NAMES: &str = concat!($($name, " ",)* "BASH_ARGC BASH_ARGV BASH_ALIASES BASH_CMDS BASHOPTS");
    };
}

computed! {
    Functions = "FUNCNAME",
    Sources = "BASH_SOURCE",
    Lines = "BASH_LINENO",
    Directories = "DIRSTACK",
    Groups = "GROUPS",
    Command = "BASH_COMMAND",
    Options = "SHELLOPTS",
    Pid = "BASHPID",
    Seconds = "SECONDS",
    SubshellLevel = "BASH_SUBSHELL",
    StrongRandom = "SRANDOM",
}

impl Shell {
    fn computed(&self, symbol: Symbol) -> Option<Computed> {
        ALL.get(index_in(NAMES, self.variables.names().text(symbol))?).copied()
    }

    pub(in crate::shell) fn compute_for_bash(&mut self, symbol: Symbol) {
        let (mut text, mut array) = (Bytes::new(), Array::default());
        let computed = self.computed(symbol);
        match computed {
            Some(Computed::Functions) if self.frame.depth == 0 => {}
            Some(Computed::Functions | Computed::Sources | Computed::Lines | Computed::Directories) => {
                while let Some(item) = match computed {
                    Some(Computed::Functions) => self.frame_fact(array.count(), Fact::Name),
                    Some(Computed::Sources) => self.frame_fact(array.count(), Fact::Source),
                    Some(Computed::Lines) => self.frame_fact(array.count(), Fact::Line),
                    _ => self.stacked_directory(array.count()),
                } {
                    *array.entry(array.end()) = item;
                }
            }
            Some(Computed::Groups) => {
                for &group in &crate::sys::account::groups() {
                    push_decimal(array.entry(array.end()), group.into());
                }
            }
            Some(Computed::Command) => text.append(&self.bash_state().command),
            Some(Computed::Options) => {
                for option in Opt::all().filter(|&option| option.home() == Home::Set && self.options[option])
                {
                    text.append(option.name());
                    text.push(b':');
                }
                text.pop();
            }
            Some(Computed::Pid) => {
                push_decimal(&mut text, self.process().map_or(0, |plain| plain.pid().0.into()))
            }
            Some(Computed::Seconds) => {
                push_decimal(&mut text, now().wrapping_sub(self.bash_state().seconds_origin))
            }
            Some(Computed::SubshellLevel) => push_decimal(&mut text, self.options.subshell_level.into()),
            Some(Computed::StrongRandom) => match crate::sys::account::entropy() {
                Ok(number) => push_decimal(&mut text, number.into()),
                Err(error) => _ = self.warn_errno(b"SRANDOM", error),
            },
            None => _ = self.warn(&Bytes::of(self.variables.names().text(symbol)), UNSUPPORTED),
        }
        let value = match Arrays::BUILT {
            Some(arrays) if array.count() > 0 => Value::Array(arrays, array),
            _ if text.is_empty() => Value::Unset,
            _ => Value::Scalar(text),
        };
        self.variables.set_computed(symbol, value);
    }

    /// Whether an assignment to a computed variable is dealt with here. bash ignores most.
    pub(super) fn takes_assignment(&mut self, symbol: Symbol, value: &[u8]) -> bool {
        let computed = self.computed(symbol).filter(|_| self.follows(Rule::BashVariables));
        if computed == Some(Computed::Seconds) && self.process().is_ok() {
            self.bash_state().seconds_origin =
                now().wrapping_sub(crate::arith::number(value).unwrap_or_default());
        }
        computed.is_some()
    }

    /// A trap sees the command that it interrupted.
    pub(in crate::shell) fn note_command(&mut self, text: &[u8]) {
        if self.interrupted.is_none() {
            let command = &mut self.bash_state().command;
            command.clear();
            command.append(text);
        }
    }

    pub(in crate::shell) fn note_last_field(&mut self, fields: &[&[u8]]) {
        if let Some(symbol) = self.bash_state().last_field {
            let last = fields.last().map_or(&b""[..], |last| last);
            let is_literal = last.last() == Some(&0);
            _ = self.variables.assign(symbol, None, Update::Replace, if is_literal { b"" } else { last });
        }
    }

    pub(in crate::shell) fn set_up_computed(&mut self) {
        for name in crate::text::pieces(NAMES.as_bytes(), b' ') {
            let symbol = self.variables.intern(name);
            self.variables.remove_attributes(symbol, Attributes::EXPORTED);
            self.variables.add_attributes(symbol, Attributes::COMPUTED);
        }
    }
}
