//! The evaluation of `[[ ]]`, and the engine that it shares with the `test` built-in.

mod bash_trace;
mod host;
mod matches;
mod qualifiers;

use crate::cond::dialect::Quirk;
use crate::cond::operator::{Binary, Unary};
use crate::cond::*;
use crate::memory::arena::Arena;
use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::profile::{BASH, Bash};
use crate::rules::Rule;
use crate::shell::state::descriptors::Descriptors;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Level;
use crate::shell::words::expand::Mode;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Condition, Part, When, Word};
pub use host::ShellHost;

impl Shell {
    pub fn condition(&mut self, condition: &Condition) -> Flow<Outcome> {
        let goes_on = self.follows(Rule::FaultyPrimaryIsFalse);
        let negated = |outcome| {
            if goes_on && outcome == Outcome::Error { Outcome::True } else { Outcome::negated(outcome) }
        };
        match condition {
            _ if stack::is_exhausted() => Err(self.fail_with(stack::TOO_DEEP)),
            Condition::Not(Condition::Not(inner)) if goes_on => self.condition(inner),
            Condition::Not(inner)
                if self.follows(Rule::BashTrace)
                    && !matches!(inner, Condition::Not(_) | Condition::Chain(..)) =>
            {
                self.primary(inner, Bash::BUILT).map(negated)
            }
            Condition::Not(inner) => self.condition(inner).map(negated),
            Condition::Chain(when, links) => {
                let mut outcome = Outcome::Error;
                for link in *links {
                    outcome = self.condition(link)?;
                    if outcome == Outcome::Error && !goes_on
                        || (outcome == Outcome::True) != (*when == When::IfTrue)
                    {
                        break;
                    }
                }
                Ok(outcome)
            }
            _ => self.primary(condition, None),
        }
    }

    /// bash's trace shows a `negation` with its primary.
    #[inline(never)]
    fn primary(&mut self, primary: &Condition, negation: Option<Bash>) -> Flow<Outcome> {
        let arena = &Arena::new();
        let bash_trace =
            self.context.options.personality().witness(Rule::BashTrace).filter(|_| self.is_on(Opt::XTRACE));
        let mut words: [&[u8]; 3] = [b""; 3];
        let count = match primary {
            Condition::Unary(operator, spelling, operand) => {
                // A key is expanded again when it is looked up, so it needs the same protection as in arithmetic.
                let may_have_key =
                    BASH && *operator == Unary::Variable && !self.is_on(Opt::ASSOC_EXPAND_ONCE);
                let operand = if may_have_key {
                    self.expand_expression(operand, arena)
                } else {
                    self.operand(operand, arena)
                };
                words = [spelling, operand?, b""];
                2
            }
            Condition::Binary(left, operator, spelling, right) => {
                let is_numeric = matches!(operator, Binary::Number(_));
                let left =
                    if is_numeric { self.numeric_operand(left, arena) } else { self.operand(left, arena) }?;
                let right = match operator {
                    Binary::Regex
                        if self.variables.has_quirk(Quirk::QuotedRegexIsActive)
                            || self.acts_as(Level::QUOTED_REGEX_IS_ACTIVE) =>
                    {
                        self.expand(right, Mode::Text, arena)
                    }
                    Binary::Equal | Binary::NotEqual
                        if self.variables.has_quirk(Quirk::ExpansionIsLiteral) =>
                    {
                        self.expand(right, Mode::SourcePattern, arena)
                    }
                    Binary::Equal | Binary::NotEqual if bash_trace.is_some() => {
                        self.expand(right, bash_trace.map_or(Mode::Pattern, Mode::TracedPattern), arena)
                    }
                    Binary::Regex | Binary::Equal | Binary::NotEqual => {
                        self.expand(right, Mode::Pattern, arena)
                    }
                    Binary::Number(_) => self.numeric_operand(right, arena),
                    _ => self.operand(right, arena),
                };
                words = [left, spelling, right?];
                3
            }
            Condition::Word(word) => {
                words[0] = self.operand(word, arena)?;
                1
            }
            Condition::Not(_) | Condition::Chain(..) => 0,
        };

        if bash_trace.is_some() {
            self.trace_primary_as_bash(&words[..count], negation.is_some())?;
        } else if self.is_on(Opt::XTRACE) {
            self.trace_primary(&words[..count])?;
        }
        let forgives = self.follows(Rule::FaultyPrimaryIsFalse)
            && matches!(primary, Condition::Binary(_, Binary::Number(_), ..));
        let mut host = ShellHost(self.lend());
        let Some(mut engine) = host.engine(Syntax::DoubleBracket) else { return Ok(Outcome::Error) };
        let outcome = match *primary {
            Condition::Unary(operator, ..) => engine.unary(operator, &[words[0], words[1]]),
            Condition::Binary(_, operator, ..) => engine.binary(operator, &words),
            _ => engine.word(words[0]),
        };
        self.check_unset_operand()?;
        Ok(if forgives && outcome == Outcome::Error { Outcome::False } else { outcome })
    }

    #[cold]
    fn trace_primary(&mut self, words: &[&[u8]]) -> Flow {
        let mut line = self.start_trace()?;
        line.append(b"[[ ");
        for word in words {
            let mut text = Bytes::of(word);
            crate::text::remove_nul(&mut text, 0);
            if Binary::parse(word).is_some() || Unary::parse(word).is_some() {
                line.append(word);
            } else {
                crate::shell::words::quote::quote_if_needed(&mut line, &text);
            }
            line.push(b' ');
        }
        line.append(b"]]");
        self.finish_trace(line, &[], Descriptors::TOP)
    }

    /// Under `simple_word_eval`, only the script's own text may be an expression.
    fn numeric_operand<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        let text = self.expand_expression(word, arena)?;
        let is_data = !matches!(word.parts.only(), Some(Part::Literal(_) | Part::Quoted(_)));
        if self.is_on(Opt::SIMPLE_WORD_EVAL) && is_data && crate::arith::number(text).is_none() {
            return Err(self.fail(text, crate::arith::Error::NotANumber.text()));
        }
        Ok(text)
    }

    fn operand<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        if self.is_on(Opt::EXTENDED_GLOB)
            && self.variables.has_quirk(Quirk::GlobQualifiers)
            && let Some(Part::Literal([end @ .., b')'])) = word.parts.into_iter().last()
            && let Some(open) = end.iter().rposition(|&byte| byte == b'(')
            && let [b'(', b'#', b'q', qualifiers @ ..] = &end[open..]
        {
            let pattern = self.expand(word, Mode::SourcePattern, arena)?;
            let pattern = &pattern[..pattern.len() - (end.len() - open + 1)];
            return self.qualified_glob(pattern, qualifiers).map(|paths| arena.bytes(&paths));
        }
        self.expand(word, Mode::Text, arena)
    }
}
