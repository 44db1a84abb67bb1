//! The binary under its own name: help, the list of applets, and installation.

use crate::APPLETS;
use crate::install::{Existing, install};
use brackish::internal::{Fd, Strings, VERSION, take_word, write_line};

macro_rules! usage {
    ($check:literal) => {
        concat!(
            "Usage: brackish APPLET [ARGUMENT...]
       brackish --install [--force] [--bash] DIRECTORY [NAME...]\n",
            $check,
            "       brackish --list | --version | --help

A link named after an applet runs that applet. Applets:"
        )
    };
}

const USAGE: &[u8] = if cfg!(feature = "check") {
    usage!("       brackish --check [OPTION]... PATH...\n       brackish --check --help\n")
} else {
    usage!("")
}
.as_bytes();

pub fn main(arguments: &[&'static [u8]], environment: Strings) -> u8 {
    let rest = &arguments[1..];
    #[cfg(feature = "check")]
    if let Some(status) = crate::check::check(rest) {
        return status;
    }
    if let Some(status) = install_if_asked(rest) {
        return status;
    }
    let Some(&name) = rest.first() else { return misused() };
    if name == b"--help" {
        list_applets(Fd::STDOUT, Some(USAGE))
    } else if name == b"--list" {
        list_applets(Fd::STDOUT, None)
    } else if name == b"--version" {
        // An optimiser that copied the text into the code could drop the mark behind it.
        write_line(Fd::STDOUT, &[core::hint::black_box(VERSION.as_bytes())]).is_err().into()
    } else if !cfg!(feature = "check") && name == b"--check" {
        _ = write_line(Fd::STDERR, &[b"brackish: --check needs the check profile"]);
        2
    } else if name.starts_with(b"--") {
        misused()
    } else {
        crate::find(name).map_or_else(|| unknown_applet(name), |applet| applet(rest, environment))
    }
}

/// Gives `None` unless the arguments are `--install [--bash] DIRECTORY [NAME...]`, with `--force` before any name.
fn install_if_asked(mut rest: &[&[u8]]) -> Option<u8> {
    let mut forces = take_word(&mut rest, "--force");
    if !take_word(&mut rest, "--install") {
        return None;
    }
    forces |= take_word(&mut rest, "--force");
    let mut wants_bash = false;
    if cfg!(feature = "bash-script") && take_word(&mut rest, "--bash") {
        wants_bash = true;
        forces |= take_word(&mut rest, "--force");
    }
    let folder = rest.split_off_first()?;
    forces |= take_word(&mut rest, "--force");
    let existing = if forces { Existing::Replace } else { Existing::Keep };
    for name in rest {
        crate::applet_named(name)?;
    }
    let names = if rest.is_empty() { crate::LINKED_UNASKED } else { rest };
    Some(install(folder, existing, names, wants_bash))
}

fn misused() -> u8 {
    list_applets(Fd::STDERR, Some(USAGE));
    2
}

pub fn unknown_applet(name: &[u8]) -> u8 {
    _ = write_line(Fd::STDERR, &[b"brackish: ", name, b": no such applet. Applets:"]);
    list_applets(Fd::STDERR, None);
    127
}

fn list_applets(fd: Fd, heading: Option<&[u8]>) -> u8 {
    for line in heading.into_iter().chain(APPLETS.iter().map(|&(name, _)| name)) {
        if write_line(fd, &[line]).is_err() {
            return 1;
        }
    }
    0
}
