//! The shell in new namespaces that an ordinary user can make.

use super::assert_prints;
use crate::support::{Bed, Outcome, require_tool};

fn unshared(options: &[&str], script: &str) -> Outcome {
    let bed = Bed::new();
    let unshare = bed.program(require_tool("unshare")).arg("--map-root-user").args(options);
    unshare.arg(bed.applet("sh")).args(["-c", script]).run()
}

/// Without `--fork`, the shell's first child is process 1, and no other can follow it.
#[test]
#[ignore = "needs user namespaces"]
fn the_only_child_is_not_wasted() {
    let bed = Bed::new();
    for command in
        ["./bare", "./bare 2>/dev/null", "./bare >out; read v <out; echo $v", "echo $(./bare)", "(./bare)"]
    {
        let script = format!(
            "echo '\"$SH\" -c \"echo \\$PPID\"; :' >bare; chmod +x bare
            unshare --map-root-user --pid \"$SH\" -c '{command}; echo end'"
        );
        assert_prints(bed.script(script).run(), "1\nend\n");
    }
}

#[test]
#[ignore = "needs user namespaces"]
fn read_gets_a_long_sysctl_whole() {
    let ports: Vec<String> = (0..400).map(|index| (10_000 + 2 * index).to_string()).collect();
    let ports = ports.join(",");
    let script = format!(
        "cd /proc/sys/net/ipv4; echo {ports} >ip_local_reserved_ports; echo 2000 3000 >ip_local_port_range
        read -r v <ip_local_reserved_ports; echo $v; read -r low high <ip_local_port_range; echo $high $low"
    );
    assert_prints(unshared(&["--net"], &script), &format!("{ports}\n3000 2000\n"));
}

/// Seeking back in such a file makes the kernel write it afresh, up to that place, for each line.
#[test]
#[ignore = "needs user namespaces"]
fn read_keeps_its_place_in_a_generated_file_that_changes() {
    let script = r#"mkdir first second; mount -t tmpfs early first; mount -t tmpfs late second
        while read -r source rest; do
            case $source in early) umount first; echo "$source";; late) echo "$source ${rest##* }";; esac
        done </proc/self/mounts"#;
    assert_prints(unshared(&["--mount"], script), "early\nlate 0\n");
}
