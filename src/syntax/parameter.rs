//! Parameter expansion, as it is written.

use super::Parser;
use super::class::Class;
use super::token::Token;
use super::tree::*;
use super::word::{Context, End};
use crate::pattern::Extent;
use crate::profile::{ARRAYS, BASH, Bash};
use crate::rules::Rule;
use crate::text::number::parse_natural;

impl<'a> Parser<'a, '_> {
    /// After a `$`, which `next` follows.
    #[inline(always)]
    pub(super) fn parameter(&mut self, next: u8, context: Context) -> Option<&'a Parameter<'a>> {
        if !Class::NOT_IN_NAME.has(next) && !next.is_ascii_digit() {
            let name = self.span(Class::NOT_IN_NAME);
            return Some(self.tree.variable(self.host.names(), self.input.slice(name)));
        }
        let mut parameter = Parameter::plain(Name::Positional(0), None);
        if next == b'{' {
            self.braced_parameter(
                &mut parameter,
                if context.takes_quotes() { Quoting::Unquoted } else { Quoting::Quoted },
            );
        } else if !self.eat_parameter_name(&mut parameter, false) {
            return None;
        }
        Some(self.store_parameter(&parameter))
    }

    #[inline(never)]
    fn store_parameter(&mut self, parameter: &Parameter<'a>) -> &'a Parameter<'a> {
        self.arena.store(*parameter)
    }

    pub(super) fn quoted_parameter(&mut self, name: Name, all: Option<Joining>) -> Word<'a> {
        let parameter = self.store_parameter(&Parameter::plain(name, all));
        self.word_of(Part::Parameter(Quoting::Quoted, parameter))
    }

    fn eat_parameter_name(&mut self, parameter: &mut Parameter<'a>, is_braced: bool) -> bool {
        let byte = self.peek();
        parameter.name = if byte.is_ascii_digit() && !is_braced {
            Name::Positional((self.take() - b'0').into())
        } else if !Class::NOT_IN_NAME.has(byte) {
            let name = self.span(Class::NOT_IN_NAME);
            if byte.is_ascii_digit() {
                let Some(number) = parse_natural(self.text_of(name)) else { return false };
                Name::Positional(number as u32)
            } else {
                Name::Variable(self.intern_at(name))
            }
        } else if let Some(joining) = self.eat_joining() {
            parameter.subscript = Subscript::All(joining);
            Name::Special(byte)
        } else if self.eat_one_of(b"#?-$!") {
            Name::Special(byte)
        } else {
            return false;
        };
        true
    }

    fn eat_joining(&mut self) -> Option<Joining> {
        let joining = match self.peek() {
            b'@' => Joining::Separate,
            b'*' => Joining::Joined,
            _ => return None,
        };
        self.take();
        Some(joining)
    }

    /// A name in braces with its subscript.
    fn eat_reference(&mut self, parameter: &mut Parameter<'a>) -> bool {
        parameter.subscript = Subscript::None;
        if !self.eat_parameter_name(parameter, true) {
            return false;
        }
        if !ARRAYS || !matches!(parameter.name, Name::Variable(_)) || !self.eat(b'[') {
            return true;
        }
        // A key may start with `@` or `*`.
        let is_key = BASH && !self.is_at(b"@]") && !self.is_at(b"*]");
        let joining = if is_key { None } else { self.eat_joining() };
        parameter.subscript = match joining {
            Some(joining) => Subscript::All(joining),
            None => Subscript::Index(self.arithmetic(End::Subscript)),
        };
        self.eat(b']')
    }

    #[inline(never)]
    fn braced_parameter(&mut self, parameter: &mut Parameter<'a>, quoting: Quoting) {
        let outer = self.open(Token::OpenParameter);
        self.take();
        let (attempt, in_default) = (self.attempt(), self.input.in_default.take());
        let is_length = self.eat(b'#') && self.eat_reference(parameter) && self.peek() == b'}';
        if is_length {
            parameter.operation = Operation::Length;
        } else {
            self.retry(&attempt);
            parameter.indirect = self.eat(b'!') && self.is_at_indirect_name();
            if !parameter.indirect {
                self.return_to(attempt.mark);
            }
            let has_reference = self.eat_reference(parameter);
            let is_valid = has_reference
                && self.eat_operation(parameter, quoting)
                && self.peek() == b'}'
                // bash takes `${#+}` for a length, not for an operation on `$#`.
                && !(self.follows(Rule::IndirectSpecials) && matches!(self.input.since(attempt.mark), [b'#', _]));
            if !is_valid {
                if has_reference {
                    self.backtrack(&attempt);
                } else {
                    // An open subscript runs on into other commands, whose quotes it misreads.
                    self.retry(&attempt);
                }
                // Read as a word only to find the closing brace.
                self.word_in(Context { end: End::Brace, quoting });
                parameter.operation = Operation::Invalid(self.arena.bytes(self.input.since(attempt.mark)));
            }
        }
        self.input.in_default = in_default;
        self.close_with(outer, b'}');
    }

    /// After `${!`. For ash, `#` and `?` there are operations on `$!`.
    fn is_at_indirect_name(&mut self) -> bool {
        match self.peek() {
            b'@' | b'*' if BASH => true,
            b'#' | b'?' if self.follows(Rule::IndirectSpecials) => true,
            byte => !Class::NOT_IN_NAME.has(byte) || self.is_at(b"#}"),
        }
    }

    /// Returns false if no valid operation comes next.
    fn eat_operation(&mut self, parameter: &mut Parameter<'a>, quoting: Quoting) -> bool {
        // Double quotes around the whole do not quote a pattern.
        let pattern = Context::unquoted(End::Brace);
        let colon = self.eat(b':');
        let byte = self.peek();
        parameter.operation = if byte == b'}' {
            return !colon;
        } else if let Some(kind) = self.eat_test_kind() {
            self.input.in_default = self
                .settings
                .personality
                .witness(Rule::ProcessSubstitutionInBraces)
                .filter(|_| quoting == Quoting::Unquoted);
            Operation::Test { kind, colon, word: self.word_in(Context { end: End::Brace, quoting }) }
        } else if colon {
            let offset = self.arithmetic(End::Offset);
            let length = if self.eat(b':') { Some(self.arithmetic(End::Offset)) } else { None };
            Operation::Slice { offset, length }
        } else if let Some(side) = self.eat_side() {
            let extent = if self.eat(byte) { Extent::Longest } else { Extent::Shortest };
            Operation::Remove { side, extent, pattern: self.word_in(pattern) }
        } else if self.eat(b'/') {
            let scope = if self.eat(b'/') {
                Scope::Every
            } else {
                self.eat_side().map_or(Scope::First, Scope::Anchored)
            };
            // An empty pattern would be of no use here, so a slash that comes first is part of it.
            let starts_with_slash = scope == Scope::Every && self.eat(b'/');
            let start = self.input.position - usize::from(starts_with_slash);
            let wanted = self.word_from(Context::unquoted(End::Slash), start);
            self.eat(b'/');
            let (start, replacement) = (self.input.mark(), self.word_in(pattern));
            let has_quotes =
                || self.input.since(start).iter().any(|byte| matches!(byte, b'\\' | b'\'' | b'"'));
            let in_string = match self.settings.personality.witness(Rule::BashVariables) {
                Some(bash) if quoting == Quoting::Quoted && has_quotes() => {
                    let text = self.arena.bytes(self.input.since(start));
                    self.charge(text.len());
                    Some((bash, self.arena.store(text)))
                }
                _ => None,
            };
            Operation::Replace { scope, pattern: wanted, replacement, in_string }
        } else if let Some(operation) =
            Bash::BUILT.and_then(|bash| self.eat_names(bash, parameter).or_else(|| self.bash_operation(bash)))
        {
            operation
        } else {
            return false;
        };
        true
    }

    /// The end of `${!prefix@}`.
    fn eat_names(&mut self, bash: Bash, parameter: &Parameter) -> Option<Operation<'a>> {
        let is_prefix = matches!(
            parameter,
            Parameter { indirect: true, name: Name::Variable(_), subscript: Subscript::None, .. }
        );
        if !(is_prefix && (self.is_at(b"@}") || self.is_at(b"*}"))) {
            return None;
        }
        self.eat_joining().map(|joining| Operation::Names(bash, joining))
    }

    fn eat_side(&mut self) -> Option<Side> {
        let side = match self.peek() {
            b'#' => Side::Prefix,
            b'%' => Side::Suffix,
            _ => return None,
        };
        self.take();
        Some(side)
    }

    fn eat_test_kind(&mut self) -> Option<TestKind> {
        let kind = match self.peek() {
            b'-' => TestKind::Default,
            b'=' => TestKind::Assign,
            b'?' => TestKind::Fail,
            b'+' => TestKind::Alternative,
            _ => return None,
        };
        self.take();
        Some(kind)
    }
}

impl Parameter<'_> {
    #[inline(always)]
    pub(super) fn plain(name: Name, all: Option<Joining>) -> Self {
        Self {
            name,
            subscript: all.map_or(Subscript::None, Subscript::All),
            indirect: false,
            operation: Operation::None,
        }
    }

    #[inline(always)]
    pub(super) fn is_separate_list(&self) -> bool {
        matches!(self.subscript, Subscript::All(Joining::Separate))
    }

    /// Whether it can give other than one field even in double quotes.
    #[inline(always)]
    pub fn may_give_several(&self) -> bool {
        self.indirect
            || self.is_separate_list()
            || matches!(self.operation, Operation::Test { word, .. } if word.traits.has_any(Traits::SPLITS))
    }
}
