//! `umask`.

use super::Operands;
use crate::shell::{Flow, Shell, Status};
use crate::sys::Plain;
use crate::sys::resource::exchange_umask;
use crate::text::number::{parse_digits, push_digits};
use crate::text::{pieces, position};

const ALL: u32 = 0o777;
/// Multiplies the three bits of one class into every class.
const EVERY_CLASS: u32 = 0o111;

/// Applies a symbolic mode, such as `u=rwx,go-w`, to the permissions that are allowed.
fn symbolic(text: &[u8], mut allowed: u32) -> Option<u32> {
    let before = allowed;
    for mut clause in pieces(text, b',') {
        let mut classes = 0;
        while let Some(index) = position(b"ogua", *clause.first()?) {
            classes |= if index == 3 { ALL } else { 0o7 << (3 * index) };
            clause = &clause[1..];
        }
        classes = if classes == 0 { ALL } else { classes };
        while let Some(&operator) = clause.split_off_first() {
            let mut bits = 0;
            while let Some(index) = clause.first().and_then(|&letter| position(b"xwroguXst", letter)) {
                bits |= match index {
                    0..3 => 1 << index,
                    3..6 => allowed >> (3 * (index - 3)) & 0o7,
                    6 => u32::from(before & EVERY_CLASS != 0),
                    _ => 0,
                };
                clause = &clause[1..];
            }
            let chosen = (bits * EVERY_CLASS) & classes;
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

pub fn umask(shell: &mut Shell, mut operands: Operands, plain: Plain) -> Flow<Status> {
    let is_symbolic = shell.take_flags(&mut operands, "S")?.has(b'S');
    let mask = exchange_umask(plain, 0);
    exchange_umask(plain, mask);
    match operands {
        [mode, ..] => {
            let new = if matches!(mode, [b'0'..=b'9', ..]) {
                parse_digits(mode, 8).filter(|&mask| mask <= 0o7777).map(|mask| mask as u32)
            } else {
                symbolic(mode, !mask & ALL).map(|allowed| !allowed)
            };
            exchange_umask(plain, new.ok_or_else(|| shell.fail(mode, "invalid mode"))? & ALL);
        }
        [] if is_symbolic => {
            for (index, &letter) in b"u=rwx,g=rwx,o=rwx\n".iter().enumerate() {
                let (class, place) = (index / 6, index % 6);
                if !(2..5).contains(&place) || mask & 0o400 >> (3 * class + place - 2) == 0 {
                    shell.out.push(letter);
                }
            }
        }
        [] => {
            push_digits(&mut shell.out, mask.into(), 8, 4);
            shell.out.push(b'\n');
        }
    }
    Ok(Status::SUCCESS)
}
