//! The OCI image, unpacked by umoci and run by runc.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::checkout::{Checkout, succeed};
use crate::support::require_tool;

/// An orphan that nobody reaps stays in the process table, where `kill -0` finds it.
const ENTRYPOINT: &str = r#"
echo "process $$ in" /*
orphan=$(: & echo $!)
while kill -0 "$orphan" 2>&-; do (:); done
echo 'orphan reaped'
sh -c 'trap "echo stopping; exit 7" TERM; echo ready; read -r never'
"#;

/// Makes a bundle as an engine would: skopeo loads the archive, and umoci unpacks it.
fn unpack(archive: &Path, scratch: &Path) {
    let tool = |name: &str, arguments: &[&str]| {
        succeed(Command::new(require_tool(name)).current_dir(scratch).args(arguments))
    };
    let source = format!("oci-archive:{}", archive.display());
    tool("skopeo", &["--insecure-policy", "copy", &source, "oci:layout:loaded"]);
    tool(
        "umoci",
        &["config", "--image", "layout:loaded", "--config.entrypoint=sh", "--config.cmd=/entry.sh"],
    );
    tool("umoci", &["unpack", "--image", "layout:loaded", "bundle"]);
    fs::write(scratch.join("bundle/rootfs/entry.sh"), ENTRYPOINT).unwrap();
    let settings = scratch.join("bundle/config.json");
    let text = fs::read_to_string(&settings).unwrap();
    fs::write(settings, text.replace(r#""terminal": true"#, r#""terminal": false"#)).unwrap();
}

#[test]
#[ignore = "needs the static build, root, skopeo, umoci and runc"]
fn a_container_starts_reaps_an_orphan_and_passes_on_its_stop_signal() {
    let scratch = tempfile::tempdir().unwrap();
    let checkout = Checkout::this();
    checkout.make(&["image"]);
    unpack(&checkout.path("dist/x86_64/full/image.tar"), scratch.path());

    let name = format!("brackish-test-{}", std::process::id());
    let runc = |arguments: &[&str]| {
        // The limit only ends a hang.
        let mut runc = Command::new("timeout");
        runc.args(["--signal=KILL", "120"]).arg(require_tool("runc"));
        runc.current_dir(&scratch).args(["--root", "state"]).args(arguments);
        runc
    };
    let mut run = runc(&["run", "--bundle", "bundle", &name]);
    let mut container = run.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (_input, mut output) = (container.stdin.take(), BufReader::new(container.stdout.take().unwrap()));
    let mut text = String::new();
    while !text.ends_with("ready\n") && output.read_line(&mut text).unwrap() > 0 {}
    let stop = runc(&["kill", &name, "TERM"]).status().unwrap();
    output.read_to_string(&mut text).unwrap();
    let status = container.wait().unwrap();
    succeed(&mut runc(&["delete", "--force", &name]));

    assert_eq!(text, "process 1 in /bin /dev /entry.sh /proc /sys /usr\norphan reaped\nready\nstopping\n");
    assert_eq!((stop.code(), status.code()), (Some(0), Some(7)));
}

#[test]
#[ignore = "needs the static builds, skopeo and python3"]
fn the_config_and_the_index_both_name_the_processor_with_its_variant() {
    const PLATFORM: &str = r#"
import json, sys
found = json.load(sys.stdin)
if "manifests" in found:
    found = found["manifests"][0]["platform"]
print(*(found[key] for key in ["os", "architecture", "variant"] if key in found), sep="/")"#;
    let checkout = Checkout::this();
    for (arch, platform) in
        [("x86_64", "linux/amd64\n"), ("armv7", "linux/arm/v7\n"), ("armv5", "linux/arm/v5\n")]
    {
        checkout.make(&["image", &format!("ARCH={arch}"), "PROFILE=test"]);
        for read in ["skopeo inspect --config oci-archive:image.tar", "tar -xOf image.tar index.json"] {
            let mut shell = Command::new("sh");
            shell.current_dir(checkout.path(&format!("dist/{arch}/test")));
            shell.args(["-c", &format!(r#"{read} | python3 -c "$0""#), PLATFORM]);
            assert_eq!(succeed(&mut shell), platform, "{read}");
        }
    }
}
