//! The archives.

use std::fs;
use std::process::Command;

use crate::VERSION;
use crate::checkout::{Checkout, succeed};

#[test]
#[ignore = "needs the static builds"]
fn an_archive_has_the_profiles_the_manual_and_every_licence() {
    let checkout = Checkout::this();
    checkout.make(&["release", "ARCH=x86_64"]);
    let (folder, name) = (checkout.path("dist/release"), format!("brackish-{VERSION}-x86_64"));
    let checked = succeed(Command::new("sha256sum").current_dir(&folder).args(["--check", "SHA256SUMS"]));
    assert!(checked.contains(&format!("{name}.tar.gz")), "{checked}");

    let scratch = tempfile::tempdir().unwrap();
    succeed(Command::new("tar").current_dir(&scratch).arg("-xf").arg(folder.join(format!("{name}.tar.gz"))));
    let top = scratch.path().join(name);
    for profile in ["test", "tiny", "script", "full", "bash-script", "bash"] {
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
