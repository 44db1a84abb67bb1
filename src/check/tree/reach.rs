//! Which files the scripts behind `--entry` start, by a path or by a name on the `PATH`.

use crate::check::Text;
use crate::check::findings::{Call, Manner};
use crate::check::root::{Root, folder_of};
use crate::check::survey::Examined;
use crate::shell::tables::is_builtin;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// Any script may inherit the `PATH` of any other, and its order is not known, so a name reaches all that it may mean.
pub struct Reach<'a> {
    root: &'a Root<'a>,
    /// The folders of the `PATH`, with their links followed.
    folders: BTreeSet<Text>,
    /// The functions of the libraries so far.
    definitions: BTreeSet<Text>,
    called: BTreeSet<Text>,
    /// By folder, what bears a name that is called, in case that folder joins the `PATH`.
    off_the_path: BTreeMap<Text, Vec<Text>>,
    found: Vec<Text>,
}

impl<'a> Reach<'a> {
    pub fn new<'f>(root: &'a Root<'a>, search_folders: impl Iterator<Item = &'f [u8]>) -> Self {
        let (folders, definitions, called, off_the_path, found) = Default::default();
        let mut reach = Self { root, folders, definitions, called, off_the_path, found };
        search_folders.for_each(|folder| reach.add_folder(folder));
        reach
    }

    /// Takes in more scripts. Returns the files that are newly started.
    pub fn started_by<'s>(&mut self, scripts: impl Iterator<Item = &'s Examined> + Clone) -> Vec<Text> {
        for library in scripts.clone().filter(|script| script.is_library) {
            self.definitions.extend(library.findings.definitions.iter().cloned());
        }
        for script in scripts {
            script.findings.folders.iter().for_each(|folder| self.add_folder(folder));
            let is_for_bash = script.findings.needs_bash();
            for call in script.findings.calls.keys() {
                if self.is_of_program(script, is_for_bash, call) && self.called.insert(call.name.clone()) {
                    self.add_program(&call.name);
                }
            }
        }
        let programs = self.found.drain(..).filter(|path| self.root.has_program(path));
        programs.filter_map(|path| self.root.file(&path)).collect()
    }

    fn is_of_program(&self, script: &Examined, is_for_bash: bool, call: &Call) -> bool {
        let is_defined = || {
            script.findings.definitions.contains(&call.name)
                || script.shares_its_shell() && self.definitions.contains(&call.name)
        };
        match call.manner {
            Manner::Command if is_defined() => false,
            Manner::Command | Manner::NoFunction => !is_builtin(&call.name, is_for_bash),
            manner => manner != Manner::Applet,
        }
    }

    fn add_folder(&mut self, folder: &[u8]) {
        if let Ok(folder) = self.root.resolve(folder) {
            self.found.extend(self.off_the_path.remove(&folder).unwrap_or_default());
            self.folders.insert(folder);
        }
    }

    fn add_program(&mut self, name: &[u8]) {
        if name.contains(&b'/') {
            return self.found.push(name.into());
        }
        for path in self.root.namesakes(name) {
            match folder_of(path) {
                folder if self.folders.contains(folder) => self.found.push(path.clone()),
                folder => self.off_the_path.entry(folder.into()).or_default().push(path.clone()),
            }
        }
    }
}
