load helper

setup_file() { export MOUNT=/mnt/data; }
setup() { disk=sda$BATS_TEST_NUMBER; }
teardown() { echo "released $disk"; }

@test "a helper's output is split into lines" {
    run partitions "$disk"
    [ "$status" -eq 0 ]
    [ "${lines[1]}" = "${disk}p2" ]
}

@test "a failing command is blamed by its line" {
    echo "checking $MOUNT"
    [ -d "$MOUNT" ]
    echo unreached
}

@test "a failure inside a helper shows the stack" {
    require_block_device /dev/null
}

@test "a failing condition" {
    [[ $disk == nvme* ]]
}

@test "a failing pipeline" {
    echo "$disk"p1 | is_listed p9 # In an earlier stage, a function's trace would race with the parent's.
}

@test "a skipped one" {
    skip 'no such board here'
    false
}

@test "an expected status" {
    bats_require_minimum_version 1.5.0
    run -3 --separate-stderr sh -c 'echo out; echo err >&2; exit 3'
    [ "$output/$stderr" = out/err ]
}

@test 'a name with $pecial "characters" and ünïcode' {
    exit 4
}
