//! `set -x` in bash's layout.

use crate::arith::{self, Error};
use crate::memory::arena::{Arena, List};
use crate::memory::vector::Bytes;
use crate::shell::state::descriptors::Descriptors;
use crate::shell::state::options::Opt;
use crate::shell::words::assign::literal;
use crate::shell::words::expand::Mode;
use crate::shell::words::quote::{Quotes, is_all_printable, quote, quote_as_bash};
use crate::shell::{Flow, Shell};
use crate::syntax::layout::push_word;
use crate::syntax::tree::{Arithmetic, Element, Part, Update, Word};
use crate::text::names::{Symbol, name_length};
use crate::text::{ByteSet, trim, up_to};

const SPECIAL: ByteSet = ByteSet::of(b" \t\n'\"\\|&;()<>!{}*[?]^$`");

impl Shell {
    /// `PS4`, with its first character once more for each text around the command.
    pub(super) fn start_bash_trace(&mut self) -> Flow<Bytes> {
        // An unset name in it must not end the script.
        let is_strict = core::mem::replace(&mut self.context.options[Opt::NOUNSET], false);
        let prompt = self.prompt(b"PS4");
        self.context.options[Opt::NOUNSET] = is_strict;
        let (prompt, mut line) = (prompt?, Bytes::new());
        let first = &prompt[..self.variables.encoding().decode(&prompt).1];
        for _ in 0..self.context.texts {
            line.append(first);
        }
        line.append(&prompt);
        Ok(line)
    }

    pub(super) fn trace_text(&mut self, text: &[u8]) -> Flow {
        let mut line = self.start_trace()?;
        line.append(text);
        self.finish_trace(line, &[], Descriptors::TOP)
    }

    fn push_traced(&self, line: &mut Bytes, field: &[u8]) {
        let is_special =
            matches!(field, [] | [b'#' | b'~', ..]) || field.iter().any(|&byte| SPECIAL.contains(byte));
        if is_special {
            quote(line, field)
        } else if !is_all_printable(field, self.variables.encoding()) {
            quote_as_bash(line, field, Quotes::Single, self.variables.encoding())
        } else {
            line.append(field)
        }
    }

    /// `target` ends with its `=`.
    pub fn trace_pair(&mut self, target: &[u8], value: &[u8]) -> Flow {
        let mut line = Bytes::of(target);
        if !value.is_empty() {
            self.push_traced(&mut line, value);
        }
        self.trace_text(&line)
    }

    /// An array has no `value`, and is shown as it was written.
    pub(super) fn trace_assignment_apart(
        &mut self,
        symbol: Symbol,
        element: &Element,
        value: Option<&[u8]>,
    ) -> Flow {
        let names = self.variables.names();
        let mut target = Bytes::of(names.text(symbol));
        if let Some(subscript) = element.subscript {
            target.push(b'[');
            crate::syntax::layout::push_arithmetic(subscript, names, &mut target);
            target.push(b']');
        }
        target.append(if element.update == Update::Append { b"+=" } else { b"=" });
        if value.is_none() {
            push_word(element.value, names, &mut target);
        }
        self.trace_pair(&target, value.unwrap_or_default())
    }

    /// An array among the operands of a declaration gets a line of its own first.
    pub(super) fn trace_fields(&mut self, fields: &[&[u8]]) -> Flow {
        let mut line = Bytes::new();
        for field in fields {
            if literal::is_within(field) {
                self.trace_declared_array(field)?;
                line.append(&field[..name_length(field)]);
            } else {
                self.push_traced(&mut line, field);
            }
            line.push(b' ');
        }
        if line.strip(b' ') { self.trace_text(&line) } else { Ok(()) }
    }

    fn trace_declared_array(&mut self, field: &[u8]) -> Flow {
        let target = up_to(field, 0);
        let (mut line, mut elements) = (Bytes::of(target), &field[target.len()..]);
        line.push(b'(');
        while let Some(element) = literal::take_element(&mut elements) {
            if let Some(subscript) = element.subscript {
                line.push(b'[');
                quote(&mut line, subscript);
                line.append(b"]=");
            }
            quote(&mut line, element.value);
            line.push(b' ');
        }
        line.strip(b' ');
        line.push(b')');
        self.trace_text(&line)
    }

    /// Shows the expression with its expansions done, and evaluates it. An error in it is reported and returned.
    pub(super) fn evaluate_traced(&mut self, arithmetic: &Arithmetic) -> Flow<Result<i64, Error>> {
        let (arena, mut text) = (Arena::new(), Bytes::new());
        for part in arithmetic.text.parts {
            let word = Word { parts: List::of(&arena, *part), ..Word::EMPTY };
            let value = self.expand(&word, Mode::Text, &arena)?;
            if matches!(part, Part::Quoted(_)) || !self.continues_key(&mut text, value) {
                text.append(value);
            }
        }
        let mut line = Bytes::of(b"(( ");
        line.append(&text);
        line.append(b" ))");
        self.trace_text(&line)?;
        if !arithmetic.has_expansions {
            return self.try_arithmetic(arithmetic);
        }
        Ok(arith::evaluate_text(&text, self.lend())
            .inspect_err(|error| self.report_arithmetic(trim(&text), *error)))
    }
}
