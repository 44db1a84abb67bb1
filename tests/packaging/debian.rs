//! The Debian package and its initramfs hook.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::VERSION;
use crate::checkout::{Checkout, succeed};
use crate::support::console::{Console, machine};
use crate::support::{Bed, require_tool};

const BOOT_TIMEOUT: Duration = Duration::from_secs(600);

fn package(checkout: &Checkout, profile: &str) -> PathBuf {
    checkout.make(&["deb", &format!("PROFILE={profile}")]);
    checkout.path(&format!("dist/brackish_{VERSION}_amd64.deb"))
}

/// Runs a script of the host's shell in `folder`.
fn shell(folder: &Path, script: &str) -> String {
    succeed(Command::new("sh").current_dir(folder).args(["-euc", script]))
}

#[test]
#[ignore = "needs the static build and lintian"]
fn lintian_finds_no_error() {
    let checkout = Checkout::this();
    succeed(
        Command::new(require_tool("lintian")).args(["--fail-on", "error"]).arg(package(&checkout, "full")),
    );
}

#[test]
#[ignore = "needs the static build, dpkg and root"]
fn it_installs_beside_the_hosts_sh_and_is_purged_without_a_trace() {
    let (checkout, scratch) = (Checkout::this(), tempfile::tempdir().unwrap());
    let root = scratch.path();
    shell(root, "mkdir -p usr/bin var/lib/dpkg; echo host >usr/bin/sh; echo host >usr/bin/test");
    let dpkg = || {
        let mut dpkg = Command::new(require_tool("dpkg"));
        dpkg.arg("--root").arg(root).args(["--log=/dev/null", "--force-script-chrootless"]);
        dpkg
    };
    let listing = || shell(root, "find . -path ./var -prune -o -print | sort; cat usr/bin/sh usr/bin/test");
    let before = listing();

    succeed(dpkg().arg("--install").arg(package(&checkout, "full")));
    assert_eq!(succeed(dpkg().args(["--verify", "brackish"])), "");
    assert_eq!(
        shell(root, "echo usr/bin/*; cat usr/bin/sh"),
        "usr/bin/brackish usr/bin/sh usr/bin/test\nhost\n"
    );
    assert_eq!(shell(root, "usr/libexec/brackish/sh -c 'echo $((6 * 7))'"), "42\n");

    succeed(dpkg().args(["--purge", "brackish"]));
    assert_eq!(listing(), before);
}

/// What version 0.1.0 leaves after `take sh` on Debian 12, less the copy of the link that it puts aside.
const TAKEN_ON_DEBIAN_12: &str = r#"
mkdir -p usr/bin var/lib/dpkg var/lib/brackish
ln -s usr/bin bin
ln -s brackish bin/sh
ln -s dash bin/sh.distrib
echo '/bin/sh /bin/sh.distrib' >var/lib/brackish/sh
printf '%s\n' /bin/sh /bin/sh.before-brackish.usr-is-merged : /usr/bin/sh /usr/bin/sh.before-brackish : \
    >var/lib/dpkg/diversions
"#;

/// Returns the diversions and the files of `/bin` after `give-back`, where this dash has put its `sh` aside.
fn given_back(dash_version: &str, aside: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let root = scratch.path();
    shell(root, &format!("{TAKEN_ON_DEBIAN_12} ln -s dash bin/{aside}"));
    let status = format!(
        "Package: dash\nStatus: install ok installed\nVersion: {dash_version}\nArchitecture: all\n\
         Maintainer: nobody\nDescription: a shell\n"
    );
    fs::write(root.join("var/lib/dpkg/status"), status).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/packaging/debian/brackish-shells");
    succeed(Command::new(script).arg("give-back").env("DPKG_ROOT", root));
    shell(root, "cat var/lib/dpkg/diversions; echo bin/*; readlink bin/sh")
}

#[test]
#[ignore = "needs dpkg"]
fn dash_gets_its_diversion_back_only_in_a_version_that_wants_it() {
    assert_eq!(
        given_back("0.5.12-2", "sh.before-brackish.usr-is-merged"),
        "/bin/sh\n/bin/sh.distrib\ndash\nbin/sh bin/sh.distrib\ndash\n"
    );
    assert_eq!(given_back("0.5.12-12", "sh.before-brackish"), "bin/sh\ndash\n");
}

/// Makes `off.img` and `on.img` with the package laid over the host's files, in a mount namespace of its own.
const MAKE_INITRAMFS: &str = r#"
for folder in etc usr; do
    mount -t overlay overlay -o "lowerdir=$PWD/package/$folder:/$folder" "/$folder"
done
# The kernel has the drivers that it needs built in.
mount -t tmpfs tmpfs /usr/lib/modules
mkdir /usr/lib/modules/none
: >/usr/lib/modules/none/modules.dep
mount -t tmpfs tmpfs /boot
echo CONFIG_RD_GZIP=y >/boot/config-none
mkdir -p settings/scripts
printf 'MODULES=list\nBUSYBOX=n\nCOMPRESS=gzip\nCOMPRESSLEVEL=1\nRESUME=none\n' >settings/initramfs.conf
mkinitramfs -d "$PWD/settings" -o off.img none
echo INITRAMFS_SH=yes >switched-on
mount --bind switched-on /etc/default/brackish
mkinitramfs -d "$PWD/settings" -o on.img none
"#;

const MAKE_DISK: &str = r#"
mkdir -p disk/sbin disk/dev disk/proc disk/sys disk/run
cp package/usr/bin/brackish disk/sh
printf '#!/sh\necho "process $$ is on the disk"\nread -t 1 nothing\n' >disk/sbin/init
chmod +x disk/sbin/init
mkfs.ext4 -q -L system -d disk disk.img 8M
"#;

#[test]
#[ignore = "needs the static build, root, initramfs-tools, QEMU and a kernel"]
fn the_hook_is_off_until_switched_on_and_then_tiny_boots_debians_initramfs_through_its_prompt() {
    let (checkout, scratch) = (Checkout::this(), tempfile::tempdir().unwrap());
    let folder = scratch.path();
    succeed(Command::new("dpkg-deb").arg("-x").arg(package(&checkout, "tiny")).arg(folder.join("package")));
    fs::create_dir_all(folder.join("package/usr/lib/modules")).unwrap();
    succeed(Command::new("unshare").current_dir(folder).args(["--mount", "sh", "-euc", MAKE_INITRAMFS]));
    assert!(!shell(folder, "lsinitramfs off.img").contains("brackish"));
    assert!(shell(folder, "lsinitramfs -l on.img").contains(" usr/bin/sh -> brackish\n"));

    shell(folder, MAKE_DISK);
    let bed = Bed::new();
    let run = machine(&bed, &folder.join("on.img"), "root=LABEL=system break=mount");
    let drive = format!("file={},format=raw,if=none,id=disk", folder.join("disk.img").display());
    let run = run.args(["-drive", &drive, "-device", "nvme,drive=disk,serial=1"]);
    let mut console = Console::new(run, BOOT_TIMEOUT);
    console.sees("(initramfs) ").press("echo rescue $((6 * 7)); exit\r").sees("rescue 42");
    console.sees("process 1 is on the disk");
    assert!(!console.text().contains(": line "), "{}", console.text());
}
