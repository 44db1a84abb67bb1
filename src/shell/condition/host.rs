//! The shell as the host of the conditional engine.

use crate::cond::dialect::Quirk;
use crate::cond::*;
use crate::number::Digits;
use crate::pattern::Rules;
use crate::regex::{Flavour, Query};
use crate::shell::Shell;
use crate::shell::options::Opt;
use crate::shell::report::write_error_line;
use crate::shell::variables::{Selection, Value};
use crate::stack;
use crate::sys::{self, Fd};
use crate::vector::Bytes;
use core::cmp::Ordering;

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
        rules.matches(pattern, subject).map_err(|_| stack::TOO_DEEP)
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
