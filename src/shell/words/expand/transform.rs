//! The forms of `${v@letter}` that need more than a value: `a`, `A`, `K`, `k` and `P`.

use super::Fields;
use super::list::Source;
use super::output::{Mode, Origin, Output};
use super::parameter::Target;
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::shell::words::declaration::{listed_pairs, push_assignment, push_attribute_letters};
use crate::shell::words::quote::Quotes;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Joining;
use crate::text::names::Symbol;

impl Shell {
    /// Whether `set -u` lets `${v@letter}` pass. An array has attributes whichever element is asked.
    pub(super) fn can_be_described(&self, target: &Target, letter: u8) -> bool {
        match *target {
            Target::List(..) => true,
            Target::Variable(symbol, _) if matches!(letter, b'a' | b'A') => {
                self.variables.get(symbol).count() > 0
            }
            _ => self.scalar(target).is_some(),
        }
    }

    pub(super) fn describe_target(
        &mut self,
        target: &Target,
        letter: u8,
        origin: Origin,
        output: &mut Output,
    ) -> Flow {
        let mut joining = match *target {
            Target::List(_, joining) => joining,
            _ => Joining::Joined,
        };
        let is_joined = output.mode != Mode::Fields || joining == Joining::Joined && origin == Origin::Quoted;
        if is_joined {
            output.push(self, b"", origin);
        }
        // The words of a command are parted by blanks, whatever `IFS` holds.
        if letter == b'A' {
            joining = Joining::Separate;
        }
        let arena = Arena::new();
        for (index, item) in descriptions(self, target, letter, &arena)?.iter().enumerate() {
            match joining {
                _ if index == 0 => {}
                _ if !is_joined => output.end_field(self),
                Joining::Separate => output.push(self, b" ", origin),
                Joining::Joined => output.push(self, self.variables.joiner(), origin),
            }
            output.push(self, item, origin);
        }
        Ok(())
    }
}

fn descriptions<'a>(shell: &mut Shell, target: &Target, letter: u8, arena: &'a Arena) -> Flow<Fields<'a>> {
    let (mut values, mut results) = (Vector::new(), Vector::new());
    match *target {
        Target::List(source, _) => values = shell.items(source, 0, usize::MAX, arena),
        _ => shell.scalar(target).into_iter().for_each(|value| values.push(arena.bytes(value))),
    }
    let (variable, is_whole_array) = match *target {
        Target::Variable(symbol, _) => (Some(symbol), false),
        Target::List(Source::Elements(_, symbol), _) => {
            (Some(symbol), shell.variables.get(symbol).shape().is_some())
        }
        _ => (None, false),
    };
    let mut add = |text: &[u8]| results.push(arena.bytes(text));
    let mut letters = Bytes::new();
    if let Some(symbol) = variable {
        push_attribute_letters(&shell.variables, &mut letters, symbol);
    }
    match (letter, variable) {
        (b'a', Some(symbol)) if is_whole_array && values.is_empty() && shell.has_value(symbol) => {}
        (b'a', _) => (0..values.len().max(usize::from(!letters.is_empty()))).for_each(|_| add(&letters)),
        (b'A', Some(symbol)) => {
            let assignment = assignment_for(shell, symbol, is_whole_array, values.first().copied());
            if !letters.is_empty() {
                letters.insert(0, b'-');
                add(b"declare");
                add(&letters);
            }
            if !letters.is_empty() || !values.is_empty() {
                add(&assignment);
            }
        }
        (b'A', None) if values.is_empty() || !matches!(target, Target::List(..)) => {}
        (b'K', Some(symbol)) if is_whole_array && !values.is_empty() => {
            add(&listed_pairs(&shell.variables, symbol))
        }
        (b'k', Some(symbol)) if is_whole_array => {
            shell.variables.get(symbol).for_each_pair(&mut |key, value| {
                add(key);
                add(value);
            })
        }
        (b'P', _) => {
            shell.refuse_in_data()?;
            for value in &values {
                add(&shell.expand_as_prompt(value)?);
            }
        }
        _ => {
            if letter == b'A' {
                add(b"set");
                add(b"--");
            }
            values.iter().for_each(|value| add(&shell.transform(value, b'Q')));
        }
    }
    Ok(results)
}

/// The last word of `${v@A}`.
fn assignment_for(shell: &Shell, symbol: Symbol, is_whole_array: bool, value: Option<&[u8]>) -> Bytes {
    let mut text = Bytes::new();
    if is_whole_array {
        push_assignment(&shell.variables, &mut text, symbol, Quotes::Double);
        return text;
    }
    text.append(shell.variables.names().text(symbol));
    if let Some(value) = value {
        text.push(b'=');
        text.append(&shell.transform(value, b'Q'));
    }
    text
}
