//! `brackish --check`: which profile a script needs, found without running it.

mod catalogue;
mod commands;
mod files;
mod findings;
mod script;
mod walk;

use crate::cond::report::show;
use crate::memory::vector::Bytes;
use crate::sys::{Errno, Fd, Plain};
use crate::text::number::push_decimal;
use alloc::vec::Vec;
use files::{Entry, Files};
use findings::{Findings, Profile};
use script::Interpreter;

const SOME_CANNOT_RUN: u8 = 1;
const TROUBLE: u8 = 2;

struct Checker {
    plain: Plain,
    /// The profile for all the scripts that can run.
    profile: Option<Profile>,
    failures: i64,
    /// Something could not be read or written, so the answer is not whole.
    is_troubled: bool,
}

/// Returns the exit status.
pub fn check(plain: Plain, paths: &[&[u8]]) -> u8 {
    crate::sys::resource::guard_stack();
    let mut checker = Checker { plain, profile: None, failures: 0, is_troubled: false };
    for path in paths {
        if files::is_folder(plain, path) { checker.root(path) } else { checker.named_file(path) }
    }
    checker.conclude()
}

impl Checker {
    /// A file that the user names is a script unless it says otherwise.
    fn named_file(&mut self, path: &[u8]) {
        let Some(text) = self.read(path, files::WHOLE) else { return };
        let findings = match Interpreter::of(&text) {
            Interpreter::Shell(language) => script::examine(&text, language),
            Interpreter::Unnamed => script::examine_unnamed(&text),
            Interpreter::Other => return self.remark(path, b"skipped: not for sh, ash or bash"),
        };
        self.report(path, findings, &Files::default());
    }

    fn root(&mut self, root: &[u8]) {
        let (mut scripts, mut others) = (Vec::new(), Files::default());
        for (path, entry) in files::walk(self.plain, root) {
            match entry {
                Entry::File => match self.read(&path, files::FIRST_LINE).map(|start| Interpreter::of(&start))
                {
                    Some(Interpreter::Shell(language)) => scripts.push((path, language)),
                    Some(Interpreter::Unnamed) => others.add(path, false),
                    _ => {}
                },
                Entry::Mount => self.remark(&path, b"skipped: another file system"),
                Entry::Unreadable(error) => self.complain(&path, error),
            }
        }
        for (path, _) in &scripts {
            others.add(path.clone(), true);
        }
        // Libraries often have no `#!` line. Each joins the list when a script is seen to read it.
        let mut index = 0;
        while let Some((path, language)) = scripts.get(index).cloned() {
            index += 1;
            let Some(text) = self.read(&path, files::WHOLE) else { continue };
            let findings = script::examine(&text, language);
            for (_, sourced) in &findings.sourced {
                scripts.extend(others.claim(sourced).into_iter().map(|library| (library, language)));
            }
            self.report(&path, findings, &others);
        }
    }

    fn read(&mut self, path: &[u8], limit: usize) -> Option<Bytes> {
        files::read(self.plain, path, limit).inspect_err(|&error| self.complain(path, error)).ok()
    }

    fn report(&mut self, path: &[u8], mut findings: Findings, known: &Files) {
        for (line, sourced) in core::mem::take(&mut findings.sourced) {
            if !known.has(&sourced) {
                findings.note(line, b"cannot see into the file that is read here");
            }
        }
        let profile = findings.profile();
        if profile == Profile::None {
            self.failures += 1;
        } else {
            self.profile = self.profile.max(Some(profile));
        }
        self.remark(path, profile.name());
        for (line, text) in findings.lines() {
            let mut out = shown(path);
            out.push(b':');
            push_decimal(&mut out, line.0.into());
            out.append(b": ");
            out.append(&text);
            self.print(out);
        }
    }

    fn conclude(mut self) -> u8 {
        let mut out = Bytes::of(b"profile: ");
        if self.failures > 0 {
            out.append(b"none (");
            push_decimal(&mut out, self.failures);
            out.append(if self.failures == 1 { b" script cannot run" } else { b" scripts cannot run" });
            if let Some(profile) = self.profile {
                out.append(b"; the rest need ");
                out.append(profile.name());
            }
            out.push(b')');
        } else {
            out.append(self.profile.map_or(b"test (no script was found)", Profile::name));
        }
        self.print(out);
        match (self.is_troubled, self.failures) {
            (true, _) => TROUBLE,
            (false, 0) => 0,
            (false, _) => SOME_CANNOT_RUN,
        }
    }

    fn remark(&mut self, path: &[u8], text: &[u8]) {
        let mut out = shown(path);
        out.append(b": ");
        out.append(text);
        self.print(out);
    }

    fn print(&mut self, mut line: Bytes) {
        line.push(b'\n');
        if let Err(error) = self.plain.write_all(Fd::STDOUT, &line)
            && !self.is_troubled
        {
            self.complain(b"stdout", error);
        }
    }

    fn complain(&mut self, path: &[u8], error: Errno) {
        let mut out = Bytes::of(b"brackish: ");
        show(&mut out, path);
        out.append(b": ");
        error.describe(&mut out);
        out.push(b'\n');
        _ = self.plain.write_all(Fd::STDERR, &out);
        self.is_troubled = true;
    }
}

/// A name in an image must not be able to forge a line of the report.
fn shown(text: &[u8]) -> Bytes {
    let mut out = Bytes::new();
    show(&mut out, text);
    out
}
