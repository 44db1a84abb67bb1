//! What a simple command needs, as far as its words are constant.

use super::catalogue::{self, Need};
use super::findings::Profile;
use super::script::Script;
use super::shown;
use super::walk::{constant, constant_start};
use crate::memory::arena::List;
use crate::memory::vector::Bytes;
use crate::syntax::tree::Word;
use crate::text::names::name_length;
use crate::text::split_after_last;
use alloc::vec::Vec;

/// The text of an operand, if it is constant.
type Operand = Option<Vec<u8>>;

impl Script {
    pub fn simple_command(&mut self, words: List<&Word>) {
        let words: Vec<&Word> = words.into_iter().copied().collect();
        let texts: Vec<Operand> = words.iter().map(|word| constant(word)).collect();
        let mut start = 0;
        while let Some(Some(name)) = texts.get(start) {
            // Only the first word can name a function.
            self.findings.command = if start == 0 { name.clone() } else { Vec::new() };
            self.need(catalogue::command(name), name);
            start += 1;
            if name != b"command" && name != b"builtin" {
                self.builtin(name, &words[start..], &texts[start..]);
                break;
            }
            while let Some(Some(flag)) = texts.get(start)
                && matches!(&flag[..], b"-p" | b"--")
            {
                start += 1;
            }
        }
        self.findings.command.clear();
    }

    fn builtin(&mut self, name: &[u8], words: &[&Word], operands: &[Operand]) {
        let (letters, first) = self.flags(name, operands);
        let has = |letter| letters.contains(&letter);
        let (words, rest) = (&words[first..], &operands[first..]);
        match name {
            b"eval" => self.findings.note(self.line, b"cannot see into eval"),
            b"." | b"source" => {
                let path = rest.first().and_then(Option::as_deref).unwrap_or_default();
                self.findings.sourced.push((self.line, Bytes::of(path)));
            }
            b"set" => self.options(operands),
            // A query is how a script finds out what the shell has.
            b"shopt" if has(b's') || has(b'u') => {
                rest.iter().flatten().for_each(|option| self.option(option, has(b's')))
            }
            b"trap" => self.trap(rest),
            b"printf" => self.format(rest.first().and_then(Option::as_deref).unwrap_or_default()),
            b"declare" | b"typeset" | b"export" | b"local" | b"readonly" | b"unset" | b"read" | b"let" => {
                words.iter().for_each(|word| self.variable_operand(&constant_start(word), name == b"let"));
            }
            _ if matches!(split_after_last(name, b'/').1, b"test" | b"[") => {
                // As the first or last operand it is a string.
                let closing_brackets = usize::from(name.ends_with(b"["));
                let last = operands.len().saturating_sub(1 + closing_brackets);
                let inner = operands.get(1..last);
                if inner.unwrap_or_default().iter().flatten().any(|operand| operand == b"=~") {
                    self.need(Profile::Script, b"=~");
                }
            }
            _ => {}
        }
    }

    /// Notes what the leading options need. Returns their letters, and where the operands start.
    fn flags(&mut self, command: &[u8], operands: &[Operand]) -> (Vec<u8>, usize) {
        let (with_argument, needs) = catalogue::flags(command);
        let (mut letters, mut index) = (Vec::new(), 0);
        while let Some(Some(word)) = operands.get(index)
            && let [b'-', group @ ..] = &word[..]
            && !group.is_empty()
        {
            index += 1;
            if group == b"-" {
                break;
            }
            let end = group.iter().position(|letter| with_argument.contains(letter));
            letters.extend(&group[..end.map_or(group.len(), |end| end + 1)]);
            let takes_next_word = end == Some(group.len() - 1);
            if takes_next_word {
                index += 1;
            }
        }
        for &letter in &letters {
            if let Some((_, need)) = needs.iter().find(|(letters, _)| letters.contains(&letter)) {
                let subject = [command, b" -", &[letter]].concat();
                match *need {
                    Need::Profile(profile) => self.need(profile, &subject),
                    Need::Name => self.need_name(&subject),
                }
            }
        }
        (letters, index.min(operands.len()))
    }

    /// For what exists only under the name `bash`.
    fn need_name(&mut self, subject: &[u8]) {
        if !self.is_for_bash() {
            self.findings.need_name(self.line, subject);
        }
    }

    /// The operands of `set`, or of the shell on a `#!` line.
    pub fn options(&mut self, operands: &[Operand]) {
        let mut operands = operands.iter();
        while let Some(Some(word)) = operands.next()
            && let [sign @ (b'-' | b'+'), letters @ ..] = &word[..]
            && !matches!(letters, [] | [b'-', ..])
        {
            let is_on = *sign == b'-';
            for &letter in letters {
                match letter {
                    b'o' | b'O' => {
                        if let Some(Some(name)) = operands.next() {
                            self.option(name, is_on);
                        }
                    }
                    b'e' => self.has_errexit = is_on,
                    _ => {
                        self.need(catalogue::option_letter(letter), &[b"set ", &[*sign, letter][..]].concat())
                    }
                }
            }
        }
    }

    fn option(&mut self, name: &[u8], is_on: bool) {
        match name {
            b"errexit" => self.has_errexit = is_on,
            // A later branch may turn these off again without ever running.
            b"extglob" => self.settings.extended_patterns |= is_on,
            b"parse_at" => self.settings.splices |= is_on,
            _ => {}
        }
        let subject = [b"the option ", &shown(name)[..]].concat();
        match catalogue::option(name) {
            // ash lacks it too, so the script is trying for another shell's.
            Profile::None if !self.is_for_bash() => {
                self.findings.warn(self.line, &[&subject[..], b" is an error if it is reached"].concat());
            }
            profile => self.need(profile, &subject),
        }
    }

    fn trap(&mut self, operands: &[Operand]) {
        let Some((action, events)) = operands.split_first() else { return };
        for event in events.iter().flatten() {
            match &event.to_ascii_uppercase()[..] {
                b"DEBUG" => self.need_name(b"the DEBUG trap"),
                b"RETURN" => self.need_name(b"the RETURN trap"),
                _ => {}
            }
        }
        if let Some(action) = action.as_ref().filter(|_| !events.is_empty()) {
            self.findings.command.clear();
            self.text(Bytes::of(action), self.line);
        }
    }

    /// The format of `printf`.
    fn format(&mut self, mut format: &[u8]) {
        while let Some(start) = format.iter().position(|&byte| byte == b'%') {
            let mut rest = format[start + 1..].iter();
            let conversion = rest.find(|byte| !b"-+ #0123456789.*".contains(byte));
            match conversion {
                Some(b'q' | b'Q') => self.need_name(b"printf %q"),
                Some(b'(') => self.need_name(b"printf %(...)T"),
                _ => {}
            }
            format = rest.as_slice();
        }
    }

    /// `name`, `name=value` or `name[subscript]`, or else an expression.
    fn variable_operand(&mut self, text: &[u8], is_expression: bool) {
        let (name, rest) = text.split_at(name_length(text));
        if rest.starts_with(b"[") && !name.is_empty() || is_expression && rest.contains(&b'[') {
            self.need_arrays();
        } else if rest.starts_with(b"=") {
            self.assigned_name(name);
        }
    }
}
