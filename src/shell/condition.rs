//! The shell as the host of the conditional engine, and the evaluation of `[[ ]]`.

use super::expand::{Hidden, Mode};
use super::options::Opt;
use super::redirect::is_about_process;
use super::report::write_error_line;
use super::variables::{Selection, Value};
use super::{Flow, Shell, Status};
use crate::arena::Arena;
use crate::cond::dialect::Quirk;
use crate::cond::operator::{Binary, Unary};
use crate::cond::*;
use crate::number::{Digits, push_decimal};
use crate::pattern::Rules;
use crate::regex::{Flavour, Query};
use crate::syntax::tree::{Condition, Part, When, Word};
use crate::sys::{self, Fd};
use crate::text::position;
use crate::vector::{Bytes, Vector};
use core::cmp::Ordering;

impl Shell {
    pub(super) fn has_quirk(&self, quirk: Quirk) -> bool {
        self.dialect.is_some_and(|dialect| dialect.has(quirk))
    }

    /// `None` after reporting that `TEST_DIALECT` is not valid.
    #[inline]
    pub(super) fn engine(&mut self, syntax: Syntax) -> Option<Engine<'_>> {
        let Some(dialect) = self.dialect else {
            self.warn(&Bytes::of(self.value_of(b"TEST_DIALECT").unwrap_or_default()), Dialect::UNKNOWN);
            return None;
        };
        let explains = self.options[Opt::EXPLAIN];
        let mut engine = Engine::new(self, dialect).explaining(explains);
        engine.syntax = syntax;
        Some(engine)
    }

    /// A deferred subshell's standard output and process id are not yet its own.
    pub(super) fn prepare_to_examine(&mut self, operands: &[&[u8]]) -> Flow {
        if self.deferred.is_some()
            && operands.iter().any(|operand| is_about_process(operand) || operand == b"-t")
        {
            self.need_process()?;
        }
        Ok(())
    }

    pub(super) fn condition(&mut self, condition: &Condition) -> Flow<Outcome> {
        match condition {
            _ if crate::stack::is_exhausted() => Err(self.fail_with("nested too deeply")),
            Condition::Not(inner) => self.condition(inner).map(Outcome::negated),
            Condition::Chain(when, links) => {
                let mut outcome = Outcome::Error;
                for link in *links {
                    outcome = self.condition(link)?;
                    if outcome == Outcome::Error || (outcome == Outcome::True) != (*when == When::IfTrue) {
                        break;
                    }
                }
                Ok(outcome)
            }
            _ => self.primary(condition),
        }
    }

    #[inline(never)]
    fn primary(&mut self, primary: &Condition) -> Flow<Outcome> {
        let arena = &Arena::new();
        let mut words: [&[u8]; 3] = [b""; 3];
        let count = match primary {
            Condition::Unary(_, spelling, operand) => {
                words = [spelling, self.operand(operand, arena)?, b""];
                2
            }
            Condition::Binary(left, operator, spelling, right) => {
                let is_numeric = matches!(operator, Binary::Number(_));
                let left =
                    if is_numeric { self.numeric_operand(left, arena) } else { self.operand(left, arena) }?;
                let right = match operator {
                    Binary::Regex if self.has_quirk(Quirk::QuotedRegexIsActive) => {
                        self.expand(right, Mode::Text, arena)
                    }
                    Binary::Equal | Binary::NotEqual if self.has_quirk(Quirk::ExpansionIsLiteral) => {
                        self.expand(right, Mode::SourcePattern, arena)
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
        self.prepare_to_examine(&words)?;
        if self.options[Opt::XTRACE] {
            self.trace_primary(&words[..count])?;
        }
        let Some(mut engine) = self.engine(Syntax::DoubleBracket) else { return Ok(Outcome::Error) };
        Ok(match *primary {
            Condition::Unary(operator, ..) => engine.unary(operator, &[words[0], words[1]]),
            Condition::Binary(_, operator, ..) => engine.binary(operator, &words),
            _ => engine.word(words[0]),
        })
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
                super::quote::quote_if_needed(&mut line, &text);
            }
            line.push(b' ');
        }
        line.append(b"]]");
        self.finish_trace(line, &[], usize::MAX);
        Ok(())
    }

    /// Under `simple_word_eval`, only the script's own text may be an expression.
    fn numeric_operand<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        let text = self.expand(word, Mode::Text, arena)?;
        let is_data = !matches!(word.parts.only(), Some(Part::Literal(_) | Part::Quoted(_)));
        if self.options[Opt::SIMPLE_WORD_EVAL] && is_data && crate::arith::number(text).is_none() {
            return Err(self.fail(text, crate::arith::Error::NotANumber.text()));
        }
        Ok(text)
    }

    fn operand<'a>(&mut self, word: &Word<'a>, arena: &'a Arena) -> Flow<&'a [u8]> {
        if self.options[Opt::EXTENDED_GLOB]
            && self.has_quirk(Quirk::GlobQualifiers)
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

    /// zsh's `pattern(#q…)`: the matching paths, joined with blanks.
    #[cold]
    fn qualified_glob(&mut self, pattern: &[u8], qualifiers: &[u8]) -> Flow<Bytes> {
        if let Some(unknown) =
            qualifiers.iter().find(|&&qualifier| position(b"ND./@*p=%", qualifier).is_none())
        {
            return Err(self.fail(&[*unknown], "unknown glob qualifier (use N D . / @ * p = %)"));
        }
        let hidden = if position(qualifiers, b'D').is_some() { Hidden::Shown } else { Hidden::ByOption };
        let mut joined = Vector::new();
        for path in &self.pathnames(pattern, hidden).map_err(|_| self.fail(pattern, "nested too deeply"))? {
            let Ok(file) = sys::file::metadata(File::Path(path), Links::Keep) else { continue };
            if qualifiers.iter().all(|&qualifier| qualifies(&file, qualifier)) {
                joined.append(path);
                joined.push(b' ');
            }
        }
        if joined.pop().is_none() && position(qualifiers, b'N').is_none() && !self.options[Opt::NULLGLOB] {
            self.warn(pattern, "no match");
            return Err(self.abandon(Status::FAILURE));
        }
        Ok(joined)
    }

    /// Replaces a variable's value, unless it is read-only.
    fn set_match_variable(
        &mut self,
        name: &[u8],
        first_index: Option<i64>,
        items: &mut dyn FnMut(usize, &mut Bytes) -> bool,
    ) {
        let symbol = self.intern(name);
        let variable = self.variable_mut(symbol);
        if variable.is_read_only {
            return;
        }
        variable.value = Value::Unset;
        let mut text = Vector::new();
        let Some(first_index) = first_index else {
            items(0, &mut text);
            return variable.value = Value::Scalar(text);
        };
        let array = variable.as_array();
        while items(array.count(), &mut text) {
            core::mem::swap(array.entry(first_index + array.count() as i64), &mut text);
        }
    }

    fn record_match(&mut self, subject: &[u8], groups: &[Option<(usize, usize)>]) {
        let is_zsh = self.has_quirk(Quirk::MatchVariables);
        let (encoding, first) = (self.encoding, if is_zsh { self.first_index() } else { 0 });
        let (names, skipped): (&str, _) = match groups {
            [] if is_zsh => return,
            _ if !is_zsh || self.options[Opt::BASH_REMATCH] => ("BASH_REMATCH", 0),
            [_] => ("MATCH MBEGIN MEND", 0),
            _ => ("MATCH MBEGIN MEND match mbegin mend", 1),
        };
        for (index, name) in crate::text::pieces(names.as_bytes(), b' ').enumerate() {
            let is_scalar = name[0] == b'M';
            let groups = &groups[if is_scalar { 0 } else { skipped }..];
            self.set_match_variable(name, (!is_scalar).then_some(first), &mut |number, text| {
                let place = |offset| encoding.count(&subject[..offset]) as i64 + first;
                match (groups.get(number), index % 3) {
                    (None, _) => return false,
                    (Some(None), 0) => {}
                    (Some(None), _) => push_decimal(text, -1),
                    (Some(&Some((start, end))), 0) => text.append(&subject[start..end]),
                    (Some(&Some((start, _))), 1) => push_decimal(text, place(start)),
                    (Some(&Some((_, end))), _) => push_decimal(text, place(end) - 1),
                }
                true
            });
        }
    }
}

fn qualifies(file: &Metadata, qualifier: u8) -> bool {
    match qualifier {
        b'.' => file.kind == FileKind::Regular,
        b'/' => file.kind == FileKind::Directory,
        b'@' => file.kind == FileKind::SymbolicLink,
        b'*' => file.kind == FileKind::Regular && file.mode & 0o111 != 0,
        b'p' => file.kind == FileKind::Fifo,
        b'=' => file.kind == FileKind::Socket,
        b'%' => matches!(file.kind, FileKind::BlockDevice | FileKind::CharacterDevice),
        _ => true,
    }
}

impl Shell {
    fn visible(&mut self, file: File) -> Result<(), FileError> {
        match file {
            File::Descriptor(number) if self.descriptors.is_own(Fd(number)) => Err(FileError::Closed),
            _ => Ok(()),
        }
    }
}

impl Host for Shell {
    fn metadata(&mut self, file: File, links: Links) -> Result<Metadata, FileError> {
        self.visible(file)?;
        Ok(sys::file::metadata(file, links)?)
    }

    fn access(&mut self, file: File, access: Access) -> Result<(), FileError> {
        self.visible(file)?;
        Ok(sys::file::access(file, access)?)
    }

    fn identity(&mut self) -> Identity {
        sys::file::identity()
    }

    fn is_terminal(&mut self, descriptor: i32) -> bool {
        self.visible(File::Descriptor(descriptor)).is_ok() && Fd(descriptor).is_terminal()
    }

    fn variable(&mut self, name: &[u8]) -> Option<&[u8]> {
        self.value_of(name)
    }

    fn is_set(&mut self, name: &[u8]) -> Result<bool, &'static str> {
        if let Some(number) = crate::number::parse_natural(name) {
            return Ok(number as usize <= self.arguments.all().len());
        }
        let Some(reference) = self.reference(name) else { return Ok(false) };
        let reference = reference.map_err(crate::arith::Error::text)?;
        self.refresh(reference.symbol);
        let variable = Shell::variable(self, reference.symbol);
        Ok(match reference.selection {
            Selection::All => variable.count() > 0,
            Selection::Variable if self.has_quirk(Quirk::MatchVariables) => {
                !matches!(variable.value, Value::Unset)
            }
            _ => variable.element(reference.index().unwrap_or(0)).is_some(),
        })
    }

    fn option(&mut self, name: &[u8]) -> Option<bool> {
        let option = match *name {
            [letter] => Opt::with_letter(letter),
            _ if self.has_quirk(Quirk::LooseOptionNames) => {
                Opt::named(name).or_else(|| Opt::loosely_named(name))
            }
            _ => Opt::named(name),
        };
        Some(self.options[option?])
    }

    fn collate(&mut self, left: &[u8], right: &[u8]) -> Ordering {
        sys::locale::collate(self, left, right)
    }

    fn search(&mut self, subject: &[u8], pattern: &[u8]) -> Result<bool, &'static str> {
        let is_perl = self.options[Opt::RE_MATCH_PCRE] && self.has_quirk(Quirk::MatchVariables);
        let flavour = if is_perl { Flavour::Perl } else { Flavour::Posix };
        let query =
            Query { pattern, flavour, encoding: self.encoding, fold_case: self.options[Opt::NOCASEMATCH] };
        let groups = self.regexes.search(&query, subject)?;
        self.record_match(subject, groups.as_deref().unwrap_or_default());
        Ok(groups.is_some())
    }

    fn matches(&mut self, subject: &[u8], pattern: &[u8]) -> Result<bool, &'static str> {
        let rules =
            Rules { encoding: self.encoding, extended: true, fold_case: self.options[Opt::NOCASEMATCH] };
        rules.matches(pattern, subject).map_err(|_| "nested too deeply")
    }

    fn arithmetic(&mut self, expression: &[u8]) -> Result<i64, &'static str> {
        crate::arith::evaluate_text(expression, self).map_err(crate::arith::Error::text)
    }

    fn report(&mut self, kind: Report, text: &[u8]) {
        if kind == Report::Error {
            return self.say(text);
        }
        let mut line = Bytes::of(&self.origin);
        if self.line.0 > 0 {
            line.push(b':');
            line.append(Digits::default().format(self.line.0.into()));
        }
        line.append(b": ");
        line.append(text);
        write_error_line(line);
    }
}
