//! Names of variables and elements that arrive as data, as the operands of `unset` do.

use crate::arith::{self, Error};
use crate::profile::{ARRAYS, BASH};
use crate::rules::Rule;
use crate::shell::process::wording::fail_bad_name;
use crate::shell::state::variables::Level;
use crate::shell::{Flow, Shell};
use crate::text::names::{Symbol, name_length};

#[derive(Clone, Copy)]
pub struct Reference {
    pub symbol: Symbol,
    pub selection: Selection,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selection {
    Variable,
    Element(i64),
    All,
}

impl Reference {
    pub fn index(self) -> Option<i64> {
        match self.selection {
            Selection::Element(index) => Some(index),
            _ => None,
        }
    }
}

impl Shell {
    /// Reads `name` or `name[subscript]` given as data. The subscript is arithmetic and nothing more.
    pub fn reference(&mut self, text: &[u8]) -> Option<Result<Reference, Error>> {
        let (name, rest) = text.split_at(name_length(text));
        let element = match rest {
            _ if name.is_empty() => return None,
            [] => Ok(Selection::Variable),
            [b'[', .., b']'] if !ARRAYS => Err(Error::NoArrays),
            [b'[', b'@' | b'*', b']'] => Ok(Selection::All),
            [b'[', subscript @ .., b']'] => {
                let symbol = self.variables.intern(name);
                if BASH {
                    self.index_from_data(symbol, subscript)
                } else {
                    arith::evaluate_text(subscript, self.lend())
                }
                .map(Selection::Element)
            }
            _ => return None,
        };
        Some(element.map(|selection| Reference { symbol: self.variables.intern(name), selection }))
    }

    /// Where only one element can be meant, `@` and `*` are keys like any other. `text` is what `reference` was read from.
    #[inline]
    fn as_element(&mut self, mut reference: Reference, text: &[u8]) -> Reference {
        if self.follows(Rule::BashVariables)
            && reference.selection == Selection::All
            && self.variables.is_table(reference.symbol)
        {
            let key = if text.ends_with(b"*]") { b"*" } else { b"@" };
            reference.selection = Selection::Element(self.variables.keys().add(key));
        }
        reference
    }

    /// The same for `unset` and `-v`, to which an older bash gave the whole array.
    #[inline]
    pub fn as_element_or_whole(&mut self, reference: Reference, text: &[u8]) -> Reference {
        if self.acts_as(Level::AT_MEANS_WHOLE_ARRAY) { reference } else { self.as_element(reference, text) }
    }

    /// The variable or element that a built-in is to assign to.
    #[inline]
    pub fn valid_target(&mut self, text: &[u8]) -> Flow<Reference> {
        let reference = self.valid_reference(text)?;
        let target = self.as_element(reference, text);
        if self.follows(Rule::BashVariables) && target.selection == Selection::All {
            return Err(self.fail_arithmetic(text, Error::BadSubscript));
        }
        Ok(target)
    }

    pub fn valid_reference(&mut self, text: &[u8]) -> Flow<Reference> {
        match self.reference(text) {
            Some(Ok(reference)) => Ok(reference),
            Some(Err(error)) => Err(self.fail_arithmetic(text, error)),
            None => Err(fail_bad_name(self, text)),
        }
    }
}
