# prints: 2 failed
cat >board_test.sh <<'END'
set_up() { board=acme-2100; }
model() { echo "${1#*-}"; }
test_the_model() { assert_same 2100 "$(model "$board")"; }
test_a_wrong_model() { assert_same 2200 "$(model "$board")"; }
test_a_missing_part() { assert_contains switch "$board"; }
test_a_status() { assert_exit_code 3 "$(exit 3)"; }
test_a_mock() { bashunit::mock uname echo mips; assert_same mips "$(uname)"; }
test_a_skip() { bashunit::skip 'no such board'; }
END
{ bash $FLAGS "$NPM/.bin/bashunit" board_test.sh; echo "status $?"; } | sed -E 's/ *[0-9.]+ ?m?s\b//g'
