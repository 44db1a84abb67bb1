//! Parameter expansion: finding what a parameter stands for, and the forms that test it.

use super::Shell;
use super::list::Source;
use super::operation::Edit;
use super::output::{Mode, Origin, Output};
use crate::arith::Error;
use crate::cond::dialect::Quirk;
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{ARRAYS, Arrays, BASH, NEEDS_BASH, NEEDS_SCRIPT};
use crate::rules::Rule;
use crate::shell::process::wording::Fault;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Attributes, Value, known};
use crate::shell::words::assign::{Reference, Selection};
use crate::shell::{Cause, Flow, Status, Unwind};
use crate::syntax::tree::*;
use crate::sys::OwnProcess;
use crate::text::index_in;
use crate::text::names::{Symbol, name_length};
use crate::text::number::{Digits, parse_natural, push_decimal};

/// What a parameter stands for, once its subscript and any indirection are resolved.
#[derive(Clone, Copy)]
pub enum Target<'a> {
    Variable(Symbol, Option<i64>),
    Positional(u32),
    /// A value that has been worked out already.
    Text(Option<&'a [u8]>),
    List(Source, Joining),
}

impl Shell {
    /// The value of `$name` or `$1` when it is set and needs no more work.
    pub fn plain_value(&self, parameter: &Parameter) -> Option<&[u8]> {
        let Parameter { name, subscript: Subscript::None, indirect: false, operation: Operation::None } =
            parameter
        else {
            return None;
        };
        match *name {
            Name::Variable(symbol) if symbol > known::LAST_COMPUTED => {
                let variable = self.variables.get_inline(symbol);
                match variable.value() {
                    _ if BASH && variable.is(const { Attributes::REFERENCE.and(Attributes::COMPUTED) }) => {
                        None
                    }
                    Value::Scalar(text) => Some(text),
                    _ => None,
                }
            }
            Name::Positional(number) => self.positional(number),
            _ => None,
        }
    }

    #[inline(always)]
    fn is_bare_match_array(&self, symbol: Symbol) -> bool {
        self.variables.has_quirk(Quirk::MatchVariables)
            && !self.is_on(Opt::KSH_ARRAYS)
            && matches!(self.variables.get(symbol).value(), Value::Array(..))
            && index_in("match mbegin mend", self.variables.names().text(symbol)).is_some()
    }

    pub(super) fn positional(&self, number: u32) -> Option<&[u8]> {
        match number {
            0 => Some(&self.identity.name),
            _ => self.variables.arguments().all().get(number as usize - 1).map(|text| &text[..]),
        }
    }

    pub(super) fn scalar<'s>(&'s self, target: &Target<'s>) -> Option<&'s [u8]> {
        match *target {
            Target::Variable(symbol, index) => self.variables.element(symbol, index),
            Target::Positional(number) => self.positional(number),
            Target::Text(text) => text,
            Target::List(..) => None,
        }
    }

    fn special<'a>(&mut self, name: u8, arena: &'a Arena) -> Target<'a> {
        let number = match name {
            b'@' => return Target::List(Source::Arguments, Joining::Separate),
            b'*' => return Target::List(Source::Arguments, Joining::Joined),
            b'-' => return Target::Text(Some(arena.bytes(&self.context.options.letters()))),
            b'#' => Some(self.variables.arguments().all().len() as i64),
            b'?' => Some(self.context.status.0.into()),
            b'$' => Some(self.identity.pid.0.into()),
            _ => {
                if let Some(process) = OwnProcess::get() {
                    self.jobs.change(process).take_note_of_last();
                }
                self.jobs.last_started().map(|pid| pid.0.into())
            }
        };
        Target::Text(number.map(|number| arena.bytes(Digits::default().format(number))))
    }

    pub(super) fn target<'a>(&mut self, parameter: &Parameter<'a>, arena: &'a Arena) -> Flow<Target<'a>> {
        let target = match parameter.name {
            Name::Positional(number) => Target::Positional(number),
            Name::Special(name) => self.special(name, arena),
            Name::Variable(symbol) => {
                if let Operation::Names(bash, joining) = parameter.operation {
                    return Ok(Target::List(Source::Names(bash, symbol), joining));
                }
                if BASH && self.variables.get_inline(symbol).is(Attributes::REFERENCE) {
                    return self.target_behind(parameter, symbol, arena);
                }
                self.refresh(symbol);
                match (parameter.subscript, Arrays::BUILT) {
                    (Subscript::None, Some(arrays)) if self.is_bare_match_array(symbol) => {
                        Target::List(Source::Elements(arrays, symbol), Joining::Joined)
                    }
                    (Subscript::None, _) | (_, None) => Target::Variable(symbol, None),
                    (Subscript::All(joining), Some(arrays))
                        if parameter.indirect && matches!(parameter.operation, Operation::None) =>
                    {
                        return Ok(Target::List(Source::Indices(arrays, symbol), joining));
                    }
                    (Subscript::All(joining), Some(arrays)) => {
                        Target::List(Source::Elements(arrays, symbol), joining)
                    }
                    (Subscript::Index(range), _)
                        if self.variables.has_quirk(Quirk::RangeSubscripts)
                            && matches!(self.variables.get(symbol).value(), Value::Scalar(_)) =>
                    {
                        Target::Text(Some(self.character_range(symbol, range, arena)?))
                    }
                    (Subscript::Index(index), _) => {
                        Target::Variable(symbol, Some(self.index(symbol, index, arena)?))
                    }
                }
            }
        };
        if parameter.indirect { self.follow(parameter, &target, arena) } else { Ok(target) }
    }

    /// The parameter that the value of `target` names.
    #[inline(never)]
    fn follow<'a>(&mut self, parameter: &Parameter, target: &Target, arena: &'a Arena) -> Flow<Target<'a>> {
        let name = match *target {
            Target::List(source, _) if BASH => self.joined(source, arena),
            _ => self.scalar(target).map(|name| arena.bytes(name)),
        };
        let Some(name) = name else {
            if BASH {
                if self.may_name_nothing(target) {
                    return Ok(Target::Text(None));
                }
                self.report_parameter(
                    &Parameter { indirect: false, ..*parameter },
                    b"invalid indirect expansion",
                );
                return Err(self.abandon_as_error());
            }
            self.report_parameter(parameter, Error::Unset.text().as_bytes());
            return Err(self.abandon_as_error());
        };
        if let Some(number) = parse_natural(name) {
            return Ok(Target::Positional(number as u32));
        }
        if let [special @ (b'@' | b'*' | b'#' | b'?' | b'-' | b'$' | b'!')] = *name {
            return Ok(self.special(special, arena));
        }
        let reference = self.valid_reference(name)?;
        let joining = if name.ends_with(b"*]") { Joining::Joined } else { Joining::Separate };
        self.target_of_reference(reference, joining)
    }

    pub(super) fn target_of_reference<'a>(
        &mut self,
        reference: Reference,
        joining: Joining,
    ) -> Flow<Target<'a>> {
        let reference = self.checked_behind(reference)?;
        self.refresh(reference.symbol);
        Ok(match (reference.selection, Arrays::BUILT) {
            (Selection::All, Some(arrays)) => {
                Target::List(Source::Elements(arrays, reference.symbol), joining)
            }
            _ => Target::Variable(reference.symbol, reference.index()),
        })
    }

    #[inline(never)]
    pub(super) fn expand_parameter<'a>(
        &mut self,
        parameter: &Parameter<'a>,
        origin: Origin,
        output: &mut Output<'a, '_>,
    ) -> Flow {
        let arena = output.arena;
        if let Operation::Unparsed(_, error) = parameter.operation {
            self.say(error);
            return Err(self.abandon_as_error());
        }
        if let Operation::Invalid(text) = parameter.operation {
            let ([b'!' | b'#', name @ ..] | name) = text;
            let cause = match name.get(name_length(name)) {
                Some(b'[') if !ARRAYS => NEEDS_SCRIPT,
                Some(b'^' | b',' | b'@' | b'*') if !BASH => NEEDS_BASH,
                _ => "bad substitution",
            };
            let mut whole = Bytes::of(b"${");
            whole.append(text);
            whole.push(b'}');
            return Err(self.fail(&whole, cause));
        }
        let target = self.target(parameter, arena)?;
        if let Operation::Test { kind, colon, word } = &parameter.operation {
            if self.is_present(&target, *colon, origin) == (*kind == TestKind::Alternative) {
                return self.use_word(parameter, &target, *kind, word, origin, output);
            }
            if *kind == TestKind::Alternative {
                if !matches!(target, Target::List(source, Joining::Separate) if self.count(source) == 0) {
                    output.push(self, b"", origin);
                }
                return Ok(());
            }
        }
        if let Operation::Transform(_, letter @ (b'a' | b'A' | b'K' | b'k' | b'P')) = parameter.operation {
            if self.is_on(Opt::NOUNSET) && !self.can_be_described(&target, letter) {
                return Err(self.fail_parameter(parameter, self.worded(Error::Unset).as_bytes()));
            }
            return self.describe_target(&target, letter, origin, output);
        }
        let edit = self.prepare(&parameter.operation, arena)?;
        if let Edit::Replace { replacement, .. } = edit {
            let length = self.scalar(&target).map_or(usize::from(u16::MAX), <[u8]>::len);
            self.expect_growth(length.saturating_mul(replacement.len()))?;
        }
        if self.follows(Rule::UnsetArraysHaveNoLength)
            && self.is_on(Opt::NOUNSET)
            && let (Edit::Length, Target::List(Source::Elements(_, symbol), _)) = (&edit, target)
            && !(self.has_value(symbol) && self.variables.get(symbol).shape().is_some())
        {
            let name = self.variables.copy_name(symbol);
            return Err(self.fail(&name, self.worded(Error::Unset)));
        }
        if let Target::List(source, joining) = target {
            return self.expand_list(source, joining, &edit, origin, output);
        }
        let outcome = match self.scalar(&target) {
            None if ARRAYS
                && matches!((&edit, target), (Edit::Length, Target::Variable(symbol, Some(_))) if self.has_value(symbol)) =>
            {
                Ok(&b"0"[..])
            }
            None if self.is_on(Opt::NOUNSET) => Err(self.worded(Error::Unset)),
            None if !matches!(edit, Edit::Length) => Ok(&b""[..]),
            value => self.edit(&edit, value.unwrap_or_default(), arena),
        };
        match outcome {
            Ok(value) => output.push(self, value, origin),
            Err(cause) => {
                let unwind = self.fail_parameter(parameter, cause.as_bytes());
                return Err(if self.follows(Rule::UnsetParameterExits) && self.scalar(&target).is_some() {
                    self.abandon_as_error()
                } else {
                    unwind
                });
            }
        }
        Ok(())
    }

    /// Whether the target is set, and with `colon` not null either.
    #[inline(never)]
    fn is_present(&self, target: &Target, colon: bool, origin: Origin) -> bool {
        let Target::List(source, joining) = *target else {
            return self.scalar(target).is_some_and(|value| !colon || !value.is_empty());
        };
        let count = self.count(source);
        if !colon || count == 0 {
            // As in ash, `$@` and `$*` are always set.
            return count > 0
                || !colon && matches!(source, Source::Arguments) && !self.follows(Rule::NoArgumentsIsUnset);
        }
        let joins_with_nothing =
            joining == Joining::Joined && origin == Origin::Quoted && self.variables.joiner().is_empty();
        count > 1 && !joins_with_nothing
            || self.items(source, 0, count, &Arena::new()).iter().any(|item| !item.is_empty())
    }

    fn use_word<'a>(
        &mut self,
        parameter: &Parameter,
        target: &Target,
        kind: TestKind,
        word: &Word<'a>,
        origin: Origin,
        output: &mut Output<'a, '_>,
    ) -> Flow {
        if matches!(kind, TestKind::Default | TestKind::Alternative) {
            if !matches!(target, Target::List(..)) || word.parts.is_empty() {
                output.push(self, b"", origin);
            }
            return self.expand_parts(word, origin, output);
        }
        let text = self.expand(word, Mode::Text, output.arena)?;
        match (kind, *target) {
            (TestKind::Fail, _) => {
                let message = match parameter.operation {
                    _ if !word.parts.is_empty() => text,
                    Operation::Test { colon: false, .. } if self.follows(Rule::BashWording) => {
                        b"parameter not set"
                    }
                    _ => self.worded(Fault::UnsetOrNull).as_bytes(),
                };
                Err(self.fail_parameter(parameter, message))
            }
            (_, Target::Variable(symbol, index)) => {
                self.refuse_in_data()?;
                self.assign(symbol, index, Update::Replace, text).map(|()| {
                    // An attribute may have changed the value.
                    let stored = if BASH { self.variables.element(symbol, index) } else { None };
                    output.push(self, stored.unwrap_or(text), origin)
                })
            }
            _ => {
                self.report_parameter(parameter, self.worded(Fault::NotAssignable).as_bytes());
                Err(self.abandon_as_error())
            }
        }
    }

    #[inline(always)]
    fn fail_parameter(&mut self, parameter: &Parameter, message: &[u8]) -> Unwind {
        self.report_parameter(parameter, message);
        self.abandon_for_good()
    }

    /// For a missing parameter, which unlike other errors ends a script in bash too.
    #[inline]
    pub fn abandon_for_good(&mut self) -> Unwind {
        let unwind = self.abandon_as_error();
        if !self.follows(Rule::UnsetParameterExits)
            || self.is_interactive()
            || self.context.stands_in_for_child
        {
            return unwind;
        }
        if self.is_on(Opt::ERREXIT) {
            return self.leave();
        }
        if self.context.options.has_command && !self.identity.is_subshell && self.deferred.is_empty() {
            self.context.status = Status::NOT_FOUND;
        }
        self.unwind(Cause::Exit)
    }

    #[cold]
    fn report_parameter(&mut self, parameter: &Parameter, message: &[u8]) {
        let mut text = Vector::new();
        match parameter.name {
            _ if self.follows(Rule::BashWording) => self.push_parameter(&mut text, parameter),
            Name::Variable(symbol) => text.append(self.variables.names().text(symbol)),
            Name::Positional(number) => push_decimal(&mut text, number.into()),
            Name::Special(name) => text.push(name),
        }
        self.warn_verbatim(text, message);
    }
}
