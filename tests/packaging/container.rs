//! Follows docs/container.md with Podman and runc, on an image made of this machine's programs.
//!
//! In a `console` block there, the lines below a command are some of those that it prints, in order.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::checkout::succeed;
use crate::release::unpacked_archive;
use crate::support::require_tool;

const PAGE: &str = include_str!("../../docs/container.md");

const ENTRYPOINT: &str = r#"#!/bin/bash
set -euo pipefail
declare -A pages=([home]=index.txt)
tar -xzf /srv/site.tar.gz -C /tmp
exec cat "/tmp/${pages[${1:-home}]}"
"#;

/// Makes the image `app`, laid out as Debian is, with the entrypoint that is in `$0`.
const OLD_IMAGE: &str = r#"
mkdir -p old/usr/bin old/usr/lib old/usr/lib64 old/usr/local/bin old/etc old/srv old/tmp
ln -s usr/bin usr/lib usr/lib64 old
for name in bash dash cat cp find grep gzip ldd mkdir realpath sort strace tar; do
    cp "/usr/bin/$name" old/usr/bin
    for library in $(ldd "/usr/bin/$name" | grep -o '/[^ ]*'); do install -D "$library" "old$library"; done
done
ln -s dash old/bin/sh
printf %s "$0" >old/usr/local/bin/start
chmod +x old/usr/local/bin/start
echo root:x:0:0::/:/bin/sh >old/etc/passwd
echo root:x:0: >old/etc/group
echo 'Hello from the site' >index.txt
tar -czf old/srv/site.tar.gz index.txt
tar -C old -c . | podman import --change ENV=PATH=/usr/local/bin:/usr/bin:/bin - app
"#;

/// A Podman whose images and settings are all in one folder.
struct Engine(PathBuf);

impl Engine {
    fn new(folder: &Path) -> Self {
        require_tool("podman");
        let (home, runc) = (folder.display(), require_tool("runc"));
        let settings = format!(
            "[containers]\nnetns = 'none'\ndefault_sysctls = []\ndefault_ulimits = []\n\
             [network]\nnetwork_config_dir = '{home}/network'\n\
             [engine]\nruntime = {runc:?}\ncgroup_manager = 'cgroupfs'\nevents_logger = 'none'\n\
             lock_type = 'file'\ntmp_dir = '{home}/tmp'\n"
        );
        // Unlike overlay, vfs works on any file system.
        let storage =
            format!("[storage]\ndriver = 'vfs'\ngraphroot = '{home}/images'\nrunroot = '{home}/run'\n");
        fs::write(folder.join("containers.conf"), settings).unwrap();
        fs::write(folder.join("storage.conf"), storage).unwrap();
        Self(folder.to_owned())
    }

    /// It has no network, and leaves no mount behind. The time limit only ends a hang.
    fn shell(&self, folder: &Path, script: &str) -> Command {
        let mut shell = Command::new("timeout");
        shell.args(["--signal=KILL", "300", "unshare", "--net", "--mount", "sh", "-ec"]);
        shell.arg(format!("exec 2>&1\n{script}")).current_dir(folder).env("LC_ALL", "C");
        shell.env("CONTAINERS_CONF", self.0.join("containers.conf"));
        shell.env("CONTAINERS_STORAGE_CONF", self.0.join("storage.conf"));
        shell
    }
}

fn blocks(language: &str) -> impl Iterator<Item = &'static str> {
    PAGE.split("```").filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Runs each command, and returns those that failed.
fn follow_page(engine: &Engine, folder: &Path) -> Vec<&'static str> {
    let mut failed = Vec::new();
    for step in blocks("console").flat_map(|session| session["$ ".len()..].split("\n$ ")) {
        let mut lines = step.lines();
        let command = lines.next().unwrap();
        let output = engine.shell(folder, command).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        let mut printed = text.lines();
        for shown in lines {
            assert!(printed.any(|line| line == shown), "{command}\nlacks `{shown}`:\n{text}");
        }
        if !output.status.success() {
            eprintln!("{command}\n{text}");
            failed.push(command);
        }
    }
    failed
}

#[test]
#[ignore = "needs the static builds, root, podman, runc and strace"]
fn the_page_leads_from_an_image_with_bash_to_one_without() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = unpacked_archive(&["bash-script", "check"], scratch.path());
    let engine = Engine::new(scratch.path());
    succeed(engine.shell(scratch.path(), OLD_IMAGE).arg(ENTRYPOINT));
    for (name, language) in [("gather", "bash"), ("Dockerfile", "dockerfile")] {
        fs::write(folder.join(name), blocks(language).next().unwrap()).unwrap();
    }

    // The first build lacks the script's programs, and the first run lacks gzip.
    assert_eq!(follow_page(&engine, &folder), ["podman build -t small .", "podman run --rm small"]);

    let listing = "podman run --rm --entrypoint bash small -c 'cd /bin; echo *; [[ bash -ef brackish ]]'";
    assert_eq!(succeed(&mut engine.shell(&folder, listing)), "bash brackish cat gzip sh tar\n");
}
