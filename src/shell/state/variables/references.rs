//! What kind of variable a name stands for, seen through name references.

use super::{Attributes, Value, Variables};
use crate::profile::BASH;
use crate::text::names::Symbol;

/// A longer chain of references counts as a cycle.
pub const LONGEST_CHAIN: u32 = 64;

impl Variables {
    #[inline(always)]
    pub fn is_reference(&self, symbol: Symbol) -> bool {
        BASH && self.get_inline(symbol).is(Attributes::REFERENCE)
    }

    /// Whether the variable is an associative array, or a reference to one.
    #[inline(always)]
    pub fn is_table(&self, symbol: Symbol) -> bool {
        BASH && self.leads_to_table(symbol)
    }

    fn leads_to_table(&self, mut symbol: Symbol) -> bool {
        for _ in 0..LONGEST_CHAIN {
            let variable = self.get_inline(symbol);
            match variable.value() {
                Value::Table(..) => return true,
                Value::Scalar(name) if variable.is(Attributes::REFERENCE) => match self.names().find(name) {
                    Some(next) => symbol = next,
                    None => break,
                },
                _ => break,
            }
        }
        false
    }
}
