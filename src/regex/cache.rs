//! Compiled expressions, and the limits on the memory that they take.

use super::sieve::Sieve;
use super::translate::{self, Form, NESTING_LIMIT, TOO_COMPLEX, Tail, Translation};
use super::{Flavour, Groups};
use crate::memory::vector::{Bytes, Vector};
use regex_lite::{CaptureLocations, Regex, RegexBuilder};

/// The most bytes that are kept between searches. More empty the cache.
pub const CACHE_LIMIT: usize = 4 << 20;
/// regex-lite does not tell an expression's size, so it is compiled under ever larger limits, from this one on.
const FIRST_SIZE: usize = 16 << 10;
const SIZE_STEP: usize = 4;
/// The most bytes in one compiled expression.
const SIZE_LIMIT: usize = 1 << 20;
/// The most bytes that a search may work in, which is about the compiled size for each group.
const WORKSPACE_LIMIT: usize = 4 << 20;
/// Beside that, spare capacity and the lists of threads take up to this many times the compiled size.
const OTHER_COPIES: usize = 3;
/// regex-lite does not watch the stack. Its parser takes about 1 KiB for each level of parentheses.
const PERL_LEVEL_LIMIT: u32 = 32;
/// Here the translator has limited parentheses. To regex-lite's compiler, a group is up to four levels.
const POSIX_LEVEL_LIMIT: u32 = 4 * (NESTING_LIMIT as u32 + 1);

#[derive(Default)]
pub struct Cache {
    programs: Vector<Program>,
    /// At least what the programs hold.
    bytes: usize,
}

pub(super) struct Program {
    pattern: Bytes,
    form: Form,
    regex: Regex,
    locations: CaptureLocations,
    group_count: usize,
    tail: Tail,
    pub may_stop_short: bool,
    sieve: Sieve,
}

impl Cache {
    pub(super) fn program(&mut self, pattern: &[u8], form: &Form) -> Result<&mut Program, &'static str> {
        let mut index = 0;
        while let Some(known) = self.programs.get(index)
            && !(*known.pattern == *pattern && known.form == *form)
        {
            index += 1;
        }
        if index == self.programs.len() {
            self.compile(pattern, form)?;
        }
        Ok(&mut self.programs[index])
    }

    pub(super) fn keep_within_limit(&mut self) {
        if self.bytes > CACHE_LIMIT {
            self.programs.clear();
            self.bytes = 0;
        }
    }

    /// Adds a program after the others.
    #[inline(never)]
    fn compile(&mut self, pattern: &[u8], form: &Form) -> Result<(), &'static str> {
        let source = translate::unquote_brackets(pattern, form.encoding);
        let mut translation = Translation::new(&source, form);
        translation.run()?;
        let is_posix = form.flavour != Flavour::Perl;
        let mut builder = RegexBuilder::new(&translation.text);
        builder
            .dot_matches_new_line(is_posix)
            .case_insensitive(!is_posix && form.fold_case)
            .nest_limit(if is_posix { POSIX_LEVEL_LIMIT } else { PERL_LEVEL_LIMIT });
        let group_count = translation.groups + 1;
        let mut size = FIRST_SIZE;
        while size <= SIZE_LIMIT {
            if let Ok(regex) = builder.size_limit(size.min(WORKSPACE_LIMIT / group_count)).build() {
                self.bytes += size * (group_count + OTHER_COPIES) + pattern.len() + translation.text.len();
                let locations = regex.capture_locations();
                self.programs.push(Program {
                    // regex-lite forgets a final group under `{0}`.
                    group_count: if is_posix { group_count } else { locations.len() },
                    pattern: Bytes::of(pattern),
                    form: *form,
                    regex,
                    locations,
                    tail: translation.tail,
                    may_stop_short: translation.may_stop_short,
                    sieve: translation.sieve,
                });
                return Ok(());
            }
            size *= SIZE_STEP;
        }
        Err(if is_posix { TOO_COMPLEX } else { perl_error(pattern) })
    }
}

impl Program {
    /// Where the first match from `start` on begins.
    #[inline(never)]
    pub fn run(&mut self, text: &str, start: usize) -> Option<usize> {
        self.regex.captures_read_at(&mut self.locations, text, start).map(|found| found.start())
    }

    /// On a match sets `groups`, counting offsets from `origin`.
    #[inline(never)]
    pub fn capture(&mut self, text: &str, origin: usize, groups: &mut Groups) {
        let mut searched = 0;
        while let Some(stretch) = self.sieve.stretch(text, searched) {
            if self.run(&text[..stretch.end], stretch.start).is_some() {
                return self.copy_groups(text, origin, groups);
            }
            if stretch.end == text.len() {
                return;
            }
            searched = stretch.end;
        }
    }

    fn copy_groups(&self, text: &str, origin: usize, groups: &mut Groups) {
        groups.clear();
        for index in 0..self.group_count {
            let takes_rest = self.tail != Tail::None && index == 0
                || self.tail == Tail::Group && index + 1 == self.group_count;
            let span = self.locations.get(index);
            groups.push(
                span.map(|(start, end)| (origin + start, origin + if takes_rest { text.len() } else { end })),
            );
        }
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
