//! Arithmetic expansion, and the shell's variables as arithmetic sees them.

use super::Mode;
use crate::arith::{self, Error};
use crate::memory::arena::{Arena, List};
use crate::profile::{ARRAYS, BASH};
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Attributes;
use crate::shell::state::variables::known::ForBash;
use crate::shell::{Flow, Shell, Unwind};
use crate::syntax::MAX_OPERANDS;
use crate::syntax::tree::{Arithmetic, Part, Update, Word};
use crate::text::names::{NAME_BYTES, Symbol, is_name};
use crate::text::number::Digits;
use crate::text::trim;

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
            self.warn(self.culprit(text, error), self.worded(error));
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
            self.warn(self.culprit(&text, error), self.worded(error));
        }
        text.recycle(0);
        *self.scratch = text;
        Ok(result)
    }

    /// What the message about `error` in the expression `text` names. For bash that is the variable that is unset.
    #[inline(always)]
    fn culprit<'t>(&self, text: &'t [u8], error: Error) -> &'t [u8] {
        let names_variable = self.follows(Rule::BashWording) && error == Error::Unset;
        let variable = if names_variable { self.first_unset_name(text) } else { None };
        variable.unwrap_or_else(|| trim(text))
    }

    fn first_unset_name<'t>(&self, text: &'t [u8]) -> Option<&'t [u8]> {
        let is_set = |name| self.variables.names().find(name).is_some_and(|symbol| self.has_value(symbol));
        text.split(|&byte| !NAME_BYTES.contains(byte)).find(|name| is_name(name) && !is_set(name))
    }

    pub(super) fn has_value(&self, symbol: Symbol) -> bool {
        let variable = self.variables.get(symbol);
        variable.is_set() && !variable.is(Attributes::ONLY_DECLARED)
    }

    fn expand_one<'a>(&mut self, part: &Part<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        let parts: List<Part> = List::of(arena, *part);
        self.expand(&Word { parts, ..Word::EMPTY }, Mode::Text, arena)
    }

    /// For an operand of a built-in.
    pub fn evaluate(&mut self, text: &[u8]) -> Flow<i64> {
        arith::evaluate_text(text, self.lend())
            .map_err(|error| -> Unwind { self.fail(text, self.worded(error)) })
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
        match self.variables.element(symbol, index) {
            None if ARRAYS && self.has_value(symbol) => Ok(b""),
            None if self.is_on(Opt::NOUNSET) && !self.follows(Rule::ArithmeticIgnoresNounset) => {
                Err(Error::Unset)
            }
            value => Ok(value.unwrap_or_default()),
        }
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
