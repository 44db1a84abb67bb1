//! Numbers, file sizes and times are 64 bits wide, also in a 32-bit build.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::{Duration, UNIX_EPOCH};

use crate::support::{Bed, Run, Status};

fn add_file(run: &Run, name: &str) -> File {
    let file = File::create(run.folder().join(name)).unwrap();
    file.set_permissions(Permissions::from_mode(0o666)).unwrap();
    file
}

#[track_caller]
fn assert_prints(run: Run, stdout: &str) {
    let outcome = run.run();
    assert!(outcome.status == Status::Exited(0) && outcome.stdout_text() == stdout, "{outcome:?}");
}

#[test]
fn arithmetic_is_64_bit() {
    let script = "echo $((1 << 62)) $((4294967296 * 3 / 2)) $((9223372036854775807 + 1))
                  printf '%d %x\\n' -5000000000 5000000000
                  [ 4294967296 -gt 1 ] && [[ 4294967297 -ne 1 ]]";
    let printed = "4611686018427387904 6442450944 -9223372036854775808\n-5000000000 12a05f200\n";
    assert_prints(Bed::new().script(script), printed);
}

#[test]
fn file_times_after_2038_keep_their_order() {
    let bed = Bed::new();
    let run = bed.script(
        "[ y2040 -nt y2030 ] && echo past 31 bits
         [ y2110 -nt y2040 ] && [ y2030 -ot y2110 ] && echo past 32 bits",
    );
    for (name, seconds) in [("y2030", 1_900_000_000), ("y2040", 2_210_000_000), ("y2110", 4_420_000_000)] {
        add_file(&run, name).set_modified(UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
    }
    assert_prints(run, "past 31 bits\npast 32 bits\n");
}

#[test]
fn what_is_dated_2039_is_found_and_run() {
    let bed = Bed::new();
    let run = bed.script(
        "[ -f new/program ] && [ -x new/program ] && [ -d new ] && echo tested
         [ new/program -nt /bin/sh ] && [ /bin/sh -ot new/program ] && echo compared
         echo */ */program new/p*
         PATH=$PWD/new; program by name; new/program by path; . program
         set -C; true 2>&- >new/program || echo kept
         cd new && echo entered",
    );
    let folder = run.folder().join("new");
    let program = folder.join("program");
    fs::create_dir(&folder).unwrap();
    // A file written by this process could be held open by another thread's fork: ETXTBSY.
    let write = ["-c", r#"printf '#!/bin/sh\necho ran "$@"\n' >"$0""#];
    assert!(Command::new("/bin/sh").args(write).arg(&program).status().unwrap().success());
    for path in [program, folder] {
        fs::set_permissions(&path, Permissions::from_mode(0o777)).unwrap();
        File::open(path).unwrap().set_modified(UNIX_EPOCH + Duration::from_secs(2_190_000_000)).unwrap();
    }
    let printed =
        "tested\ncompared\nnew/ new/program new/program\nran by name\nran by path\nran\nkept\nentered\n";
    assert_prints(run, printed);
}

#[test]
fn a_file_of_4_gib_is_tested_and_appended_to() {
    const SIZE: u64 = 1 << 32;
    let bed = Bed::new();
    let run = bed.script("[ -f big ] && [ -s big ] && echo b* && echo more >>big && : <big");
    add_file(&run, "big").set_len(SIZE).unwrap();
    let big = run.folder().join("big");
    assert_prints(run, "big\n");
    assert_eq!(fs::metadata(big).unwrap().len(), SIZE + 5);
}
