//! Word expansions: from words to fields, texts and patterns.
//!
//! The parts of a word are expanded from left to right into an [`Output`], which splits fields and
//! expands pathnames as it goes. Results live in the caller's arena.

mod arithmetic;
mod bash;
mod brace;
mod glob;
pub mod ignore;
mod list;
mod operation;
mod output;
mod parameter;

mod data;
mod splice;
mod tilde;
mod transform;

use crate::arith::Error;
use crate::memory::arena::{Arena, List};
use crate::memory::stack;
use crate::memory::vector::Vector;
use crate::profile::{ARRAYS, BASH, WORD_EVAL};
use crate::rules::Rule;
use crate::shell::state::options::Opt;
use crate::shell::words::assign::literal;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::*;
use crate::text::names::Symbol;
use crate::text::number::Digits;
pub use glob::Hidden;
pub use output::Mode;
use output::{Origin, Output};

pub type Fields<'a> = Vector<&'a [u8]>;

/// Whether `part` is a quoted expansion that gives exactly one string.
#[inline(always)]
fn is_one_string(part: &Part) -> bool {
    match part {
        Part::Parameter(Quoting::Quoted, parameter) => !parameter.may_give_several(),
        _ => matches!(part, Part::Command(Quoting::Quoted, _)),
    }
}

impl Shell {
    pub fn expand_words<'a>(
        &mut self,
        words: List<'a, Word<'a>>,
        arena: &'a Arena,
        fields: &mut Fields<'a>,
    ) -> Flow {
        for word in words {
            self.expand_fields(word, arena, fields)?;
        }
        Ok(())
    }

    /// All expansions, giving any number of fields.
    pub fn expand_fields<'a>(&mut self, word: &Word<'a>, arena: &'a Arena, fields: &mut Fields<'a>) -> Flow {
        const MANY: Traits = Traits::SPLITS.and(Traits::WILDCARD).and(Traits::BRACE);
        if !word.traits.has_any(if BASH { MANY.and(Traits::TILDE) } else { MANY })
            && !self.is_lone_reference(word)
        {
            fields.push(self.expand(word, Mode::Text, arena)?);
            return Ok(());
        }
        if word.traits.has_any(Traits::BRACE)
            && (self.is_on(Opt::BRACEEXPAND) || self.is_on(Opt::SIMPLE_WORD_EVAL))
        {
            return self.expand_braces(word, arena, fields);
        }
        if let Some(Part::Parameter(_, parameter)) = word.parts.only()
            && let Some(value) = self.plain_value(parameter)
            && self.variables.separators().leave_whole(value)
        {
            fields.push(arena.bytes(value));
            return Ok(());
        }
        self.split_and_glob(word, arena, fields)
    }

    /// `"$ref"` gives several fields if the reference names `a[@]`.
    #[inline(always)]
    fn is_lone_reference(&self, word: &Word) -> bool {
        BASH && matches!(word.parts.only(), Some(Part::Parameter(_, Parameter { name: Name::Variable(symbol), .. })) if self.variables.is_reference(*symbol))
    }

    fn split_and_glob<'a>(&mut self, word: &Word<'a>, arena: &'a Arena, fields: &mut Fields<'a>) -> Flow {
        let mut output = Output::new(self, Mode::Fields, arena, Some(fields));
        self.expand_parts(word, Origin::Source, &mut output)?;
        output.finish_word(self)
    }

    /// The expansions that give exactly one string.
    pub fn expand<'a>(&mut self, word: &Word<'a>, mode: Mode, arena: &'a Arena) -> Flow<&'a [u8]> {
        match word.parts.only() {
            Some(Part::Literal(text)) if !word.traits.has_any(Traits::TILDE) => return Ok(text),
            Some(Part::Quoted(text)) if !mode.marks_quoting() => return Ok(text),
            Some(Part::Parameter(_, parameter)) if !mode.marks_quoting() => {
                if let Some(value) = self.plain_value(parameter) {
                    return Ok(arena.bytes(value));
                }
            }
            Some(Part::Arithmetic(_, arithmetic)) if !mode.marks_quoting() => {
                return self.arithmetic(arithmetic).map(|value| arena.bytes(Digits::default().format(value)));
            }
            _ => {}
        }
        self.join_parts(word, mode, arena)
    }

    #[inline(never)]
    fn join_parts<'a>(&mut self, word: &Word<'a>, mode: Mode, arena: &'a Arena) -> Flow<&'a [u8]> {
        let mut output = Output::new(self, mode, arena, None);
        self.expand_parts(word, Origin::Source, &mut output)?;
        Ok(output.into_text(self))
    }

    /// `origin` is that of the word's unquoted text, which is data in the word of `${v-word}`.
    fn expand_parts<'a>(&mut self, word: &Word<'a>, origin: Origin, output: &mut Output<'a, '_>) -> Flow {
        if stack::is_exhausted() {
            return Err(self.fail_with(stack::TOO_DEEP));
        }
        let unquoted = if origin == Origin::Quoted { origin } else { output.unquoted_origin };
        let origin_of = |quoting| if quoting == Quoting::Quoted { Origin::Quoted } else { unquoted };
        // Whether only its lists and its text can make the word a field.
        let hides_empty_strings = self.follows(Rule::EmptyListEmptiesString)
            && word.traits.has_any(Traits::STRING_WITH_LIST)
            && !word.traits.has_any(Traits::STRING_WITHOUT_LIST);
        let mut rest = word.parts;
        while let Some((part, after)) = rest.split() {
            rest = after;
            self.watch_growth()?;
            let had_field = output.has_field();
            match *part {
                Part::Literal(text) if word.traits.has_any(Traits::TILDE) => {
                    let is_first = word.parts.first().is_some_and(|first| core::ptr::eq(first, part));
                    self.expand_tildes(
                        text,
                        tilde::Place { is_first, is_last: rest.is_empty() },
                        origin,
                        output,
                    )?;
                }
                Part::Literal(text) => output.push(self, text, origin),
                Part::Quoted(text) => output.push(self, text, Origin::Quoted),
                Part::Parameter(quoting, parameter) => match self.plain_value(parameter) {
                    Some(value) => output.push(self, value, origin_of(quoting)),
                    None => self.expand_parameter(parameter, origin_of(quoting), output)?,
                },
                Part::Arithmetic(quoting, arithmetic) => {
                    let value = self.arithmetic(arithmetic)?;
                    output.push(self, Digits::default().format(value), origin_of(quoting));
                }
                Part::Command(quoting, command) => {
                    let text = self.substitute_command(command)?;
                    output.push(self, &text, origin_of(quoting));
                }
                Part::Process(direction, command) => {
                    let path = self.substitute_process(direction, command)?;
                    output.push(self, &path, Origin::Quoted);
                }
                Part::Array(elements) if ARRAYS => self.expand_array(elements, output)?,
                Part::Splice(splicer, arguments) if WORD_EVAL => self.splice(splicer, arguments, output)?,
                // The parser makes neither in a build without them.
                Part::Array(_) | Part::Splice(..) => {}
            }
            if hides_empty_strings && !had_field && is_one_string(part) {
                output.drop_empty_field();
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn expand_array<'a>(&mut self, elements: List<'a, &'a Element<'a>>, output: &mut Output<'a, '_>) -> Flow {
        if !matches!(output.mode, Mode::Assignment | Mode::Declaration) {
            return Err(self.fail_with("an array is not allowed here"));
        }
        let keeps_whole = self.context.keeps_elements_whole.take().is_some();
        for element in elements {
            let arena = &Arena::new();
            let mut fields = Vector::new();
            match element.subscript {
                Some(subscript) if self.is_forbidden_empty(subscript) => {
                    return Err(self.fail(b"[]", Error::BadSubscript.text()));
                }
                Some(subscript) => {
                    // It is evaluated once the kind of array is known, unless data must not be an expression.
                    if self.is_on(Opt::SIMPLE_WORD_EVAL) {
                        literal::push_subscript(
                            &mut output.text,
                            Digits::default().format(self.arithmetic(subscript)?),
                        );
                    } else {
                        literal::push_subscript(
                            &mut output.text,
                            self.expand(subscript.text, Mode::Text, arena)?,
                        );
                    }
                    fields.push(self.expand(element.value, Mode::Assignment, arena)?);
                }
                None if keeps_whole => fields.push(self.expand(element.value, Mode::Text, arena)?),
                None => self.expand_fields(element.value, arena, &mut fields)?,
            }
            for field in &fields {
                literal::push_element(&mut output.text, element.update, field);
            }
        }
        literal::finish(&mut output.text);
        Ok(())
    }

    #[inline(always)]
    fn is_forbidden_empty(&self, subscript: &Arithmetic) -> bool {
        self.follows(Rule::EmptySubscriptIsError) && subscript.text.parts.is_empty()
    }

    /// The index that a subscript in the script gives for a variable.
    #[inline]
    pub fn index<'a>(&mut self, symbol: Symbol, subscript: &Arithmetic<'a>, arena: &'a Arena) -> Flow<i64> {
        if self.is_forbidden_empty(subscript) {
            return Err(self.fail_variable(symbol, Error::BadSubscript));
        }
        if self.variables.is_table(symbol) {
            let key = self.expand(subscript.text, Mode::Text, arena)?;
            return Ok(self.variables.keys().add(key));
        }
        self.arithmetic(subscript)
    }
}
