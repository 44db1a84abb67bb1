//! The binary under its own name: help, the list of applets, and installation.

use crate::APPLETS;
use crate::install::{Existing, install};
use brackish::internal::{Fd, Strings, index_in, take_word, write_line};

macro_rules! usage {
    ($check:literal) => {
        concat!(
            "Usage: brackish APPLET [ARGUMENT...]
       brackish --install [--force] [--bash] DIRECTORY\n",
            $check,
            "       brackish --list | --version | --help

A link named after an applet runs that applet. Applets:"
        )
    };
}

const USAGE: &[u8] =
    if cfg!(feature = "check") { usage!("       brackish --check PATH...\n") } else { usage!("") }.as_bytes();

const VERSION: &str = concat!("brackish ", env!("CARGO_PKG_VERSION"));

pub fn main(arguments: &[&'static [u8]], environment: Strings) -> u8 {
    let mut rest = &arguments[1..];
    #[cfg(feature = "check")]
    if let Some(status) = crate::check::check(rest) {
        return status;
    }
    let mut forces = take_word(&mut rest, "--force");
    if take_word(&mut rest, "--install") {
        forces |= take_word(&mut rest, "--force");
        let has_bash = cfg!(feature = "bash") && take_word(&mut rest, "--bash");
        forces |= has_bash && take_word(&mut rest, "--force");
        let folder = rest.split_off_first();
        forces |= take_word(&mut rest, "--force");
        if let (Some(folder), []) = (folder, rest) {
            let applets = &APPLETS[..APPLETS.len() - usize::from(cfg!(feature = "bash") && !has_bash)];
            return install(applets, folder, if forces { Existing::Replace } else { Existing::Keep });
        }
    }
    let name = arguments.get(1).copied().unwrap_or(b"--");
    match index_in("--help --list --version", name) {
        Some(0) => list_applets(Fd::STDOUT, Some(USAGE)),
        Some(1) => list_applets(Fd::STDOUT, None),
        Some(_) => write_line(Fd::STDOUT, &[VERSION.as_bytes()]).is_err().into(),
        None if name.starts_with(b"--") => {
            list_applets(Fd::STDERR, Some(USAGE));
            2
        }
        None => crate::find(name)
            .map_or_else(|| unknown_applet(name), |applet| applet(&arguments[1..], environment)),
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
