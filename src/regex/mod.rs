//! POSIX extended regular expressions on regex-lite.
//!
//! regex-lite prefers the first alternative where POSIX wants the longest match. Both start at the same
//! place, so a search takes up to three passes, each linear in the subject:
//!
//! 1. The expression as written finds the start. Mostly its end is already known to be the furthest.
//! 2. The expression reversed runs over the reversed subject, tied to that start. Its leftmost match
//!    begins at the furthest end.
//! 3. If that is further, the expression tied to both ends finds the groups.
//!
//! regex-lite is slow over each character, so in a long subject the passes see only what they must. The first
//! sees what the sieve lets through. Before the second, ever longer pieces of the subject are tried, until no
//! match can reach the end of one.

mod alphabet;
mod cache;
mod literal;
mod query;
mod sieve;
#[cfg(test)]
mod tests;
mod translate;

pub use cache::Cache;
pub use query::{Flavour, Groups, Query};

use crate::memory::vector::Vector;
use alphabet::{Alphabet, Text};
use translate::{Form, Pass};

/// To run over this many bytes costs less than to compile a form of the expression that would spare them.
const SHORT_TEXT: usize = 64;

impl Cache {
    /// Finds the first match in `subject`. An error names what is wrong with the expression.
    #[inline]
    pub fn search(&mut self, query: &Query, subject: &[u8]) -> Result<Option<Groups>, &'static str> {
        let mut groups = Vector::new();
        if literal::search(query, subject, &mut groups).is_none() {
            let result = self.search_compiled(query, subject, &mut groups);
            self.keep_within_limit();
            result?;
        }
        Ok((!groups.is_empty()).then_some(groups))
    }

    /// Leaves `groups` empty if there is no match.
    #[inline(never)]
    fn search_compiled(
        &mut self,
        query: &Query,
        subject: &[u8],
        groups: &mut Groups,
    ) -> Result<(), &'static str> {
        let &Query { pattern, flavour, encoding, fold_case } = query;
        let mut storage = Text::default();
        let mut text = alphabet::ascii_prefix(subject);
        let mut alphabet = Alphabet::ASCII;
        if text.len() < subject.len() {
            alphabet =
                if flavour != Flavour::Perl { Alphabet::latin(encoding, pattern) } else { Alphabet::WHOLE };
            alphabet.spell(encoding, subject, &mut storage);
            text = &storage;
        }
        let mut form = Form {
            pass: Pass::Start,
            margin_before: false,
            margin_after: false,
            flavour,
            encoding,
            fold_case,
            alphabet,
        };
        let program = self.program(pattern, &form)?;
        program.capture(text, 0, groups);
        if program.may_stop_short {
            self.lengthen(pattern, &mut form, text, groups)?;
        }
        if !storage.is_empty() {
            for (start, end) in groups.iter_mut().flatten() {
                *start = alphabet::original_offset(encoding, subject, text, *start);
                *end = alphabet::original_offset(encoding, subject, text, *end);
            }
        }
        Ok(())
    }

    /// An offset that no match gets to, or else the end of `text`. One match is known to stop at `end`.
    fn reach(&mut self, pattern: &[u8], form: &Form, text: &str, end: usize) -> usize {
        let mut limit = end + 1;
        // This form is larger than the others. If it does not compile, they still may.
        while limit + SHORT_TEXT < text.len()
            && let Ok(program) = self.program(pattern, form)
        {
            limit = alphabet::boundary_from(text, limit);
            if program.run(&text[..limit], 0).is_none() {
                return limit;
            }
            limit *= 2;
        }
        text.len()
    }

    /// Replaces `groups` with those of the longest match from the same start, if that is longer.
    #[inline(never)]
    fn lengthen(
        &mut self,
        pattern: &[u8],
        form: &mut Form,
        text: &str,
        groups: &mut Groups,
    ) -> Result<(), &'static str> {
        let Some((start, end)) = whole(groups).filter(|&(_, end)| end < text.len()) else { return Ok(()) };
        let before = alphabet::step_back(text, start);
        form.margin_before = before < start;
        form.pass = Pass::Reach;
        let limit = before + self.reach(pattern, form, &text[before..], end - before);
        let text = &text[..limit];
        form.pass = Pass::End;
        let program = self.program(pattern, form)?;
        let mut reversed = Text::default();
        reversed.push_str(&text[before..]);
        reversed.reverse_from(0);
        let furthest = program.run(&reversed, 0).map_or(end, |distance| text.len() - distance);
        drop(reversed);
        if furthest > end {
            let after = alphabet::boundary_from(text, furthest + 1);
            form.pass = Pass::Groups;
            form.margin_after = after > furthest;
            self.program(pattern, form)?.capture(&text[before..after], before, groups);
            groups[0] = Some((start, furthest));
        }
        Ok(())
    }
}

#[inline(always)]
fn whole(groups: &Groups) -> Option<(usize, usize)> {
    *groups.first()?
}
