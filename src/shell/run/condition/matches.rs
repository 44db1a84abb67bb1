//! The variables that `=~` sets.

use crate::cond::dialect::Quirk;
use crate::memory::vector::Bytes;
use crate::profile::Arrays;
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Array, Attributes, Binding, Value};
use crate::text::number::push_decimal;

/// What a variable tells of a group.
#[derive(Clone, Copy)]
enum Fact {
    Text,
    Begin,
    End,
}

/// zsh's scalar for the whole match, and its array for the groups.
const ZSH_VARIABLES: [(Fact, &[u8], &[u8]); 3] =
    [(Fact::Text, b"MATCH", b"match"), (Fact::Begin, b"MBEGIN", b"mbegin"), (Fact::End, b"MEND", b"mend")];

type Group = Option<(usize, usize)>;

impl Shell {
    /// `groups` is empty if there was no match, and else starts with the whole.
    pub(super) fn record_match(&mut self, subject: &[u8], groups: &[Group]) {
        let is_zsh = self.variables.has_quirk(Quirk::MatchVariables);
        if is_zsh && groups.is_empty() {
            return;
        }
        if !is_zsh || self.is_on(Opt::BASH_REMATCH) {
            let first = if is_zsh { self.first_index() } else { 0 };
            return set_match_array(self, b"BASH_REMATCH", first, subject, groups, Fact::Text);
        }
        for &(fact, scalar, array) in &ZSH_VARIABLES {
            set_match_variable(self, scalar, Value::Scalar(describe_group(self, subject, groups[0], fact)));
            if groups.len() > 1 {
                set_match_array(self, array, self.first_index(), subject, &groups[1..], fact);
            }
        }
    }
}

fn describe_group(shell: &Shell, subject: &[u8], group: Group, fact: Fact) -> Bytes {
    let place = |offset| shell.variables.encoding().count(&subject[..offset]) as i64 + shell.first_index();
    let mut text = Bytes::new();
    match (group, fact) {
        (None, Fact::Text) => {}
        (None, _) => push_decimal(&mut text, -1),
        (Some((start, end)), Fact::Text) => text.append(&subject[start..end]),
        (Some((start, _)), Fact::Begin) => push_decimal(&mut text, place(start)),
        (Some((_, end)), Fact::End) => push_decimal(&mut text, place(end) - 1),
    }
    text
}

fn set_match_array(
    shell: &mut Shell,
    name: &[u8],
    first_index: i64,
    subject: &[u8],
    groups: &[Group],
    fact: Fact,
) {
    let Some(arrays) = Arrays::BUILT else { return };
    let mut array = Array::default();
    for (index, &group) in (first_index..).zip(groups) {
        *array.entry(index) = describe_group(shell, subject, group, fact);
    }
    set_match_variable(shell, name, Value::Array(arrays, array));
}

/// A read-only variable keeps its value.
fn set_match_variable(shell: &mut Shell, name: &[u8], value: Value) {
    let symbol = shell.variables.intern(name);
    // bash sets the global variable, even behind a local one.
    let is_hidden =
        shell.follows(Rule::BashVariables) && shell.variables.get(symbol).binding() != Binding::GLOBAL;
    // After an error this is the parent of a fork, whose variables no longer matter.
    let swapped_in = if is_hidden { shell.process().ok() } else { None };
    if let Some(process) = swapped_in {
        shell.variables.swap_with_global(process, symbol);
    }
    if !shell.variables.get(symbol).is(Attributes::READ_ONLY) {
        shell.variables.set_computed(symbol, value);
    }
    if let Some(process) = swapped_in {
        shell.variables.swap_with_global(process, symbol);
    }
}
