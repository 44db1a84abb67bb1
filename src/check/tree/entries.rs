//! Reading only what `--entry` reaches.

use super::reach::Reach;
use super::{Task, Tree};
use crate::check::root::{Node, Unresolved, folder_of};
use crate::check::{Text, shown};
use alloc::format;
use core::iter::successors;

impl Tree<'_> {
    pub(super) fn follow_entries(&mut self) {
        // What is called may lie in one of these.
        for (path, node) in &self.root.nodes {
            if let Node::Unreadable(error) = node
                && !self.is_in_excluded(path)
            {
                self.survey.troubles.push((self.root.on_host(path), error.desc().into()));
            }
        }
        for &entry in &self.command_line.entries {
            if let Err(cause) = self.enter(entry) {
                self.survey
                    .troubles
                    .push((self.root.name().into(), format!("--entry {}: {cause}", shown(entry))));
            }
        }
        let mut reach = Reach::new(self.root, self.command_line.search_folders());
        let (mut scripts_done, mut interpreters_done) = (0, 0);
        while !self.waiting.is_empty() || interpreters_done < self.interpreters.len() {
            self.work_strictest_first();
            for script in &mut self.scripts[scripts_done..] {
                script.is_library |= self.sourced.contains(&script.path);
            }
            let new = self.scripts[scripts_done..].iter().chain(&self.interpreters[interpreters_done..]);
            let started = reach.started_by(new);
            scripts_done = self.scripts.len();
            interpreters_done = self.interpreters.len();
            started.into_iter().for_each(|path| self.start(path));
        }
    }

    fn enter(&mut self, entry: &[u8]) -> Result<(), &'static str> {
        // As in a container's configuration, a bare name may be one on the `PATH`.
        let folders = self.command_line.search_folders().filter(|_| !entry.contains(&b'/'));
        let mut paths = folders.chain([&b""[..]]).map(|folder| [folder, b"/", entry].concat());
        let path =
            paths.find_map(|path| self.root.file(&path)).ok_or_else(|| match self.root.resolve(entry) {
                Ok(_) => "not a file",
                Err(Unresolved::Missing) => "no such file inside this root",
                Err(Unresolved::Loop) => "a loop of links",
                Err(Unresolved::Unknown) => "in a folder that cannot be listed",
            })?;
        if self.is_in_excluded(&path) {
            return Err("excluded");
        }
        let (was_reached, waiting) = (self.reached.contains(&path), self.waiting.len());
        self.start(path);
        if was_reached || self.waiting.len() > waiting {
            Ok(())
        } else {
            Err("not a script for sh, ash or bash")
        }
    }

    /// The shell itself runs text that has no `#!` line.
    fn start(&mut self, path: Text) {
        self.reach(&path);
        if self.unclaimed.remove(&path).is_some() {
            self.waiting.push_back(Task { path, language: None, is_for_prompt: false, guessed_by: None });
        }
    }

    pub(super) fn reach(&mut self, path: &[u8]) {
        if !self.reached.insert(path.into()) {
            return;
        }
        if self.is_in_excluded(path) {
            self.skip(path, "excluded");
        } else {
            self.sort_file(path, self.root.has_program(path));
        }
    }

    fn is_in_excluded(&self, path: &[u8]) -> bool {
        let upwards = successors(Some(path), |path| Some(folder_of(path)));
        upwards.take_while(|path| !path.is_empty()).any(|path| self.is_excluded(path))
    }
}
