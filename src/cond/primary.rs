//! The primaries that are not about files, and the way in to all of them.

use super::dialect::Quirk;
use super::operator::{Binary, Relation, Unary};
use super::report::{Reason, Verdict};
use super::{Evaluator, Outcome, Syntax, numeric};
use crate::memory::vector::Vector;
use crate::profile::Bash;
use crate::text::number::{Digits, parse_natural};
use crate::text::trim;
use core::cmp::Ordering;

impl<const DIALECTS: bool, const EXPLAINS: bool> Evaluator<'_, DIALECTS, EXPLAINS> {
    /// A word on its own.
    pub(crate) fn word(&mut self, word: &[u8]) -> Outcome {
        match self.syntax {
            Syntax::DoubleBracket if self.has(Quirk::NoLoneWord) => {
                self.fail(word, "the posix dialect needs -n before a lone word")
            }
            Syntax::Test if self.has(Quirk::BareTerminal) && word == b"-t" => {
                self.unary(Unary::Terminal, &[word, b"1"])
            }
            _ => {
                self.figure = word.len() as u64;
                self.conclude(&[word], Verdict(!word.is_empty(), Reason::Length))
            }
        }
    }

    #[inline(always)]
    pub(super) fn unary_operator(&self, word: &[u8]) -> Option<Unary> {
        Unary::parse_with(word, Bash::BUILT.filter(|_| word == b"-R" && self.is_reference(b"").is_some()))
    }

    /// Other builds leave the method out, since it would take room in every host's table.
    #[inline(always)]
    fn is_reference(&self, _name: &[u8]) -> Option<bool> {
        #[cfg(feature = "bash-script")]
        return self.host.is_reference(_name);
        #[cfg(not(feature = "bash-script"))]
        None
    }

    #[inline(always)]
    fn forgives_bad_descriptor(&self) -> bool {
        #[cfg(feature = "bash-script")]
        return self.host.forgives_bad_descriptor();
        #[cfg(not(feature = "bash-script"))]
        false
    }

    /// `words` are the operator as it was spelled, and its operand.
    pub(crate) fn unary(&mut self, operator: Unary, words: &[&[u8]; 2]) -> Outcome {
        let operand = words[1];
        self.figure = operand.len() as u64;
        let verdict = match operator {
            Unary::NonEmpty => Verdict(!operand.is_empty(), Reason::Length),
            Unary::Empty => Verdict(operand.is_empty(), Reason::Length),
            Unary::File(test) => self.file(test, operand),
            Unary::Terminal => {
                if numeric::Integer::parse(operand).is_none() && !self.forgives_bad_descriptor() {
                    return self.fail(operand, "integer expected");
                }
                let holds = parse_natural(trim(operand)).is_some_and(|number| self.host.is_terminal(number));
                Verdict::either(holds, Reason::Terminal, Reason::NoTerminal)
            }
            Unary::Variable => match self.host.is_set(operand) {
                Ok(holds) => Verdict::either(holds, Reason::Set, Reason::NotSet),
                Err(cause) => return self.fail(operand, cause),
            },
            Unary::Reference(_) => {
                Verdict::either(self.is_reference(operand) == Some(true), Reason::Set, Reason::NotSet)
            }
            Unary::Option => match self.option(operand) {
                Some(holds) => Verdict::either(holds, Reason::On, Reason::Off),
                None => {
                    if self.has(Quirk::LooseOptionNames) && self.host.option(b"posix_builtins") != Some(true)
                    {
                        self.fail(operand, "no such option");
                        return Outcome::UnknownOption;
                    }
                    Verdict(false, Reason::NoSuchOption)
                }
            },
        };
        self.conclude(words, verdict)
    }

    /// `words` are the left operand, the operator as it was spelled, and the right operand.
    pub(crate) fn binary(&mut self, operator: Binary, words: &[&[u8]; 3]) -> Outcome {
        let [left, _, right] = *words;
        let verdict = match operator {
            Binary::Number(relation) if self.syntax == Syntax::Test => return self.numbers(relation, words),
            Binary::Number(relation) => return self.evaluated_numbers(relation, words),
            Binary::Equal | Binary::NotEqual | Binary::Regex => {
                let result = match (operator, self.syntax) {
                    (Binary::Regex, _) => self.host.search(left, right),
                    (_, Syntax::DoubleBracket) => self.host.matches(left, right),
                    (_, Syntax::Test) => Ok(left == right),
                };
                let Verdict(matched, reason) = match result {
                    Ok(same) if self.syntax == Syntax::Test && !matches!(operator, Binary::Regex) => {
                        Verdict::either(same, Reason::Same, Reason::Different)
                    }
                    Ok(matched) => Verdict::either(matched, Reason::Match, Reason::NoMatch),
                    Err(cause) => return self.fail(right, cause),
                };
                Verdict(matched != matches!(operator, Binary::NotEqual), reason)
            }
            Binary::Before | Binary::After => {
                let by_bytes = self.has(Quirk::ByteOrder);
                let order = if by_bytes { left.cmp(right) } else { self.host.collate(left, right) };
                let wanted =
                    if matches!(operator, Binary::Before) { Ordering::Less } else { Ordering::Greater };
                Verdict(order == wanted, Some(order).into())
            }
            Binary::Newer | Binary::Older | Binary::SameFile => self.two_files(operator, left, right),
        };
        self.conclude(words, verdict)
    }

    /// In `[[`, an operand that is not plainly a number is replaced by its value as arithmetic.
    #[inline(never)]
    fn evaluated_numbers(&mut self, relation: Relation, words: &[&[u8]; 3]) -> Outcome {
        let [mut first, mut second] = [Digits::default(), Digits::default()];
        let Some(left) = self.evaluated(words[0], &mut first) else { return Outcome::Error };
        let Some(right) = self.evaluated(words[2], &mut second) else { return Outcome::Error };
        self.numbers(relation, &[left, words[1], right])
    }

    fn evaluated<'w>(&mut self, word: &'w [u8], digits: &'w mut Digits) -> Option<&'w [u8]> {
        if numeric::is_plain(word) || self.has(Quirk::Floats) && numeric::is_fraction(word) {
            return Some(word);
        }
        match self.host.arithmetic(word) {
            Ok(value) => Some(digits.format(value)),
            Err(cause) => {
                self.fail(word, cause);
                None
            }
        }
    }

    fn numbers(&mut self, relation: Relation, words: &[&[u8]; 3]) -> Outcome {
        let floats = self.has(Quirk::Floats);
        match numeric::compare(words[0], words[2], floats) {
            Ok(order) => self.conclude(words, Verdict(relation.holds(order), order.into())),
            Err(operand) => self.fail(operand, if floats { "number expected" } else { "integer expected" }),
        }
    }

    /// A name of one byte is a letter, which only zsh takes.
    fn option(&mut self, name: &[u8]) -> Option<bool> {
        if !self.has(Quirk::LooseOptionNames) {
            return if name.len() > 1 { self.host.option(name) } else { None };
        }
        if name.len() == 1 {
            return self.host.option(name);
        }
        // zsh also negates any name with `no`, so `glob` and `noerrexit` both exist.
        let mut negated = Vector::new();
        negated.append(b"no");
        for &byte in name {
            if byte != b'_' {
                negated.push(byte.to_ascii_lowercase());
            }
        }
        let plain = &negated[b"no".len()..];
        self.host.option(plain).or_else(|| {
            let opposite = plain.strip_prefix(b"no").unwrap_or(&negated);
            self.host.option(opposite).map(|on| !on)
        })
    }
}
