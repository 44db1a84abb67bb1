//! The variables that the shell computes or reacts to.

use super::{OptionPlace, Value};
use crate::cond::Dialect;
use crate::memory::vector::{Bytes, Vector};
use crate::shell::condition::ShellHost;
use crate::shell::expand::Separators;
use crate::shell::{Shell, Status};
use crate::sys::Plain;
use crate::sys::resource::Clock;
use crate::sys::start::Strings;
use crate::text::names::Symbol;
use crate::text::number::{Digits, parse_natural, push_decimal, push_digits};
use crate::text::{Encoding, pieces, split_once};

/// The symbols that exist from the start: first the computed ones, then those that have effects.
pub mod known {
    use crate::text::names::Symbol;

    pub(super) const NAMES: &str = "RANDOM LINENO EPOCHSECONDS EPOCHREALTIME FUNCNAME PIPESTATUS EUID HOSTNAME \
        command_not_found_handle IFS PATH OPTIND TEST_DIALECT LC_ALL LC_CTYPE LANG";

    const fn find(name: &str) -> Symbol {
        Symbol(crate::text::const_index_in(NAMES, name) as u32)
    }

    pub const RANDOM: Symbol = find("RANDOM");
    pub const LINENO: Symbol = find("LINENO");
    pub const EPOCHSECONDS: Symbol = find("EPOCHSECONDS");
    pub const EPOCHREALTIME: Symbol = find("EPOCHREALTIME");
    pub const FUNCNAME: Symbol = find("FUNCNAME");
    pub const PIPESTATUS: Symbol = find("PIPESTATUS");
    pub const EUID: Symbol = find("EUID");
    pub const HOSTNAME: Symbol = find("HOSTNAME");
    pub const NOT_FOUND_HANDLER: Symbol = find("command_not_found_handle");
    pub const IFS: Symbol = find("IFS");
    pub const PATH: Symbol = find("PATH");
    pub const OPTIND: Symbol = find("OPTIND");
    pub const TEST_DIALECT: Symbol = find("TEST_DIALECT");
    pub const LC_ALL: Symbol = find("LC_ALL");
    pub const LC_CTYPE: Symbol = find("LC_CTYPE");
    pub const LANG: Symbol = find("LANG");
    pub const LAST_COMPUTED: Symbol = HOSTNAME;
    pub const LAST: Symbol = LANG;
}

/// The statuses of the last pipeline's commands.
#[derive(Clone, Default)]
pub struct PipeStatuses {
    pub earlier: Bytes,
    pub last: Status,
}

/// Set unless the environment has them.
const DEFAULTS: &[u8] = b"PATH=/sbin:/usr/sbin:/bin:/usr/bin\0PS1=\\w \\$ \0PS2=> \0PS4=+ ";
/// Set whatever the environment says.
const OVERRIDES: &[u8] = b"IFS= \t\n\0OPTIND=1";

impl Shell {
    pub(in crate::shell) fn import_variables(&mut self, plain: Plain, environment: Strings) {
        for name in pieces(known::NAMES.as_bytes(), b' ') {
            let symbol = self.intern(name);
            self.variable_mut(symbol).is_dynamic = symbol <= known::LAST_COMPUTED;
        }
        for entry in pieces(DEFAULTS, 0) {
            self.import(entry, false);
        }
        for entry in environment {
            self.import(entry, true);
        }
        for entry in pieces(OVERRIDES, 0) {
            self.import(entry, false);
        }
        let level = self.value_of(b"SHLVL").and_then(parse_natural).unwrap_or_default();
        _ = self.export(b"SHLVL", Digits::default().format(i64::from(level) + 1));
        _ = self.set_named(b"PPID", Digits::default().format(plain.parent().0.into()));
    }

    /// Any name is taken, so that one such as `a.b` reaches the commands that the shell runs.
    fn import(&mut self, entry: &[u8], is_exported: bool) {
        let (name, Some(value)) = split_once(entry, b'=') else { return };
        let symbol = self.intern(name);
        let variable = self.variable_mut(symbol);
        variable.value = Value::Scalar(Bytes::of(value));
        variable.is_exported |= is_exported;
        variable.is_dynamic &= symbol < known::EUID;
        self.note_change(symbol);
    }

    /// Brings a computed variable up to date, before it is read.
    #[inline(always)]
    pub(in crate::shell) fn refresh(&mut self, symbol: Symbol) {
        if symbol <= known::LAST_COMPUTED {
            self.compute(symbol);
        }
    }

    fn compute(&mut self, symbol: Symbol) {
        const MILLION: i64 = 1_000_000;
        if !self.variable(symbol).is_dynamic {
            return;
        }
        let mut text = Vector::new();
        match symbol {
            known::RANDOM => push_decimal(&mut text, self.random().into()),
            known::LINENO => push_decimal(&mut text, self.line.0.into()),
            known::EPOCHSECONDS | known::EPOCHREALTIME => {
                let now = Clock::Wall.microseconds();
                push_decimal(&mut text, now / MILLION);
                if symbol == known::EPOCHREALTIME {
                    text.push(b'.');
                    push_digits(&mut text, (now % MILLION) as u64, 10, 6);
                }
            }
            known::FUNCNAME => {
                text.append(self.frame.function.as_ref().map_or(b"", |function| &function.name))
            }
            known::EUID => push_decimal(&mut text, crate::sys::file::identity().user.into()),
            known::HOSTNAME => text = crate::sys::resource::host_name(),
            _ => {
                let mut array = super::Array::default();
                for &status in self.pipe_statuses.earlier.iter().chain(&[self.pipe_statuses.last.0]) {
                    push_decimal(array.entry(array.end()), status.into());
                }
                return self.slots[known::PIPESTATUS.index()].variable.value = Value::Array(array);
            }
        }
        self.slots[symbol.index()].variable.value = Value::Scalar(text);
    }

    /// 15 bits from a xorshift generator, which seeds itself when its state is 0.
    fn random(&mut self) -> u16 {
        let mut state = self.random_state;
        if state == 0 {
            // Subshells without a process share an id, and several can start within one microsecond.
            self.seeds_drawn = self.seeds_drawn.wrapping_add(0x9e37_79b1);
            let pid = Plain::get().map_or(self.pid, Plain::pid);
            state =
                (Clock::Wall.microseconds() as u32 ^ (pid.0 as u32) << 16).wrapping_add(self.seeds_drawn) | 1;
        }
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        self.random_state = state;
        (state.wrapping_mul(0x9e37_79b1) >> 17) as u16
    }

    #[inline(always)]
    pub(super) fn note_assignment(&mut self, symbol: Symbol) {
        if symbol == known::RANDOM {
            let seed = self.value(symbol).and_then(crate::arith::number).unwrap_or_default();
            self.random_state = (seed as u32) << 1 | 1;
        } else if symbol <= known::LAST {
            self.variable_mut(symbol).is_dynamic = false;
            self.react(symbol);
        }
    }

    #[inline(always)]
    pub(super) fn note_change(&mut self, symbol: Symbol) {
        if symbol <= known::LAST {
            self.react(symbol);
        }
    }

    fn react(&mut self, symbol: Symbol) {
        let value = self.value(symbol);
        match symbol {
            known::IFS => self.separators = Separators::new(value),
            known::PATH => self.path_generation = self.path_generation.wrapping_add(1),
            known::OPTIND => {
                let next = value.and_then(parse_natural).unwrap_or(1) as u32;
                self.arguments.option_place = OptionPlace { words_done: next.saturating_sub(1), offset: 0 };
            }
            known::TEST_DIALECT => self.dialect = Dialect::built(value.unwrap_or_default()),
            known::LC_ALL | known::LC_CTYPE | known::LANG => {
                self.encoding =
                    Encoding::of_locale(crate::sys::locale::name(&mut ShellHost(self), b"LC_CTYPE"));
            }
            _ => {}
        }
    }
}
