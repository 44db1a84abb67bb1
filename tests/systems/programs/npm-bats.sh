# prints: not ok 3 a failure inside a helper
exec sh "$FILES/bats.sh" "$NPM/bats/bin/bats"
