//! Following the quotes of a line. The parser cannot, as it sees the line only after its expansion.

use crate::memory::vector::Vector;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Bare,
    /// In double quotes.
    String,
    /// In single quotes.
    Protected,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opening {
    Single,
    /// `$'`
    Escaping,
    Double,
    /// That of a substitution, or one within it. Quotes start afresh there.
    Parenthesis,
}

/// What is open, outermost first.
#[derive(Default)]
pub struct Quoting(Vector<Opening>);

impl Quoting {
    pub fn place(&self) -> Place {
        match self.0.last() {
            None | Some(Opening::Parenthesis) => Place::Bare,
            Some(Opening::Double) => Place::String,
            Some(Opening::Single | Opening::Escaping) => Place::Protected,
        }
    }

    pub fn is_closed(&self) -> bool {
        self.0.is_empty()
    }

    /// Notes the character, escape or opening that `text` starts with, and returns its length.
    pub fn pass(&mut self, text: &[u8]) -> usize {
        use Opening::*;
        let (opening, length) = match (self.0.last(), text) {
            (Some(Single | Escaping), [b'\'', ..])
            | (Some(Double), [b'"', ..])
            | (Some(Parenthesis), [b')', ..]) => {
                self.0.pop();
                return 1;
            }
            (Some(Single), _) => return 1,
            (_, [b'\\', _, ..]) => return 2,
            (Some(Escaping), _) => return 1,
            (_, [b'$', b'(', ..]) => (Parenthesis, 2),
            (Some(Double), _) => return 1,
            (_, [b'<' | b'>' | b'!' | b'@' | b'?' | b'+' | b'*', b'(', ..]) => (Parenthesis, 2),
            (Some(Parenthesis), [b'(', ..]) => (Parenthesis, 1),
            (_, [b'$', b'\'', ..]) => (Escaping, 2),
            (_, [b'\'', ..]) => (Single, 1),
            (_, [b'"', ..]) => (Double, 1),
            _ => return 1,
        };
        self.0.push(opening);
        length
    }
}
