# system: start-up
# xargs starts the shells, so that each of them has the same launcher.
seq 500 | xargs -n 1 "$SH" -c '[ -d / ]'
echo "$?"
