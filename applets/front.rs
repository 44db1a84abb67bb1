//! The binary under its own name: help, the list of applets, and installation.

use crate::APPLETS;
use brackish::internal::{Fd, Strings, write_line};

const USAGE: &[u8] = b"Usage: brackish APPLET [ARGUMENT...]
       brackish --install [--force] DIRECTORY
       brackish --list | --version | --help

A link named after an applet runs that applet. Applets:";

const VERSION: &str = concat!("brackish ", env!("CARGO_PKG_VERSION"));

pub fn main(arguments: &[&'static [u8]], environment: Strings) -> u8 {
    match arguments[1..] {
        [b"--help"] => list_applets(Fd::STDOUT, Some(USAGE)),
        [b"--list"] => list_applets(Fd::STDOUT, None),
        [b"--version"] => write_line(Fd::STDOUT, &[VERSION.as_bytes()]).is_err().into(),
        [b"--install", b"--force", folder]
        | [b"--install", folder, b"--force"]
        | [b"--force", b"--install", folder] => {
            crate::install::install(folder, crate::install::Existing::Replace)
        }
        [b"--install", folder] if folder != b"--force" => {
            crate::install::install(folder, crate::install::Existing::Keep)
        }
        [] | [[b'-', b'-', ..], ..] => {
            list_applets(Fd::STDERR, Some(USAGE));
            2
        }
        [name, ..] if crate::applet_name(name).starts_with(b"brackish") => unknown_applet(name),
        _ => crate::dispatch(&arguments[1..], environment),
    }
}

pub fn unknown_applet(name: &[u8]) -> u8 {
    _ = write_line(Fd::STDERR, &[b"brackish: ", name, b": no such applet. Applets:"]);
    list_applets(Fd::STDERR, None);
    127
}

fn list_applets(fd: Fd, heading: Option<&[u8]>) -> u8 {
    let mut lines = heading.into_iter().chain(APPLETS.iter().map(|applet| applet.0));
    lines.any(|line| write_line(fd, &[line]).is_err()).into()
}
