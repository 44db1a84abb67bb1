//! The primaries of `[[ ]]` as bash's `set -x` shows them.

use crate::cond::operator::Binary;
use crate::shell::state::descriptors::Descriptors;
use crate::shell::{Flow, Shell};
use crate::text::{QUOTE, position};

const SPECIAL_IN_REGEX: &[u8] = b".[\\()*+?{|^$";

impl Shell {
    /// No operand is quoted, but a backslash marks what is literal in a pattern.
    #[cold]
    pub(super) fn trace_primary_as_bash(&mut self, words: &[&[u8]], is_negated: bool) -> Flow {
        let mut line = self.start_trace()?;
        line.append(if is_negated { b"[[ ! " } else { b"[[ " });
        if words.len() == 1 {
            line.append(b"-n ");
        }
        let is_regex = matches!(words, [_, operator, _] if Binary::parse(operator) == Some(Binary::Regex));
        for word in words {
            for (index, &byte) in word.iter().enumerate() {
                let is_special = |next: &u8| position(SPECIAL_IN_REGEX, *next).is_some();
                if byte != QUOTE {
                    line.push(byte);
                } else if !is_regex || word.get(index + 1).is_some_and(is_special) {
                    line.push(b'\\');
                }
            }
            line.append(if word.is_empty() { b"'' " } else { b" " });
        }
        line.append(b"]]");
        self.finish_trace(line, &[], Descriptors::TOP)
    }
}
