# applet: a bats file of 200 tests
mkdir bin
ln -s "$SH" bin/bash
for ((i = 0; i < 200; i++)); do
    printf '@test "unit %d" {\n    run echo "disk%d"\n    [ "$output" = disk%d ]\n}\n' "$i" "$i" "$i"
done >units.bats
PATH=$PWD/bin:$PATH bats --tap units.bats
