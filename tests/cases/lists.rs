//! The files that list cases by id, each with its reason.

use std::{env, fs};

pub struct List {
    pub path: String,
    pub ids: Vec<String>,
}

impl List {
    /// The cases that do not run, from the file that `BRACKISH_SKIP` names.
    pub fn skipped() -> Self {
        Self::named_by("BRACKISH_SKIP")
    }

    /// The cases that must fail, from the file that `BRACKISH_EXCEPTIONS` names.
    pub fn exceptions() -> Self {
        Self::named_by("BRACKISH_EXCEPTIONS")
    }

    /// The cases that must fail under qemu-user.
    pub fn emulator_exceptions() -> Self {
        Self::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/emulator-exceptions"))
    }

    /// The cases that must differ with the shortcuts and without.
    pub fn shortcut_exceptions() -> Self {
        Self::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/shortcut-exceptions"))
    }

    fn named_by(variable: &str) -> Self {
        env::var(variable).map_or(Self { path: String::new(), ids: Vec::new() }, |path| Self::read(&path))
    }

    fn read(path: &str) -> Self {
        let text = fs::read_to_string(path).expect(path);
        let entries = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let ids = entries.map(|line| match line.split_once(char::is_whitespace) {
            Some((id, _reason)) => id.to_owned(),
            None => panic!("{path}: {line} is listed without a reason"),
        });
        Self { path: path.into(), ids: ids.collect() }
    }

    pub fn has(&self, id: &str) -> bool {
        self.ids.iter().any(|listed| listed == id)
    }

    /// Turns what is wrong with a case into what is wrong with the run: a listed case must have a fault.
    pub fn judge(&self, id: &str, fault: Option<String>) -> Option<String> {
        match fault {
            _ if !self.has(id) => fault,
            Some(_) => None,
            None => Some(format!("  it needs no exception: take it out of {}\n", self.path)),
        }
    }
}

#[test]
fn an_exception_excuses_a_fault_and_expires_without_one() {
    let list = List { path: "list".into(), ids: vec!["listed".into()] };
    let fault = || Some("fault".to_owned());
    assert_eq!(list.judge("other", None), None);
    assert_eq!(list.judge("other", fault()), fault());
    assert_eq!(list.judge("listed", fault()), None);
    assert!(list.judge("listed", None).is_some_and(|fault| fault.contains("out of list")));
}
