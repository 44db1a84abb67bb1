//! How the binaries are linked and started, and that their builds can be repeated.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;

use crate::checkout::{Checkout, succeed};
use crate::support::{Bed, NOBODY, Status, cargo_binary, require_tool};

fn readelf(option: &str, binary: &Path) -> String {
    succeed(Command::new(require_tool("readelf")).env("LC_ALL", "C").args(["--wide", option]).arg(binary))
}

#[track_caller]
fn assert_is_a_shell(binary: &Path) {
    let bed = Bed::with_binary(binary);
    let outcome = bed.script("/bin/echo $((6 * 7)) | /bin/cat; cd /absent").run();
    assert!(outcome.stdout == b"42\n" && outcome.stderr_text().contains("No such file"), "{outcome:?}");
}

#[test]
#[ignore = "needs readelf"]
fn the_stand_in_for_getrandom_is_not_exported() {
    let symbols = readelf("--dyn-syms", &cargo_binary());
    assert!(symbols.contains(" UND _exit"), "{symbols}");
    assert!(!symbols.contains("getrandom"), "{symbols}");
}

#[test]
#[ignore = "needs the static builds and readelf"]
fn the_hardened_build_is_a_static_pie_with_relro_on_musls_start_up() {
    let checkout = Checkout::this();
    checkout.make(&["dist", "HARDEN=1", "PROFILES=full"]);
    let binary = checkout.path("dist/x86_64-hardened/full/brackish");
    assert!(readelf("--file-header", &binary).contains("DYN (Position-Independent Executable file)"));

    let table = readelf("--program-headers", &binary);
    // The flags, such as `R E`, stand between the sixth column and the last.
    let flags_of = |kind: &str| -> Vec<String> {
        let rows = table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        rows.filter(|row| row.first() == Some(&kind)).map(|row| row[6..row.len() - 1].concat()).collect()
    };
    assert_eq!(flags_of("LOAD"), ["R", "RE", "RW", "RW"]);
    assert_eq!(flags_of("GNU_RELRO"), ["R"]);
    assert_eq!(flags_of("GNU_STACK"), ["RW"]);
    assert!(flags_of("INTERP").is_empty());

    let dynamic = readelf("--dynamic", &binary);
    assert!(dynamic.contains("BIND_NOW") && !dynamic.contains("NEEDED") && !dynamic.contains("TEXTREL"));
    assert!(
        readelf("--symbols", &checkout.path("target/dist/x86_64-hardened/full/brackish"))
            .contains("__init_libc")
    );
    assert_is_a_shell(&binary);

    let bed = Bed::with_binary(&binary);
    let script =
        "while read -r line; do case $line in *brackish) echo \"$line\" ;; esac; done </proc/$$/maps";
    let mappings = || bed.script(script).run().stdout_text();
    let first = mappings();
    let access: Vec<_> = first.lines().filter_map(|line| line.split(' ').nth(1)).collect();
    assert_eq!(access, ["r--p", "r-xp", "r--p", "rw-p"], "{first}");
    assert_ne!(first, mappings(), "it is loaded at the same address each time");
}

#[test]
#[ignore = "needs the static builds and root"]
fn a_set_id_start_opens_closed_standard_descriptors() {
    let checkout = Checkout::this();
    // The first has our start-up, and the second musl's.
    checkout.make(&["dist", "PROFILES=test bash"]);
    for profile in ["test", "bash"] {
        let bed = Bed::with_binary(&checkout.path(&format!("dist/x86_64/{profile}/brackish")));
        let is_open = |number: i32| {
            let run = bed.program(bed.applet("test")).arg("-c").arg(format!("/dev/fd/{number}")).privileged();
            let close = move || {
                // SAFETY: nothing in the child uses the descriptor.
                unsafe { libc::close(number) };
                Ok(())
            };
            // SAFETY: `close` is async-signal-safe.
            run.configure(|command| _ = unsafe { command.pre_exec(close) }).run().status
        };
        assert_eq!([0, 1, 2].map(is_open), [Status::Exited(1); 3], "{profile}");
        chown(bed.applet("brackish"), Some(NOBODY), None).unwrap();
        fs::set_permissions(bed.applet("brackish"), Permissions::from_mode(0o4755)).unwrap();
        assert_eq!([0, 1, 2].map(is_open), [Status::Exited(0); 3], "{profile}");
    }
}

#[test]
#[ignore = "needs the static builds"]
fn a_build_in_another_folder_gives_the_same_bytes() {
    let checkouts = [Checkout::this(), Checkout::copy()];
    for checkout in &checkouts {
        checkout.make(&["release", "image", "ARCH=x86_64", "PROFILES=test full"]);
    }
    let archive = concat!("dist/release/brackish-", env!("CARGO_PKG_VERSION"), "-x86_64.tar.gz");
    for file in ["dist/x86_64/full/brackish", "dist/x86_64/full/image.tar", archive] {
        let [here, there] = checkouts.each_ref().map(|checkout| fs::read(checkout.path(file)).unwrap());
        assert!(here == there, "{file} differs");
    }
}

#[test]
#[ignore = "needs a Rust compiler with its source, and Debian's musl"]
fn a_named_sysroot_takes_the_place_of_the_pinned_musl() {
    let checkout = Checkout::copy();
    let sysroot = checkout.path("sysroot");
    fs::create_dir_all(sysroot.join("usr/lib")).unwrap();
    let arguments = ["dist", "PROFILES=tiny", "SYSROOT=sysroot", "BRACKISH_TOOLS=/absent"];
    assert!(checkout.make_failure(&arguments).contains("SYSROOT has no libc.a of musl"));
    assert!(checkout.make_failure(&["dist", "BRACKISH_TOOLS=/absent"]).contains("run make setup-dist"));

    for name in ["libc.a", "crt1.o"] {
        fs::copy(Path::new("/usr/lib/x86_64-linux-musl").join(name), sysroot.join("usr/lib").join(name))
            .unwrap();
    }
    checkout.make(&arguments);
    let map = fs::read_to_string(checkout.path("target/dist/x86_64/tiny/brackish.map")).unwrap();
    assert!(map.contains("/sysroot/usr/lib/libc.a(__libc_start_main."));
    assert_is_a_shell(&checkout.path("dist/x86_64/tiny/brackish"));
}
