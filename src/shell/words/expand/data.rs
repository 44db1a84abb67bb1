//! Subscripts and array literals that arrive as data, which never runs a command.

use super::output::Mode;
use crate::arith::{self, Error};
use crate::memory::arena::Arena;
use crate::memory::vector::Bytes;
use crate::profile::{ARRAYS, BASH, Bash};
use crate::shell::state::options::Opt;
use crate::shell::words::assign::literal;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Command, Traits, Tree, Update, Word};
use crate::text::names::{NAME_BYTES, Symbol};
use crate::text::{ByteSet, split_after_last};

impl Shell {
    fn expand_data<'a>(&mut self, word: &Word<'a>, mode: Mode, arena: &'a Arena) -> Flow<&'a [u8]> {
        let was_in_data = core::mem::replace(&mut self.context.is_in_data, true);
        let expanded = self.expand(word, mode, arena);
        self.context.is_in_data = was_in_data;
        expanded
    }

    /// Stands wherever an expansion would start a command, read a value as code, or assign.
    #[inline(always)]
    pub fn refuse_in_data(&mut self) -> Flow {
        if ARRAYS && self.context.is_in_data {
            return Err(self.fail_with(
                "a subscript or an array from a value can neither run a command nor assign a default",
            ));
        }
        Ok(())
    }

    /// The index for a subscript that is data. Its variables are expanded, but it never runs a command.
    pub fn index_from_data(&mut self, symbol: Symbol, data: &[u8]) -> Result<i64, Error> {
        if BASH && self.is_on(Opt::ASSOC_EXPAND_ONCE) && self.variables.is_table(symbol) {
            return Ok(self.variables.keys().add(data));
        }
        self.index_from_text(symbol, data)
    }

    /// Like `index_from_data` whatever the options, since `continues_key` has escaped the keys in arithmetic.
    pub(super) fn index_from_text(&mut self, symbol: Symbol, data: &[u8]) -> Result<i64, Error> {
        let (tree, arena, is_table) = (Tree::new(), Arena::new(), self.variables.is_table(symbol));
        if crate::memory::stack::is_exhausted() {
            return Err(Error::TooDeep);
        }
        let (mut text, mut index) = (data, 0);
        let mut is_plain = const { ByteSet::of(b"$`'\"\\").complement() }.span(text) == text.len();
        if is_table {
            // A key that is there has most likely been expanded already.
            index = self.variables.keys().add(text);
            let (symbol, index) = self.element_behind(symbol, Some(index))?;
            is_plain |= self.variables.element(symbol, index).is_some();
        }
        let mut word = &Word::EMPTY;
        if !is_plain
            && self.parse_data(text, &tree, &mut |parser| parser.subscript().map(|parsed| word = parsed))
            && !word.traits.has_any(Traits::RUNS)
        {
            text = self.expand_data(word, Mode::Text, &arena).map_err(|_| Error::BadSubscript)?;
            index = self.variables.keys().add(text);
        } else if !is_table && (!is_plain || literal::is_within(text)) {
            return Err(Error::Syntax);
        }
        if is_table { Ok(index) } else { arith::evaluate_text(text, self.lend()) }
    }

    /// If the arithmetic in `text` has come to a key, adds `value` so that it cannot end it or be expanded again.
    pub fn continues_key(&self, text: &mut Bytes, value: &[u8]) -> bool {
        let ([before @ .., _], inside) = split_after_last(text, b'[') else { return false };
        let length = before.iter().rev().take_while(|&&byte| NAME_BYTES.contains(byte)).count();
        let is_open =
            inside.iter().enumerate().all(|(index, &byte)| byte != b']' || inside[..index].ends_with(b"\\"));
        let is_key = is_open
            && self
                .variables
                .names()
                .find(&before[before.len() - length..])
                .is_some_and(|symbol| self.variables.is_table(symbol));
        if !is_key {
            return false;
        }
        for &byte in value {
            if matches!(byte, b'[' | b']' | b'$' | b'`' | b'\'' | b'"' | b'\\') {
                text.push(b'\\');
            }
            text.push(byte);
        }
        true
    }

    /// `declare -a name='(…)'`, which is data and so may not run a command.
    pub fn assign_quoted_array(&mut self, symbol: Symbol, update: Update, text: &[u8]) -> Flow {
        let (tree, arena, mut source, mut command) = (Tree::new(), Arena::new(), Bytes::of(b"a="), None);
        source.append(text);
        self.parse_data(&source, &tree, &mut |parser| {
            parser.complete_command().map(|parsed| command = parsed)
        });
        if let Some(simple) = command.and_then(Command::as_simple)
            && simple.words.is_empty()
            && let Some(assignment) = simple.assignments.only()
            && !assignment.element.value.traits.has_any(Traits::RUNS)
        {
            self.context.keeps_elements_whole = Bash::BUILT.filter(|_| self.variables.is_table(symbol));
            let literal = self.expand_data(assignment.element.value, Mode::Assignment, &arena);
            self.context.keeps_elements_whole = None;
            return self.assign(symbol, None, update, literal?);
        }
        Err(self.fail(text, "is no array, or would run a command"))
    }
}
