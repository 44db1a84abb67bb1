//! The special variables: working out their values, and acting on assignments to them.
//!
//! `state/variables/known.rs` lists them.

mod bash;
mod history;

use crate::memory::vector::Vector;
use crate::profile::{Arrays, BASH};
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::calls::Fact;
use crate::shell::state::variables::{Array, Attributes, Value, known};
use crate::sys::OwnProcess;
use crate::sys::resource::Clock;
use crate::sys::start::Strings;
use crate::text::names::Symbol;
use crate::text::number::{Digits, parse_natural, push_decimal, push_digits};

impl Shell {
    pub fn import_variables(&mut self, process: OwnProcess, environment: Strings) {
        self.variables.import(environment);
        let level = self.variables.number_of(b"SHLVL").unwrap_or_default();
        _ = self.export(b"SHLVL", Digits::default().format(i64::from(level) + 1));
        _ = self.set_number(b"PPID", process.parent().0.into());
    }

    /// Brings a computed variable up to date, before it is read.
    #[inline(always)]
    pub fn refresh(&mut self, symbol: Symbol) {
        if symbol <= known::LAST_COMPUTED
            || BASH && self.variables.get_inline(symbol).is(Attributes::COMPUTED)
        {
            compute(self, symbol);
        }
    }

    /// Sets `$_`.
    pub fn note_last_argument(&mut self, fields: &[&[u8]]) {
        if let Some(last) = fields.last() {
            _ = self.set_named(b"_", last);
        }
    }
}

fn random_as_bash(shell: &mut Shell, entropy: impl Fn() -> u32 + Copy) -> u16 {
    let last = shell.variables.value(known::RANDOM).and_then(parse_natural).unwrap_or_default();
    loop {
        // bash never gives a value twice in a row.
        let value = shell.variables.park_miller(entropy);
        if i32::from(value) != last {
            return value;
        }
    }
}

fn compute(shell: &mut Shell, symbol: Symbol) {
    const MILLION: i64 = 1_000_000;
    if !shell.variables.get(symbol).is(Attributes::COMPUTED) {
        return;
    }
    let mut text = Vector::new();
    match symbol {
        _ if BASH && symbol > known::LAST => return shell.compute_for_bash(symbol),
        known::FUNCNAME if shell.follows(Rule::BashVariables) => {
            let names = if shell.calls.depth() == 0 { Value::Unset } else { shell.frame_facts(Fact::Name) };
            return shell.variables.set_computed(symbol, names);
        }
        known::RANDOM => {
            let pid = shell.identity.pid;
            let entropy = || {
                Clock::Wall.microseconds() as u32
                    ^ (OwnProcess::get().map_or(pid, OwnProcess::pid).0 as u32) << 16
            };
            let value = if shell.follows(Rule::BashVariables) {
                random_as_bash(shell, entropy)
            } else {
                shell.variables.random(entropy)
            };
            push_decimal(&mut text, value.into())
        }
        known::LINENO => push_decimal(&mut text, shell.context.line.0.into()),
        known::EPOCHSECONDS | known::EPOCHREALTIME => {
            let now = Clock::Wall.microseconds();
            push_decimal(&mut text, now / MILLION);
            if symbol == known::EPOCHREALTIME {
                text.push(b'.');
                push_digits(&mut text, (now % MILLION) as u64, 10, 6);
            }
        }
        known::FUNCNAME => text.append(shell.calls.function().map_or(b"", |function| function.name())),
        known::EUID => push_decimal(&mut text, crate::sys::file::identity().user.into()),
        known::HOSTNAME => text = crate::sys::resource::host_name(),
        _ => {
            let mut array = Array::default();
            match Arrays::BUILT {
                Some(arrays) => {
                    while let Some(status) = shell.variables.pipe_statuses().get(array.count()) {
                        push_decimal(array.entry(array.end()), status.0.into());
                    }
                    return shell.variables.set_computed(symbol, Value::Array(arrays, array));
                }
                None => push_decimal(
                    &mut text,
                    shell.variables.pipe_statuses().get(0).unwrap_or_default().0.into(),
                ),
            }
        }
    }
    shell.variables.set_computed(symbol, Value::Scalar(text));
}
