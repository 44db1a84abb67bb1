//! Conditions given as arguments.
//!
//! Up to four arguments follow POSIX's rules by count. Longer lists follow this grammar, in which
//! `[[` may also spell `-a` as `&&` and `-o` as `||`:
//!
//! ```text
//! expression := conjunction { -o conjunction }
//! conjunction := term { -a term }
//! term := ! term | ( expression ) | word BINARY word | UNARY word | word
//! ```

use super::dialect::Quirk;
use super::operator::Binary;
use super::{Evaluator, Outcome, Syntax};
use crate::memory::stack;
use crate::memory::vector::Vector;
use crate::text::take_word;

/// The most parentheses that may be open at once.
const MAX_DEPTH: usize = 1000;
/// Deeper than any group.
const NOT_SKIPPING: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Connective {
    And,
    Or,
}

/// The state of one level of parentheses. A stack of these stands in for recursion.
#[derive(Clone, Copy, Default)]
// So that it is copied as one word.
#[repr(align(4))]
struct Group {
    /// An earlier conjunction was true.
    satisfied: bool,
    /// A term of the present conjunction was false.
    refuted: bool,
    /// An odd number of `!` precede the next term.
    negated: bool,
}

impl Group {
    #[inline(never)]
    fn add(&mut self, holds: bool) {
        self.refuted |= holds == self.negated;
        self.negated = false;
    }

    fn holds(self) -> bool {
        self.satisfied || !self.refuted
    }
}

impl<const DIALECTS: bool, const EXPLAINS: bool> Evaluator<'_, DIALECTS, EXPLAINS> {
    pub(crate) fn by_count(&mut self, arguments: &[&[u8]]) -> Outcome {
        match arguments {
            [] => return Outcome::False,
            [word] => return self.word(word),
            [left, name, right] => {
                if let (Some(operator), Some(words)) = (Binary::parse(name), arguments.first_chunk()) {
                    return self.binary(operator, words);
                }
                if let Some(connective) = self.connective(name) {
                    let (left, right) = (self.word(left), self.word(right));
                    let decisive = if connective == Connective::Or { Outcome::True } else { Outcome::False };
                    return if left == decisive { left } else { right };
                }
            }
            [_, _, _, _, _, ..] => return self.expression(arguments),
            _ => {}
        }
        let mut rest = arguments;
        if take_word(&mut rest, "!") {
            return self.by_count(rest).negated();
        }
        match (arguments.first_chunk(), arguments.len()) {
            (Some(words @ [name, operand]), 2) => match self.unary_operator(name) {
                Some(operator) => self.unary(operator, words),
                None if Binary::parse(operand).is_some() => self.fail(operand, "operand expected"),
                None => self.fail(name, "unary operator expected"),
            },
            _ => match arguments {
                [b"(", inner @ .., b")"] => self.by_count(inner),
                _ => self.expression(arguments),
            },
        }
    }

    fn connective(&self, word: &[u8]) -> Option<Connective> {
        match (word, self.syntax) {
            (b"-a", _) | (b"&&", Syntax::DoubleBracket) => Some(Connective::And),
            (b"-o", _) | (b"||", Syntax::DoubleBracket) => Some(Connective::Or),
            _ => None,
        }
    }

    fn expression(&mut self, arguments: &[&[u8]]) -> Outcome {
        let (mut outer, mut group) = (Vector::new(), Group::default());
        // `[[` skips what cannot change the result. `test` checks every operand, as its peers do.
        let mut skipping_from = NOT_SKIPPING;
        let mut rest = arguments;
        loop {
            if self.syntax == Syntax::DoubleBracket && skipping_from >= outer.len() {
                skipping_from = if group.satisfied || group.refuted { outer.len() } else { NOT_SKIPPING };
            }
            if take_word(&mut rest, "!") {
                group.negated ^= true;
                continue;
            }
            if take_word(&mut rest, "(") {
                if outer.len() == MAX_DEPTH {
                    return self.fail(b"(", stack::TOO_DEEP);
                }
                outer.push(core::mem::take(&mut group));
                continue;
            }
            let Some(term) = rest.split_off(..self.term_length(rest)) else {
                return self.fail(arguments[arguments.len() - 1], "operand expected");
            };
            let outcome = if skipping_from == NOT_SKIPPING { self.by_count(term) } else { Outcome::False };
            match outcome {
                Outcome::True | Outcome::False => group.add(outcome == Outcome::True),
                failure => return failure,
            }
            while !outer.is_empty() && take_word(&mut rest, ")") {
                let holds = group.holds();
                group = outer.pop().unwrap_or_default();
                group.add(holds);
            }
            match rest.split_off_first().map(|word| (word, self.connective(word))) {
                None if outer.is_empty() => return Outcome::of(group.holds()),
                None => return self.fail(b"(", "closing ) expected"),
                Some((word, None)) => return self.fail(word, "unexpected operand"),
                Some((_, Some(Connective::And))) => {}
                Some((_, Some(Connective::Or))) => {
                    group = Group { satisfied: group.holds(), ..Group::default() }
                }
            }
        }
    }

    /// How many of the arguments make up the next primary.
    fn term_length(&self, rest: &[&[u8]]) -> usize {
        let [first, second, after @ ..] = rest else { return 1 };
        if !after.is_empty() && Binary::parse(second).is_some() {
            return 3;
        }
        let stands_alone = self.has(Quirk::EqualityFirst) && matches!(*second, b"=" | b"!=")
            || self.has(Quirk::BareTerminal) && *first == b"-t" && matches!(*second, b"-a" | b"-o" | b")");
        if !stands_alone && self.unary_operator(first).is_some() { 2 } else { 1 }
    }
}
