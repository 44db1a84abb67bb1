//! A root file system that holds the static binary and nothing else, for a chroot or an initramfs.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::Bed;

/// What `make dist` wrote for a processor.
pub fn dist_binary(arch: &str) -> PathBuf {
    let binary = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("dist/{arch}/full/brackish"));
    assert!(binary.is_file(), "this test needs `make dist ARCH={arch}`");
    binary
}

pub struct Root {
    pub bed: Bed,
    pub path: PathBuf,
}

impl Root {
    /// Holds `/bin/brackish`, the link `/bin/sh`, and `script` as the executable `/init`.
    pub fn new(script: &str) -> Self {
        let binary = std::env::var_os("BRACKISH_BINARY").map_or_else(|| dist_binary("x86_64"), PathBuf::from);
        let bed = Bed::with_binary(&binary);
        let root = Self { path: bed.applets().with_file_name("root"), bed };
        root.add_folder("");
        root.add_folder("bin");
        root.add_program("brackish", &binary);
        symlink("brackish", root.path.join("bin/sh")).unwrap();
        fs::write(root.path.join("init"), format!("#!/bin/sh\n{script}")).unwrap();
        root.open_to_all("init");
        root
    }

    pub fn add_folder(&self, name: &str) {
        fs::create_dir(self.path.join(name)).unwrap();
        self.open_to_all(name);
    }

    /// Copies a static program into `/bin`.
    pub fn add_program(&self, name: &str, program: &Path) {
        // A copy written by this process could be held open by another thread's fork: ETXTBSY.
        let copy = Command::new("cp").arg(program).arg(self.path.join("bin").join(name)).status().unwrap();
        assert!(copy.success(), "cannot copy {}", program.display());
        self.open_to_all(&format!("bin/{name}"));
    }

    fn open_to_all(&self, name: &str) {
        fs::set_permissions(self.path.join(name), Permissions::from_mode(0o755)).unwrap();
    }
}
