//! Arithmetic expansion, and the shell's variables as arithmetic sees them.

use super::Mode;
use crate::arith::{self, Error};
use crate::memory::arena::{Arena, List};
use crate::memory::vector::Bytes;
use crate::profile::{ARRAYS, BASH};
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Attributes;
use crate::shell::state::variables::known::ForBash;
use crate::shell::{Flow, Shell, Unwind};
use crate::syntax::MAX_OPERANDS;
use crate::syntax::tree::{Arithmetic, Part, Update, Word};
use crate::text::names::Symbol;
use crate::text::number::Digits;
use crate::text::{ShortWord, position, trim};

impl Shell {
    /// An error abandons the command.
    #[inline]
    pub fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Flow<i64> {
        self.try_arithmetic(arithmetic)?.map_err(|error| self.abandon_arithmetic(error))
    }

    pub fn abandon_arithmetic(&mut self, error: Error) -> Unwind {
        if BASH && error == Error::Unset {
            return self.abandon_for_good();
        }
        let unwind = self.abandon_as_error();
        self.count_as_arithmetic(unwind)
    }

    /// An error in the expression itself is reported and returned.
    pub fn try_arithmetic(&mut self, arithmetic: &Arithmetic) -> Flow<Result<i64, Error>> {
        let (Some(expression), false) = (arithmetic.parsed, arithmetic.has_expansions) else {
            return self.arithmetic_with_expansions(arithmetic);
        };
        let result = arith::evaluate(expression, &[], self.lend());
        if let (Err(error), Some(Part::Quoted(text))) = (result, arithmetic.text.parts.first()) {
            self.report_arithmetic(trim(text), error);
        }
        Ok(result)
    }

    /// The expression that was parsed ahead serves if each expansion gives a number. Else the text is parsed.
    #[inline(never)]
    fn arithmetic_with_expansions(&mut self, arithmetic: &Arithmetic) -> Flow<Result<i64, Error>> {
        let arena = Arena::new();
        let (mut text, mut operands, mut count) = (core::mem::take(&mut *self.scratch), [0; MAX_OPERANDS], 0);
        let mut parsed = arithmetic.parsed;
        for part in arithmetic.text.parts {
            let value = match part {
                Part::Quoted(literal) => literal,
                _ => {
                    let value = self.expand_one(part, &arena)?;
                    match (operands.get_mut(count), arith::number(value)) {
                        (Some(operand), Some(number)) if !trim(value).is_empty() => *operand = number,
                        _ => parsed = None,
                    }
                    count += 1;
                    if BASH && self.continues_key(&mut text, value) {
                        parsed = None;
                        continue;
                    }
                    value
                }
            };
            text.append(value);
        }
        let result = match parsed {
            Some(expression) => arith::evaluate(expression, &operands, self.lend()),
            None if self.is_on(Opt::SIMPLE_WORD_EVAL) => {
                Err(if arithmetic.parsed.is_some() { Error::NotANumber } else { Error::Syntax })
            }
            None => arith::evaluate_text(&text, self.lend()),
        };
        if let Err(error) = result {
            self.report_arithmetic(trim(&text), error);
        }
        text.recycle(0);
        *self.scratch = text;
        Ok(result)
    }

    /// Reports `error` in the expression `text`. For bash, an unset variable is named instead.
    #[inline]
    pub fn report_arithmetic(&mut self, text: &[u8], error: Error) {
        if !(BASH && error == Error::Unset && self.report_unset_operand()) {
            self.warn(text, self.worded(error));
        }
    }

    /// Whether arithmetic has met an unset variable that ends the shell. If so, this names it.
    fn report_unset_operand(&mut self) -> bool {
        let Some((_, symbol)) = self.context.unset_operand.take() else { return false };
        self.context.builtin = ShortWord::EMPTY;
        self.warn(&self.variables.copy_name(symbol), self.worded(Error::Unset));
        true
    }

    /// Ends the shell if arithmetic has met an unset variable, whichever command asked for it.
    #[inline(always)]
    pub fn check_unset_operand(&mut self) -> Flow {
        if BASH && self.report_unset_operand() { Err(self.abandon_for_good()) } else { Ok(()) }
    }

    /// Like `fail`, for an error that may come from arithmetic.
    #[inline]
    pub fn fail_arithmetic(&mut self, subject: &[u8], error: Error) -> Unwind {
        if BASH
            && error == Error::Unset
            && let Err(unwind) = self.check_unset_operand()
        {
            return unwind;
        }
        self.fail(subject, self.worded(error))
    }

    /// Expands a word that is to be read as arithmetic or as an element's name, so that no value can end a key.
    pub fn expand_expression<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        if !BASH || word.parts.only().is_some() {
            return self.expand(word, Mode::Text, arena);
        }
        let mut text = Bytes::new();
        for part in word.parts {
            let value = self.expand_one(part, arena)?;
            let may_end_key =
                matches!(part, Part::Literal(_) | Part::Quoted(_)) && position(value, b']').is_some();
            // A script that puts quotes around the key has protected it already.
            let is_quoted = matches!(text[..], [.., b'[', b'"' | b'\'']);
            if may_end_key || is_quoted || !self.continues_key(&mut text, value) {
                text.append(value);
            }
        }
        Ok(arena.bytes(&text))
    }

    pub fn has_value(&self, symbol: Symbol) -> bool {
        let variable = self.variables.get_inline(symbol);
        variable.is_set() && !variable.is(Attributes::ONLY_DECLARED)
    }

    fn expand_one<'a>(&mut self, part: &Part<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        let parts: List<Part> = List::of(arena, *part);
        self.expand(&Word { parts, ..Word::EMPTY }, Mode::Text, arena)
    }

    /// For an operand of a built-in.
    pub fn evaluate(&mut self, text: &[u8]) -> Flow<i64> {
        arith::evaluate_text(text, self.lend()).map_err(|error| self.fail_arithmetic(text, error))
    }
}

impl arith::Variables for Shell {
    fn intern(&mut self, name: &[u8]) -> Symbol {
        self.variables.intern(name)
    }

    #[inline]
    fn get(&mut self, symbol: Symbol, index: Option<i64>) -> Result<&[u8], Error> {
        let (symbol, index) =
            match if BASH { self.element_behind(symbol, index) } else { Ok((symbol, index)) } {
                Err(error) if self.tolerates_circle(symbol, error) => return Ok(b""),
                place => place?,
            };
        self.refresh(symbol);
        if self.is_on(Opt::NOUNSET)
            && !self.follows(Rule::ArithmeticIgnoresNounset)
            && self.variables.element(symbol, index).is_none()
            && !(ARRAYS && self.has_value(symbol))
        {
            let ends_shell = self.context.options.personality().witness(Rule::UnsetParameterExits);
            self.context.unset_operand = ends_shell.map(|bash| (bash, symbol));
            return Err(Error::Unset);
        }
        Ok(self.variables.element(symbol, index).unwrap_or_default())
    }

    fn set(&mut self, symbol: Symbol, index: Option<i64>, value: i64) -> Result<(), Error> {
        // Data may be evaluated as arithmetic, and must not choose what a command's name runs.
        if self.follows(Rule::BashVariables)
            && matches!(
                ForBash::of(self.element_behind(symbol, index)?.0),
                Some(ForBash::Aliases | ForBash::Locations)
            )
        {
            return Err(Error::ReadOnly);
        }
        self.try_assign(symbol, index, Update::Replace, Digits::default().format(value))
    }

    fn is_associative(&mut self, symbol: Symbol) -> bool {
        self.variables.is_table(symbol)
    }

    fn index_of(&mut self, symbol: Symbol, subscript: &[u8]) -> Result<i64, Error> {
        self.index_from_text(symbol, subscript)
    }

    fn values_are_expressions(&self) -> bool {
        !self.is_on(Opt::SIMPLE_WORD_EVAL)
    }
}
