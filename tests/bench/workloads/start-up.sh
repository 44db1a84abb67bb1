# system: start-up
# xargs starts the shells, so that each of them has the same launcher.
seq 500 | /usr/bin/xargs -n 1 "$SH" -c '[ -d / ]'
echo "$?"
