//! The archives.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::VERSION;
use crate::checkout::{Checkout, succeed};

/// Unpacks the archive for x86_64 in `scratch`, and returns its top folder.
fn unpack(checkout: &Checkout, scratch: &Path) -> PathBuf {
    let name = format!("brackish-{VERSION}-x86_64");
    let archive = checkout.path(&format!("dist/release/{name}.tar.gz"));
    succeed(Command::new("tar").current_dir(scratch).arg("-xf").arg(archive));
    scratch.join(name)
}

/// Makes and unpacks an archive of these profiles. `make release` would also pack the source, which is slow.
pub fn unpacked_archive(profiles: &[&str], scratch: &Path) -> PathBuf {
    let checkout = Checkout::this();
    succeed(Command::new(checkout.path("packaging/release")).arg("x86_64").args(profiles));
    unpack(&checkout, scratch)
}

#[test]
#[ignore = "needs the static builds"]
fn an_archive_has_the_profiles_the_manual_and_every_licence() {
    let checkout = Checkout::this();
    checkout.make(&["release", "ARCH=x86_64"]);
    let (folder, name) = (checkout.path("dist/release"), format!("brackish-{VERSION}-x86_64"));
    let checked = succeed(Command::new("sha256sum").current_dir(&folder).args(["--check", "SHA256SUMS"]));
    assert!(checked.contains(&format!("{name}.tar.gz")), "{checked}");

    let scratch = tempfile::tempdir().unwrap();
    let top = unpack(&checkout, scratch.path());
    for profile in ["test", "tiny", "script", "full", "bash-script", "bash", "check"] {
        let version = succeed(Command::new(top.join(profile).join("brackish")).arg("--version"));
        assert_eq!(version, format!("brackish {VERSION}\n"));
    }
    assert_eq!(
        fs::read(top.join("brackish.1")).unwrap(),
        fs::read(checkout.path("docs/brackish.1")).unwrap()
    );

    let licensed =
        succeed(Command::new("grep").current_dir(top.join("licences")).args(["-rl", "Permission is"]));
    for owner in
        ["brackish/", "musl/", "rust/", "libc-", "nix-", "regex-lite-", "memchr-", "bitflags-", "cfg-if-"]
    {
        assert!(licensed.lines().any(|file| file.starts_with(owner)), "none for {owner} in {licensed}");
    }
}

#[test]
#[ignore = "needs the static builds and root"]
fn the_checker_of_an_archive_reads_the_root_that_it_runs_in() {
    const AS_IN_A_BUILD: &str = "
mkdir proc sys dev bin
mount -t proc proc proc; mount -t sysfs sysfs sys; mount -t tmpfs tmpfs dev
echo 'if' >dev/unread.sh
printf '#!/bin/sh\\nwords=(a b)\\nabsent\\n' >init
cp check/brackish bin/sh
chroot . /check/brackish --check --short --commands / || echo status $?";
    let scratch = tempfile::tempdir().unwrap();
    let mut shell = Command::new("unshare");
    shell.current_dir(unpacked_archive(&["check"], scratch.path()));
    let report = succeed(shell.args(["--mount", "--net", "sh", "-ec", AS_IN_A_BUILD]));
    for part in ["missing program: absent (1 script)\n  /init:3\n", "profile: script\n", "status 1\n"] {
        assert!(report.contains(part), "{report}");
    }
    assert!(!report.contains("unread"), "{report}");
}
