//! What a simple command needs and proves, as far as its words are constant.

use super::calls::written;
use super::catalogue::{self, ARRAYS, BASH, Need, REGEX};
use super::findings::{Kind, Manner, Source};
use super::guards::{Fact, Outcomes};
use super::script::Script;
use super::walk::{constant, constant_start};
use super::{Text, last_name, printable, shown};
use crate::memory::arena::List;
use crate::memory::vector::Bytes;
use crate::shell::tables::Opt;
use crate::syntax::tree::{Traits, Word};
use crate::text::names::name_length;
use crate::text::split_once;
use alloc::format;
use alloc::vec::Vec;

/// The text of an operand, if it is constant.
type Operand = Option<Text>;

impl Script {
    /// The outcomes of a command that succeeds if its operands can be run.
    fn looking_for(&self, words: &[&Word]) -> Outcomes {
        let names = words.iter().filter_map(|word| self.only_value(word));
        let found = names.map(|name| Outcomes::proving(Fact::Exists(name)));
        found.reduce(|all, next| all.and_then(&next)).unwrap_or(Outcomes::ANY)
    }

    pub fn simple_command<'a>(&mut self, words: List<Word<'a>>) -> Outcomes {
        let words: Vec<&Word> = words.into_iter().collect();
        let texts: Vec<Operand> = words.iter().map(|word| constant(word)).collect();
        let (mut start, mut outcomes) = (0, Outcomes::ANY);
        while let Some(name) = texts.get(start) {
            let manner = if start == 0 { Manner::Command } else { Manner::NoFunction };
            let Some(name) = name else {
                self.call(&words[start..], manner);
                break;
            };
            // Only the first word can name a function.
            self.command = if start == 0 { name.clone() } else { Text::new() };
            if let Some(need) = catalogue::command(name) {
                self.need(need, &printable(name));
            }
            let is_wrapper = name == b"command" || name == b"builtin";
            if !is_wrapper {
                outcomes = self.builtin(name, &words[start + 1..], &texts[start + 1..]);
                self.call(&words[start..], manner);
                break;
            }
            let (letters, options) = self.flags(name, &texts[start + 1..]);
            start += 1 + options;
            if letters.iter().any(|letter| b"vV".contains(letter)) {
                outcomes = self.looking_for(&words[start..]);
                break;
            }
        }
        self.command.clear();
        outcomes
    }

    fn builtin(&mut self, name: &[u8], all_words: &[&Word], operands: &[Operand]) -> Outcomes {
        self.compare_builtin(name, all_words);
        let (letters, first) = self.flags(name, operands);
        let has = |letter| letters.contains(&letter);
        let (words, rest) = (&all_words[first..], &operands[first..]);
        match name {
            b"declare" | b"typeset" | b"export" | b"local" | b"readonly" if !has(b'n') => {
                words.iter().for_each(|word| self.note_declaration(word))
            }
            b"declare" | b"typeset" | b"local" | b"read" | b"getopts" | b"mapfile" | b"readarray"
            | b"unset" | b"printf"
                if name != b"printf" || has(b'v') =>
            {
                all_words.iter().for_each(|word| self.note_overwritten(&constant_start(word)))
            }
            _ => {}
        }
        match name {
            b"exit" | b"return" | b"break" | b"continue" => return Outcomes::LEAVES,
            b"exec" if !words.is_empty() => return Outcomes::LEAVES,
            b"type" | b"hash" | b"which" => return self.looking_for(words),
            b"eval" => return self.eval(words),
            b"." | b"source" => {
                let patterns = words.first().map(|word| self.source_patterns(word)).unwrap_or_default();
                words.iter().take(1).for_each(|word| self.note_sourced(word));
                self.findings.sources.push(Source {
                    line: self.line,
                    patterns,
                    is_guarded: self.is_guarded(),
                    text: words.first().map(|word| written(&self.names, word)).unwrap_or_default(),
                });
            }
            b"alias" => {
                for start in words.iter().map(|word| constant_start(word)) {
                    let name = split_once(&start, b'=').0;
                    self.findings.definitions.insert(name.into());
                    self.findings.aliases.insert(name.into());
                }
            }
            b"cd" => self.change_folder(words.first().copied()),
            b"set" => self.options(operands),
            // A query is how a script finds out what the shell has.
            b"shopt" if has(b's') || has(b'u') => {
                rest.iter().flatten().for_each(|option| self.option(option, has(b's')))
            }
            b"trap" => {
                if let [action, events @ ..] = words
                    && rest[0].is_none()
                    && (!events.is_empty() || action.traits.has_any(Traits::SPLITS))
                {
                    self.computed_action(action);
                }
                self.trap(rest);
            }
            b"echo" => self.compare_echo(all_words),
            b"printf" => {
                self.format(rest.first().and_then(Option::as_deref).unwrap_or_default());
                self.compare_printf(words);
            }
            b"declare" | b"typeset" | b"export" | b"local" | b"readonly" | b"unset" | b"read" | b"let"
            | b"env" => {
                words.iter().for_each(|word| self.variable_operand(word, name == b"let"));
            }
            _ if matches!(last_name(name), b"test" | b"[" | b"[[") => {
                let closing_brackets = usize::from(name.ends_with(b"["));
                return self.test(&all_words[..all_words.len().saturating_sub(closing_brackets)]);
            }
            _ => {}
        }
        Outcomes::ANY
    }

    fn test(&mut self, operands: &[&Word]) -> Outcomes {
        // As the first or last operand it is a string.
        if operands.windows(3).any(|words| constant(words[1]).as_deref() == Some(b"=~")) {
            self.need(REGEX, "=~");
        }
        for words in operands.windows(2) {
            self.unary_test(&constant(words[0]).unwrap_or_default(), words[1]);
        }
        self.test_outcomes(operands)
    }

    pub fn unary_test(&mut self, operator: &[u8], operand: &Word) {
        if operator == b"-v" && constant_start(operand).contains(&b'[') {
            self.need(ARRAYS, "an array");
        } else if operator == b"-R" {
            self.need(BASH, "-R");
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
                self.need(*need, &printable(&[command, b" -", &[letter]].concat()));
            }
        }
        (letters, index.min(operands.len()))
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
                let subject = printable(&[b"set ", &[*sign, letter][..]].concat());
                match (letter, Opt::with_letter(letter)) {
                    (b'o' | b'O', _) => {
                        if let Some(Some(name)) = operands.next() {
                            self.option(name, is_on);
                        }
                    }
                    (b'r', _) if is_on => self.need(Need::Missing, &subject),
                    (_, Some(option)) => self.known_option(option, is_on, &subject),
                    (_, None) => {}
                }
            }
        }
    }

    fn option(&mut self, name: &[u8], is_on: bool) {
        let subject = format!("the option {}", shown(name));
        match Opt::named(name) {
            Some(option) => self.known_option(option, is_on, &subject),
            // Its own shell lacks it too, so the script is trying for another's.
            None => self.add(Kind::Harmless, &format!("{subject} is an error if it is reached")),
        }
    }

    fn known_option(&mut self, option: Opt, is_on: bool, subject: &str) {
        match option {
            Opt::BRACEEXPAND => self.has_chosen_braces = true,
            Opt::ERREXIT => self.has_errexit = is_on,
            Opt::ASH_COMPAT => {
                self.has_ash_compat = is_on;
                self.settings.personality.is_ash = is_on;
            }
            // A later branch may turn these off again without ever running.
            Opt::EXTGLOB => self.settings.extended_patterns |= is_on,
            Opt::PARSE_AT => self.settings.splices |= is_on,
            _ => {}
        }
        match option.part() {
            // Every build knows the names of the other parts' options, and can turn those off.
            Some(part) if is_on || part == crate::profile::Part::BASH => self.need(Need::Part(part), subject),
            _ => {}
        }
    }

    fn trap(&mut self, operands: &[Operand]) {
        let Some((action, events)) = operands.split_first() else { return };
        for event in events.iter().flatten() {
            match &event.to_ascii_uppercase()[..] {
                b"DEBUG" => self.need(Need::Name, "the DEBUG trap"),
                b"RETURN" => self.need(BASH, "the RETURN trap"),
                _ => {}
            }
        }
        let is_reset = |action: &Text| action == b"-" || action.iter().all(u8::is_ascii_digit);
        if let Some(action) = action.as_ref().filter(|action| !events.is_empty() && !is_reset(action)) {
            self.command.clear();
            self.text(Bytes::of(action), self.line);
        }
    }

    /// The format of `printf`.
    fn format(&mut self, mut format: &[u8]) {
        while let Some(start) = format.iter().position(|&byte| byte == b'%') {
            let mut rest = format[start + 1..].iter();
            match rest.find(|byte| !b"-+ #0123456789.*".contains(byte)) {
                Some(b'q') => self.need(BASH, "printf %q"),
                Some(b'Q') => self.need(Need::Name, "printf %Q"),
                Some(b'(') => self.need(BASH, "printf %(...)T"),
                _ => {}
            }
            format = rest.as_slice();
        }
    }

    /// `name`, `name=value` or `name[subscript]`, or else an expression.
    fn variable_operand(&mut self, word: &Word, is_expression: bool) {
        let text = constant_start(word);
        let (name, rest) = text.split_at(name_length(&text));
        if rest.starts_with(b"[") && !name.is_empty() || is_expression && rest.contains(&b'[') {
            self.need(ARRAYS, "an array");
        } else if rest.starts_with(b"=") {
            let patterns = self.patterns(word);
            let values = patterns.iter().map(|pattern| split_once(pattern, b'=').1.unwrap_or(pattern).into());
            self.assigned(name.into(), values.collect());
        }
    }
}
