//! The variables that `=~` sets.

use crate::cond::dialect::Quirk;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::Arrays;
use crate::shell::Shell;
use crate::shell::options::Opt;
use crate::shell::variables::{Array, Attributes, Value};
use crate::text::number::push_decimal;

/// What a variable tells of a group.
#[derive(Clone, Copy)]
enum Fact {
    Text,
    Begin,
    End,
}

/// In the order of `MATCH`, `MBEGIN` and `MEND`.
const FACTS: [Fact; 3] = [Fact::Text, Fact::Begin, Fact::End];

impl Shell {
    /// Replaces a variable's value, unless it is read-only. Without `first_index` it becomes a scalar.
    fn set_match_variable(
        &mut self,
        name: &[u8],
        first_index: Option<i64>,
        items: &mut dyn FnMut(usize, &mut Bytes) -> bool,
    ) {
        let symbol = self.variables.intern(name);
        if self.variables.get(symbol).is(Attributes::READ_ONLY) {
            return;
        }
        let (mut text, mut array) = (Vector::new(), Array::default());
        let value = match first_index.zip(Arrays::BUILT) {
            Some((first_index, arrays)) => {
                while items(array.count(), &mut text) {
                    core::mem::swap(array.entry(first_index + array.count() as i64), &mut text);
                }
                Value::Array(arrays, array)
            }
            None => {
                items(0, &mut text);
                Value::Scalar(text)
            }
        };
        self.variables.set_computed(symbol, value);
    }

    pub(super) fn record_match(&mut self, subject: &[u8], groups: &[Option<(usize, usize)>]) {
        let is_zsh = self.has_quirk(Quirk::MatchVariables);
        let (encoding, first) = (self.variables.encoding(), if is_zsh { self.first_index() } else { 0 });
        let (names, skipped): (&str, _) = match groups {
            [] if is_zsh => return,
            _ if !is_zsh || self.options[Opt::BASH_REMATCH] => ("BASH_REMATCH", 0),
            [_] => ("MATCH MBEGIN MEND", 0),
            _ => ("MATCH MBEGIN MEND match mbegin mend", 1),
        };
        for (index, name) in crate::text::pieces(names.as_bytes(), b' ').enumerate() {
            // zsh's upper-case names describe the whole match, and its arrays only the groups.
            let is_scalar = name[0] == b'M';
            let groups = &groups[if is_scalar { 0 } else { skipped }..];
            self.set_match_variable(name, (!is_scalar).then_some(first), &mut |number, text| {
                let place = |offset| encoding.count(&subject[..offset]) as i64 + first;
                match (groups.get(number), FACTS[index % FACTS.len()]) {
                    (None, _) => return false,
                    (Some(None), Fact::Text) => {}
                    (Some(None), _) => push_decimal(text, -1),
                    (Some(&Some((start, end))), Fact::Text) => text.append(&subject[start..end]),
                    (Some(&Some((start, _))), Fact::Begin) => push_decimal(text, place(start)),
                    (Some(&Some((_, end))), Fact::End) => push_decimal(text, place(end) - 1),
                }
                true
            });
        }
    }
}
