//! `umask`.

use super::letters;
use crate::memory::vector::Bytes;
use crate::rules::Rule;
use crate::shell::state::builtin::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::OwnProcess;
use crate::sys::resource::exchange_umask;
use crate::text::number::{parse_digits, push_digits};
use crate::text::{ByteSet, pieces};

const ALL: u32 = 0o777;
/// Multiplies the three bits of one class into every class.
const EVERY_CLASS: u32 = 0o111;

const CLASSES: [(u8, u32); 3] = [(b'u', 0o700), (b'g', 0o070), (b'o', 0o007)];
const PERMISSIONS: [(u8, u32); 3] = [(b'r', 0o444), (b'w', 0o222), (b'x', 0o111)];

fn bits_of(table: &[(u8, u32); 3], wanted: u8) -> Option<u32> {
    table.iter().find(|(letter, _)| *letter == wanted).map(|(_, bits)| *bits)
}

/// What a letter after an operator stands for, in every class.
fn permission(letter: u8, allowed: u32, allowed_before: u32) -> Option<u32> {
    match (letter, bits_of(&CLASSES, letter)) {
        (_, Some(class)) => Some(((allowed & class) >> class.trailing_zeros()) * EVERY_CLASS),
        (b'X', _) if allowed_before & EVERY_CLASS != 0 => bits_of(&PERMISSIONS, b'x'),
        (b'X' | b's' | b't', _) => Some(0),
        _ => bits_of(&PERMISSIONS, letter),
    }
}

/// Applies a symbolic mode, such as `u=rwx,go-w`, to the permissions that are allowed.
fn symbolic(text: &[u8], mut allowed: u32) -> Option<u32> {
    let before = allowed;
    for mut clause in pieces(text, b',') {
        let mut classes = 0;
        while let Some(class) =
            if *clause.first()? == b'a' { Some(ALL) } else { bits_of(&CLASSES, clause[0]) }
        {
            classes |= class;
            clause = &clause[1..];
        }
        classes = if classes == 0 { ALL } else { classes };
        while let Some(&operator) = clause.split_off_first() {
            let mut chosen = 0;
            while let Some(bits) = clause.first().and_then(|&letter| permission(letter, allowed, before)) {
                chosen |= bits & classes;
                clause = &clause[1..];
            }
            allowed = match operator {
                b'+' => allowed | chosen,
                b'-' => allowed & !chosen,
                b'=' => allowed & !classes | chosen,
                _ => return None,
            };
        }
    }
    Some(allowed)
}

fn print_symbolic(out: &mut Bytes, allowed: u32) {
    for &(letter, class) in &CLASSES {
        out.append(&[letter, b'=']);
        for &(letter, permission) in &PERMISSIONS {
            if allowed & class & permission != 0 {
                out.push(letter);
            }
        }
        out.push(b',');
    }
    out.pop();
    out.push(b'\n');
}

/// bash takes one operator in each clause, and no permission but `rwx`.
fn check_strictly(shell: &mut Shell, mode: &[u8]) -> Flow {
    for clause in pieces(mode, b',') {
        let (culprit, cause) = match &clause[const { ByteSet::of(b"ugoa") }.span(clause)..] {
            [b'+' | b'-' | b'=', rest @ ..] => match rest.get(const { ByteSet::of(b"rwx") }.span(rest)) {
                Some(&letter) => (letter, "invalid symbolic mode character"),
                None => continue,
            },
            rest => (rest.first().copied().unwrap_or(b' '), "invalid symbolic mode operator"),
        };
        let status = shell.warn_quoted(&[culprit], cause);
        return Err(shell.abandon(status));
    }
    Ok(())
}

pub fn umask(shell: &mut Shell, mut operands: Operands, process: OwnProcess) -> Flow<Status> {
    let is_strict = shell.follows(Rule::UmaskIsStrict);
    let given = shell.take_flags(&mut operands, letters::UMASK.known_to(shell))?;
    let is_symbolic = given.has(b'S');
    if is_strict && given.has(b'p') && operands.is_empty() {
        shell.out.print(if is_symbolic { b"umask -S " } else { b"umask " });
    }
    let mask = exchange_umask(process, 0);
    exchange_umask(process, mask);
    match operands {
        [mode, ..] => {
            let new = if matches!(mode, [b'0'..=b'9', ..]) {
                parse_digits(mode, 8).filter(|&mask| mask <= 0o7777).map(|mask| mask as u32)
            } else {
                if is_strict {
                    check_strictly(shell, mode)?;
                }
                symbolic(mode, !mask & ALL).map(|allowed| !allowed)
            };
            let new = new
                .ok_or_else(|| shell.fail(mode, shell.either("invalid mode", "octal number out of range")))?;
            exchange_umask(process, new & ALL);
            if is_strict && is_symbolic {
                print_symbolic(&mut shell.out, !new);
            }
        }
        [] if is_symbolic => print_symbolic(&mut shell.out, !mask),
        [] => {
            push_digits(&mut shell.out, mask.into(), 8, 4);
            shell.out.end_line();
        }
    }
    Ok(Status::SUCCESS)
}
