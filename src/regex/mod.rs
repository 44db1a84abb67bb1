//! POSIX extended regular expressions on regex-lite.
//!
//! regex-lite prefers the first alternative where POSIX wants the longest match. Both start at the same
//! place, so a search takes up to three passes, each linear in the subject:
//!
//! 1. The expression as written finds the start. Mostly its end is already known to be the furthest.
//! 2. The expression reversed runs over the reversed subject, tied to that start. Its leftmost match
//!    begins at the furthest end.
//! 3. If that is further, the expression tied to both ends finds the groups.

mod alphabet;
mod literal;
#[cfg(test)]
mod tests;
mod translate;

use crate::memory::vector::{Bytes, Vector};
use crate::text::Encoding;
use alphabet::Text;
use regex_lite::{CaptureLocations, Regex, RegexBuilder};
use translate::{Form, NESTING_LIMIT, Pass, TOO_COMPLEX, translate};

/// The compiled expressions that are kept. One more empties the cache.
const CACHE_SIZE: usize = 32;
/// The most bytes in one compiled expression.
const SIZE_LIMIT: usize = 1 << 20;
/// The most bytes that a search may work in, which is about the compiled size for each group.
const WORKSPACE_LIMIT: usize = 4 << 20;
/// regex-lite does not watch the stack. Its parser takes about 1 KiB for each level of parentheses.
const PERL_LEVEL_LIMIT: u32 = 32;
/// Here the translator has limited parentheses. To regex-lite's compiler, a group is up to four levels.
const POSIX_LEVEL_LIMIT: u32 = 4 * (NESTING_LIMIT as u32 + 1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    Posix,
    /// regex-lite's own syntax, and its leftmost-first match.
    Perl,
}

pub struct Query<'a> {
    pub pattern: &'a [u8],
    pub flavour: Flavour,
    pub encoding: Encoding,
    pub fold_case: bool,
}

/// Byte offsets of the start and end of each group that took part, the whole match first.
pub type Groups = Vector<Option<(usize, usize)>>;

#[derive(Default)]
pub struct Cache {
    programs: Vector<Program>,
}

struct Program {
    pattern: Bytes,
    form: Form,
    regex: Regex,
    locations: CaptureLocations,
    group_count: usize,
    may_stop_short: bool,
}

impl Cache {
    /// Finds the first match in `subject`. An error names what is wrong with the expression.
    pub fn search(&mut self, query: &Query, subject: &[u8]) -> Result<Option<Groups>, &'static str> {
        let &Query { pattern, flavour, encoding, fold_case } = query;
        let mut groups = Vector::new();
        if let Some(found) = literal::search(query, subject) {
            groups.push(found);
            return Ok(found.map(|_| groups));
        }
        let mut storage = Text::default();
        let text = alphabet::as_text(encoding, subject, &mut storage);
        let ascii_only = text.as_ptr() == subject.as_ptr();
        let form = Form { pass: Pass::Start, margins: [false; 2], flavour, encoding, fold_case, ascii_only };
        let program = self.program(pattern, form)?;
        let Some(span) = program.capture(text, 0, &mut groups) else { return Ok(None) };
        if program.may_stop_short && span.1 < text.len() {
            self.lengthen(pattern, form, text, span, &mut groups)?;
        }
        if !ascii_only {
            for (start, end) in groups.iter_mut().flatten() {
                *start = alphabet::original_offset(encoding, subject, text, *start);
                *end = alphabet::original_offset(encoding, subject, text, *end);
            }
        }
        Ok(Some(groups))
    }

    /// Replaces `groups` with those of the longest match from `start`, if one goes beyond `end`.
    fn lengthen(
        &mut self,
        pattern: &[u8],
        mut form: Form,
        text: &str,
        (start, end): (usize, usize),
        groups: &mut Groups,
    ) -> Result<(), &'static str> {
        let before = alphabet::step_back(text, start);
        (form.pass, form.margins[0]) = (Pass::End, before < start);
        let (mut reversed, mut rest) = (Text::default(), text);
        while rest.len() > before {
            let last;
            (rest, last) = rest.split_at(alphabet::step_back(rest, rest.len()));
            reversed.push_str(last);
        }
        let found = self.program(pattern, form)?.run(&reversed);
        let furthest = found.map_or(end, |(distance, _)| text.len() - distance);
        if furthest > end {
            let after = furthest + Encoding::Utf8.decode(&text.as_bytes()[furthest..]).1;
            (form.pass, form.margins[1]) = (Pass::Groups, after > furthest);
            self.program(pattern, form)?.capture(&text[before..after], before, groups);
            groups[0] = Some((start, furthest));
        }
        Ok(())
    }

    fn program(&mut self, pattern: &[u8], form: Form) -> Result<&mut Program, &'static str> {
        let mut index = 0;
        while index < self.programs.len() {
            let known = &self.programs[index];
            if *known.pattern == *pattern && known.form == form {
                return Ok(&mut self.programs[index]);
            }
            index += 1;
        }
        if index == CACHE_SIZE {
            self.programs.clear();
            index = 0;
        }
        self.programs.push(Program::compile(pattern, form)?);
        Ok(&mut self.programs[index])
    }
}

impl Program {
    fn compile(pattern: &[u8], form: Form) -> Result<Self, &'static str> {
        let translation = translate(pattern, form)?;
        let is_posix = form.flavour == Flavour::Posix;
        let regex = RegexBuilder::new(&translation.text)
            .dot_matches_new_line(is_posix)
            .case_insensitive(!is_posix && form.fold_case)
            .size_limit(SIZE_LIMIT.min(WORKSPACE_LIMIT / (translation.groups + 1)))
            .nest_limit(if is_posix { POSIX_LEVEL_LIMIT } else { PERL_LEVEL_LIMIT })
            .build()
            .map_err(|_| if is_posix { TOO_COMPLEX } else { perl_error(pattern) })?;
        let locations = regex.capture_locations();
        // regex-lite forgets a final group under `{0}`.
        let group_count = if is_posix { translation.groups + 1 } else { locations.len() };
        let may_stop_short = translation.may_stop_short;
        Ok(Self { pattern: Bytes::of(pattern), form, regex, locations, group_count, may_stop_short })
    }

    fn run(&mut self, text: &str) -> Option<(usize, usize)> {
        self.regex.captures_read(&mut self.locations, text).map(|found| (found.start(), found.end()))
    }

    /// Runs, and on a match sets `groups`, counting offsets from `origin`.
    fn capture(&mut self, text: &str, origin: usize, groups: &mut Groups) -> Option<(usize, usize)> {
        let span = self.run(text)?;
        groups.clear();
        for index in 0..self.group_count {
            groups.push(self.locations.get(index).map(|(start, end)| (origin + start, origin + end)));
        }
        Some(span)
    }
}

/// Why regex-lite refused `pattern`. Its own text can only be had through `core::fmt`.
fn perl_error(mut pattern: &[u8]) -> &'static str {
    loop {
        pattern = match pattern {
            [] => return "invalid or too complex",
            [b'(', b'?', b'=' | b'!', ..] | [b'(', b'?', b'<', b'=' | b'!', ..] => {
                return "look-around is not supported";
            }
            [b'\\', b'1'..=b'9' | b'g' | b'k', ..] => return translate::BACK_REFERENCE,
            [b'\\', _, rest @ ..] | [_, rest @ ..] => rest,
        };
    }
}
