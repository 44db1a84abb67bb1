//! The shell as the host of the conditional engine.

use crate::cond::dialect::Quirk;
use crate::cond::*;
use crate::memory::stack;
use crate::memory::vector::Bytes;
use crate::pattern::{Rules, zsh};
use crate::profile::SHARED_STAT;
use crate::regex::{Flavour, Query};
use crate::rules::Rule;
use crate::shell::Shell;
use crate::shell::state::options::Opt;
use crate::shell::state::variables::Level;
use crate::shell::words::assign::Selection;
use crate::sys::{self, Fd, FileView, OwnProcess};
use crate::text::number::{Digits, parse_decimal};
use core::cmp::Ordering;

/// `Shell` is not the host itself, because `dyn Host` would link the code that drops one, which never runs.
pub struct ShellHost<'s>(pub &'s mut Shell);

impl ShellHost<'_> {
    /// `None` after reporting that `TEST_DIALECT` is not valid.
    #[inline]
    pub fn engine(&mut self, syntax: Syntax) -> Option<BuiltEngine<'_>> {
        let Some(dialect) = self.0.variables.dialect() else {
            self.0.warn(
                &Bytes::of(self.0.variables.value_of(b"TEST_DIALECT").unwrap_or_default()),
                Dialect::UNKNOWN,
            );
            return None;
        };
        self.0.context.unset_operand = None;
        let explains = self.0.is_on(Opt::EXPLAIN);
        let mut engine = BuiltEngine::new(self, dialect).explaining(explains);
        engine.syntax = syntax;
        Some(engine)
    }

    fn fresh_metadata(&mut self, file: File, links: Links) -> Result<Metadata, FileError> {
        Ok(self.file_view_of(file)?.metadata(file, links)?)
    }

    /// Leave to examine `file`, for which a deferred subshell may fork. The shell's own descriptors count as closed.
    fn file_view_of(&mut self, file: File) -> Result<FileView, FileError> {
        let files = match file {
            File::Path(path) => self.0.file_view_of(path),
            File::Descriptor(number) if self.0.descriptors.is_own(Fd(number)) => {
                return Err(FileError::Closed);
            }
            File::Descriptor(_) => self.0.process().map(OwnProcess::file_view),
        };
        // This is the parent of such a fork, whose answer no longer matters.
        files.map_err(|_| FileError::Other)
    }
}

impl Host for ShellHost<'_> {
    fn metadata(&mut self, file: File, links: Links) -> Result<Metadata, FileError> {
        if !SHARED_STAT {
            return self.fresh_metadata(file, links);
        }
        if !self.0.last_stat.answers(file, links) {
            self.0.last_stat.seen = self.fresh_metadata(file, links);
        }
        self.0.last_stat.seen
    }

    fn access(&mut self, file: File, access: Access) -> Result<(), FileError> {
        Ok(self.file_view_of(file)?.access(file, access)?)
    }

    fn mode_permits(&mut self, file: &Metadata, access: Access) -> bool {
        sys::file::mode_permits(file, access)
    }

    fn identity(&mut self) -> Identity {
        sys::file::identity()
    }

    fn is_terminal(&mut self, descriptor: i32) -> bool {
        !self.0.descriptors.is_own(Fd(descriptor))
            && self.0.process().is_ok_and(|process| process.is_terminal(Fd(descriptor)))
    }

    fn variable(&mut self, name: &[u8]) -> Option<&[u8]> {
        self.0.variables.value_of(name)
    }

    fn is_set(&mut self, name: &[u8]) -> Result<bool, &'static str> {
        if let Some(number) = crate::text::number::parse_natural(name) {
            return Ok(number as usize <= self.0.variables.arguments().all().len());
        }
        let Some(reference) = self.0.reference(name) else { return Ok(false) };
        let reference = reference.map(|reference| self.0.as_element_or_whole(reference, name));
        let reference =
            reference.and_then(|reference| self.0.behind(reference)).map_err(crate::arith::Error::text)?;
        self.0.refresh(reference.symbol);
        let variable = self.0.variables.get(reference.symbol);
        Ok(match reference.selection {
            Selection::All => variable.count() > 0,
            Selection::Variable if self.0.variables.has_quirk(Quirk::MatchVariables) => variable.is_set(),
            _ => self.0.variables.element(reference.symbol, reference.index()).is_some(),
        })
    }

    #[cfg(feature = "bash-script")]
    fn is_reference(&self, name: &[u8]) -> Option<bool> {
        let symbol =
            self.0.variables.names().find(name).filter(|&symbol| self.0.variables.is_reference(symbol));
        let has_target = symbol.is_some_and(|symbol| self.0.variables.value(symbol).is_some());
        Some(has_target)
    }

    #[cfg(feature = "bash-script")]
    fn forgives_bad_descriptor(&self) -> bool {
        self.0.follows(Rule::FaultyPrimaryIsFalse)
    }

    fn option(&mut self, name: &[u8]) -> Option<bool> {
        let option = match *name {
            [letter] => Opt::with_letter(letter),
            _ if self.0.variables.has_quirk(Quirk::LooseOptionNames) => {
                Opt::named(name).or_else(|| Opt::loosely_named(name))
            }
            _ => Opt::named(name),
        };
        Some(self.0.is_on(option?))
    }

    fn collate(&mut self, left: &[u8], right: &[u8]) -> Ordering {
        if self.0.acts_as(Level::COMPARES_BYTES) {
            left.cmp(right)
        } else {
            sys::locale::collate(self, left, right)
        }
    }

    fn search(&mut self, subject: &[u8], pattern: &[u8]) -> Result<bool, &'static str> {
        let is_perl = self.0.is_on(Opt::RE_MATCH_PCRE) && self.0.variables.has_quirk(Quirk::MatchVariables);
        let flavour = if is_perl {
            Flavour::Perl
        } else if self.0.follows(Rule::MuslRegexEscapes) {
            Flavour::Musl
        } else {
            Flavour::Posix
        };
        let query = Query {
            pattern,
            flavour,
            encoding: self.0.variables.encoding(),
            fold_case: self.0.is_on(Opt::NOCASEMATCH),
        };
        let groups = self.0.regexes.search(&query, subject)?;
        self.0.record_match(subject, groups.as_deref().unwrap_or_default());
        Ok(groups.is_some())
    }

    fn matches(&mut self, subject: &[u8], pattern: &[u8]) -> Result<bool, &'static str> {
        let rules = Rules {
            encoding: self.0.variables.encoding(),
            extended: !self.0.follows(Rule::DoubleBracketIsBuiltin),
            fold_case: self.0.is_on(Opt::NOCASEMATCH),
        };
        let translated;
        let pattern = if rules.extended && self.0.variables.has_quirk(Quirk::ZshPatterns) {
            translated = zsh::translate(rules, pattern, self.0.is_on(Opt::EXTENDED_GLOB))?;
            &translated
        } else {
            pattern
        };
        rules.matches(pattern, subject).map_err(|_| stack::TOO_DEEP)
    }

    fn arithmetic(&mut self, expression: &[u8]) -> Result<i64, &'static str> {
        if self.0.follows(Rule::DoubleBracketIsBuiltin) {
            return parse_decimal(expression).ok_or("integer expected");
        }
        crate::arith::evaluate_text(expression, self.0.lend()).map_err(crate::arith::Error::text)
    }

    fn report(&mut self, kind: Report, text: &[u8]) {
        // `check_unset_operand` has its own message.
        if self.0.context.unset_operand.is_some() {
            return;
        }
        if kind == Report::Error {
            return self.0.say(text);
        }
        let mut line = Bytes::of(self.0.calls.origin());
        if self.0.context.line.0 > 0 {
            line.push(b':');
            line.append(Digits::default().format(self.0.context.line.0.into()));
        }
        line.append(b": ");
        line.append(text);
        self.0.write_error_line(line);
    }
}
