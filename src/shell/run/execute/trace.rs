//! `set -x`. Each line reads back as the command that ran.

use crate::memory::vector::Bytes;
use crate::profile::ARRAYS;
use crate::rules::Rule;
use crate::shell::state::descriptors::Descriptors;
use crate::shell::state::options::Opt;
use crate::shell::words::assign::literal;
use crate::shell::words::quote::quote_if_needed;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Arithmetic, Part, Update};
use crate::sys::Fd;
use crate::text::names::Symbol;
use crate::text::number::Digits;
use crate::text::position;

fn push_target(line: &mut Bytes, subscript: Option<&[u8]>, update: Update) {
    if ARRAYS && let Some(subscript) = subscript {
        line.push(b'[');
        quote_if_needed(line, subscript);
        line.push(b']');
    }
    line.append(if update == Update::Append { b"+=" } else { b"=" });
}

fn push_value(line: &mut Bytes, mut value: &[u8]) {
    if !literal::is_literal(value) {
        return quote_if_needed(line, value);
    }
    line.push(b'(');
    while let Some(element) = literal::take_element(&mut value) {
        if element.subscript.is_some() {
            push_target(line, element.subscript, element.update);
        }
        quote_if_needed(line, element.value);
        line.push(b' ');
    }
    line.strip(b' ');
    line.push(b')');
}

impl Shell {
    /// A line that holds the expanded `PS4`.
    pub fn start_trace(&mut self) -> Flow<Bytes> {
        self.context.options[Opt::XTRACE] = false;
        let prompt =
            if self.follows(Rule::BashTrace) { self.start_bash_trace() } else { self.prompt(b"PS4") };
        self.context.options[Opt::XTRACE] = true;
        prompt
    }

    pub(super) fn trace_assignment(
        &self,
        line: &mut Bytes,
        symbol: Symbol,
        index: Option<i64>,
        update: Update,
        value: &[u8],
    ) {
        line.append(self.variables.names().text(symbol));
        let mut digits = Digits::default();
        let subscript = index.map(|number| {
            if self.variables.is_table(symbol) { self.variables.key(index) } else { digits.format(number) }
        });
        push_target(line, subscript, update);
        push_value(line, value);
        line.push(b' ');
    }

    /// Writes to standard error, or to `BASH_XTRACEFD`, as it was before the redirections since `mark`.
    pub fn finish_trace(&mut self, mut line: Bytes, fields: &[&[u8]], mark: usize) -> Flow {
        let process = self.process()?;
        for field in fields {
            // Only `name=` and an array literal can hold a NUL.
            let (name, value) = field.split_at(position(field, 0).unwrap_or(0));
            line.append(name);
            push_value(&mut line, value);
            line.push(b' ');
        }
        line.strip(b' ');
        line.push(b'\n');
        let wanted = self.variables.number_of(b"BASH_XTRACEFD").map_or(Fd::STDERR, Fd);
        if let Some(fd) = self.descriptors.original(wanted, mark) {
            _ = process.write_all(fd, &line);
        }
        Ok(())
    }

    /// Expansions are left out, since running them twice could have effects.
    pub(super) fn trace_arithmetic(&mut self, arithmetic: &Arithmetic) -> Flow {
        let mut line = self.start_trace()?;
        line.append(b"((");
        for part in arithmetic.text.parts {
            let text = match part {
                Part::Quoted(text) => Some(*text),
                Part::Parameter(_, parameter) => self.plain_value(parameter),
                _ => None,
            };
            line.append(text.unwrap_or(b"..."));
        }
        line.append(b"))");
        self.finish_trace(line, &[], Descriptors::TOP)
    }
}
