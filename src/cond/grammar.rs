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
use super::operator::{Binary, Unary};
use super::{Engine, Outcome, Syntax};

/// The most parentheses that may be open at once.
const MAX_DEPTH: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Connective {
    And,
    Or,
}

/// The state of one level of parentheses. An array of these stands in for recursion.
#[derive(Clone, Copy, Default)]
struct Group {
    /// An earlier conjunction was true.
    satisfied: bool,
    /// A term of the present conjunction was false.
    refuted: bool,
    /// An odd number of `!` precede the next term.
    negated: bool,
}

impl Group {
    fn add(&mut self, holds: bool) {
        self.refuted |= holds == self.negated;
        self.negated = false;
    }

    fn holds(self) -> bool {
        self.satisfied || !self.refuted
    }
}

impl Engine<'_> {
    pub(super) fn by_count(&mut self, arguments: &[&[u8]]) -> Outcome {
        if let [left, name, right] = *arguments {
            if let Some(operator) = Binary::parse(name) {
                return self.binary(operator, &[left, name, right]);
            }
            if let Some(connective) = self.connective(name) {
                let (left, right) = (self.word(left), self.word(right));
                let decisive = Outcome::of(connective == Connective::Or);
                return if left == decisive { left } else { right };
            }
        }
        match *arguments {
            [] => Outcome::False,
            [word] => self.word(word),
            [b"!", ref rest @ ..] if rest.len() <= 3 => self.by_count(rest).negated(),
            [name, operand] => match Unary::parse(name) {
                Some(operator) => self.unary(operator, &[name, operand]),
                None if Binary::parse(operand).is_some() => self.fail(operand, "operand expected"),
                None => self.fail(name, "unary operator expected"),
            },
            [b"(", ref inner @ .., b")"] if inner.len() <= 2 => self.by_count(inner),
            _ => self.expression(arguments),
        }
    }

    fn connective(&self, word: &[u8]) -> Option<Connective> {
        match (word, self.syntax) {
            (b"-a", _) | (b"&&", Syntax::DoubleBracket) => Some(Connective::And),
            (b"-o", _) | (b"||", Syntax::DoubleBracket) => Some(Connective::Or),
            _ => None,
        }
    }

    // Not inlined, so that short conditions do not pay for the array.
    #[inline(never)]
    fn expression(&mut self, arguments: &[&[u8]]) -> Outcome {
        let mut outer = [Group::default(); MAX_DEPTH];
        let (mut depth, mut group) = (0, Group::default());
        // `[[` skips what cannot change the result. `test` checks every operand, as its peers do.
        let mut skipping_from = None;
        let mut rest = arguments;
        loop {
            if self.syntax == Syntax::DoubleBracket && skipping_from.is_none_or(|from| from >= depth) {
                skipping_from = (group.satisfied || group.refuted).then_some(depth);
            }
            match rest {
                [] => return self.fail(arguments[arguments.len() - 1], "operand expected"),
                [b"!", ..] => group.negated ^= true,
                [open @ b"(", ..] => {
                    let Some(slot) = outer.get_mut(depth) else {
                        return self.fail(open, "nested too deeply");
                    };
                    *slot = core::mem::take(&mut group);
                    depth += 1;
                }
                _ => {
                    let term;
                    (term, rest) = rest.split_at(self.term_length(rest).min(rest.len()));
                    match if skipping_from.is_some() { Outcome::False } else { self.by_count(term) } {
                        outcome @ (Outcome::True | Outcome::False) => group.add(outcome == Outcome::True),
                        failure => return failure,
                    }
                    while let ([b")", after @ ..], 1..) = (rest, depth) {
                        depth -= 1;
                        core::mem::swap(&mut group, &mut outer[depth]);
                        group.add(outer[depth].holds());
                        rest = after;
                    }
                    match rest.first().map(|word| (word, self.connective(word))) {
                        None if depth == 0 => return Outcome::of(group.holds()),
                        None => return self.fail(b"(", "closing ) expected"),
                        Some((word, None)) => return self.fail(word, "unexpected operand"),
                        Some((_, Some(Connective::And))) => {}
                        Some((_, Some(Connective::Or))) => {
                            group = Group { satisfied: group.holds(), ..Group::default() };
                        }
                    }
                }
            }
            rest = &rest[1..];
        }
    }

    /// How many of the arguments make up the next primary.
    fn term_length(&self, rest: &[&[u8]]) -> usize {
        match *rest {
            [_, name, _, ..] if Binary::parse(name).is_some() => 3,
            [_, b"=" | b"!="] if self.dialect.has(Quirk::EqualityFirst) => 1,
            [b"-t", b"-a" | b"-o" | b")", ..] if self.dialect.has(Quirk::BareTerminal) => 1,
            [name, _, ..] if Unary::parse(name).is_some() => 2,
            _ => 1,
        }
    }
}
