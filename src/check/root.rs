//! A tree of files, listed once. Its paths start at its own top, and its links never lead out to the host.

use super::{Text, last_name};
use crate::cond::{File, FileKind, Links};
use crate::sys::OwnProcess;
use crate::text::split_after_last;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// As many as the kernel follows in one path.
const MOST_LINKS: usize = 40;

#[derive(PartialEq, Eq)]
pub enum Node {
    File {
        is_executable: bool,
    },
    Folder,
    /// A folder on another file system, which is not entered.
    Mount,
    Link(Text),
    Fifo,
    Device,
    Unreadable(nix::Error),
}

#[derive(PartialEq, Eq)]
pub enum Unresolved {
    Missing,
    Loop,
    /// It leads into a folder that was not listed.
    Unknown,
}

pub struct Root<'a> {
    /// As it was given, without slashes at its end.
    top: &'a [u8],
    pub nodes: BTreeMap<Text, Node>,
    /// The paths of files and links, by their last name spelt backwards, so that like endings lie together.
    namesakes: BTreeMap<Text, Vec<Text>>,
}

fn names_in(process: OwnProcess, folder: &[u8]) -> nix::Result<Vec<Text>> {
    let (mut listing, mut names) = (process.list(folder), Vec::new());
    while let Some(name) = listing.try_next_name()? {
        if !matches!(name, b"." | b"..") {
            names.push(name.to_vec());
        }
    }
    Ok(names)
}

fn describe(process: OwnProcess, path: &[u8], device: u64) -> nix::Result<Node> {
    const EXECUTABLE: u32 = 0o111;
    let file = process.file_view().metadata(File::Path(path), Links::Keep)?;
    Ok(match file.kind {
        FileKind::Regular => Node::File { is_executable: file.mode & EXECUTABLE != 0 },
        FileKind::Directory if file.device == device => Node::Folder,
        FileKind::Directory => Node::Mount,
        FileKind::SymbolicLink => Node::Link(process.read_link(path)?.to_vec()),
        FileKind::Fifo => Node::Fifo,
        _ => Node::Device,
    })
}

impl<'a> Root<'a> {
    pub fn list(process: OwnProcess, mut top: &'a [u8]) -> nix::Result<Self> {
        let device = process.file_view().metadata(File::Path(top), Links::Follow)?.device;
        while let [rest @ .., b'/'] = top {
            top = rest;
        }
        let mut root = Self { top, nodes: BTreeMap::new(), namesakes: BTreeMap::new() };
        let mut waiting = Vec::from([Text::new()]);
        while let Some(folder) = waiting.pop() {
            match names_in(process, &[top, &folder, b"/"].concat()) {
                Ok(names) => {
                    for name in names {
                        let path = [&folder[..], b"/", &name].concat();
                        let node =
                            describe(process, &root.on_host(&path), device).unwrap_or_else(Node::Unreadable);
                        match node {
                            Node::Folder => waiting.push(path.clone()),
                            Node::File { .. } | Node::Link(_) => {
                                root.namesakes.entry(backwards(&name)).or_default().push(path.clone())
                            }
                            _ => {}
                        }
                        root.nodes.insert(path, node);
                    }
                }
                Err(error) if folder.is_empty() => return Err(error),
                Err(error) => _ = root.nodes.insert(folder, Node::Unreadable(error)),
            }
        }
        Ok(root)
    }

    /// The top, for a message.
    pub fn name(&self) -> &[u8] {
        if self.top.is_empty() { b"/" } else { self.top }
    }

    pub fn on_host(&self, path: &[u8]) -> Text {
        [self.top, path].concat()
    }

    /// Where an absolute path leads once its links are followed. The top is the empty path.
    pub fn resolve(&self, path: &[u8]) -> Result<Text, Unresolved> {
        let mut waiting: Vec<&[u8]> = path.rsplit(|&byte| byte == b'/').collect();
        let (mut here, mut links) = (Text::new(), 0);
        while let Some(name) = waiting.pop() {
            let next = [&here[..], b"/", name].concat();
            match (name, self.nodes.get(&next)) {
                (b"" | b".", _) => {}
                (b"..", _) => here.truncate(folder_of(&here).len()),
                (_, None) => return Err(Unresolved::Missing),
                (_, Some(Node::Mount | Node::Unreadable(_))) => return Err(Unresolved::Unknown),
                (_, Some(Node::Link(_))) if links == MOST_LINKS => return Err(Unresolved::Loop),
                (_, Some(Node::Link(target))) => {
                    links += 1;
                    waiting.extend(target.rsplit(|&byte| byte == b'/'));
                    if target.starts_with(b"/") {
                        here.clear();
                    }
                }
                (_, Some(_)) => here = next,
            }
        }
        Ok(here)
    }

    /// Like `resolve`, if that is a regular file.
    pub fn file(&self, path: &[u8]) -> Option<Text> {
        self.resolve(path).ok().filter(|file| matches!(self.nodes.get(file), Some(Node::File { .. })))
    }

    /// What cannot be seen counts as there.
    pub fn has_program(&self, path: &[u8]) -> bool {
        match self.resolve(path) {
            Ok(file) => self.nodes.get(&file) == Some(&Node::File { is_executable: true }),
            Err(why) => why == Unresolved::Unknown,
        }
    }

    /// The files and links whose last name is that of `path`.
    pub fn namesakes(&self, path: &[u8]) -> &[Text] {
        self.namesakes.get(&backwards(last_name(path))).map_or(&[], Vec::as_slice)
    }

    pub fn starting_with(&self, start: Text) -> impl Iterator<Item = &Text> {
        let paths = self.nodes.range(start.clone()..).map(|(path, _)| path);
        paths.take_while(move |path| path.starts_with(&start))
    }

    /// The files and links whose last name ends so.
    pub fn ending_with(&self, end: &[u8]) -> impl Iterator<Item = &Text> {
        let start = backwards(end);
        let groups = self.namesakes.range(start.clone()..);
        groups.take_while(move |(name, _)| name.starts_with(&start)).flat_map(|(_, paths)| paths)
    }
}

/// The folders of a `PATH`, with their links followed.
#[derive(Default)]
pub struct SearchPath {
    folders: BTreeSet<Text>,
    /// One of them could not be listed, and so may hold anything.
    has_unknown: bool,
}

impl SearchPath {
    pub fn extend(&mut self, root: &Root, folders: impl IntoIterator<Item = impl AsRef<[u8]>>) {
        for folder in folders {
            match root.resolve(folder.as_ref()) {
                Ok(folder) => _ = self.folders.insert(folder),
                Err(why) => self.has_unknown |= why == Unresolved::Unknown,
            }
        }
    }

    /// It goes through the folders or the files of that name, whichever are fewer.
    pub fn has_program(&self, root: &Root, name: &[u8]) -> bool {
        let namesakes = root.namesakes(name);
        if self.has_unknown {
            true
        } else if namesakes.len() < self.folders.len() {
            namesakes.iter().any(|path| self.folders.contains(folder_of(path)) && root.has_program(path))
        } else {
            self.folders.iter().any(|folder| root.has_program(&[folder, &b"/"[..], name].concat()))
        }
    }
}

pub fn backwards(name: &[u8]) -> Text {
    name.iter().rev().copied().collect()
}

/// All before the last slash.
pub fn folder_of(path: &[u8]) -> &[u8] {
    let folder = split_after_last(path, b'/').0;
    &folder[..folder.len().saturating_sub(1)]
}
