//! `echo`, as in ash: escapes only under `-e`.

use crate::rules::Rule;
use crate::shell::builtin::Operands;
use crate::shell::options::Opt;
use crate::shell::{Flow, Shell, Status};
use crate::text::ByteSet;
use crate::text::escape::{Style, decode_all};

pub fn echo(shell: &mut Shell, mut operands: Operands) -> Flow<Status> {
    let (mut has_newline, mut has_escapes) = (true, shell.options[Opt::XPG_ECHO]);
    let takes_options = !(shell.follows(Rule::BashEscapes) && has_escapes && shell.options[Opt::POSIX]);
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
        operands = rest;
    }
    while let Some(operand) = operands.split_off_first() {
        if !has_escapes {
            shell.print(operand);
        } else if decode_all(
            operand,
            if shell.follows(Rule::BashEscapes) { Style::BashEcho } else { Style::Echo },
            &mut shell.out,
        )
        .is_err()
        {
            return Ok(Status::SUCCESS);
        }
        if !operands.is_empty() {
            shell.out.push(b' ');
        }
    }
    if has_newline {
        shell.out.push(b'\n');
    }
    Ok(Status::SUCCESS)
}
