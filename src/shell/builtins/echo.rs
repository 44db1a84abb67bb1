//! `echo`. As in ash, it decodes escapes only under `-e`.

use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::state::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::text::escape::{Style, decode_all};
use crate::text::{ByteSet, take_word};

struct Manner {
    has_newline: bool,
    escapes: Option<Style>,
}

fn take_options(shell: &Shell, operands: &mut Operands) -> Manner {
    if shell.follows(Rule::EchoAlwaysEscapes) {
        return Manner { has_newline: !take_word(operands, "-n"), escapes: Some(Style::DashEcho) };
    }
    let (mut has_newline, mut has_escapes) = (true, shell.is_on(Opt::XPG_ECHO));
    let takes_options = !(shell.follows(Rule::BashEscapes) && has_escapes && shell.is_on(Opt::POSIX));
    while let [[b'-', letters @ ..], rest @ ..] = operands
        && takes_options
        && !letters.is_empty()
        && const { ByteSet::of(b"neE") }.span(letters) == letters.len()
    {
        for letter in letters {
            match letter {
                b'n' => has_newline = false,
                _ => has_escapes = *letter == b'e',
            }
        }
        *operands = rest;
    }
    let style = if shell.follows(Rule::BashEscapes) { Style::BashEcho } else { Style::Echo };
    Manner { has_newline, escapes: has_escapes.then_some(style) }
}

pub fn echo(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let Manner { has_newline, escapes } = take_options(shell, &mut operands);
    while let Some(operand) = operands.split_off_first() {
        if let Some(style) = escapes {
            let is_stopped =
                decode_all(operand, style, shell.variables.locale_encoding(), &mut shell.out).is_err();
            if is_stopped {
                return Ok(Status::SUCCESS);
            }
        } else {
            shell.out.print(operand);
        }
        if !operands.is_empty() {
            shell.out.push(b' ');
        }
    }
    if has_newline {
        shell.out.end_line();
    }
    Ok(Status::SUCCESS)
}
