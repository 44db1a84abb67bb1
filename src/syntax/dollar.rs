//! Parameter expansion, command substitution and arithmetic expansion, as they are written.

use super::command::Extent as ListExtent;
use super::input::END;
use super::redirection::DIGITS;
use super::tree::*;
use super::word::{Context, Draft, End};
use super::{Parsed, Parser};
use crate::memory::vector::Vector;
use crate::pattern::Extent;
use crate::profile::{ARRAYS, BASH, Bash};
use crate::text::number::parse_natural;
use crate::text::position;

impl<'a> Parser<'a, '_> {
    pub(super) fn dollar(&mut self, draft: &mut Draft<'a>, context: Context) -> Parsed<()> {
        self.take();
        let quoting = context.quoting;
        let mut splits = quoting == Quoting::Unquoted;
        let part = match self.peek() {
            b'\'' if self.takes_dollar_quotes(context) => return self.single_quotes(draft, true),
            // No message catalogue translates it.
            b'"' if self.is_bash() && self.takes_dollar_quotes(context) => return Ok(()),
            b'[' if self.is_bash() => {
                self.open("$[")?;
                self.take();
                let arithmetic = self.arithmetic(End::Subscript)?;
                self.close_with("]")?;
                Part::Arithmetic(quoting, arithmetic)
            }
            b'(' => {
                self.take();
                match self.arithmetic_in_parentheses()? {
                    Some(arithmetic) => Part::Arithmetic(quoting, arithmetic),
                    None => Part::Command(quoting, self.substitution()?),
                }
            }
            next => {
                let mut parameter = Parameter::plain(Name::Positional(0), Subscript::None);
                if next == b'{' {
                    let inner = if context.takes_quotes() { Quoting::Unquoted } else { quoting };
                    self.braced_parameter(&mut parameter, inner)?;
                } else if !self.parameter_name(&mut parameter, false) {
                    self.add_text(draft, b"$", quoting);
                    return Ok(());
                }
                splits |= parameter.may_give_several();
                Part::Parameter(quoting, self.arena.store(parameter))
            }
        };
        if splits {
            draft.traits = draft.traits.and(Traits::SPLITS);
        }
        self.add_part(draft, part);
        Ok(())
    }

    fn takes_dollar_quotes(&self, context: Context) -> bool {
        context.takes_quotes() || self.is_bash() && context.end == End::Brace && self.is_in_string()
    }

    pub(super) fn quoted_parameter(&self, name: Name, subscript: Subscript<'a>) -> &'a Word<'a> {
        self.word_of(Part::Parameter(Quoting::Quoted, self.arena.store(Parameter::plain(name, subscript))))
    }

    fn parameter_name(&mut self, parameter: &mut Parameter<'a>, is_braced: bool) -> bool {
        let byte = self.peek();
        parameter.name = if let Some(name) = self.variable_name() {
            Name::Variable(self.intern_at(name))
        } else if byte.is_ascii_digit() && is_braced {
            let digits = self.span(&DIGITS);
            Name::Positional(parse_natural(self.text_of(digits)).unwrap_or_default() as u32)
        } else if byte.is_ascii_digit() {
            Name::Positional((self.take() - b'0').into())
        } else if let Some(joining) = self.joining() {
            parameter.subscript = Subscript::All(joining);
            Name::Special(byte)
        } else if self.eat_one_of(b"#?-$!").is_some() {
            Name::Special(byte)
        } else {
            return false;
        };
        true
    }

    fn joining(&mut self) -> Option<Joining> {
        self.eat_one_of(b"@*").map(|index| if index == 0 { Joining::Separate } else { Joining::Joined })
    }

    /// A name in braces with its subscript.
    fn reference(&mut self, parameter: &mut Parameter<'a>) -> Parsed<bool> {
        parameter.subscript = Subscript::None;
        if !self.parameter_name(parameter, true) {
            return Ok(false);
        }
        if !ARRAYS || !matches!(parameter.name, Name::Variable(_)) || !self.eat(b'[') {
            return Ok(true);
        }
        // A key may start with `@` or `*`.
        let is_key = BASH && !self.is_at("@]") && !self.is_at("*]");
        parameter.subscript = match if is_key { None } else { self.joining() } {
            Some(joining) => Subscript::All(joining),
            None => Subscript::Index(self.arithmetic(End::Subscript)?),
        };
        Ok(self.eat(b']'))
    }

    fn braced_parameter(&mut self, parameter: &mut Parameter<'a>, quoting: Quoting) -> Parsed<()> {
        self.open("${")?;
        self.take();
        let attempt = self.attempt();
        let start = attempt.mark;
        if self.eat(b'#') && self.reference(parameter)? && self.peek() == b'}' {
            parameter.operation = Operation::Length;
        } else {
            self.backtrack(&attempt)?;
            parameter.indirect = self.eat(b'!') && self.is_at_indirect_name();
            if !parameter.indirect {
                self.return_to(start);
            }
            let operation =
                if self.reference(parameter)? { self.operation(parameter, quoting)? } else { None };
            parameter.operation = match operation {
                Some(operation) if self.peek() == b'}' => operation,
                _ => {
                    self.backtrack(&attempt)?;
                    self.word_in(Context { end: End::Brace, quoting })?;
                    Operation::Invalid(self.arena.bytes(self.input.since(start)))
                }
            };
        }
        self.close_with("}")?;
        Ok(())
    }

    /// After `${!`. For ash, `#` and `?` there are operations on `$!`.
    fn is_at_indirect_name(&mut self) -> bool {
        match self.peek() {
            b'@' | b'*' => BASH,
            b'#' | b'?' if self.is_bash() => true,
            byte => crate::text::names::NAME_BYTES.contains(byte) || self.is_at("#}"),
        }
    }

    fn operation(&mut self, parameter: &Parameter, quoting: Quoting) -> Parsed<Option<Operation<'a>>> {
        if let Some(bash) = Bash::BUILT
            && let Parameter { indirect: true, name: Name::Variable(_), subscript: Subscript::None, .. } =
                parameter
            && (self.is_at("@}") || self.is_at("*}"))
        {
            return Ok(self.joining().map(|joining| Operation::Names(bash, joining)));
        }
        // Double quotes around the whole do not quote a pattern.
        let pattern = Context { end: End::Brace, quoting: Quoting::Unquoted };
        let colon = self.eat(b':');
        let byte = self.peek();
        let operation = if let Some(index) = self.eat_one_of(b"-=?+") {
            let kind =
                [TestKind::Default, TestKind::Assign, TestKind::Fail, TestKind::Alternative][index % 4];
            Operation::Test { kind, colon, word: self.word_in(Context { end: End::Brace, quoting })? }
        } else if byte == b'}' {
            return Ok((!colon).then_some(Operation::None));
        } else if colon {
            let offset = self.arithmetic(End::Offset)?;
            let length = if self.eat(b':') { Some(self.arithmetic(End::Offset)?) } else { None };
            Operation::Slice { offset, length }
        } else if let Some(side) = self.side() {
            let extent = if self.eat(byte) { Extent::Longest } else { Extent::Shortest };
            Operation::Remove { side, extent, pattern: self.word_in(pattern)? }
        } else if self.eat(b'/') {
            let scope =
                if self.eat(b'/') { Scope::Every } else { self.side().map_or(Scope::First, Scope::Anchored) };
            // An empty pattern would be of no use here, so a slash that comes first is part of it.
            let start: &[u8] = if scope == Scope::Every && self.eat(b'/') { b"/" } else { b"" };
            let wanted = self.word_after(start, Context { end: End::Slash, ..pattern })?;
            self.eat(b'/');
            Operation::Replace { scope, pattern: wanted, replacement: self.word_in(pattern)? }
        } else {
            return Bash::BUILT.map_or(Ok(None), |bash| self.bash_operation(bash));
        };
        Ok(Some(operation))
    }

    fn side(&mut self) -> Option<Side> {
        self.eat_one_of(b"#%").map(|index| if index == 0 { Side::Prefix } else { Side::Suffix })
    }

    /// After `$(`, `<(` or `>(`.
    pub(super) fn substitution(&mut self) -> Parsed<&'a Command<'a>> {
        self.open("(")?;
        let outer = core::mem::replace(&mut self.input.in_substitution, self.settings.bash);
        let command = self.nested_list();
        self.input.in_substitution = outer;
        let command = command?;
        self.close_with(")").map(|()| command)
    }

    /// A newline in a substitution does not start the here-documents of the line around it.
    fn nested_list(&mut self) -> Parsed<&'a Command<'a>> {
        self.substitutions += 1;
        let outer = core::mem::take(&mut self.here_documents);
        let command = self.list(ListExtent::Construct);
        for document in &core::mem::replace(&mut self.here_documents, outer) {
            self.here_documents.push(*document);
        }
        command
    }

    pub(super) fn backquotes(&mut self, draft: &mut Draft<'a>, context: Context) -> Parsed<()> {
        self.open("`")?;
        let line = self.input.line;
        self.take();
        let is_in_string =
            if self.is_bash() { context.end == End::DoubleQuote } else { context.quoting == Quoting::Quoted };
        let escaped: &[u8] = if is_in_string { b"$`\\\"" } else { b"$`\\" };
        let mut text = Vector::new();
        while !self.eat(b'`') {
            match self.take() {
                END => return Err(self.expected("`")),
                b'\\' if position(escaped, self.raw(0)).is_some() => text.push(self.take()),
                byte => text.push(byte),
            }
        }
        let outer = self.enter_text(text, line);
        let mut command = self.nested_list();
        if command.is_ok() && self.peek() != END {
            command = Err(self.expected("a command"));
        }
        self.leave_text(outer, command.is_ok());
        self.add_part(draft, Part::Command(context.quoting, command?));
        if context.quoting == Quoting::Unquoted {
            draft.traits = draft.traits.and(Traits::SPLITS);
        }
        self.close();
        Ok(())
    }
}

impl<'a> Parameter<'a> {
    fn plain(name: Name, subscript: Subscript<'a>) -> Self {
        Self { name, subscript, indirect: false, operation: Operation::None }
    }

    /// Whether it can give other than one field even in double quotes.
    #[inline(never)]
    fn may_give_several(&self) -> bool {
        self.indirect
            || matches!(self.subscript, Subscript::All(Joining::Separate))
            || matches!(self.operation, Operation::Test { word, .. } if word.traits.has_any(Traits::SPLITS))
    }
}
