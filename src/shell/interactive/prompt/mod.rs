//! Prompt strings: ash's backslash escapes, then expansion.

mod bash;

use crate::memory::vector::{Bytes, Vector};
use crate::profile::EDITOR;
use crate::rules::Rule;
use crate::shell::state::variables::Variables;
use crate::shell::{Flow, Shell};
use crate::sys::OwnProcess;
use crate::sys::calendar::offset_at;
use crate::sys::file::identity;
use crate::sys::resource::{Column, host_name, look_up_user};
use crate::text::number::{Digits, push_digits};
use crate::text::{END_INVISIBLE, START_INVISIBLE, base_name, position, up_to};

impl Shell {
    pub fn prompt(&mut self, name: &[u8]) -> Flow<Bytes> {
        if self.follows(Rule::BashPrompts) {
            return self.bash_prompt(name);
        }
        let process = self.process()?;
        let mut template = Vector::new();
        let mut rest = self.variables.value_of(name).unwrap_or_default();
        while let [byte, after @ ..] = rest {
            rest = after;
            if *byte == b'!'
                && name == b"PS1"
                && !self.follows(Rule::BangIsPlainInPrompt)
                && !matches!(template[..], [.., b'$' | b'{'])
            {
                match rest {
                    [b'!', after @ ..] => {
                        template.push(b'!');
                        rest = after;
                    }
                    _ => template.append(Digits::default().format(self.prompting.command_number.into())),
                }
                continue;
            }
            if *byte != b'\\' || name == b"PS4" {
                template.push(*byte);
                continue;
            }
            let mut value = Vector::new();
            rest = prompt_escape(self, process, rest, &mut value);
            // A folder's name is data, whatever it looks like.
            for &byte in &value {
                template.append(if position(b"$`\\", byte).is_some() { b"\\" } else { b"" });
                template.push(byte);
            }
        }
        self.expand_template(&template)
    }
}

/// Appends the value of the escape that `text` starts with, and returns the text after it.
fn prompt_escape<'t>(shell: &Shell, process: OwnProcess, text: &'t [u8], out: &mut Bytes) -> &'t [u8] {
    match text.first() {
        Some(b'[') => out.push(START_INVISIBLE),
        Some(b']') => out.push(END_INVISIBLE),
        Some(b'$') => out.push(if identity().user == 0 { b'#' } else { b'$' }),
        Some(&letter @ (b't' | b'T' | b'A' | b'@')) if EDITOR => {
            push_clock(&shell.variables, process, letter, out)
        }
        Some(b'u') => *out = user_name(process),
        Some(b'h') => out.append(up_to(&host_name(), b'.')),
        Some(b'H') => *out = host_name(),
        Some(letter @ (b'w' | b'W')) => {
            *out = shortened(&shell.variables, &shell.directories.working);
            if *letter == b'W' && out.len() > 1 {
                *out = Bytes::of(base_name(out));
            }
        }
        _ => {
            return crate::text::escape::decode(
                text,
                crate::text::escape::Style::Format,
                crate::text::Encoding::Bytes,
                out,
            )
            .unwrap_or(text);
        }
    }
    &text[1..]
}

/// `\t` is 23:59:59, `\T` 11:59:59, `\A` 23:59 and `\@` 11:59 PM.
fn push_clock(variables: &Variables, process: OwnProcess, letter: u8, out: &mut Bytes) {
    let now = crate::shell::words::date::now();
    let local = now + offset_at(process, now, variables.value_of(b"TZ"), None);
    let seconds = local.rem_euclid(24 * 3600) as u32;
    let hour = seconds / 3600;
    let shown_hour = if matches!(letter, b'T' | b'@') { (hour + 11) % 12 + 1 } else { hour };
    push_digits(out, shown_hour.into(), 10, 2);
    out.push(b':');
    push_digits(out, (seconds / 60 % 60).into(), 10, 2);
    if matches!(letter, b't' | b'T') {
        out.push(b':');
        push_digits(out, (seconds % 60).into(), 10, 2);
    } else if letter == b'@' {
        out.append(if hour < 12 { b" AM" } else { b" PM" });
    }
}

/// It needs no `/etc/passwd` for root.
fn user_name(process: OwnProcess) -> Bytes {
    let mut digits = Digits::default();
    let id = digits.format(identity().user.into());
    look_up_user(process, Column::Id, id, Column::Name)
        .unwrap_or_else(|| Bytes::of(if id == b"0" { b"root" } else { id }))
}

/// `path` with `~` for the home directory.
fn shortened(variables: &Variables, path: &[u8]) -> Bytes {
    let home = variables.value_of(b"HOME").filter(|home| home.len() > 1);
    match home.and_then(|home| path.strip_prefix(home)) {
        Some(rest @ ([] | [b'/', ..])) => Bytes::of_both(b"~", rest),
        _ => Bytes::of(path),
    }
}
