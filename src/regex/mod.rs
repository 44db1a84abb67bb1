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
mod cache;
mod literal;
mod query;
#[cfg(test)]
mod tests;
mod translate;

pub use cache::Cache;
pub use query::{Flavour, Groups, Query};

use crate::memory::vector::Vector;
use crate::text::Encoding;
use alphabet::Text;
use translate::{Form, Pass};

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
        let text = alphabet::as_text(encoding, subject, &mut storage);
        // Only an ASCII subject is used as it stands.
        let ascii_only = text.as_ptr() == subject.as_ptr();
        let mut form = Form {
            pass: Pass::Start,
            margin_before: false,
            margin_after: false,
            flavour,
            encoding,
            fold_case,
            ascii_only,
        };
        let program = self.program(pattern, &form)?;
        program.capture(text, 0, groups);
        if program.may_stop_short && whole(groups).is_some_and(|(_, end)| end < text.len()) {
            self.lengthen(pattern, &mut form, text, groups)?;
        }
        if !ascii_only {
            for (start, end) in groups.iter_mut().flatten() {
                *start = alphabet::original_offset(encoding, subject, text, *start);
                *end = alphabet::original_offset(encoding, subject, text, *end);
            }
        }
        Ok(())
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
        let Some((start, end)) = whole(groups) else { return Ok(()) };
        let before = alphabet::step_back(text, start);
        form.pass = Pass::End;
        form.margin_before = before < start;
        let program = self.program(pattern, form)?;
        let mut reversed = Text::default();
        reversed.push_str(&text[before..]);
        reversed.reverse_from(0);
        let furthest = program.run(&reversed).map_or(end, |distance| text.len() - distance);
        drop(reversed);
        if furthest > end {
            let after = furthest + Encoding::Utf8.decode(&text.as_bytes()[furthest..]).1;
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
