//! Running a script with the shell's shortcuts and without, to see that they do not show.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::{Outcome, Run, binary, cargo_binary};

/// Of a larger file, which may be a sparse one of gigabytes, only the size counts.
const LARGEST_COMPARED: u64 = 4 << 20;

/// Only a debug build has the switch.
pub fn can_be_switched_off() -> bool {
    cfg!(debug_assertions) && binary() == cargo_binary()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortcuts {
    On,
    Off,
}

/// A run's outcome, and what it left in its folder.
pub struct Effects {
    pub outcome: Outcome,
    /// The mode and the contents or target of each file.
    files: BTreeMap<PathBuf, (u32, String)>,
}

impl Effects {
    pub fn of(run: Run, shortcuts: Shortcuts) -> Self {
        let folder = run.folder().to_owned();
        // Both values have one length, so that the environments have one size.
        let value = if shortcuts == Shortcuts::Off { "off" } else { "yes" };
        let outcome = run.env("BRACKISH_SHORTCUTS", value).run();
        let mut effects = Self { outcome, files: BTreeMap::new() };
        effects.note_files(&folder);
        effects
    }

    fn note_files(&mut self, folder: &Path) {
        for path in fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()) {
            // A script may take away the permission to look.
            let Ok(metadata) = path.symlink_metadata() else { continue };
            let contents = if metadata.len() > LARGEST_COMPARED {
                metadata.len().to_string().into_bytes()
            } else if metadata.is_file() {
                fs::read(&path).unwrap_or_default()
            } else {
                fs::read_link(&path).unwrap_or_default().into_os_string().into_encoded_bytes()
            };
            let description = (metadata.mode(), neutral(&contents));
            self.files.insert(path.clone(), description);
            if metadata.is_dir() {
                self.note_files(&path);
            }
        }
    }

    /// Makes all numbers in the files' contents equal, for scripts that store process ids.
    pub fn without_stored_numbers(mut self) -> Self {
        for (_, contents) in self.files.values_mut() {
            let pieces = contents.split(|each: char| each.is_ascii_digit()).filter(|piece| !piece.is_empty());
            *contents = pieces.collect::<Vec<_>>().join("0");
        }
        self
    }

    /// The first thing that tells the two runs apart. They must have had the same paths.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let parts = |effects: &Self| {
            [
                ("status", format!("{:?}", effects.outcome.status)),
                ("stdout", neutral(&effects.outcome.stdout)),
                ("stderr", neutral(&effects.outcome.stderr)),
                ("files", format!("{:?}", effects.files)),
            ]
        };
        let ((part, ours), (_, theirs)) =
            parts(self).into_iter().zip(parts(other)).find(|(ours, theirs)| ours != theirs)?;
        Some(format!("the {part}:\n  {ours:.2000}\n  {theirs:.2000}"))
    }
}

/// Without the switch itself, which a script sees when it lists its variables.
fn neutral(bytes: &[u8]) -> String {
    let text = bytes.escape_ascii().to_string();
    text.replace("SHORTCUTS=off", "SHORTCUTS=yes").replace(r"SHORTCUTS=\'off", r"SHORTCUTS=\'yes")
}
