# prints: not ok 3 a failure inside a helper
bats=${1:-/usr/bin/bats}
cp "$FILES/sample.bats" "$FILES/helper.bash" .
for options in --tap --count '--filter helper' '--tap --trace' '--formatter tap13 --print-output-on-failure'; do
    bash $FLAGS "$bats" $options sample.bats
    echo "status $?"
done
