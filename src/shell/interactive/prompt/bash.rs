//! bash's prompts: its backslash escapes, then expansion as if in double quotes.

use super::{shortened, user_name};
use crate::memory::arena::Arena;
use crate::memory::vector::Bytes;
use crate::shell::state::options::Opt;
use crate::shell::words::date::push_time;
use crate::shell::words::expand::Mode;
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{Tree, Word};
use crate::sys::file::identity;
use crate::sys::resource::host_name;
use crate::text::escape::named_control;
use crate::text::number::{parse_digits, push_decimal};
use crate::text::{
    END_INVISIBLE, START_INVISIBLE, base_name, position, split_after_last, split_once, take_byte, up_to,
};

const ELLIPSIS: &[u8] = b"...";

/// Consumes three octal digits, or fewer at the very end.
fn take_octal(text: &mut &[u8]) -> Option<u8> {
    let (digits, rest) = text.split_at(text.len().min(3));
    let value = parse_digits(digits, 8)?;
    *text = rest;
    Some(value as u8)
}

/// A prompt knows only some of the escapes for control characters.
fn prompt_control(letter: u8) -> Option<u8> {
    position(b"aenr", letter).and(named_control(letter))
}

/// The format of `strftime` that an escape stands for.
fn time_format(letter: u8) -> Option<&'static [u8]> {
    Some(match letter {
        b'd' => b"%a %b %d",
        b't' => b"%H:%M:%S",
        b'T' => b"%I:%M:%S",
        b'@' => b"%I:%M %p",
        b'A' => b"%H:%M",
        _ => return None,
    })
}

/// Appends `path` with an ellipsis for all but its last `kept` components, where that makes it shorter.
fn push_trimmed(out: &mut Bytes, path: &[u8], kept: i32) {
    let home: &[u8] = if path.starts_with(b"~/") { b"~/" } else { b"" };
    let mut dropped = &path[home.len()..];
    for _ in 0..kept {
        let [before @ .., _] = split_after_last(dropped, b'/').0 else { return out.append(path) };
        dropped = before;
    }
    if kept == 0 || dropped.len() <= ELLIPSIS.len() {
        return out.append(path);
    }
    out.append(home);
    out.append(ELLIPSIS);
    out.append(&path[home.len() + dropped.len()..]);
}

impl Shell {
    pub(super) fn bash_prompt(&mut self, name: &[u8]) -> Flow<Bytes> {
        let template = decode_prompt(self, &Bytes::of(self.variables.value_of(name).unwrap_or_default()))?;
        if expands_prompts(self) { self.expand_template(&template) } else { Ok(template) }
    }

    /// `${v@P}`. Unlike a prompt it passes errors on, which ends a text that expands itself.
    pub fn expand_as_prompt(&mut self, text: &[u8]) -> Flow<Bytes> {
        let template = decode_prompt(self, text)?;
        if !expands_prompts(self) {
            return Ok(template);
        }
        let (tree, arena, mut word) = (Tree::new(), Arena::new(), &Word::EMPTY);
        if !self.parse_data(&template, &tree, &mut |parser| parser.template().map(|parsed| word = parsed)) {
            return Err(self.fail(text, "bad substitution"));
        }
        self.expand(word, Mode::Text, &arena).map(Bytes::of)
    }
}

fn expands_prompts(shell: &Shell) -> bool {
    shell.is_on(Opt::PROMPTVARS) || shell.context.options.personality().is_posix
}

fn decode_prompt(shell: &mut Shell, mut text: &[u8]) -> Flow<Bytes> {
    let (mut template, expands) = (Bytes::new(), expands_prompts(shell));
    while let Some(&byte) = text.split_off_first() {
        let mut value = Bytes::new();
        if byte != b'\\' || take_byte(&mut text, b'\\') {
            template.push(byte);
        } else if let Some(byte) = take_octal(&mut text) {
            template.push(byte);
        } else if expands && take_byte(&mut text, b'"') {
            template.push(b'"');
        } else if let Some(rest) = bash_escape(shell, text, &mut value)? {
            text = rest;
        } else {
            template.push(b'\\');
        }
        // A folder's name is data, whatever it looks like.
        for &byte in &value {
            if expands && position(b"$`\\", byte).is_some() {
                template.push(b'\\');
            }
            template.push(byte);
        }
    }
    crate::text::remove_nul(&mut template, 0);
    Ok(template)
}

/// Appends the value of the escape that `text` starts with, if it is one, and returns the text after it.
fn bash_escape<'t>(shell: &mut Shell, text: &'t [u8], out: &mut Bytes) -> Flow<Option<&'t [u8]>> {
    let Some((&letter, mut rest)) = text.split_first() else { return Ok(None) };
    match letter {
        b'[' | b']' if !shell.is_interactive() => {}
        b'[' => out.push(START_INVISIBLE),
        b']' => out.push(END_INVISIBLE),
        b'$' => out.push(if identity().user == 0 { b'#' } else { b'$' }),
        b'u' => {
            let process = shell.process()?;
            *out = user_name(process);
        }
        b'h' => out.append(up_to(&host_name(), b'.')),
        b'H' => *out = host_name(),
        b's' if shell.is_interactive() => out.append(base_name(&shell.identity.name)),
        b's' => out.append(b"bash"),
        b'v' => out.append(b"5.2"),
        b'V' => out.append(b"5.2.0"),
        b'l' => push_terminal_name(shell, out)?,
        b'j' => push_decimal(out, shell.jobs.all().len() as i64),
        b'!' => push_decimal(out, shell.present_history_number().max(1) as i64),
        b'#' => {
            // At a prompt, the command that it counts has yet to be read.
            let is_ahead = shell.is_interactive();
            push_decimal(out, i64::from(shell.prompting.commands_read) + i64::from(is_ahead));
        }
        b'w' | b'W' => push_directory(shell, out, letter),
        b'D' if rest.starts_with(b"{") => {
            let (format, after) = split_once(&rest[1..], b'}');
            push_time(shell, out, format, None)?;
            rest = after.unwrap_or_default();
        }
        _ => {
            if let Some(format) = time_format(letter) {
                push_time(shell, out, format, None)?;
            } else if let Some(control) = prompt_control(letter) {
                out.push(control);
            } else {
                return Ok(None);
            }
        }
    }
    Ok(Some(rest))
}

fn push_terminal_name(shell: &mut Shell, out: &mut Bytes) -> Flow {
    let process = shell.process()?;
    let path = if process.is_terminal(crate::sys::Fd::STDIN) {
        process.read_link(b"/proc/self/fd/0").ok()
    } else {
        None
    };
    out.append(path.as_ref().map_or(b"tty", |path| base_name(path)));
    Ok(())
}

/// `\w` or `\W`.
fn push_directory(shell: &Shell, out: &mut Bytes, letter: u8) {
    let path =
        shortened(&shell.variables, shell.variables.value_of(b"PWD").unwrap_or(&shell.directories.working));
    if letter == b'W' && path.len() > 1 {
        return out.append(base_name(&path));
    }
    push_trimmed(out, &path, shell.variables.number_of(b"PROMPT_DIRTRIM").unwrap_or(0));
}
